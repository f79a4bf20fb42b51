"""Reading OBO and N-Triples beside the OWL API, and how reading grows with the input."""

import pathlib
import re
import subprocess

from harness import Bench, Row, measure

# `peer` has no command that only loads, and its whole process would count the JVM's start and the output.
LOADER = """
public class Load {
    public static void main(String[] args) throws Exception {
        var manager = org.semanticweb.owlapi.apibinding.OWLManager.createOWLOntologyManager();
        long start = System.nanoTime();
        manager.loadOntologyFromOntologyDocument(new java.io.File(args[0]));
        System.out.println((System.nanoTime() - start) / 1e9);
    }
}
"""


def owl_api_seconds(bench: Bench, file: pathlib.Path) -> float:
    source = bench.scratch / "Load.java"
    source.write_text(LOADER)
    logs = f"-Dlogback.configurationFile={bench.peer.parent / 'quiet-logs.xml'}"
    jar = bench.data("").parent / "robot.jar"
    command = ["java", "-Xmx8g", "-XX:+UseParallelGC", logs, "-cp", str(jar), str(source), str(file)]
    return float(subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()[-1])


def beside_the_owl_api(bench: Bench, name: str) -> Row:
    """Eland's whole conversion, with writing, against the OWL API's loading alone."""
    own = measure(bench.eland, "convert", bench.data(name), bench.scratch / "read.ofn", runs=3).seconds
    peer = owl_api_seconds(bench, bench.data(name))
    figures = f"{own:.2f} s, {peer / own:.1f}× faster", f"OWL API, loading only, {peer:.2f} s"
    return Row(f"Read {name} and write it as .ofn", *figures, "3×", peer / own >= 3)


def copies(bench: Bench, count: int) -> pathlib.Path:
    """The terms of SO several times over, each time under other ids."""
    header, _, stanzas = bench.data("so.obo").read_text().partition("[Term]")
    terms, _, typedefs = f"[Term]{stanzas}".partition("[Typedef]")
    path = bench.scratch / f"so-{count}.obo"
    renamed = (re.sub(r"\bSO:(?=\d)", f"SO{copy}:", terms) for copy in range(count))
    path.write_text(f"{header}{''.join(renamed)}[Typedef]{typedefs}")
    return path


def growth(bench: Bench, sources: list[pathlib.Path], extension: str) -> Row:
    files = [source.with_suffix(extension) for source in sources]
    for source, file in zip(sources, files, strict=True):
        if file != source:
            measure(bench.eland, "convert", source, file)
    small, large = (measure(bench.eland, "convert", file, bench.scratch / "read.el", runs=3) for file in files)
    time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    what = f"Ten times the input, {extension} ({files[1].stat().st_size / 1e6:.0f} MB) to .el"
    figure = f"{time:.1f}× the time, {memory:.1f}× the memory"
    return Row(what, figure, target="about 10×", met=max(time, memory) <= 14)


def run(bench: Bench) -> list[Row]:
    rows = [beside_the_owl_api(bench, name) for name in ("go.obo", "galen-el.nt")]
    sources = [copies(bench, count) for count in (4, 40)]
    return rows + [growth(bench, sources, extension) for extension in (".obo", ".ofn", ".nt")]
