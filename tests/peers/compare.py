#!/usr/bin/env python3
"""Classifies seeded random ontologies with Eland, HermiT and Konclude, and compares the taxonomies.

Where the peers differ, one of them is wrong, and Eland must side with the other. The exit status is 1 if Eland
sides with no peer that answered, fails, or is often incomplete. The inputs of all differences are kept.
"""

import argparse
import collections
import functools
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor

sys.dont_write_bytecode = True
sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "benches"))

import konclude  # noqa: E402
import large  # noqa: E402

SHARED = pathlib.Path(os.environ.get("ELAND_SHARED", pathlib.Path(__file__).resolve().parents[3] / "shared"))
from ontologies import FRAGMENTS, ontology  # noqa: E402

# None where a reasoner gave no answer.
Rows = set[str] | None

JVM_START_SECONDS = 20
FAILURES = {"Eland failed", "unexplained"}
# An incomplete verdict agrees with anything, so only this share of a fragment may have one.
MOST_INCOMPLETE = 0.05


def by_eland(eland: pathlib.Path, file: pathlib.Path, seconds: float) -> tuple[Rows, bool]:
    """The rows, and whether the verdict is complete."""
    command = [str(eland), "classify", str(file), "--format", "tsv", "--budget", str(seconds)]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=seconds + 20, check=True)
    except subprocess.SubprocessError:
        return None, False
    return set(done.stdout.splitlines()), "incomplete" not in done.stderr


def by_konclude(file: pathlib.Path, seconds: float) -> Rows:
    owx = file.with_suffix(".owx")
    command = ["Konclude", "classification", "-w", "2", "-i", str(file), "-o", str(owx)]
    try:
        subprocess.run(command, capture_output=True, timeout=seconds, check=True)
    except subprocess.SubprocessError:
        return None
    return konclude.rows(owx) if owx.exists() else None


def by_hermit(files: list[pathlib.Path], seconds: float) -> dict[pathlib.Path, set[str]]:
    """One JVM takes the files in order. Where it sticks at one, another goes on from the next."""
    results = [file.with_name(f"{file.name}.hermit.tsv") for file in files]
    at = 0
    while at < len(files):
        with tempfile.NamedTemporaryFile("w+") as refusals:
            jvm = subprocess.Popen([SHARED / "peers/peer", "taxonomies", "hermit", *files[at:]], stderr=refusals)
            deadline = time.monotonic() + JVM_START_SECONDS
            while at < len(files) and time.monotonic() < deadline:
                has_ended = jvm.poll() is not None
                if results[at].exists() or f"{files[at]}:" in pathlib.Path(refusals.name).read_text():
                    at, deadline = at + 1, time.monotonic() + seconds
                elif has_ended:
                    break
                else:
                    time.sleep(0.05)
            if at < len(files):
                jvm.kill()
            jvm.wait()
        at += 1
    answered = ((file, result) for file, result in zip(files, results, strict=True) if result.exists())
    return {file: set(result.read_text().splitlines()) for file, result in answered}


def verdict(ours: Rows, is_complete: bool, hermit: Rows, other: Rows) -> str:
    if ours is None:
        return "Eland failed"
    if not is_complete:
        return "Eland incomplete"
    if hermit is None and other is None:
        return "no peer answered"
    if hermit is None or other is None:
        return "agreed with the one peer that answered" if ours in (hermit, other) else "unexplained"
    if ours == hermit:
        return "agreed" if ours == other else "Konclude outvoted"
    return "HermiT outvoted" if ours == other else "unexplained"


def as_el(text: str) -> str:
    """Only `.el` has n-ary restrictions."""
    return "prefix : <urn:test:>\n" + "".join(f"owl {line}\n" for line in text.splitlines()[6:-1] if line)


def is_lively(eland: pathlib.Path, folder: pathlib.Path, text: str) -> bool:
    """Whether Eland soon finds it consistent, with few classes that are empty or the same."""
    file = folder / ("draft.el" if "FromEach" in text else "draft.ofn")
    file.write_text(as_el(text) if "FromEach" in text else text)
    rows, is_complete = by_eland(eland, file, 0.5)
    if rows is None:
        return True  # The comparison is to meet this failure.
    merged = {row.split("\t")[0] for row in rows if "\tequiv\t" in row}
    return is_complete and konclude.THING not in merged and len(merged) <= 10


def compare(fragment: str, options: argparse.Namespace, folder: pathlib.Path) -> collections.Counter[str]:
    files = [folder / f"{fragment}-{seed}.ofn" for seed in range(options.first, options.first + options.count)]
    inputs = []
    for seed, file in enumerate(files, options.first):
        judge = functools.partial(is_lively, options.eland, folder)
        text = large.ontology(fragment, seed, judge) if options.large else ontology(fragment, seed)
        file.write_text(text)
        inputs.append(file)
        if "FromEach" in text:
            # Eland reads its own n-ary restrictions, and the peers read its export of them.
            inputs[-1] = file.with_suffix(".el")
            inputs[-1].write_text(as_el(text))
            subprocess.run([options.eland, "convert", inputs[-1], file], check=True, capture_output=True)

    def answer(own: pathlib.Path, file: pathlib.Path) -> tuple[Rows, bool, Rows]:
        # Konclude ignores rules.
        other = None if "rules" in FRAGMENTS[fragment] else by_konclude(file, options.seconds)
        return *by_eland(options.eland, own, options.seconds), other

    # Konclude now and then waits for ever, so several files are under way at once.
    with ThreadPoolExecutor(4) as pool:
        # HermiT often hangs on exported n-ary restrictions, so there it only settles disagreements.
        is_arbiter = "nary" in FRAGMENTS[fragment]
        early = pool.submit(by_hermit, [] if is_arbiter else files, options.seconds)
        answers = list(pool.map(answer, inputs, files))
    disputed = [file for file, (ours, _, other) in zip(files, answers, strict=True) if other not in (None, ours)]
    hermit = early.result() | by_hermit(disputed if is_arbiter else [], options.seconds)
    tally: collections.Counter[str] = collections.Counter()
    for own, file, (ours, is_complete, other) in zip(inputs, files, answers, strict=True):
        outcome = verdict(ours, is_complete, hermit.get(file), other)
        tally[outcome] += 1
        if not outcome.startswith("agreed"):
            kept = options.keep / outcome.lower().replace(" ", "-")
            kept.mkdir(parents=True, exist_ok=True)
            for related in folder.glob(f"{own.stem}.*"):
                shutil.copy(related, kept)
    return tally


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("eland", type=pathlib.Path)
    parser.add_argument("fragments", nargs="*", help=f"of {', '.join(FRAGMENTS)}; by default all")
    parser.add_argument("--count", type=int, default=2000, help="ontologies for each fragment")
    parser.add_argument("--large", action="store_true", help="dozens of classes and individuals in each")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seconds", type=float, default=3, help="the time for one reasoner on one ontology")
    parser.add_argument("--keep", type=pathlib.Path, default=pathlib.Path("target/differences"))
    options = parser.parse_intermixed_args()
    # Random pieces would not be the acyclic definitions that make up `fl`, nor have the extras of `obo` and `swrl`.
    offered = [fragment for fragment in FRAGMENTS if not (options.large and fragment in ("fl", "obo", "swrl"))]
    if unknown := set(options.fragments) - set(offered):
        parser.error(f"no such fragment: {', '.join(sorted(unknown))}")
    has_failed = False
    for fragment in options.fragments or offered:
        with tempfile.TemporaryDirectory() as folder:
            tally = compare(fragment, options, pathlib.Path(folder))
        print(f"{fragment}: {', '.join(f'{count} {outcome}' for outcome, count in tally.most_common())}", flush=True)
        has_failed |= bool(FAILURES & set(tally)) or tally["Eland incomplete"] > 1 + MOST_INCOMPLETE * options.count
    return has_failed


if __name__ == "__main__":
    sys.exit(main())
