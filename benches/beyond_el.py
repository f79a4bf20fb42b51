"""The Gene Ontology with twenty seeded axioms beyond EL on classes low in its hierarchy, beside Konclude."""

import collections
import pathlib
import random
import re
import subprocess

import konclude
from harness import Bench, Row, measure

OBO = "http://purl.obolibrary.org/obo/"
PART_OF, HAS_PART = f"<{OBO}BFO_0000050>", f"<{OBO}BFO_0000051>"
# A role that no chain implies, since only those may be counted.
COUNTED = "<urn:bench:has-subunit>"


def additions(text: str, seed: int) -> list[str]:
    """Five axioms of each kind, about classes whose children are all leaves, and about what they are part of."""
    children = collections.defaultdict(list)
    for sub, sup in re.findall(r"^SubClassOf\((<\S+>) (<\S+>)\)$", text, re.M):
        children[sup].append(sub)
    wholes = dict(re.findall(rf"^SubClassOf\((<\S+>) ObjectSomeValuesFrom\({PART_OF} (<\S+>)\)\)$", text, re.M))
    low = [name for name, below in children.items() if len(below) > 1 and not any(child in children for child in below)]
    rng = random.Random(seed)
    parts = rng.sample([name for name in low if name in wholes], 10)
    others = rng.sample(low, 20)
    axioms = []
    for at in range(5):
        covered, guarded, counted = others[at], others[5 + at], others[10 + at]
        first, second = children[counted][:2]
        axioms += [
            f"SubClassOf({covered} ObjectUnionOf({' '.join(children[covered])}))",
            f"SubClassOf({parts[at]} ObjectAllValuesFrom({PART_OF} ObjectUnionOf({guarded} {wholes[parts[at]]})))",
            f"SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf({PART_OF}) {parts[5 + at]})"
            f" ObjectSomeValuesFrom({HAS_PART} {others[15 + at]}))",
            # `≤2` is written as `¬≥3`, since Konclude misreads `ObjectMaxCardinality`.
            f"SubClassOf({counted} ObjectIntersectionOf(ObjectMinCardinality(2 {COUNTED} {first})"
            f" ObjectSomeValuesFrom({COUNTED} {second}) ObjectComplementOf(ObjectMinCardinality(3 {COUNTED}))))",
        ]
    return axioms


def extended(bench: Bench, seed: int) -> pathlib.Path:
    text = bench.data("go-logical.ofn").read_text().rstrip().removesuffix(")")
    path = bench.scratch / "go-beyond-el.ofn"
    path.write_text("\n".join([text, f"Declaration(ObjectProperty({COUNTED}))", *additions(text, seed), ")\n"]))
    return path


def run(bench: Bench) -> list[Row]:
    file, owx = extended(bench, seed=1), bench.scratch / "go-beyond-el.owx"
    ours = measure(bench.eland, "classify", file, "--format", "tsv", runs=5)
    pure = measure(bench.eland, "classify", bench.data("go-logical.ofn"), "--format", "tsv", runs=5)
    theirs = bench.peers.konclude_classifies(file, owx)
    done = subprocess.run(
        [bench.eland, "classify", file, "--format", "tsv"], capture_output=True, text=True, check=True
    )
    what, is_complete = "Gene Ontology with 20 axioms beyond EL", "incomplete" not in done.stderr
    rows = [
        Row(f"{what}: classify", str(ours)),
        Row(f"{what}: time that they add", f"{ours.seconds - pure.seconds:.2f} s"),
        Row(f"{what}: verdict", "complete" if is_complete else "incomplete", target="complete", met=is_complete),
    ]
    if theirs:
        rows[0].peer, rows[0].target, rows[0].met = (
            f"Konclude {theirs}",
            "3× faster",
            3 * ours.seconds <= theirs.seconds,
        )
        is_same = set(done.stdout.splitlines()) == konclude.rows(owx)
        rows.append(Row(f"{what}: taxonomy", "the same" if is_same else "different", "Konclude", "the same", is_same))
    return rows
