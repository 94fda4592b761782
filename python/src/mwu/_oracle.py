"""A user's oracle, and the checks of what it says."""

import math
import numbers
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

from ._arrays import Reals, to_reals, to_sparse
from ._library import InputError

GOALS = ["min_cost", "min_max", "max_min"]
RELATIONS = ["<=", ">=", "=="]
# The bits of mwu_problem.flags.
OPTIONAL, SIGNED, HEURISTIC, UNBOUNDED = 1 << 0, 1 << 2, 1 << 7, 1 << 8


@dataclass(slots=True)
class Atom:
    """One choice of a block."""

    loads: Mapping[int, float] | npt.ArrayLike
    """On each resource: a dict of those that are not 0, or a vector."""
    cost: float = 0.0
    label: Any = None
    """Any object. It comes back with the solution."""
    bound: float | None = None
    """If this atom may not be the best: at most the value of the best."""


class Oracle:
    """Set `limits`, and write respond() or respond_all()."""

    limits: npt.ArrayLike
    relation: str | Sequence[str] = "<="
    """Of all loads to their limits, or of each: "<=", ">=" or "=="."""
    goal: str = "min_cost"
    """Or "min_max" or "max_min", of load / limit."""
    blocks: int = 1
    optional: bool = False
    """A block may choose nothing."""
    unbounded: bool = False
    """A block's masses may sum to any amount, and every atom costs at least `least_cost`."""
    least_cost: float = 1.0
    signed: bool = False
    """Loads may be negative."""
    heuristic: bool = False
    """Atoms may not be the best. One without a bound then proves nothing."""
    scale: float = 1.0
    """Results show offset + scale * cost. To maximise a profit, negate it and set -1."""
    offset: float = 0.0

    def respond(self, block: int, weights: Reals, cost_weight: float) -> Atom | None:
        """The block's atom of least cost_weight * cost + weights @ loads, or None for nothing.

        A weight is at least 0 on a limit from above, and at most 0 on one from below.
        """
        raise NotImplementedError(f"{type(self).__name__} needs respond() or respond_all()")

    def respond_all(self, weights: Reals, cost_weight: float) -> tuple[Any, ...]:
        """The same for all blocks: a matrix with a row of loads for each, costs, and any labels."""
        raise NotImplementedError


# A block, its resources, their loads, the cost and the label.
Choice = tuple[int, list[int], list[float], float, Any]


class Questioner:
    """Puts the engine's questions to an oracle."""

    def __init__(self, oracle: Oracle) -> None:
        self.oracle, self.name = oracle, type(oracle).__name__
        if not hasattr(oracle, "limits"):
            raise TypeError(f"{self.name} has no limits")
        self.limits = to_reals("limits", oracle.limits).copy()
        count = len(self.limits)
        given = [oracle.relation] * count if isinstance(oracle.relation, str) else oracle.relation
        if oracle.goal not in GOALS:
            raise InputError(f"goal must be one of {GOALS}, not {oracle.goal!r}")
        if len(given) != count or not set(given) <= set(RELATIONS):
            raise InputError(f"relation must be one of {RELATIONS}, or one for each limit")
        if not isinstance(oracle.blocks, int | np.integer):
            raise TypeError(f"blocks must be a whole number, not {oracle.blocks!r}")
        self.goal = GOALS.index(oracle.goal)
        self.relations = np.array([RELATIONS.index(one) for one in given], np.uint8)
        self.optional = oracle.optional or oracle.unbounded
        self.flags = OPTIONAL * self.optional | SIGNED * oracle.signed
        self.flags |= HEURISTIC * oracle.heuristic | UNBOUNDED * oracle.unbounded
        self.at_once = type(oracle).respond_all is not Oracle.respond_all
        self.bound = 0.0

    def ask(self, first: int, last: int, weights: Reals, cost_weight: float) -> Iterator[Choice]:
        """Yields the atoms, and then has their `bound`."""
        self.bound = 0.0
        asker = self.ask_all if self.at_once else self.ask_each
        for choice, bound in asker(first, last, weights, cost_weight):
            _, indices, loads, cost, _ = choice
            if len(indices) < 16:
                value = sum(map(float.__mul__, map(weights.item, indices), loads), 0.0)
            else:
                value = float(weights[indices] @ loads)
            value += cost_weight * cost
            unproved = -math.inf if self.oracle.heuristic else value
            least = min(value, unproved if bound is None else bound)
            self.bound += min(least, 0.0) if self.optional else least
            if not (self.optional and value >= 0):
                yield choice

    def ask_each(
        self, first: int, last: int, weights: Reals, cost_weight: float
    ) -> Iterator[tuple[Choice, float | None]]:
        for block in range(first, last):
            atom = self.oracle.respond(block, weights, cost_weight)
            if atom is None and self.optional:
                atom = Atom({})
            if not isinstance(atom, Atom):
                hint = "; None needs optional = True" if atom is None else ""
                raise TypeError(f"{self.name}.respond() gave {atom!r:.60}, not an Atom{hint}")
            if not isinstance(atom.cost, float | int | numbers.Real):
                raise TypeError(f"an atom's cost must be a number, not {atom.cost!r:.60}")
            yield (block, *self.read_loads(atom.loads), float(atom.cost), atom.label), atom.bound

    def read_loads(self, loads: Any) -> tuple[list[int], list[float]]:
        count = len(self.limits)
        if isinstance(loads, dict | Mapping):
            for key in loads:
                if not isinstance(key, int | np.integer) or not 0 <= key < count:
                    raise InputError(f"an atom loads {key!r}; resources are 0 to {count - 1}")
            return list(loads), list(map(float, loads.values()))
        vector = to_reals("an atom's loads", loads if np.ndim(loads) else [loads], count)
        indices = vector.nonzero()[0]
        return indices.tolist(), vector[indices].tolist()

    def ask_all(
        self, first: int, last: int, weights: Reals, cost_weight: float
    ) -> Iterator[tuple[Choice, float | None]]:
        answer = self.oracle.respond_all(weights, cost_weight)
        if not isinstance(answer, tuple) or len(answer) not in (2, 3):
            raise TypeError(f"{self.name}.respond_all() must give (loads, costs[, labels])")
        matrix, shape = to_sparse("loads", answer[0], "csr"), (self.oracle.blocks, len(self.limits))
        if matrix.shape != shape:
            raise InputError(f"loads must have the shape {shape}, not {matrix.shape}")
        costs = to_reals("costs", answer[1], shape[0]).tolist()
        labels = answer[2] if len(answer) == 3 else [None] * shape[0]
        if len(labels) != shape[0]:
            raise InputError(f"there must be {shape[0]} labels, not {len(labels)}")
        starts, indices, loads = (a.tolist() for a in (matrix.indptr, matrix.indices, matrix.data))
        for block in range(first, last):
            row = slice(starts[block], starts[block + 1])
            yield (block, indices[row], loads[row], costs[block], labels[block]), None
