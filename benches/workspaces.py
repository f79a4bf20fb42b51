"""Ontologies as their teams keep them, with imports: `check`, the server, and ROBOT, ELK and Konclude beside them."""

import json
import pathlib

import keystrokes
from harness import Bench, Row, logical, measure, percentile
from stopwatch import attempt

EDITS = 50
KONCLUDE_PATIENCE = 60
# A shorter run of Konclude is mostly its start, and no measure.
KONCLUDE_START = 0.5


def spread(milliseconds: list[float] | None) -> str:
    return f"{percentile(milliseconds, 0.5):.1f} / {percentile(milliseconds, 0.95):.0f}" if milliseconds else ""


def workspace(bench: Bench, file: pathlib.Path) -> Row:
    status, _, output = attempt(bench.eland, "classify", file, "--format", "json")
    if not output:
        return Row(file.name, f"`eland classify` gives no answer, and ends with {status}")
    taxonomy, peers = json.loads(output), bench.peers
    check = measure(bench.eland, "check", file, runs=3, worst_status=1)
    classify = measure(bench.eland, "classify", file, "--format", "tsv", runs=3)
    own = keystrokes.session(bench.eland, file, EDITS)

    robot, konclude, elk, usage, merged = None, "", None, None, bench.scratch / "merged.ofn"
    if peers.merge(file, merged):
        robot, elk = peers.robot_reasons(file), peers.elk_edits(file, EDITS) if own else None
        merged.write_text(logical(merged.read_text()))
        usage = peers.konclude_classifies(merged, bench.scratch / "merged.owx", KONCLUDE_PATIENCE)
        konclude = str(usage or f"none in {KONCLUDE_PATIENCE} s") if peers.konclude else ""
    more = {
        "ROBOT": str(robot or ""),
        "`classify`": str(classify),
        "Konclude": konclude,
        "Opening": f"{own.opening / 1000:.2f} s" if own else "",
        "Edit, ms": spread(own.edits if own else None),
        "ELK's edit, ms": spread(elk),
    }
    title = f"{file.name}, {len(taxonomy['classes']):,} classes"
    row = Row(title, f"{check}{'' if taxonomy['complete'] else ', incomplete'}", is_headline=True, more=more)
    row.target, row.met = "complete", taxonomy["complete"]
    if usage and usage.seconds > KONCLUDE_START:
        row.target += "; classifies 15 times faster than Konclude"
        row.met = row.met and 15 * classify.seconds <= usage.seconds
    if own and elk:
        row.target += "; edits within ELK's p50, and twice its p95"
        limits = [(0.5, 1), (0.95, 2)]
        row.met = row.met and all(percentile(own.edits, at) <= factor * percentile(elk, at) for at, factor in limits)
    return row


def run(bench: Bench) -> list[Row]:
    return [workspace(bench, file) for file in bench.files or [bench.data("generated-5k.ofn")]]
