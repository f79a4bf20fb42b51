"""Whole-process classification beside Konclude and ELK, and how saturation scales to two threads."""

import os
import pathlib
import re
import statistics
import subprocess

import chart
from harness import Bench, Row, Usage, measure, replace

ONTOLOGIES = {
    "EL-GALEN": "galen-el-logical.ofn",
    "go-logical": "go-logical.ofn",
    "chebi-logical": "chebi-logical.ofn",
    "generated-37k": "generated-37k.ofn",
}
LARGEST = "generated-370k.ofn"


def classify(bench: Bench, file: pathlib.Path, runs: int) -> Usage:
    return measure(bench.eland, "classify", file, "--format", "tsv", runs=runs)


def faster(what: str, own: Usage, name: str, peer: Usage | None, factor: int, is_headline: bool = False) -> Row:
    row = Row(what, f"{own}, {own.megabytes:.0f} MB", is_headline=is_headline)
    if peer:
        row.peer, row.target = f"{name} {peer}, {peer.megabytes:.0f} MB", f"{factor}× faster"
        row.met = peer.seconds >= factor * own.seconds
    return row


def saturation_seconds(bench: Bench, file: pathlib.Path, threads: int) -> float:
    """From Eland's log, which times the saturation apart from reading, indexing and the taxonomy."""
    env = os.environ | {"RAYON_NUM_THREADS": str(threads)}
    command = [str(bench.eland), "classify", str(file), "--format", "tsv", "--log", "debug"]
    log = subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, env=env)
    return max(float(ms) for ms in re.findall(r"saturation_ms=([\d.]+)", log.stderr)) / 1000


def threads(bench: Bench, name: str, file: pathlib.Path, runs: int) -> Row:
    pairs = [[saturation_seconds(bench, file, count) for count in (1, 2)] for _ in range(runs)]
    one, two = (statistics.median(times) for times in zip(*pairs, strict=True))
    figures = f"{two:.3f} s, {one / two:.2f}× faster", f"one thread {one:.3f} s"
    return Row(f"Saturation on two threads, {name}", *figures, "1.6×", one / two >= 1.6)


def run(bench: Bench) -> list[Row]:
    inputs, rows, seconds = bench.at_hand(ONTOLOGIES), [], {}
    for title, name in inputs.items():
        source = bench.data(name)
        konclude = bench.peers.konclude_classifies(source, bench.scratch / "taxonomy.owx")
        own = classify(bench, bench.converted(name), runs=7)
        rows.append(faster(f"{title} as `.el`", own, "Konclude", konclude, 10, is_headline=True))
        rows.append(faster(f"{title} as `.ofn`", classify(bench, source, runs=5), "Konclude", konclude, 5))
        if konclude:
            seconds[title] = [own.seconds, konclude.seconds]
        if sizes := [peer.megabytes for peer in (konclude, bench.peers.elk_classifies(source)) if peer]:
            share = own.megabytes / min(sizes)
            rows.append(Row(f"Peak memory, {title}", f"{share:.0%}", "of the leaner peer's", "20%", share <= 0.2))

    own, elk = classify(bench, bench.converted(LARGEST), runs=3), bench.peers.elk_classifies(bench.data(LARGEST))
    rows.append(faster("generated-370k as `.el`", own, "ELK, without parsing,", elk, 8, is_headline=True))
    rows.append(Row("Peak memory, generated-370k", f"{own.megabytes:.0f} MB", "", "1500 MB", own.megabytes <= 1500))
    rows += [threads(bench, title, bench.converted(name), 21) for title, name in inputs.items()]
    rows.append(threads(bench, "generated-370k", bench.converted(LARGEST), 3))
    if bench.images and seconds:
        picture = chart.bars("Classification, whole process", ["Eland", "Konclude"], seconds, "s")
        replace(bench.images / "classification.svg", picture)
    return rows
