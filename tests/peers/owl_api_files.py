#!/usr/bin/env python3
"""Has the OWL API write seeded random ontologies with an import in each syntax, and requires the same axioms back.

usage: owl_api_files.py ELAND [--seeds N] [--first N] [--keep FOLDER]

The imported file has most of the declarations, so the kinds of the names must come from it. It needs Java, and ROBOT's
jar from the peers' setup.
"""

import argparse
import os
import pathlib
import random
import subprocess
import sys
import tempfile

from ontologies import Generator

ROBOT = pathlib.Path(os.environ.get("PEERS", pathlib.Path.home() / ".cache/eland-peers"), "robot.jar")
SYNTAXES = ["ofn", "owl", "owx", "ttl", "nt", "omn"]

# OWL/XML cuts the ontology's IRI off the start of a name, whatever follows it.
NAMESPACES = ["http://example.org/main#", "http://example.org/main_", "http://example.org/main.owl/", "urn:test:"]
KINDS = {
    "Class": "A B C D E F G H",
    "ObjectProperty": "r s t u",
    "DataProperty": "d e",
    "AnnotationProperty": "note remark",
    "NamedIndividual": "a b c",
    "Datatype": "T",
}
LITERALS = [
    '"plain"',
    '""',
    '" é 心 <&> \' # "',
    r'"a \"b\" \\ c"',
    '"two\nlines"',
    '"Zelle"@de',
    '"true"^^xsd:boolean',
    '"-2.5"^^xsd:decimal',
    '"1.5"^^xsd:double',
    '"1.5"^^xsd:float',
    '"2020-01-01T00:00:00Z"^^xsd:dateTime',
]


def annotation(rng: random.Random) -> tuple[str, str]:
    return rng.choice([":note", ":remark", "rdfs:label"]), rng.choice([*LITERALS, ":A", "<http://example.org/a?b=c&d>"])


def further_axiom(rng: random.Random, generator: Generator) -> str:
    """What the ontologies for the reasoners lack."""
    (prop, value), concept = annotation(rng), generator.concept(2, False)
    count = f"{rng.choice(['Min', 'Max', 'Exact'])}Cardinality({rng.randrange(3)}"
    x, y = "Variable(<urn:swrl:var#x>)", "Variable(<urn:swrl:var#y>)"
    return rng.choice(
        [
            f"AnnotationAssertion({prop} {rng.choice([':A', ':a', ':r', ':d'])} {value})",
            f"DataPropertyAssertion(:d :a {rng.choice(LITERALS)})",
            f"SubClassOf(:A Data{count} :d{rng.choice(['', ' :T', ' xsd:int'])}))",
            f"SubClassOf(:B Object{count} :r{rng.choice(['', ' :C'])}))",
            f"SubClassOf(:C Data{rng.choice(['Some', 'All'])}ValuesFrom(:e :T))",
            f"DatatypeDefinition(:T DataUnionOf(xsd:dateTime {generator.range()}))",
            f"DisjointUnion(:H :G ObjectComplementOf({concept}))",
            "DisjointClasses(:A :B :C)",
            "DifferentIndividuals(:a :b :c)",
            "DisjointObjectProperties(:r :s :t)",
            "DataPropertyRange(:e :T)",
            "EquivalentDataProperties(:d :e)",
            "EquivalentObjectProperties(:t :u)",
            "InverseObjectProperties(:r :s)",
            "HasKey(:A (:r) (:d :e))",
            "ObjectPropertyAssertion(:r :a _:x)",
            "SubAnnotationPropertyOf(:note :remark)",
            "AnnotationPropertyDomain(:note :A)",
            "AnnotationPropertyRange(:remark xsd:string)",
            f"DLSafeRule(Body(ClassAtom(:A {x}) DataPropertyAtom(:d {x} {y})) Head(ObjectPropertyAtom(:r {x} :a)))",
        ]
    )


def write(folder: pathlib.Path, seed: int) -> None:
    rng = random.Random(seed)
    generator = Generator(rng.choice(["sroiq", "data"]), seed)
    axioms = dict.fromkeys(generator.axioms() + [further_axiom(rng, generator) for _ in range(10)])
    lines = [f"Annotation({' '.join(annotation(rng))})"]
    for axiom in filter(None, axioms):
        note = f"Annotation({' '.join(annotation(rng))}) " if rng.random() < 0.25 else ""
        lines.append(axiom.replace("(", f"({note}", 1))
    declarations = [f"Declaration({kind}(:{name}))" for kind, names in KINDS.items() for name in names.split()]
    lines += rng.sample(declarations, rng.randrange(4))
    start = f"Prefix(:=<{rng.choice(NAMESPACES)}>)\nOntology("
    base, main = "<http://example.org/base>", "<http://example.org/main> <http://example.org/1/main>"
    folder.mkdir(parents=True, exist_ok=True)
    for name, parts in [("base", [base, *declarations]), ("main", [main, f"Import({base})", *lines])]:
        (folder / f"{name}.ofn").write_text(start + "\n".join(parts) + "\n)\n", encoding="utf-8")


def owl_api(command: str, folders: list[pathlib.Path]) -> list[str]:
    source = pathlib.Path(__file__).with_name("Rewrite.java")
    java = ["java", "-XX:TieredStopAtLevel=1", "-cp", str(ROBOT), str(source), command, *map(str, folders)]
    output = subprocess.run(java, stdout=subprocess.PIPE, encoding="utf-8", errors="replace", check=True).stdout
    # The rest is its log.
    return [line for line in output.splitlines() if line.startswith(str(folders[0].parent))]


def main() -> bool:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("eland")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--keep", type=pathlib.Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        seeds = range(arguments.first, arguments.first + arguments.seeds)
        folders = [pathlib.Path(arguments.keep or scratch, str(seed)).resolve() for seed in seeds]
        for seed, folder in zip(seeds, folders, strict=True):
            write(folder, seed)
        faults = owl_api("write", folders)
        for folder in folders:
            for syntax in SYNTAXES:
                command = [
                    arguments.eland,
                    "convert",
                    "--lossy",
                    folder / syntax / f"main.{syntax}",
                    folder / f"{syntax}.out.ofn",
                ]
                done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
                faults += [f"{folder / syntax} {line}" for line in done.stderr.splitlines()]
                if done.returncode:
                    sys.exit(done.stderr)
        faults += owl_api("compare", folders)
    unjudged = [line for line in faults if line.endswith("/omn unjudged")]
    faults = [line for line in faults if line not in unjudged]
    compared = len(folders) * len(SYNTAXES) - len(unjudged)
    print(*faults, f"{compared} files, {len(faults)} faults; the OWL API refused {len(unjudged)} more", sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
