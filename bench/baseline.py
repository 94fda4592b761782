"""mwu against a second build of mwu, and on flows against its own column generation."""

import argparse
import os
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from markdown import print_head, print_row
from program import Program
from suites import PUBLIC, VARIANTS, list_files, name_instance

# Two intervals may miss each other by this, relatively: a point is feasible only to 1e-9.
ROUNDING = 1e-7
HEADS = ["instance", "mwu (s)", "baseline (s)", "ratio", "memory ratio", "column generation (s)"]


def find_median(results: list[dict[str, Any]], field: str) -> float:
    return float(statistics.median(result[field] for result in results))


def compare(given: argparse.Namespace, suite: str, file: Path) -> float:
    """Prints the instance's row, and returns the baseline's time over ours."""
    plugin, *flags = VARIANTS.get(suite, [suite])
    flags += ["--eps", str(given.eps), "--threads", str(given.threads)]
    # The baseline must find its own libraries, and not ours.
    baseline = Program(given.baseline, {**os.environ, "LD_LIBRARY_PATH": ""})
    ours, theirs = [], []
    for seed in range(1, given.repeats + 1):
        ours.append(Program(given.mwu).solve(plugin, file, *flags, "--seed", str(seed)))
        theirs.append(baseline.solve(plugin, file, *flags, "--seed", str(seed)))
    both = ours + theirs
    if any(result["status"] != "solved" for result in both):
        sys.exit(f"{file} was not solved: {both}")
    if max(r["lower"] for r in both) > min(r["upper"] + ROUNDING * abs(r["upper"]) for r in both):
        sys.exit(f"WRONG: the intervals of {file} do not meet: {both}")
    rival = ""
    if plugin == "flow" and given.time_limit > 0:
        flags += ["--method", "column-generation", "--time-limit", str(given.time_limit)]
        result = Program(given.mwu).solve(plugin, file, *flags)
        rival = ("" if result["status"] == "solved" else "≥ ") + f"{result['solve_seconds']:.3g}"
    seconds, earlier = find_median(ours, "solve_seconds"), find_median(theirs, "solve_seconds")
    memory = find_median(ours, "peak_mb") / find_median(theirs, "peak_mb")
    cells = [f"{seconds:.3g}", f"{earlier:.3g}", f"{earlier / seconds:.2f}", f"{memory:.2f}"]
    print_row([name_instance(file), *cells, rival])
    return earlier / seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mwu", default="mwu", help="the program")
    parser.add_argument("--baseline", required=True, help="the other build's program")
    parser.add_argument("--eps", type=float, default=1e-3)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument(
        "--time-limit", type=float, default=20, help="seconds for column generation; 0 skips it"
    )
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--only", default="", help="the instances with this in their names")
    parser.add_argument("suites", nargs="*", default=list(PUBLIC), help=", ".join(PUBLIC))
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        for suite in given.suites:
            files = list_files(Program(given.mwu), suite, Path(name))
            if files := [file for file in files if given.only in file.name]:
                print_head(suite, HEADS)
                mean = statistics.geometric_mean([compare(given, suite, file) for file in files])
                print_row(["**geometric mean**", "", "", f"**{mean:.2f}**", "", ""])


if __name__ == "__main__":
    main()
