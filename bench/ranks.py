"""One solve on several MPI ranks of this machine, against the same solve on one."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from pathlib import Path
from random import Random

from markdown import print_head, print_row

from oracles import HERE, build_plugin

JOBS, MACHINES = 256, 16
# What the oracle does for a job, as microseconds of sleep and steps of work; and the ranks.
CASES = {"computes": (0, 400_000, 2), "sleeps": (4000, 0, 16)}
ROUNDS = "4"
LOOPBACK = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,tcp",
    "OMPI_MCA_btl_tcp_if_include": "lo",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}


def time_call(mwu: str, plugin: Path, file: Path, ranks: int) -> float:
    """The seconds of a solve for each of its oracle calls, as their count varies with the ranks."""
    command = ["mpirun", "-n", str(ranks), mwu, "solve", str(plugin), str(file), "--mpi", "--json"]
    done = subprocess.run(
        [*command, "--max-rounds", ROUNDS], capture_output=True, env=os.environ | LOOPBACK
    )
    result = json.loads(done.stdout)
    return float(result["solve_seconds"] / result["oracle_calls"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mwu", default="mwu", help="the program")
    parser.add_argument("--includedir", type=Path, required=True, help="its headers")
    parser.add_argument("--libdir", type=Path, required=True, help="its libraries")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    given = parser.parse_args()
    times = " ".join(map(str, Random(1).choices(range(1, 100), k=JOBS * MACHINES)))
    print_head("Seconds a call", ["the oracle", "ranks", "on one", "on all", "speed-up"])
    with tempfile.TemporaryDirectory() as folder:
        source, file = HERE.parent / "tests/mpi/dear.c", Path(folder, "jobs.txt")
        plugin = build_plugin(source, given.includedir, given.libdir.resolve(), Path(folder))
        for name, (sleep, steps, ranks) in CASES.items():
            file.write_text(f"{JOBS} {MACHINES} {sleep} {steps} {times}")
            runs = [
                [time_call(given.mwu, plugin, file, count) for count in (1, ranks)]
                for _ in range(given.repeats)
            ]
            one, many = map(statistics.median, zip(*runs, strict=True))
            print_row([name, str(ranks), f"{one:.3g}", f"{many:.3g}", f"{one / many:.2f}"])


if __name__ == "__main__":
    main()
