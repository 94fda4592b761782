"""`auto` beside column generation and the volume algorithm, on classic decompositions.

The plugins are those of examples/ and bench/oracles/, built as a user would build them.
"""

import argparse
import itertools
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

from decompositions import PROBLEMS
from markdown import print_head, print_row
from program import Program

HERE = Path(__file__).resolve().parent
METHODS = ["auto", "column-generation", "volume"]
# Two intervals may miss each other by this, relatively: a point is feasible only to 1e-9.
ROUNDING = 1e-7
# A shorter time is mostly noise, which a geometric mean would magnify.
SHORTEST_SECONDS = 1e-3


@dataclass(frozen=True)
class Run:
    method: str
    status: str
    lower: float | None
    upper: float | None
    calls: int
    seconds: float

    @property
    def reached(self) -> bool:
        return self.status in ("solved", "approximate")


def find_source(name: str) -> Path:
    source = HERE / "oracles" / f"{name}.c"
    return source if source.exists() else HERE.parent / "examples" / name / f"{name}.c"


def build_plugin(source: Path, includedir: Path, libdir: Path, folder: Path) -> Path:
    module = folder / f"{source.stem}.so"
    command = [*shlex.split(os.environ.get("CC", "cc")), "-O2", "-shared", "-fPIC", str(source)]
    command += ["-o", str(module), f"-I{includedir}", f"-L{libdir}", f"-Wl,-rpath,{libdir}"]
    subprocess.run([*command, "-lmwu", "-lmwu-oracles", "-lm"], check=True)
    return module


def write_instance(name: str, size: int, seed: int, folder: Path) -> Path:
    path = folder / f"{name}-{size}.txt"
    lines = PROBLEMS[name][0](Random(seed), size)
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    return path


def solve(program: Program, plugin: Path, file: Path, method: str, eps: float, limit: float) -> Run:
    flags = ["--method", method, "--eps", str(eps), "--time-limit", str(limit)]
    result = program.solve(str(plugin), file, *flags)
    status = result["status"]
    if status not in ("solved", "approximate", "limit"):
        print(f"{file.stem}, {method}: {status}: {result.get('reason')}", file=sys.stderr)
    seconds = result["solve_seconds"] if status in ("solved", "approximate") else limit
    calls = result.get("oracle_calls") or 0
    return Run(method, status, result.get("lower"), result.get("upper"), calls, seconds)


def check_agreement(instance: str, runs: Sequence[Run]) -> None:
    """Every instance has an optimum, which every interval must hold."""
    for one, other in itertools.product(runs, repeat=2):
        if one.status in ("infeasible", "unbounded"):
            sys.exit(f"WRONG: {one.method} calls {instance} {one.status}")
        if one.lower is None or other.upper is None:
            continue
        if one.lower - other.upper > ROUNDING * abs(one.lower):
            sys.exit(
                f"WRONG: on {instance}, the lower bound {one.lower!r} of {one.method} "
                f"exceeds the upper bound {other.upper!r} of {other.method}"
            )


def format_run(run: Run) -> list[str]:
    mark = "" if run.reached else "≥ "
    return [run.status, f"{mark}{run.calls:,}", f"{mark}{run.seconds:.3f}"]


def print_summary(rows: Sequence[Sequence[Run]]) -> None:
    columns = list(zip(*rows, strict=True))
    calls = [statistics.geometric_mean(max(run.calls, 1) for run in runs) for runs in columns]
    seconds = [
        statistics.geometric_mean(max(run.seconds, SHORTEST_SECONDS) for run in runs)
        for runs in columns
    ]
    means, ratios = ["geometric mean"], [f"ratio to `{rows[0][0].method}`"]
    for runs, count, time in zip(columns, calls, seconds, strict=True):
        reached = sum(run.reached for run in runs)
        means += [f"{reached} of {len(runs)}", f"{count:,.0f}", f"{time:.3f}"]
        ratios += ["", f"{count / calls[0]:.2f}", f"{time / seconds[0]:.2f}"]
    print_row(means)
    print_row(ratios)
    print("\n≥ marks a run that did not reach the gap. It counts as the time limit.")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mwu", default="mwu", help="the program")
    parser.add_argument(
        "--includedir", type=Path, help="its headers; by default ../include from it"
    )
    parser.add_argument("--libdir", type=Path, help="its libraries; by default ../lib from it")
    parser.add_argument("--only", default="", help="only instances with this in their name")
    parser.add_argument("--eps", type=float, default=1e-3, help="the gap to reach")
    parser.add_argument("--time-limit", type=float, default=20, help="seconds for each run")
    parser.add_argument("--seed", type=int, default=1, help="picks the instances")
    parser.add_argument("--keep", type=Path, help="a folder to keep the instances and plugins in")
    parser.add_argument("methods", nargs="*", default=METHODS, help="ratios are to the first")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    path = shutil.which(arguments.mwu) or sys.exit(f"there is no program {arguments.mwu}")
    program, prefix = Program(path), Path(path).resolve().parent.parent
    includedir = arguments.includedir or prefix / "include"
    libdir = (arguments.libdir or prefix / "lib").resolve()
    wanted = [
        (name, size)
        for name, (_, sizes) in PROBLEMS.items()
        for size in sizes
        if arguments.only in f"{name}-{size}.txt"
    ] or sys.exit(f"no instance has {arguments.only!r} in its name")
    eps, limit, methods = arguments.eps, arguments.time_limit, arguments.methods

    with tempfile.TemporaryDirectory() as temporary:
        folder = (arguments.keep or Path(temporary)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        plugins = {
            n: build_plugin(find_source(n), includedir, libdir, folder) for n in dict(wanted)
        }
        files = [write_instance(name, size, arguments.seed, folder) for name, size in wanted]
        heads = [cell for method in methods for cell in (f"`{method}`", "calls", "seconds")]
        print_head(f"To a gap of {eps:g}, within {limit:g} s", ["instance", *heads])
        rows = []
        for (name, _), file in zip(wanted, files, strict=True):
            runs = [solve(program, plugins[name], file, method, eps, limit) for method in methods]
            print_row([file.stem, *(cell for run in runs for cell in format_run(run))])
            check_agreement(file.stem, runs)
            rows.append(runs)
    print_summary(rows)
    if any(run.status == "error" for runs in rows for run in runs):
        sys.exit("Some runs ended in an error.")


if __name__ == "__main__":
    main()
