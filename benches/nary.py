"""N-ary restrictions: the family from Karabaev's thesis, beside Konclude on its export, and a dense family.

Every run must find C below D, and not D below C.
"""

import pathlib
import random
import subprocess

import konclude
from harness import Bench, Row, measure

SIZES = [100, 1000, 10_000]
DENSE_SIZES = [100, 500, 1000]
PATIENCE = 10
NAMESPACE = "urn:el:"


def family(n: int, fillers: list[str]) -> str:
    """C ≡ ∃r.(C1, …, Cn) and D ≡ ∃r.(A1, …, An), where `fillers` defines each Ci."""
    sides = [f"{name} ≡ ∃r.({', '.join(f'{letter}{i}' for i in range(n))})" for name, letter in ("CC", "DA")]
    return "\n".join([*sides, *(f"C{i} ≡ {filler}" for i, filler in enumerate(fillers)), ""])


def sparse(n: int) -> str:
    return family(n, [f"A{i} ⊓ B{i}" for i in range(n)])


def dense(n: int) -> str:
    """Each Ci lies below a random half of the Aj."""
    rng = random.Random(n)
    return family(n, [" ⊓ ".join(f"A{j}" for j in rng.sample(range(n), n // 2)) for _ in range(n)])


def write(bench: Bench, name: str, text: str) -> pathlib.Path:
    path = bench.scratch / name
    path.write_text(text)
    return path


def is_right(taxonomy: str) -> bool:
    rows = taxonomy.splitlines()
    return f"{NAMESPACE}C\tsub\t{NAMESPACE}D" in rows and not any(row.startswith(f"{NAMESPACE}D\t") for row in rows)


def eland_seconds(bench: Bench, file: pathlib.Path) -> float:
    command = [str(bench.eland), "classify", str(file), "--format", "tsv"]
    done = subprocess.run(command, check=True, capture_output=True, text=True)
    if not is_right(done.stdout) or "incomplete" in done.stderr:
        raise RuntimeError(f"wrong or incomplete answer for {file.name}")
    return measure(*command, runs=3).seconds


def konclude_time(bench: Bench, file: pathlib.Path) -> str | None:
    """Its time on the exported file; none where it gives no answer in time."""
    exported, taxonomy = file.with_suffix(".ofn"), file.with_suffix(".owx")
    subprocess.run([bench.eland, "convert", file, exported], check=True, stderr=subprocess.DEVNULL)
    if not (usage := bench.peers.konclude_classifies(exported, taxonomy, PATIENCE)):
        return None
    is_same = is_right("\n".join(konclude.rows(taxonomy)))
    return f"Konclude {usage.seconds:.2f} s" + ("" if is_same else ", with another answer")


def shown(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.01 else "under 0.01 s"


def run(bench: Bench) -> list[Row]:
    rows = []
    for n in range(2, SIZES[0] if bench.peers.konclude else 0):
        file = write(bench, f"nary-{n}.el", sparse(n))
        peer = konclude_time(bench, file)
        rows.append(Row(f"n = {n}", shown(eland_seconds(bench, file)), peer or f"Konclude: no answer in {PATIENCE} s"))
        if peer is None:
            break
    for n in SIZES:
        seconds = eland_seconds(bench, write(bench, f"nary-{n}.el", sparse(n)))
        rows.append(Row(f"n = {n:,}", shown(seconds)))
        if n == SIZES[-1]:
            rows[-1].target, rows[-1].met = "about 1 s", seconds <= 1
    for n in DENSE_SIZES:
        seconds = eland_seconds(bench, write(bench, f"dense-{n}.el", dense(n)))
        rows.append(Row(f"Dense, n = {n:,}: every filler fits half of the others", shown(seconds)))
    return rows
