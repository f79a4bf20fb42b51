#!/usr/bin/env python3
"""Checks with the OWL API that .ofn -> .el -> each syntax loses and gains nothing. It needs the peers' setup.

usage: round_trip.py ELAND [NAME...] [--syntaxes ofn,owl,...]

With no NAME it runs all: every-construct, shapes, eco, so, ro, hp, go, chebi and galen-el.
The large ones take minutes each.
"""

import argparse
import json
import os
import pathlib
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
PEER = pathlib.Path(os.environ.get("ELAND_SHARED", ROOT.parent / "shared"), "peers/peer")
DATA = pathlib.Path(os.environ.get("PEERS", pathlib.Path.home() / ".cache/eland-peers"), "data")

SOURCES = {
    "every-construct": ROOT / "tests/data/every-construct.ofn",
    "shapes": ROOT / "tests/data/shapes.obo",
    **{name: DATA / f"{name}.obo" for name in ("eco", "so", "ro", "hp", "go", "chebi")},
    "galen-el": DATA / "galen-el.nt",
}


def run(*command: str | pathlib.Path) -> str:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr[:2000]}")
    return done.stdout


def same(what: str, reference: pathlib.Path, file: pathlib.Path) -> bool:
    *differences, summary = run(PEER, "same", reference, file).splitlines()
    counts = json.loads(summary)
    print(f"{what}: {counts['axioms']} axioms, {counts['lost']} lost, {counts['gained']} gained", flush=True)
    for line in differences:
        print(f"    {line[:300]}")
    return not counts["lost"] and not counts["gained"]


def check(eland: str, name: str, syntaxes: list[str], folder: pathlib.Path) -> list[bool]:
    source, reference, el = SOURCES[name], folder / "reference.ofn", folder / "converted.el"
    if source.suffix == ".ofn":
        reference = source
    else:
        run(PEER, "ofn", source, reference)
    run(eland, "convert", reference, el)
    results = []
    # OBO adds an annotation for each id, so only what came from it can go back with nothing gained.
    for syntax in (syntax for syntax in syntaxes if syntax != "obo" or source.suffix == ".obo"):
        output = folder / f"output.{syntax}"
        run(eland, "convert", el, output)
        results.append(same(f"{name} -> .el -> .{syntax}", reference, output))
    return results


def main() -> bool:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("eland")
    parser.add_argument("names", nargs="*")
    parser.add_argument("--syntaxes", default="ofn,owl,owx,omn,ttl,obo")
    arguments = parser.parse_args()
    results = []
    for name in arguments.names or SOURCES:
        with tempfile.TemporaryDirectory() as folder:
            results += check(arguments.eland, name, arguments.syntaxes.split(","), pathlib.Path(folder))
    print(f"{sum(results)} passed, {len(results) - sum(results)} failed")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
