"""Reading beside the OWL API, how it grows with the input, and workspaces of awkward shapes."""

import pathlib

from harness import Bench, Row, measure

TURTLE = """@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix : <http://example.org/> .
"""


def beside_the_owl_api(bench: Bench, name: str) -> Row:
    """Eland's whole conversion, with writing, against the OWL API's loading alone."""
    own = measure(bench.eland, "convert", bench.data(name), bench.scratch / "read.ofn", runs=3)
    row = Row(f"Read {name} and write it as .ofn", str(own))
    if peer := bench.peers.owl_api_seconds(bench.data(name)):
        row.peer, row.target, row.met = f"OWL API, loading only, {peer:.2f} s", "3× faster", peer >= 3 * own.seconds
    return row


def terms(bench: Bench, count: int) -> pathlib.Path:
    """An OBO file with the usual lines in each stanza."""
    stanzas = (
        f'[Term]\nid: X:{n:07}\nname: term {n}\ndef: "The thing that has the number {n}." [PMID:{n}]\n'
        f'synonym: "thing {n}" EXACT []\nis_a: X:{n // 3:07}\nrelationship: part_of X:{n // 7:07}\n'
        for n in range(1, count)
    )
    path = bench.scratch / f"terms-{count}.obo"
    path.write_text("\n".join(["format-version: 1.2\nontology: x\n", *stanzas]))
    return path


def growth(bench: Bench, sources: list[pathlib.Path], extension: str) -> Row:
    files = [source.with_suffix(extension) for source in sources]
    for source, file in zip(sources, files, strict=True):
        if file != source:
            measure(bench.eland, "convert", source, file)
    small, large = (measure(bench.eland, "convert", file, bench.scratch / "read.el", runs=3) for file in files)
    time, memory = large.cpu_seconds / small.cpu_seconds, large.megabytes / small.megabytes
    what = f"Ten times the input, {extension} ({files[1].stat().st_size / 1e6:.0f} MB) to .el"
    figure = f"{time:.1f}× the CPU time, {memory:.1f}× the memory"
    return Row(what, figure, target="about 10×", met=max(time, memory) <= 14)


def ring_of_modules(count: int) -> dict[str, str]:
    """Each imports the next, and uses a property that only the first declares. There is no catalog."""
    files = {}
    for n in range(count):
        classes = "".join(f":C{n}_{k} a owl:Class ; rdfs:subClassOf :C{n}_{k // 2} .\n" for k in range(1, count + 1))
        rest = f":a{n} a :C{n}_1 ; :near :b{n} .\n{'' if n else ':near a owl:ObjectProperty .'}\n"
        files[f"m{n}.ttl"] = f"{TURTLE}:m{n} a owl:Ontology ; owl:imports :m{(n + 1) % count} .\n{classes}{rest}"
    return files


def long_catalog(count: int) -> dict[str, str]:
    entries = "".join(f'<uri name="urn:m{n}" uri="m{n}.el"/>\n' for n in range(count))
    return {
        "all.el": "".join(f"import <urn:m{n}>\n" for n in range(count)),
        "catalog-v001.xml": f"<catalog>\n{entries}</catalog>\n",
        **{f"m{n}.el": f"ontology <urn:m{n}>\nC{n} ⊑ P\n" for n in range(count)},
    }


def one_line(count: int) -> dict[str, str]:
    """Each class has a redundant parent, so that the line has as many diagnostics."""
    axioms = " ".join(f"SubClassOf(:C{n} :P) SubClassOf(:C{n} :Q)" for n in range(count))
    return {"line.ofn": f"Prefix(:=<urn:x:>) Ontology({axioms} SubClassOf(:P :Q))"}


def shape(bench: Bench, what: str, files: dict[str, str], cpu_seconds: int) -> Row:
    """Checks the first of the files."""
    folder = bench.scratch / what
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    own = measure(bench.eland, "check", folder / next(iter(files)), runs=3)
    return Row(f"Check {what}", str(own), target=f"{cpu_seconds} s of CPU", met=own.cpu_seconds <= cpu_seconds)


def run(bench: Bench) -> list[Row]:
    names = bench.at_hand({name: name for name in ("go.obo", "galen-el.nt")}).values()
    sources = [terms(bench, count) for count in (10_000, 100_000)]
    return [
        *(beside_the_owl_api(bench, name) for name in names),
        *(growth(bench, sources, extension) for extension in (".obo", ".ofn", ".nt")),
        shape(bench, "200 Turtle modules of 200 classes", ring_of_modules(200), 2),
        shape(bench, "3,000 imports through a catalog", long_catalog(3000), 1),
        shape(bench, "6,000 axioms on one line", one_line(3000), 1),
    ]
