"""What every part of the benchmark shares: the inputs, the peers, and a stopwatch for whole processes."""

import functools
import math
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass

ROOT = pathlib.Path(__file__).resolve().parent.parent
SHARED = pathlib.Path(os.environ.get("ELAND_SHARED", ROOT.parent / "shared"))
DATA = pathlib.Path(os.environ.get("PEERS", pathlib.Path.home() / ".cache/eland-peers"), "data")

# Lets the parts import `lsp_client` and `keystrokes`, so that the server is timed by the reference client.
sys.dont_write_bytecode = True
sys.path.append(str(SHARED / "peers"))

Argument = str | pathlib.Path


@dataclass
class Row:
    """One line of the report. `met` is None where there is no target."""

    what: str
    eland: str
    peer: str = ""
    target: str = ""
    met: bool | None = None


@dataclass
class Usage:
    seconds: float
    megabytes: float


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[math.floor(share * (len(values) - 1))]


def replace(path: pathlib.Path, text: str) -> None:
    """Writes a file atomically."""
    draft = path.with_name(f"{path.name}.part")
    draft.write_text(text)
    draft.replace(path)


def measure(*command: Argument, runs: int = 1, env: dict[str, str] | None = None) -> Usage:
    """The median wall time and peak memory of a whole process, which must succeed."""
    samples = []
    for _ in range(runs):
        # GNU time, since a child forked from Python starts with Python's own peak memory.
        with tempfile.NamedTemporaryFile("r") as report:
            timed: list[Argument] = ["/usr/bin/time", "-f", "%M", "-o", report.name, *command]
            quiet = subprocess.DEVNULL
            started = time.perf_counter()
            subprocess.run(timed, check=True, stdout=quiet, stderr=quiet, env=os.environ | (env or {}))
            samples.append(Usage(time.perf_counter() - started, int(report.read()) / 1024))
    return Usage(statistics.median(s.seconds for s in samples), statistics.median(s.megabytes for s in samples))


@dataclass(frozen=True)
class Bench:
    """`eland` is the binary under test, `scratch` a folder that lasts for one run, and `images` where charts go."""

    eland: pathlib.Path
    scratch: pathlib.Path
    peer: pathlib.Path = SHARED / "peers/peer"
    images: pathlib.Path | None = None

    def data(self, name: str) -> pathlib.Path:
        """An input as the peers' setup installed it, such as `go.obo` or `galen-el-logical.ofn`."""
        return DATA / name

    @functools.cache  # noqa: B019  (one Bench lives for the whole run)
    def converted(self, name: str) -> pathlib.Path:
        """The same input as `.el`."""
        path = self.scratch / f"{name}.el"
        subprocess.run([self.eland, "convert", self.data(name), path], check=True, stderr=subprocess.DEVNULL)
        return path
