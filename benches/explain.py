"""Explanations: how long the first one takes in a running server, and what one wrong disjointness looks like."""

import json
import random
import subprocess
import time

import lsp_client
from harness import Bench, Row, percentile

QUESTIONS, SEED = 200, 1
GO, GALEN = "go-logical.ofn", "galen-el-logical.ofn"
OBO = "http://purl.obolibrary.org/obo/"
# Cellular process and metabolic process, which share thousands of subclasses.
WRONG = f"disjoint <{OBO}GO_0009987>, <{OBO}GO_0008152>"
HANDFUL = 10


def inferred_subsumptions(bench: Bench, name: str) -> list[tuple[str, str]]:
    """Seeded classes, each with one of its subsumers beyond its direct parents."""
    command = [str(bench.eland), "classify", str(bench.converted(name)), "--format", "tsv"]
    parents: dict[str, list[str]] = {}
    for row in subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines():
        sub, kind, sup = row.split("\t")
        if kind == "sub":
            parents.setdefault(sub, []).append(sup)
    rng, classes = random.Random(SEED), sorted(parents)
    pairs: list[tuple[str, str]] = []
    while len(pairs) < QUESTIONS:
        sub = rng.choice(classes)
        above, pending = set[str](), [sub]
        while pending:
            fresh = set(parents.get(pending.pop(), [])) - above
            above |= fresh
            pending += fresh
        if further := sorted(above - set(parents[sub])):
            pairs.append((sub, rng.choice(further)))
    return pairs


def first_explanations(bench: Bench, title: str, name: str, target_ms: int) -> Row:
    pairs, times = inferred_subsumptions(bench, name), []
    with lsp_client.Client(bench.eland, bench.converted(name)) as client:
        client.diagnostics()
        for sub, sup in pairs:
            argument = {"uri": client.document["uri"], "axiom": f"<{sub}> ⊑ <{sup}>"}
            start = time.perf_counter()
            report = client.request("workspace/executeCommand", command="eland.explain", arguments=[argument])
            times.append((client.received_at - start) * 1000)
            if "Proof:" not in report["markdown"] or "may not be needed" in report["markdown"]:
                raise RuntimeError(f"no minimal explanation: {report['markdown']}")
    p95 = percentile(times, 0.95)
    figures = f"{p95:.1f} ms (p50 {percentile(times, 0.5):.1f}, max {max(times):.0f})"
    return Row(
        f"First explanation of {QUESTIONS} subsumptions, {title}, p95", figures, "", f"{target_ms} ms", p95 < target_ms
    )


def wrong_disjointness(bench: Bench) -> Row:
    text = bench.converted(GO).read_text().rstrip("\n") + f"\n{WRONG}\n"
    path = bench.scratch / "go-disjoint.el"
    path.write_text(text)
    done = subprocess.run([bench.eland, "check", path, "--format", "json"], check=False, capture_output=True)
    errors = [it for it in json.loads(done.stdout)["diagnostics"] if it["severity"] == "error"]
    naming = [it for it in errors if any(place["line"] == text.count("\n") for place in it["related"])]
    figures = f"{len(errors)} errors, {len(naming)} name it"
    met = 0 < len(errors) <= HANDFUL and naming == errors
    return Row("One wrong disjointness near the top of the Gene Ontology", figures, "", f"at most {HANDFUL}", met)


def run(bench: Bench) -> list[Row]:
    inputs = bench.at_hand({"Gene Ontology": GO, "EL-GALEN": GALEN})
    rows = [first_explanations(bench, title, name, 50 if name == GO else 500) for title, name in inputs.items()]
    return rows + ([wrong_disjointness(bench)] if bench.has(GO) else [])
