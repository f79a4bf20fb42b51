"""What every part of the benchmark shares: the inputs, the peers, and the rows of the report."""

import functools
import pathlib
import re
import subprocess
from dataclasses import dataclass, field

import terminology
from peers import CACHE, Peers
from stopwatch import Usage, measure, percentile

__all__ = ["CACHE", "ROOT", "Bench", "MissingInput", "Row", "Usage", "logical", "measure", "percentile", "replace"]

ROOT = pathlib.Path(__file__).resolve().parent.parent
# What each `NAME-logical.ofn` is made from.
PUBLIC = {"galen-el": "galen-el.nt", "go": "go.obo", "chebi": "chebi.obo"}
OPAQUE = r'"(?:[^"\\]|\\.)*"|<[^>]*>'


class MissingInput(Exception):
    """A public ontology that is not in the data folder."""


@dataclass
class Row:
    """One line of the report. `met` is None where there is no target, or no peer to hold it against."""

    what: str
    eland: str
    peer: str = ""
    target: str = ""
    met: bool | None = None
    # Whether it goes on the page.
    is_headline: bool = False
    # Further columns, by their headings.
    more: dict[str, str] = field(default_factory=dict)


def replace(path: pathlib.Path, text: str) -> None:
    """Writes a file atomically."""
    draft = path.with_name(f"{path.name}.part")
    draft.write_text(text)
    draft.replace(path)


def logical(text: str) -> str:
    """Functional syntax with full IRIs, and without annotations, imports and rules, which every peer can read."""
    prefixes = dict(re.findall(r"^Prefix\((\w*):=<(.*)>\)$", text, re.M))
    kept: list[str] = []
    depth, dropped_at = 0, None
    for token in re.findall(rf"{OPAQUE}|#.*|\w+\(|[\w-]*:[^\s()]*|\s+|.", text):
        if token in ("Prefix(", "Import(", "DLSafeRule(") or re.fullmatch(r"(Sub)?Annotation\w*\(", token):
            is_declared = kept[-1:] == ["Declaration("]
            dropped_at = depth if dropped_at is None and not is_declared else dropped_at
        depth += token.endswith("(") - (token == ")")
        if dropped_at is not None:
            dropped_at = None if depth == dropped_at else dropped_at
        elif not token.startswith("#") and not (token.isspace() and kept and kept[-1].endswith(("(", "\n"))):
            prefix, colon, local = token.partition(":")
            kept.append(f"<{prefixes[prefix]}{local}>" if colon and prefix in prefixes else token)
    return "".join(kept).lstrip()


@dataclass(frozen=True)
class Bench:
    """`scratch` lasts for one run, `public` has the public inputs, `files` are the user's, `images` takes charts."""

    eland: pathlib.Path
    scratch: pathlib.Path
    public: pathlib.Path
    files: tuple[pathlib.Path, ...]
    peers: Peers
    images: pathlib.Path | None = None

    def has(self, name: str) -> bool:
        source = PUBLIC.get(name.removesuffix("-logical.ofn"), name)
        return name.startswith("generated-") or (self.public / source).exists()

    @functools.cache  # noqa: B019  (one Bench lives for the whole run)
    def data(self, name: str) -> pathlib.Path:
        """A public input such as `go.obo`, its logical axioms as `go-logical.ofn`, or `generated-37k.ofn`."""
        path = self.scratch / name
        if size := re.fullmatch(r"generated-(\d+)k\.ofn", name):
            path.write_text(terminology.functional(1000 * int(size[1])))
        elif source := PUBLIC.get(name.removesuffix("-logical.ofn")):
            subprocess.run([self.eland, "convert", self.data(source), path], check=True, stderr=subprocess.DEVNULL)
            path.write_text(logical(path.read_text()))
        elif not (path := self.public / name).exists():
            raise MissingInput(path)
        return path

    @functools.cache  # noqa: B019
    def converted(self, name: str) -> pathlib.Path:
        """The same input as `.el`."""
        path = self.scratch / f"{name}.el"
        subprocess.run([self.eland, "convert", self.data(name), path], check=True, stderr=subprocess.DEVNULL)
        return path

    def at_hand(self, inputs: dict[str, str]) -> dict[str, str]:
        """Those of some inputs, by their titles, that exist. A generated one stands in if none does."""
        found = {title: name for title, name in inputs.items() if self.has(name)}
        return found or {"generated-37k": "generated-37k.ofn"}
