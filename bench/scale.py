"""mwu against itself: on two threads, at ten times the size, reading, and starting up."""

import argparse
import os
import statistics
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from markdown import print_head, print_row
from program import Program

# Each large instance has a counterpart of a tenth of its size.
LARGE = {
    "cover": "rows=100000 columns=1000000 per_column=10",
    "flow": "nodes=50000 demands=50000 sources=200",
    "maxcut": "vertices=1000000 degree=6",
}
TENTH = {
    "cover": "rows=10000 columns=100000 per_column=10",
    "flow": "nodes=5000 demands=5000 sources=200",
    "maxcut": "vertices=100000 degree=6",
}
SMALL = {"cover": "rows=1000", "flow": "nodes=100", "maxcut": "vertices=1000"}
TINY = {"cover": "rows=5 columns=8", "flow": "nodes=4", "maxcut": "vertices=5"}
PUBLIC_LARGE = [("flow", "tntp/berlin-center_net.tntp")]
STUDENTS = [100_000, 1_000_000]
LARGE_EPS = "1e-2"
SHORT_REPEATS = 21


@dataclass(frozen=True)
class Bench:
    program: Program
    folder: Path
    repeats: int

    def make(self, plugin: str, recipe: str) -> Path:
        return self.program.generate(plugin, recipe, self.folder)

    def measure(self, plugin: str, file: Path, repeats: int, *flags: str) -> dict[str, float]:
        """The median of each number in the result, over seeds."""
        runs = [
            self.program.solve(plugin, file, *flags, "--seed", str(k + 1)) for k in range(repeats)
        ]
        if any(run["status"] != "solved" for run in runs):
            raise RuntimeError(f"mwu did not solve {file}: {runs}")
        numbers: dict[str, Any] = runs[0]
        names = [name for name, value in numbers.items() if isinstance(value, int | float)]
        return {name: statistics.median(run[name] for run in runs) for name in names}


def print_threads(bench: Bench) -> None:
    print_head("Threads", ["instance", "eps", "one (s)", "two (s)", "speed-up", "peak (MB)"])
    cases = [(plugin, bench.make(plugin, LARGE[plugin]), LARGE_EPS) for plugin in LARGE]
    if os.environ.get("MWU_INSTANCES"):
        cases += [(p, Path(os.environ["MWU_INSTANCES"], name), "1e-3") for p, name in PUBLIC_LARGE]
    small = [(plugin, bench.make(plugin, SMALL[plugin]), "1e-3") for plugin in SMALL]
    for case in cases + small:
        plugin, file, eps = case
        repeats = SHORT_REPEATS if case in small else bench.repeats
        runs = [bench.measure(plugin, file, repeats, "--eps", eps, "--threads", t) for t in "12"]
        one, two = (run["solve_seconds"] for run in runs)
        peak = max(run["peak_mb"] for run in runs)
        print_row([file.name, eps, f"{one:.3g}", f"{two:.3g}", f"{one / two:.2f}", f"{peak:.0f}"])


def print_growth(bench: Bench) -> None:
    print_head("Ten times the size", ["plugin", "time a round", "memory", "reading (MB/s)"])
    for plugin in LARGE:
        files = [bench.make(plugin, recipes[plugin]) for recipes in (TENTH, LARGE)]
        small, large = (bench.measure(plugin, f, bench.repeats, "--eps", LARGE_EPS) for f in files)
        pace = large["solve_seconds"] / large["rounds"] / (small["solve_seconds"] / small["rounds"])
        memory = large["peak_mb"] / small["peak_mb"]
        reading = files[1].stat().st_size / 1e6 / large["read_seconds"]
        print_row([f"`{plugin}`", f"× {pace:.1f}", f"× {memory:.1f}", f"{reading:.0f}"])


def print_matching(bench: Bench) -> None:
    print_head("b-matching", ["students", "rounds", "seconds", "growth"])
    earlier = None
    for students in STUDENTS:
        file = bench.make("bmatch", f"students={students} schools=100")
        run = bench.measure("bmatch", file, bench.repeats)
        seconds = run["solve_seconds"]
        growth = f"× {seconds / earlier:.1f}" if earlier else ""
        print_row([f"{students:,}", f"{run['rounds']:.0f}", f"{seconds:.3g}", growth])
        earlier = seconds


def print_start(bench: Bench) -> None:
    print_head("A tiny file", ["plugin", "the whole process (ms)"])
    for plugin, recipe in TINY.items():
        run = bench.measure(plugin, bench.make(plugin, recipe), SHORT_REPEATS)
        print_row([f"`{plugin}`", f"{1000 * run['wall_seconds']:.1f}"])


TABLES: dict[str, Callable[[Bench], None]] = {
    "threads": print_threads,
    "growth": print_growth,
    "matching": print_matching,
    "start": print_start,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mwu", default="mwu", help="the program")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    parser.add_argument("tables", nargs="*", default=list(TABLES), help=", ".join(TABLES))
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for table in given.tables:
            TABLES[table](Bench(Program(given.mwu), Path(folder), given.repeats))


if __name__ == "__main__":
    main()
