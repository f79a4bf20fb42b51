"""Whole-process classification beside Konclude and ELK, and how saturation scales to two threads."""

import json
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
    "clinical-37k": "clinical-37k.ofn",
}
LARGEST = "clinical-370k.ofn"


def classify(bench: Bench, file: pathlib.Path, runs: int) -> Usage:
    return measure(bench.eland, "classify", file, "--format", "tsv", runs=runs)


def elk(bench: Bench, file: pathlib.Path) -> Usage:
    """ELK 0.4.3's own time for its first classification, without parsing, and the peak memory of its process."""
    command = ["/usr/bin/time", "-f", "%M", str(bench.peer), "time", str(file), "1"]
    done = subprocess.run(command, check=True, capture_output=True, text=True, env=os.environ | {"ELK": "0.4.3"})
    return Usage(json.loads(done.stdout.splitlines()[-1])["cold_ms"] / 1000, int(done.stderr.split()[-1]) / 1024)


def faster(what: str, own: Usage, name: str, peer: Usage, factor: int) -> Row:
    ratio = peer.seconds / own.seconds
    return Row(
        what, f"{own.seconds:.2f} s, {ratio:.1f}× faster", f"{name} {peer.seconds:.2f} s", f"{factor}×", ratio >= factor
    )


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
    from_el, from_ofn, memory, seconds = [], [], [], {}
    for name, file in ONTOLOGIES.items():
        source = bench.data(file)
        konclude = measure(
            "Konclude", "classification", "-w", "AUTO", "-i", source, "-o", bench.scratch / "k.owx", runs=3
        )
        own = classify(bench, bench.converted(file), runs=7)
        from_el.append(faster(f"{name} as `.el`", own, "Konclude", konclude, 10))
        from_ofn.append(faster(f"{name} as `.ofn`", classify(bench, source, runs=5), "Konclude", konclude, 5))
        seconds[name] = [own.seconds, konclude.seconds]

        lowest, peer = min((konclude.megabytes, "Konclude"), (elk(bench, source).megabytes, "ELK"))
        share = own.megabytes / lowest
        figures = f"{own.megabytes:.0f} MB, {share:.0%}", f"{peer} {lowest:.0f} MB"
        memory.append(Row(f"Peak memory, {name}", *figures, "20%", share <= 0.2))

    own, largest = classify(bench, bench.converted(LARGEST), runs=3), elk(bench, bench.data(LARGEST))
    large = [
        faster("clinical-370k as `.el`", own, "ELK, without parsing,", largest, 8),
        Row(
            "Peak memory, clinical-370k",
            f"{own.megabytes:.0f} MB",
            f"ELK {largest.megabytes:.0f} MB",
            "1500 MB",
            own.megabytes <= 1500,
        ),
    ]
    scaling = [threads(bench, name, bench.converted(file), 21) for name, file in ONTOLOGIES.items()]
    scaling.append(threads(bench, "clinical-370k", bench.converted(LARGEST), 3))
    if bench.images:
        picture = chart.bars("Classification, whole process", ["Eland", "Konclude"], seconds, "s")
        replace(bench.images / "classification.svg", picture)
    return from_el + from_ofn + memory + large + scaling
