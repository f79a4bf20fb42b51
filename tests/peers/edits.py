#!/usr/bin/env python3
"""Checks with ROBOT that `convert --update` leaves a file as the OWL API would write it. It needs the peers' setup.

usage: edits.py ELAND EDIT_FILE... [--rounds N] [--seed N]

Each edit file is copied with its surroundings, and written once by ROBOT. Each round removes and adds axioms at random,
in a copy in functional syntax. The file is then updated from that copy, and must equal what ROBOT makes of the result.
"""

import argparse
import difflib
import os
import pathlib
import random
import re
import shutil
import subprocess
import sys
import tempfile

ROBOT = pathlib.Path(os.environ.get("PEERS", pathlib.Path.home() / ".cache/eland-peers"), "robot.jar")
OBO = "http://purl.obolibrary.org/obo/"
CHANGES = 60


def run(*command: str | pathlib.Path) -> None:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout[:2000]}{done.stderr[:2000]}")


def robot_convert(source: pathlib.Path, target: pathlib.Path, syntax: str) -> None:
    run("java", "-jar", ROBOT, "convert", "--check", "false", "-i", source, "-f", syntax, "-o", target)


def changed(text: str, rng: random.Random, first_id: int) -> str:
    """A text in functional syntax, one axiom to a line, with some of them removed and some added."""
    lines = text.removesuffix("\n").removesuffix(")").splitlines()
    classes = sorted(set(re.findall(r"^SubClassOf\(([\w:]+) ", text, re.MULTILINE)))
    roles = sorted(set(re.findall(r"ObjectSomeValuesFrom\(([\w:]+) ", text)))
    kinds = ("SubClassOf(", "EquivalentClasses(", "DisjointClasses(", "AnnotationAssertion(")
    is_implied = re.compile(r"oboInOwl:(id|shorthand|hasOBONamespace|hasAlternativeId) |IAO[_:]0000231|^\S+ oboInOwl:")
    removable = [line for line in lines if line.startswith(kinds) and line.endswith(")") and line.count('"') % 2 == 0]
    gone = set(rng.sample([line for line in removable if not is_implied.search(line)], CHANGES))
    lines = [line for line in lines if line not in gone]
    for number in range(first_id, first_id + CHANGES):
        (a, b, c), role = rng.sample(classes, 3), rng.choice(roles)
        new, some = f"<{OBO}NEW_{number:07}>", f"ObjectSomeValuesFrom({role} {b})"
        comment = 'Annotation(rdfs:comment "a \\"b\\" {c}")'
        synonym = "<http://www.geneontology.org/formats/oboInOwl#hasExactSynonym>"
        label = f'AnnotationAssertion(rdfs:label {new} "new {{{number}}}")'
        choices = [
            [f"SubClassOf({a} {b})"],
            [f"SubClassOf({comment} {a} {some})"],
            [f"DisjointClasses({a} {b})"],
            [f"DisjointClasses({a} {b} {c})"],
            [f"SubClassOf(ObjectIntersectionOf({some} {a}) {c})"],
            [f"SubClassOf({a} ObjectSomeValuesFrom({role} {some}))"],
            [f"TransitiveObjectProperty({role})"],
            [f'AnnotationAssertion({synonym} {a} "Other, name {number}")'],
            [label, f"EquivalentClasses({new} ObjectIntersectionOf({some} {a}))", f"SubClassOf({c} {new})"],
        ]
        lines += rng.choice(choices)
    return "\n".join([*lines, ")"])


def check(eland: str, original: pathlib.Path, rounds: int, seed: int) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        # A catalog may lead to the folders beside it.
        folder = shutil.copytree(original.resolve().parents[1], pathlib.Path(scratch, "src")) / original.parent.name
        syntax = "obo" if original.suffix == ".obo" else "ofn"
        file, wanted, again = (folder / name for name in (f"own.{syntax}", "wanted.ofn", f"again.{syntax}"))
        robot_convert(folder / original.name, again, syntax)
        robot_convert(again, file, syntax)
        for number in range(rounds):
            before = file.read_text("utf-8").splitlines()
            run(eland, "convert", file, wanted)
            rng = random.Random(f"{seed} {number}")
            wanted.write_text(changed(wanted.read_text("utf-8"), rng, number * CHANGES), "utf-8")
            run(eland, "convert", wanted, file, "--update")
            robot_convert(file, again, syntax)
            ours, theirs = (path.read_text("utf-8").splitlines() for path in (file, again))
            edited = len(set(before) ^ set(ours))
            differences = list(difflib.unified_diff(ours, theirs, "eland", "robot", lineterm="", n=1))
            print(f"{original.name}: {edited} lines edited, and ROBOT {'differs' if differences else 'agrees'}")
            if differences:
                print("\n".join(line[:300] for line in differences[:60]))
                return False
    return True


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("eland")
    parser.add_argument("files", nargs="+", type=pathlib.Path)
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    outcomes = [check(arguments.eland, file, arguments.rounds, arguments.seed) for file in arguments.files]
    sys.exit(0 if all(outcomes) else 1)


if __name__ == "__main__":
    main()
