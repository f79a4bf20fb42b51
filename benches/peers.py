"""The other reasoners, as far as they are installed. A measure is None where its peer is missing or fails."""

import pathlib
import shutil
from dataclasses import dataclass

from stopwatch import Argument, Usage, attempt

CACHE = pathlib.Path.home() / ".cache/eland-peers"
SOURCE = pathlib.Path(__file__).with_name("Peer.java")
JAVA = ["java", "-Xmx8g", "-XX:+UseParallelGC"]
PATIENCE = 300


@dataclass(frozen=True)
class Peers:
    konclude: str | None = None
    robot: pathlib.Path | None = None
    elk: pathlib.Path | None = None

    @staticmethod
    def find(robot: pathlib.Path | None, elk: pathlib.Path | None) -> "Peers":
        """ROBOT's installation puts its jar beside its script."""
        script = shutil.which("robot")
        jars = [robot, pathlib.Path(script).resolve().with_name("robot.jar") if script else None, CACHE / "robot.jar"]
        found = next((jar for jar in jars if jar and jar.is_file() and shutil.which("javac")), None)
        return Peers(shutil.which("Konclude"), found, elk or next(iter(sorted(CACHE.glob("elk*.jar"))), None))

    def __str__(self) -> str:
        return (
            f"Konclude: {self.konclude or 'none'}. ROBOT: {self.robot or 'none'}. ELK: {self.elk or 'that of ROBOT'}."
        )

    def konclude_classifies(self, file: pathlib.Path, taxonomy: pathlib.Path, patience: int = PATIENCE) -> Usage | None:
        if not self.konclude:
            return None
        taxonomy.unlink(missing_ok=True)
        command: list[Argument] = [self.konclude, "classification", "-w", "AUTO", "-i", file, "-o", taxonomy]
        status, usage, _ = attempt(*command, patience=patience)
        return usage if status == 0 and taxonomy.exists() else None

    def robot_reasons(self, file: pathlib.Path) -> Usage | None:
        """It downloads what the catalog lacks, so call it only after `merge` has succeeded."""
        if not self.robot:
            return None
        command: list[Argument] = [*JAVA, "-jar", self.robot, "reason", "--reasoner", "ELK", "--input", file]
        status, usage, _ = attempt(*command, patience=PATIENCE)
        # It ends with 1 where it has found an unsatisfiable class.
        return usage if status in (0, 1) else None

    def robot_reports(self, file: pathlib.Path, report: pathlib.Path) -> Usage | None:
        """With its default profile. Like `robot_reasons`, it needs every import at hand."""
        if not self.robot:
            return None
        options: list[Argument] = ["--input", file, "--fail-on", "none", "--output", report]
        status, usage, _ = attempt(*JAVA, "-jar", self.robot, "report", *options, patience=PATIENCE)
        return usage if status == 0 else None

    def java(self, *arguments: Argument) -> tuple[list[float], Usage] | None:
        """The numbers that a command of Peer.java prints, and the usage of its process."""
        if not self.robot:
            return None
        jars = ":".join(str(jar) for jar in (self.elk, self.robot) if jar)
        status, usage, output = attempt(*JAVA, "-cp", jars, SOURCE, *arguments, patience=PATIENCE)
        return ([float(word) for word in output.rpartition("result:")[2].split()], usage) if status == 0 else None

    def merge(self, file: pathlib.Path, merged: pathlib.Path) -> bool:
        return self.java("merge", file, merged) is not None

    def owl_api_seconds(self, file: pathlib.Path) -> float | None:
        """To load a file, without the start of Java."""
        done = self.java("load", file)
        return done[0][0] if done else None

    def elk_classifies(self, file: pathlib.Path) -> Usage | None:
        """The time of its first classification, without parsing. The rest is of the whole process."""
        done = self.java("classify", file)
        return Usage(done[0][0], done[1].cpu_seconds, done[1].megabytes) if done else None

    def elk_edits(self, file: pathlib.Path, count: int) -> list[float] | None:
        """The milliseconds that it reasons for after each of so many axioms is removed, and put back."""
        done = self.java("edits", file, str(count))
        return [1000 * seconds for seconds in done[0]] if done else None
