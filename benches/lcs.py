"""Least common subsumers of seeded sibling pairs, through the language server, once the ontology is classified."""

import collections
import pathlib
import random
import re
import statistics
import subprocess
import time
from dataclasses import dataclass

from harness import Bench, Row, percentile
from lsp_client import Client

PAIRS = 200
SEED = 1
ONTOLOGIES = {"Gene Ontology": "go-logical.ofn", "EL-GALEN": "galen-el-logical.ofn"}
# For the 95th percentile, in seconds.
TARGETS = {"Gene Ontology": 0.1, "EL-GALEN": 1.0, "generated-37k": 1.0}


@dataclass
class Result:
    operands: list[str]
    text: str
    notes: list[str]
    seconds: float

    def size(self) -> int:
        """The class names and restrictions on the right sides."""
        code = re.sub(r"^#.*|\|[^|]*\|", "", self.text, flags=re.MULTILINE)
        return sum(code.count(symbol) for symbol in "≡⊓∃")


def sibling_pairs(bench: Bench, file: pathlib.Path) -> list[list[str]]:
    """A class at random, and then at random another child of one of its parents."""
    command = [str(bench.eland), "classify", str(file), "--format", "tsv"]
    rows = [row.split("\t") for row in subprocess.check_output(command, text=True).splitlines()]
    children = collections.defaultdict(list)
    for child, relation, parent in rows:
        if relation == "sub":
            children[parent].append(child)
    links = [(child, parent) for parent, family in children.items() if len(family) > 1 for child in family]
    rng = random.Random(SEED)
    return [[one, rng.choice([it for it in children[parent] if it != one])] for one, parent in rng.sample(links, PAIRS)]


def results(bench: Bench, file: pathlib.Path) -> list[Result]:
    found = []
    pairs = sibling_pairs(bench, file)
    with Client(bench.eland, file) as client:
        client.diagnostics()
        for pair in pairs:
            argument = {**client.document, "classes": [f"<{iri}>" for iri in pair]}
            started = time.perf_counter()
            answer = client.request("workspace/executeCommand", command="eland.lcs", arguments=[argument])
            text = answer["edit"]["documentChanges"][0]["edits"][0]["newText"]
            found.append(Result(pair, text.strip(), answer["notes"], client.received_at - started))
    return found


def run(bench: Bench) -> list[Row]:
    rows = []
    for name, source in bench.at_hand(ONTOLOGIES).items():
        found, target = results(bench, bench.converted(source)), TARGETS[name]
        seconds, sizes = [it.seconds for it in found], [it.size() for it in found]
        exact, named = sum(not it.notes for it in found), sizes.count(1)
        cyclic = sum("gfp " in it.text for it in found)
        p95 = percentile(seconds, 0.95)
        rows += [
            Row(
                f"{name}: exact, of {PAIRS} sibling pairs", f"{exact / PAIRS:.1%}; {named} are a class, {cyclic} cyclic"
            ),
            Row(
                f"{name}: names and restrictions in a result",
                f"median {statistics.median(sizes):.0f}, p95 {percentile(sizes, 0.95):.0f}, most {max(sizes)}",
            ),
            Row(
                f"{name}: time",
                f"median {statistics.median(seconds) * 1000:.1f} ms, p95 {p95 * 1000:.1f} ms",
                target=f"p95 under {target * 1000:.0f} ms",
                met=p95 < target,
            ),
        ]
    return rows
