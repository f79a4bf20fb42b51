"""The server under edits: keystrokes beside ELK, opening, the worst edits, and memory over a long session."""

import collections
import random
import re
import time

import keystrokes
from harness import Bench, Row, measure, percentile
from lsp_client import Client, Json, span

SMALL, LARGE = "generated-37k.ofn", "generated-370k.ofn"
EDITS, SEED = 100, 1
SESSION_EDITS = 20_000


def edits(bench: Bench, title: str, name: str, factors: tuple[int, int] | None) -> tuple[list[Row], keystrokes.Session]:
    """`factors` are how many times faster than ELK an edit is to be, at p50 and at p95."""
    file = bench.data(name) if name.endswith(".obo") else bench.converted(name)
    own = keystrokes.session(bench.eland, file, EDITS)
    assert own, name
    classified = measure(bench.eland, "classify", file, "--format", "tsv").seconds
    elk = bench.peers.elk_edits(bench.data(name), EDITS) if factors else None
    shares = (0.5, 0.95)

    def spread(times: list[float]) -> str:
        return " / ".join(f"{percentile(times, share):.1f}" for share in shares)

    more = {
        "Typing, ms": f"{spread(own.typing)}, at most {max(own.typing):.0f}",
        "Opening": f"{own.opening / 1000:.2f} s",
        "Memory": f"{own.megabytes:.0f} MB",
    }
    row = Row(title, f"{spread(own.edits)} ms", is_headline=True, more=more)
    if elk and factors:
        row.peer, row.target = f"ELK {spread(elk)} ms", f"{factors[0]}× / {factors[1]}× faster"
        row.met = all(
            percentile(elk, at) >= by * percentile(own.edits, at) for at, by in zip(shares, factors, strict=True)
        )
    ratio = own.opening / 1000 / classified
    opening = Row(f"Opening {title}", f"{ratio:.1f}× `eland classify`", "", "at most 2×", ratio <= 2)
    return [row, opening, Row(f"The first edit in {title}", f"{own.edits[0]:.0f} ms")], own


def timed_edit(client: Client, where: Json, text: str) -> tuple[float, float]:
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
    changes = {
        "a role axiom removed": (span(role, 0, role + 1, 0), "\n"),
        "a parent for a top class": (span(end, 0, end, 0), f"\n{crowded} ⊑ NewTop\n"),
        "a changed prefix": (span(prefix, 0, prefix + 1, 0), "prefix : <urn:changed:>\n"),
        "a paste of 1,000 statements": (span(end, 0, end, 0), pasted),
        "select-all and delete": (span(0, 0, 2 * end, 0), ""),
        "undoing that": (span(0, 0, 0, 0), text),
    }
    rows, start = [], time.perf_counter()
    with Client(bench.eland, file, is_pushed_to=True) as client:
        client.diagnostics()
        fresh = client.received_at - start
        for what, edit in changes.items():
            responsive, finished = timed_edit(client, *edit)
            figures = f"{finished:.2f} s; syntax errors and completion in {responsive * 1000:.0f} ms"
            met = finished <= 1.5 * fresh and responsive <= 0.1
            rows.append(Row(f"{title}, {what}", figures, f"a fresh run {fresh:.2f} s", "1.5× that; 100 ms", met))
    return rows


def long_session(bench: Bench, title: str, name: str) -> Row:
    """Deletes random axioms and puts them back. The start is taken after the first edit."""
    file = bench.converted(name)
    lines = file.read_text().split("\n")
    axioms = keystrokes.axiom_lines(lines)
    with Client(bench.eland, file) as client:
        sizes: list[float] = []
        for n in random.Random(SEED).choices(axioms, k=SESSION_EDITS // 2):
            for where, text in [(span(n, 0, n + 1, 0), ""), (span(n, 0, n, 0), lines[n] + "\n")]:
                client.edit(where, text)
                client.diagnostics()
            sizes = sizes or [client.megabytes()]
        sizes.append(client.megabytes())
    growth = sizes[-1] / sizes[0] - 1
    figures = f"{sizes[0]:.0f} to {sizes[-1]:.0f} MB, {growth:+.0%}"
    return Row(f"Memory over {SESSION_EDITS:,} edits, {title}", figures, "", "within 20%", growth <= 0.2)


def run(bench: Bench) -> list[Row]:
    rows, public = [], {"go.obo": ("go.obo", (5, 3)), "EL-GALEN": ("galen-el-logical.ofn", (4, 2))}
    for title, (name, factors) in public.items():
        rows += edits(bench, title, name, factors)[0] if bench.has(name) else []
    (small_rows, small), (large_rows, large) = (edits(bench, name[:-4], name, None) for name in (SMALL, LARGE))
    growth, typing = percentile(large.edits, 0.5) / percentile(small.edits, 0.5), percentile(large.typing, 0.95)
    [(title, name)] = bench.at_hand({"EL-GALEN": "galen-el-logical.ofn"}).items()
    return [
        *rows,
        *small_rows,
        *large_rows,
        Row("An edit at ten times the size, p50", f"{growth:.1f}× the time", "", "at most 2×", growth <= 2),
        Row("Typing at 370,000 classes, p95", f"{typing:.1f} ms", "", "16 ms", typing <= 16),
        *worst_edits(bench, SMALL[:-4], SMALL),
        *worst_edits(bench, LARGE[:-4], LARGE),
        long_session(bench, title, name),
    ]
