"""The server under edits: keystrokes beside ELK, opening, the worst edits, and memory over a long session."""

import collections
import json
import os
import pathlib
import random
import re
import statistics
import subprocess
import time
from typing import Any
from unittest import mock

import keystrokes
import lsp_client
from harness import Bench, Row, measure
from lsp_client import span

GALEN, SMALL, LARGE = "galen-el-logical.ofn", "clinical-37k.ofn", "clinical-370k.ofn"
EDITS, SEED = 100, 1
RUNS = 5
SESSION_EDITS = 20_000

Json = dict[str, Any]


def elk_edits(bench: Bench, name: str) -> Json:
    command = [str(bench.peer), "edits", str(bench.data(name)), str(EDITS), str(SEED)]
    done = subprocess.run(command, check=True, capture_output=True, text=True, env=os.environ | {"ELK": "0.4.3"})
    return dict(json.loads(done.stdout.splitlines()[-1]))


def latency(bench: Bench, own: dict[str, Json]) -> list[Row]:
    rows, elk = [], elk_edits(bench, GALEN)
    for share, factor in [("p50", 4), ("p95", 2)]:
        mine, theirs = own[GALEN]["edits"][f"{share}_ms"], elk[f"{share}_ms"]
        figures = f"{mine:.1f} ms, {theirs / mine:.1f}× faster", f"ELK, reasoning alone, {theirs:.1f} ms"
        rows.append(Row(f"Edit to diagnostics, EL-GALEN, {share}", *figures, f"{factor}×", theirs / mine >= factor))
    small, large = (own[name]["edits"]["p50_ms"] for name in (SMALL, LARGE))
    growth = f"{small:.1f} to {large:.1f} ms, {large / small:.1f}×"
    rows.append(Row("The same, p50, from clinical-37k to clinical-370k", growth, "", "at most 2×", large <= 2 * small))
    typing = own[LARGE]["typing"]["p95_ms"]
    rows.append(Row("Typing at 370,000 classes, p95", f"{typing:.1f} ms", "", "16 ms", typing <= 16))
    return rows


def opening(title: str, own: Json) -> Row:
    opened, classified = own["open_ms"] / 1000, own["classify_s"]
    figures = f"{opened:.2f} s, {opened / classified:.1f}×", f"`eland classify` {classified:.2f} s"
    return Row(f"Opening {title} to its full diagnostics", *figures, "at most 2×", opened <= 2 * classified)


def session(bench: Bench, name: str) -> Json:
    """The reference client's figures, and the time of a batch run straight after."""
    file = bench.converted(name)
    figures = dict(keystrokes.measure(bench.eland, file, EDITS, SEED))
    return figures | {"classify_s": measure(bench.eland, "classify", file, "--format", "tsv").seconds}


def medians(samples: list[Any]) -> Any:
    if isinstance(samples[0], dict):
        return {key: medians([sample[key] for sample in samples]) for key in samples[0]}
    return statistics.median(samples)


def timed_edit(client: Any, where: Json, text: str) -> tuple[float, float]:
    """Makes an edit and types a mistake. Returns the seconds until the mistake is pushed and a completion answered,
    and until all diagnostics are in."""
    start = time.perf_counter()
    client.edit(where, text)
    client.edit(span(0, 0, 0, 0), "Typo ⊑\n")
    position = {"line": 0, "character": 2}
    client.send(
        id="completion",
        method="textDocument/completion",
        params={"textDocument": client.document, "position": position},
    )
    awaited = {"completion", "syntax"}
    while awaited:
        message = client.receive()
        awaited.discard(message.get("id"))
        pushed = message.get("params", {})
        if pushed.get("version") == client.version and any(d["code"] == "syntax" for d in pushed["diagnostics"]):
            awaited.discard("syntax")
    responsive = client.received_at - start
    client.diagnostics()
    finished = client.received_at - start
    client.edit(span(0, 0, 1, 0), "")
    client.diagnostics()
    return responsive, finished


def worst_edits(bench: Bench, title: str, name: str) -> list[Row]:
    file = bench.converted(name)
    text = file.read_text()
    lines, end = text.split("\n"), text.count("\n") + 1
    role = next(n for n, line in enumerate(lines) if re.match(r"role \S+ ⊑ ", line))
    prefix = next(n for n, line in enumerate(lines) if line.startswith("prefix : <"))
    parents = dict(re.findall(r"^(\w+) ⊑ (\w+)$", text, re.M))

    def top(name: str) -> str:
        return top(parents[name]) if name in parents else name

    crowded = collections.Counter(top(name) for name in parents).most_common(1)[0][0]
    pasted = "".join(
        f"Pasted{n} ⊑ {parent}\n" for n, parent in enumerate(random.Random(SEED).sample(sorted(parents), 1000))
    )
    edits = {
        "a role axiom removed": (span(role, 0, role + 1, 0), "\n"),
        "a parent for a top class": (span(end, 0, end, 0), f"\n{crowded} ⊑ NewTop\n"),
        "a changed prefix": (span(prefix, 0, prefix + 1, 0), "prefix : <urn:changed:>\n"),
        "a paste of 1,000 statements": (span(end, 0, end, 0), pasted),
        "select-all and delete": (span(0, 0, 2 * end, 0), ""),
        "undoing that": (span(0, 0, 0, 0), text),
    }
    rows, start = [], time.perf_counter()
    pushed_to = mock.patch.dict(lsp_client.CAPABILITIES["textDocument"], publishDiagnostics={})
    with pushed_to, lsp_client.Client(bench.eland, file) as client:
        client.diagnostics()
        fresh = client.received_at - start
        for what, edit in edits.items():
            responsive, finished = timed_edit(client, *edit)
            figures = f"{finished:.2f} s; syntax errors and completion in {responsive * 1000:.0f} ms"
            met = finished <= 1.5 * fresh and responsive <= 0.1
            rows.append(Row(f"{title}, {what}", figures, f"a fresh run {fresh:.2f} s", "1.5× that; 100 ms", met))
    return rows


def resident_megabytes(client: Any) -> float:
    status = pathlib.Path(f"/proc/{client.server.pid}/status").read_text()
    return int(status.split("VmRSS:")[1].split()[0]) / 1024


def long_session(bench: Bench) -> Row:
    """Deletes random axioms and puts them back. The start is taken after the first edit."""
    file = bench.converted(GALEN)
    lines = [*file.read_text().split("\n"), ""]
    axioms = [n for n, line in enumerate(lines) if keystrokes.AXIOM.match(line) and not lines[n + 1].startswith(" ")]
    with lsp_client.Client(bench.eland, file) as client:
        sizes = []
        for n in random.Random(SEED).choices(axioms, k=SESSION_EDITS // 2):
            for where, text in [(span(n, 0, n + 1, 0), ""), (span(n, 0, n, 0), lines[n] + "\n")]:
                client.edit(where, text)
                client.diagnostics()
            sizes.append(resident_megabytes(client))
    growth = sizes[-1] / sizes[0] - 1
    figures = f"{sizes[0]:.0f} to {sizes[-1]:.0f} MB, {growth:+.0%}"
    return Row(f"Memory over {SESSION_EDITS:,} edits, EL-GALEN", figures, "", "within 20%", growth <= 0.2)


def run(bench: Bench) -> list[Row]:
    titles = {GALEN: "EL-GALEN", SMALL: "clinical-37k", LARGE: "clinical-370k"}
    own = medians([{name: session(bench, name) for name in titles} for _ in range(RUNS)])
    return [
        *latency(bench, own),
        *(opening(title, own[name]) for name, title in titles.items()),
        *worst_edits(bench, titles[SMALL], SMALL),
        *worst_edits(bench, titles[LARGE], LARGE),
        long_session(bench),
    ]
