"""The time and memory of whole processes."""

import math
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass

Argument = str | pathlib.Path

# A child starts with the peak memory of its parent, so a small Python of its own starts it, and reports to a file.
STARTER = """
import os, signal, sys, time
report, patience, *command = sys.argv[1:]
start, child = time.perf_counter(), os.posix_spawnp(command[0], command, os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.alarm(int(patience))
_, status, used = os.wait4(child, 0)
seconds, status = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
with open(report, "w") as out:
    print(status, seconds, used.ru_utime + used.ru_stime, used.ru_maxrss, file=out)
"""


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s (CPU {self.cpu_seconds:.2f})"


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[math.floor(share * (len(values) - 1))]


def attempt(*command: Argument, patience: int = 0, env: dict[str, str] | None = None) -> tuple[int, Usage, str]:
    """The exit status, usage and output of a process. It is killed after `patience` seconds, unless that is 0."""
    with tempfile.NamedTemporaryFile("r") as report, tempfile.TemporaryFile("w+", errors="replace") as output:
        starter: list[Argument] = [sys.executable, "-IS", "-c", STARTER, report.name, str(patience), *command]
        subprocess.run(starter, check=True, stdout=output, stderr=subprocess.DEVNULL, env=os.environ | (env or {}))
        status, seconds, cpu_seconds, peak = map(float, report.read().split())
        output.seek(0)
        megabytes = peak / (1024**2 if sys.platform == "darwin" else 1024)
        return int(status), Usage(seconds, cpu_seconds, megabytes), output.read()


def measure(*command: Argument, runs: int = 1, env: dict[str, str] | None = None, worst_status: int = 0) -> Usage:
    """The medians over some runs of a process, which must succeed."""
    samples = []
    for _ in range(runs):
        status, usage, _ = attempt(*command, env=env)
        if not 0 <= status <= worst_status:
            raise subprocess.CalledProcessError(status, command)
        samples.append((usage.seconds, usage.cpu_seconds, usage.megabytes))
    return Usage(*map(statistics.median, zip(*samples, strict=True)))
