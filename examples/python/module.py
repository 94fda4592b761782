"""An mwu plugin for fractional scheduling on unrelated machines:

    minimise t, where sum_j time[j][i] * x[j][i] <= t for each machine i,
    and x[j] is a distribution over the machines for each job j.

The machines are the resources, the jobs are the blocks, and an atom puts a job on a machine.
"""

from pathlib import Path

import numpy as np

import mwu


class Scheduling(mwu.Oracle):
    goal = "min_max"  # the other goals are "min_cost" and "max_min"

    def __init__(self, path: str) -> None:
        lines = Path(path).read_text().splitlines()
        jobs, machines, *times = [word for line in lines for word in line.split("#")[0].split()]
        self.times = np.array(times, float).reshape(int(jobs), int(machines))
        self.blocks = int(jobs)
        self.limits = np.ones(int(machines))

    def respond(self, block: int, weights: mwu.Reals, cost_weight: float) -> mwu.Atom:
        """The atom of least weighted load, plus cost_weight * cost if atoms have costs."""
        machine = int(np.argmin(weights * self.times[block]))
        return mwu.Atom({machine: self.times[block, machine]}, label=machine)
