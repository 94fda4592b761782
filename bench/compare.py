"""mwu against the fastest of its peers on each instance.

With MWU_INSTANCES set it takes public instances from that folder, and otherwise generated ones.
"""

import argparse
import pickle
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

import models
import peers
import readers
import semidefinite
from markdown import print_head, print_row
from program import Program
from suites import PUBLIC, TOO_LARGE_FOR_PEERS, VARIANTS, list_files, name_instance


@dataclass(frozen=True)
class Settings:
    program: Program
    eps: float
    threads: int
    time_limit: float
    repeats: int


def build_model(suite: str, file: Path, optimum: float) -> object:
    if suite == "mincost":
        return models.from_priced_network(readers.read_network(file, {}))
    if suite == "maxcut":
        return semidefinite.read_laplacian(file)
    if suite == "flow":
        return models.from_network(readers.read_network(file, {}), optimum)
    return models.from_cover_file(file)


def compare(settings: Settings, suite: str, file: Path, folder: Path) -> float:
    """Prints the instance's row, and returns the ratio of the times."""
    plugin, *flags = VARIANTS.get(suite, [suite])
    flags += ["--eps", str(settings.eps), "--threads", str(settings.threads)]
    results = [
        settings.program.solve(plugin, file, *flags, "--seed", str(seed))
        for seed in range(1, settings.repeats + 1)
    ]
    if any(result["status"] != "solved" for result in results):
        raise RuntimeError(f"mwu did not solve {file}: {results}")
    seconds = statistics.median(result["solve_seconds"] for result in results)
    lower, upper = results[0]["lower"], results[0]["upper"]
    model = build_model(suite, file, lower)
    (folder / "model.pickle").write_bytes(pickle.dumps(model))
    linear = isinstance(model, models.LinearProgram)
    if not linear:
        semidefinite.write_sdpa(model, folder / "model.dat-s")
    task = peers.Task(folder, lower, upper, settings.eps, settings.threads)
    entrants = peers.LINEAR_PEERS if linear else peers.SEMIDEFINITE_PEERS
    timings = peers.race(entrants, task, settings.time_limit, settings.repeats)
    best = timings[0]
    if best.verdict not in ("solved", "stopped"):
        raise RuntimeError(f"no peer gave a time for {file}: {timings}")
    ratio = best.seconds / seconds
    print_row(
        [
            name_instance(file),
            f"{seconds:.3g}",
            best.peer if best.verdict == "solved" else "all stopped",
            f"{best.seconds:.3g}",
            f"{ratio:,.1f}",
            ", ".join(
                f"{t.peer} {t.verdict}" for t in timings if t.verdict in ("wrong", "crashed")
            ),
        ]
    )
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mwu", default="mwu", help="the program")
    parser.add_argument("--eps", type=float, default=1e-3)
    parser.add_argument("--threads", type=int, default=1, help="for mwu and the peers alike")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for a peer")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--only", default="", help="the instances with this in their names")
    parser.add_argument("suites", nargs="*", default=list(PUBLIC), help=", ".join(PUBLIC))
    given = parser.parse_args()
    settings = Settings(
        Program(given.mwu), given.eps, given.threads, given.time_limit, given.repeats
    )

    with tempfile.TemporaryDirectory() as name:
        for suite in given.suites:
            files = [
                file
                for file in list_files(settings.program, suite, Path(name))
                if given.only in file.name and name_instance(file) not in TOO_LARGE_FOR_PEERS
            ]
            if files:
                print_head(
                    suite, ["instance", "mwu (s)", "fastest peer", "peer (s)", "ratio", "failed"]
                )
                ratios = [compare(settings, suite, file, Path(name)) for file in files]
                mean = statistics.geometric_mean(ratios)
                print_row(["**geometric mean**", "", "", "", f"**{mean:,.1f}**", ""])


if __name__ == "__main__":
    main()
