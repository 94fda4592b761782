"""What the Python package costs: on arrays against the program, and for each call of an oracle.

Run it in an environment that has the package.
"""

import argparse
import statistics
import time
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from program import Program

import mwu

REPEATS = 15
CALLS = 50_000


class Cheap(mwu.Oracle):
    goal, limits, loads = "min_max", np.ones(10), np.arange(1.0, 11)
    atoms = [mwu.Atom({k: k + 1}) for k in range(10)]

    def respond(self, block: int, weights: mwu.Reals, cost_weight: float) -> mwu.Atom:
        return self.atoms[(weights * self.loads).argmin()]


def read_rail(file: Path) -> tuple[Any, mwu.Reals]:
    numbers = map(int, file.read_text().split())
    shape = next(numbers), next(numbers)
    costs, rows, starts = [], [], [0]
    for _ in range(shape[1]):
        costs.append(next(numbers))
        rows += [next(numbers) - 1 for _ in range(next(numbers))]
        starts.append(len(rows))
    return scipy.sparse.csc_array((np.ones(len(rows)), rows, starts), shape), np.array(costs, float)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mwu", default="mwu", help="the program")
    parser.add_argument("file", type=Path, help="a set cover in the layout of OR-Library's rail507")
    given = parser.parse_args()
    matrix, costs = read_rail(given.file)
    calls, solves = [], []
    for _ in range(REPEATS):
        start = time.perf_counter()
        result = mwu.cover(matrix, costs)
        seconds = time.perf_counter() - start
        program = Program(given.mwu).solve("cover", given.file)["solve_seconds"]
        calls.append(seconds / program)
        solves.append(result.seconds / program)
    print(f"mwu.cover() over the program's solve time: {statistics.median(calls):.2f}")
    print(f"the same without checking and copying the arrays: {statistics.median(solves):.2f}")
    result = mwu.solve(Cheap(), method="hedge", eps=1e-9, max_rounds=CALLS)
    print(f"a round with a cheap oracle: {1e6 * result.seconds / result.oracle_calls:.0f} µs")


if __name__ == "__main__":
    main()
