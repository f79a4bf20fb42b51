"""What an editor asks for at the cursor and for one screen, on the Gene Ontology with its labels."""

import collections
import functools
import random
import re
import time
from collections.abc import Callable
from typing import Any

from harness import Bench, Row, percentile
from lsp_client import Client, span

PLACES = 100
SEED = 1
SCREEN_LINES = 60
TARGET_MS = 20
AXIOM = re.compile(r"GO:\d+ \|([^|]+)\| ⊑ ")
# Editors send these after every edit.
WHOLE_FILE = ["documentSymbol", "foldingRange", "codeLens", "semanticTokens/full"]


class Editor:
    def __init__(self, client: Client) -> None:
        self.client = client
        self.times: dict[str, list[float]] = collections.defaultdict(list)

    def timed(self, what: str, edit: Callable[[], None] | None, method: str, **params: Any) -> Any:
        """The time counts from before the edit. Only a list of hints or the like may be empty."""
        self.client.diagnostics()
        start = time.perf_counter()
        if edit:
            edit()
        result = self.client.request(f"textDocument/{method}", textDocument=self.client.document, **params)
        self.times[what + (", straight after an edit" if edit else "")].append((self.client.received_at - start) * 1000)
        assert result is not None and (isinstance(result, list) or all(result.values())), what
        return result

    def look_at(self, number: int, line: str) -> None:
        """Asks about a line, and again after each edit that takes its axiom away or puts it back without hints."""
        client, top = self.client, max(0, number - SCREEN_LINES // 2)
        screen, bare = span(top, 0, top + SCREEN_LINES, 0), re.sub(r" \|[^|]*\|", "", line)
        requests: list[tuple[str, str, dict[str, Any]]] = [
            ("Hover", "hover", {"position": {"line": number - 1, "character": 0}}),
            ("Inlay hints of one screen", "inlayHint", {"range": screen}),
            ("Tokens of one screen", "semanticTokens/range", {"range": screen}),
        ]
        for what, method, params in requests:
            self.timed(what, None, method, **params)
            self.timed(what, lambda: client.edit(span(number, 0, number + 1, 0), "\n"), method, **params)
            self.timed(what, lambda: client.edit(span(number, 0, number, 0), bare), method, **params)

    def type_at(self, number: int, name: str, label: str) -> None:
        """Types the first letters of a label, as a parent of a class, on a new line."""
        opening, letters = f"{name} ⊑ ", re.sub(r"\W", "", label)[:10]
        self.client.edit(span(number, 0, number, 0), opening + "\n")
        for column, letter in enumerate(letters, len(opening)):
            position = {"line": number, "character": column + 1}
            edit = functools.partial(self.client.edit, span(number, column, number, column), letter)
            self.timed("Completion", edit, "completion", position=position)
        self.timed("Completion", None, "completion", position=position)
        self.client.edit(span(number, 0, number + 1, 0), "")

    def ask_about_all(self) -> None:
        for method in WHOLE_FILE:
            self.timed("Each request about the whole file", None, method)


def run(bench: Bench) -> list[Row]:
    file = bench.converted("go.obo")
    lines = file.read_text().split("\n")
    # One-line axioms below another statement about the same class, whose name stays when they go.
    places = [
        (number, match[1])
        for number, line in enumerate(lines[:-1])
        if (match := AXIOM.match(line))
        and lines[number - 1].startswith("GO:")
        and not lines[number + 1].startswith(" ")
    ]
    chosen = random.Random(SEED).sample(places, PLACES)
    with Client(bench.eland, file) as client:
        editor = Editor(client)
        for number, label in chosen:
            editor.look_at(number, lines[number])
            editor.type_at(number, lines[number].split()[0], label)
        for _ in range(5):
            editor.ask_about_all()
    rows = []
    for what, times in sorted(editor.times.items()):
        p95, has_target = percentile(times, 0.95), "whole file" not in what
        figures = f"p50 {percentile(times, 0.5):.1f} ms, p95 {p95:.1f} ms"
        target, met = (f"p95 within {TARGET_MS} ms", p95 <= TARGET_MS) if has_target else ("", None)
        rows.append(Row(f"{what}, Gene Ontology with labels", figures, target=target, met=met))
    return rows
