"""Measures time and peak memory at a usual size and at ten times it, for the table of docs/validation/performance.md.

usage: bench/scaling.py [--program FILE] [--repeats N] [CASE ...]
"""

import argparse
import math
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

WALKER = "people: [{name: ann, at: [-2, -2], direction: [1, 0]}]\n"


class Case(NamedTuple):
    what: str
    size: int
    prepare: Callable[[Path, int], list[str]]  # Writes the inputs of a size into a folder, and gives the arguments.


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def check(folder: Path, scene: str, formula: str, *options: str) -> list[str]:
    (folder / "scene.yaml").write_text(scene)
    (folder / "formula.bltl").write_text(formula)
    return ["check", "scene.yaml", "formula.bltl", *options]


def rows(folder: Path, size: int) -> list[str]:
    """A hundred people are in view, ten times a second, each for a minute."""
    with (folder / "tracks.csv").open("w") as file:
        file.write("time,id,x,y\n")
        for frame in range(size // 100):
            minute, tick = divmod(frame, 600)
            start, x = f"{frame / 10:.1f},", f",{0.13 * tick:.2f},"
            file.write("".join(f"{start}{100 * minute + lane}{x}{lane}\n" for lane in range(100)))
    return ["info", "tracks.csv"]


def people(folder: Path, size: int) -> list[str]:
    side = math.sqrt(size)
    scene = f"zones: {{z: {{rect: [0, 0, {side}, {side}]}}}}\ncrowds: [{{count: {size}, in: z, direction: [1, 0]}}]"
    return check(folder, scene, "G<=10 forall p in everyone: nearest(p) > 0", "--runs", "16")


def pillars(pieces: int) -> tuple[str, int]:
    """Square pillars, 3 m apart, and the side of the square that they fill."""
    across = math.ceil(math.sqrt(pieces / 4))
    places = ((3 * (k % across), 3 * (k // across)) for k in range(pieces // 4))
    return "obstacles:\n" + "".join(f"- {{rect: [{x}, {y}, {x + 1}, {y + 1}]}}\n" for x, y in places), 3 * across


def walls(folder: Path, size: int) -> list[str]:
    return check(folder, pillars(size)[0] + WALKER, "G<=10 speed(ann) < 9", "--runs", "16")


def routes(folder: Path, size: int) -> list[str]:
    obstacles, side = pillars(size)
    scene = obstacles + f"people: [{{name: ann, at: [-2, -2], goal: [{side}, {side}]}}]"
    return check(folder, scene, "G<=10 speed(ann) < 9", "--runs", "16")


def formula(folder: Path, size: int) -> list[str]:
    return check(folder, WALKER, " & ".join(f"(G<=10 x(ann) < {100 + k})" for k in range(size)), "--runs", "16")


def window(folder: Path, size: int) -> list[str]:
    return check(folder, WALKER, f"G<={size} F[{size},{size}] speed(ann) < 9", "--runs", "16")


def sweep(folder: Path, size: int) -> list[str]:
    return check(folder, WALKER, "const k; G<=10 x(ann) < 100 + k", "--const", f"k=1:1:{size}", "--runs", "16")


CASES = {
    "rows": Case("Rows of a recording", 1_000_000, rows),
    "people": Case("People, one to a square metre", 1000, people),
    "walls": Case("Wall pieces, without goals", 10_000, walls),
    "routes": Case("Wall pieces, with a goal", 400, routes),
    "formula": Case("Temporal operators in a formula", 1000, formula),
    "window": Case("Seconds in each of two nested windows", 3600, window),
    "sweep": Case("Rows of a sweep", 1000, sweep),
}


def cost_of(words: list[str], folder: Path) -> Cost:
    # A child of this process would inherit its peak memory, so GNU time stands between them.
    timed = ["time", "--format", "%U %S %M", "--output", "cost", *words, "--threads", "1"]
    subprocess.run(timed, cwd=folder, stdout=subprocess.DEVNULL, check=True)
    user, system, kibibytes = map(float, (folder / "cost").read_text().split())
    return Cost(user + system, kibibytes / 1024)


def measure(program: Path, case: Case, size: int, repeats: int) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        words = [str(program), *case.prepare(Path(name), size)]
        return min(cost_of(words, Path(name)) for _ in range(repeats))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path(__file__).parents[1] / "build/release/crowdcheck")
    parser.add_argument("--repeats", type=int, default=3, help="the quickest of so many counts")
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"there is no case {min(unknown)}")
    print("| What | Size | Seconds | MiB | Ten times the size: seconds | MiB |\n|---|---|---|---|---|---|")
    for case in (CASES[name] for name in arguments.cases or CASES):
        costs = (measure(arguments.program.resolve(), case, n, arguments.repeats) for n in (case.size, 10 * case.size))
        cells = " | ".join(f"{cost.seconds:.2f} | {cost.mebibytes:,.0f}" for cost in costs)
        print(f"| {case.what} | {case.size:,} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
