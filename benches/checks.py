"""The OBO rules: `check --rules obo` beside `robot report`, and what they add to an edit."""

import pathlib
import shutil
import tempfile

import keystrokes
import reading
from harness import Bench, Row, measure, percentile

EDITS = 100


def configured(bench: Bench, file: pathlib.Path, rules: str) -> pathlib.Path:
    """A copy of the file below an eland.toml, with links to all that lies beside it and beside its folder."""
    folder = pathlib.Path(tempfile.mkdtemp(dir=bench.scratch)) / file.parent.name
    folder.mkdir()
    copy = pathlib.Path(shutil.copy(file, folder))
    (folder / "eland.toml").write_text(f'rules = "{rules}"\n')
    for original, mirror in [(file.parent, folder), (file.parent.parent, folder.parent)]:
        for entry in original.iterdir():
            if not (mirror / entry.name).exists():
                (mirror / entry.name).symlink_to(entry)
    return copy


def whole_gate(bench: Bench, file: pathlib.Path) -> Row:
    own = measure(bench.eland, "check", file, "--rules", "obo", runs=3, worst_status=1)
    row = Row(f"Check {file.name} by the OBO rules, with reasoning", str(own), is_headline=True)
    has_imports = bench.peers.merge(file, bench.scratch / "merged.ofn")
    if peer := bench.peers.robot_reports(file, bench.scratch / "report.tsv") if has_imports else None:
        row.peer, row.target, row.met = f"robot report, {peer}", "10× faster", peer.seconds >= 10 * own.seconds
    return row


def added_to_an_edit(bench: Bench, file: pathlib.Path) -> list[Row]:
    sessions = [keystrokes.session(bench.eland, configured(bench, file, rules), EDITS) for rules in ("none", "obo")]
    if not (medians := [percentile(session.edits, 0.5) for session in sessions if session]):
        return []
    without, with_rules = medians
    figure = f"{with_rules:.1f} ms, and {without:.1f} ms without"
    met = with_rules <= without + 1
    return [Row(f"An edit in {file.name} with the rules, p50", figure, target="1 ms more", met=met, is_headline=True)]


def run(bench: Bench) -> list[Row]:
    files = bench.files or [reading.terms(bench, 5000)]
    return [row for file in files for row in [whole_gate(bench, file), *added_to_an_edit(bench, file)]]
