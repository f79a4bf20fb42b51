"""A session in the server: how long it takes from an edit to all the diagnostics that follow it."""

import pathlib
import random
import re
import time
from dataclasses import dataclass
from itertools import takewhile

from lsp_client import Client, Json, span

# A class axiom on one line, in .el, functional syntax or OBO.
AXIOM = re.compile(
    r"(?!role |expect |refute |gfp |owl )[^\s#\"(]+( \|.*?\|)? [⊑≡] "
    r"|(SubClassOf|EquivalentClasses)\(.*\)$"
    r"|(is_a|relationship): "
)
TYPED_AXIOMS = 5
# Editing and typing each stop after so long.
MAX_MILLISECONDS = 20_000


@dataclass
class Session:
    """An edit deletes an axiom or puts it back, and typing enters one a character at a time. All in milliseconds."""

    opening: float
    edits: list[float]
    typing: list[float]
    megabytes: float


def axiom_lines(lines: list[str]) -> list[int]:
    """In OBO, those of terms."""
    end = lines.index("[Typedef]") if "[Typedef]" in lines else len(lines) - 1
    return [at for at in range(end) if AXIOM.match(lines[at]) and not lines[at + 1].startswith(" ")]


def session(eland: pathlib.Path, file: pathlib.Path, count: int) -> Session | None:
    """None for a file that has no such lines."""
    lines = file.read_text(errors="replace").split("\n")
    if not (places := axiom_lines(lines)):
        return None
    chosen, start = random.Random(1).choices(places, k=count), time.perf_counter()
    with Client(eland, file) as client:

        def timed(where: Json, text: str) -> float:
            start = time.perf_counter()
            client.edit(where, text)
            client.diagnostics()
            return 1000 * (client.received_at - start)

        client.diagnostics()
        found = Session(1000 * (client.received_at - start), [], [], 0)
        for at in takewhile(lambda _: sum(found.edits) < MAX_MILLISECONDS, chosen):
            found.edits += [timed(span(at, 0, at + 1, 0), ""), timed(span(at, 0, at, 0), f"{lines[at]}\n")]
        for at in chosen[:TYPED_AXIOMS]:
            column = 0
            timed(span(at, 0, at + 1, 0), "\n")
            for character in takewhile(lambda _: sum(found.typing) < MAX_MILLISECONDS, lines[at]):
                found.typing.append(timed(span(at, column, at, column), character))
                column += 1 + (ord(character) > 0xFFFF)
        found.megabytes = client.megabytes()
        return found
