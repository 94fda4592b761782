"""What a solve gives."""

import math
import os
import tempfile
from typing import Any, NamedTuple

from ._arrays import Reals, copy_out
from ._library import Session, ffi, read_text

File = str | os.PathLike[str]


class Progress(NamedTuple):
    """How a solve stands after a round."""

    round: int
    oracle_calls: int
    seconds: float
    lower: float
    upper: float
    gap: float


class Result:
    """An interval that holds the optimum, with the solution. Its arrays are its own."""

    # Each problem has some of these. One is None if the solve did not find it.
    x: Any
    y: Any
    paths: Any
    lengths: Any
    loads: Any
    cut: Any
    sides: Any
    vectors: Any
    row_strategy: Any
    column_strategy: Any
    assignment: Any
    prices: Any
    atoms: list[tuple[Any, float]]

    def __init__(self, session: Session, instance: Any, made: Any, trace: list[Progress]) -> None:
        self._session, self._instance, self._made = session, instance, made
        self.status = read_text(session.lib.mwu_outcome_name(made.outcome))
        self.reason = read_text(made.reason)
        self.plugin = read_text(made.plugin)
        self.algorithm = read_text(made.algorithm)
        self.assumption = read_text(made.assumption)
        self.lower: float = made.lower
        self.upper: float = made.upper
        self.objective: float = made.objective
        self.gap: float = made.gap
        self.violation: float = made.violation
        self.risk: float = made.risk
        self.rounds: int = made.rounds
        self.oracle_calls: int = made.oracle_calls
        self.seconds: float = made.solve_seconds
        self.notes = [read_text(made.notes[k]) for k in range(made.note_count)]
        figures = (made.figures[k] for k in range(made.figure_count))
        self.figures: dict[str, float] = {read_text(one.name): one.value for one in figures}
        self.trace = trace

    def __repr__(self) -> str:
        reason = f" ({self.reason})" if self.reason else ""
        near = "" if math.isnan(self.violation) else f", violation {self.violation:.2g}"
        return (
            f"<mwu.Result {self.plugin} {self.status}{reason}: [{self.lower!r}, {self.upper!r}]"
            f"{near}, {self.rounds} rounds, {self.seconds:.3g} s>"
        )

    def save(self, path: File) -> None:
        """Writes a solution file."""
        self._session.call("mwu_result_save", self._made, os.fsencode(path))

    def verify(self, path: File | None = None) -> tuple[float, float]:
        """Both bounds, recomputed from the instance and this solution or a saved one."""
        session, bounds = self._session, ffi.new("double[2]")
        with tempfile.TemporaryDirectory() as folder:
            if path is None:
                self.save(path := os.path.join(folder, "solution.json"))
            status = session.lib.mwu_instance_verify(
                session.context, self._instance, os.fsencode(path), bounds, bounds + 1
            )
        if status not in (session.lib.MWU_INFEASIBLE, session.lib.MWU_UNBOUNDED):
            session.check(status)
        return bounds[0], bounds[1]

    def tables(self) -> dict[str, list[dict[str, Any]]]:
        """The tables of `mwu show`, each as a list of rows: fit for pandas.DataFrame."""
        found: dict[str, list[dict[str, Any]]] = {}
        names: list[str] = []

        def begin(tables: Any, name: Any, title: Any, columns: Any) -> bool:
            names[:] = read_text(name), *read_text(columns).split(",")
            found[names[0]] = []
            return True

        def add(tables: Any, rank: float, cells: Any) -> None:
            own = (cells[k] for k in range(len(names) - 1))
            row = [read_text(cell.text) if cell.text else cell.number for cell in own]
            found[names[0]].append(dict(zip(names[1:], row, strict=True)))

        sink = ffi.new("mwu_tables *")
        sink.begin = self._session.wrap(ffi.typeof(sink.begin), begin)
        sink.add = self._session.wrap(ffi.typeof(sink.add), add)
        self._session.call("mwu_result_tabulate", self._made, sink)
        return {name: rows.copy() for name, rows in found.items()}

    def _lend(self, layout: str) -> Any:
        """The plugin's arrays: all NULL where there is no solution."""
        arrays = ffi.new(f"mwu_{layout}_solution *")
        if self.status not in ("infeasible", "unbounded"):
            name = f"mwu.output.{layout}/1".encode()
            self._session.call("mwu_result_get_arrays", self._made, name, arrays)
        return arrays

    def _take_arrays(self) -> None:
        if self.plugin in ("cover", "pack", "lp"):
            own = self._lend("lp")
            self.x, self.y = copy_out(own.x, own.columns), copy_out(own.y, own.rows)
        elif self.plugin == "maxcut":
            own = self._lend("maxcut")
            self.cut, self.y = copy_out(own.cut, own.vertices), copy_out(own.y, own.vertices)
            vectors = copy_out(own.vectors, own.vertices * own.rank)
            self.vectors = None if vectors is None else vectors.reshape(own.vertices, own.rank)
        elif self.plugin == "game":
            own = self._lend("game")
            self.row_strategy = copy_out(own.row_strategy, own.rows)
            self.column_strategy = copy_out(own.column_strategy, own.columns)
        elif self.plugin == "bmatch":
            own = self._lend("bmatch")
            self.assignment = copy_out(own.assignment, own.students)
            self.prices = copy_out(own.prices, own.schools)
        elif self.plugin == "flow":
            self._take_paths(self._lend("flow"))

    def _take_paths(self, own: Any) -> None:
        import scipy.sparse

        self.lengths = copy_out(own.lengths, own.links)
        self.paths = self.loads = None
        if own.starts:
            starts = copy_out(own.starts, own.paths + 1)
            links = copy_out(own.path_links, starts[-1])
            ones = links * 0.0 + 1
            matrix = scipy.sparse.csr_array((ones, links, starts), (own.paths, own.links))
            ends = copy_out(own.sources, own.paths), copy_out(own.targets, own.paths)
            self.paths = Paths(*ends, copy_out(own.flows, own.paths), matrix)
            self.loads = matrix.T @ self.paths.flows


class Paths(NamedTuple):
    """A routing. Row k of the CSR matrix `links` has path k's links, in the order of travel."""

    sources: Any
    targets: Any
    flows: Reals
    links: Any
