"""From a plugin and an instance to a result."""

import os
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import copy_out, fill, to_reals
from ._library import Session, ffi
from ._oracle import Oracle, Questioner
from ._result import File, Progress, Result

# Makes the instance from a session, a plugin and its options.
Opener = Callable[[Session, Any, Any], Any]


def set_options(session: Session, own: Any, common: Any, given: dict[str, Any]) -> None:
    """Each goes to whichever of the plugin and the solver declares it."""
    for key, value in given.items():
        if value is not None:
            text = os.fsencode(value if isinstance(value, os.PathLike) else str(value))
            takers = [
                one for one in (own, common) if session.lib.mwu_options_find(one, key.encode())
            ]
            for options in takers or [common]:
                session.call("mwu_options_set", options, key.encode(), text)


def await_solve(session: Session, solve: Callable[[], None]) -> None:
    """The solve has a thread of its own, so that this one can take Ctrl-C."""
    done = threading.Event()

    def work() -> None:
        try:
            solve()
        finally:
            done.set()

    threading.Thread(target=work).start()
    while not done.is_set():
        try:
            done.wait()
        except BaseException as error:
            session.raised.insert(0, error)
            session.lib.mwu_context_cancel(session.context)


def run(session: Session, plugin: Any, opener: Opener, given: dict[str, Any]) -> Result:
    lib, options = session.lib, dict(given)
    name, watcher = os.fsencode(options.pop("method", "auto")), options.pop("progress", None)
    method = session.make("mwu_method", "method_load", "method_close", name)
    solver = session.make("mwu_solver", "solver_create", "solver_destroy", method)
    table = lib.mwu_plugin_get_table(plugin).options
    own = session.make("mwu_options", "options_create", "options_destroy", table)
    start = options.get("start")
    if isinstance(start, Result):
        session.call("mwu_solver_start_from", solver, options.pop("start")._made)
    elif start is not None and not isinstance(start, str | os.PathLike):
        weights = to_reals("start", options.pop("start"))
        session.call(
            "mwu_solver_set_start", solver, ffi.from_buffer("double[]", weights), len(weights)
        )
    set_options(session, own, lib.mwu_solver_get_options(solver), options)
    instance = opener(session, plugin, own)
    trace: list[Progress] = []
    cancel, context = lib.mwu_context_cancel, session.context

    def on_progress(user: Any, now: Any) -> None:
        times = now.rounds, now.oracle_calls, now.solve_seconds
        trace.append(Progress(*times, now.lower, now.upper, now.gap))
        if watcher and watcher(trace[-1]):
            cancel(context)

    lib.mwu_solver_on_progress(solver, session.wrap("mwu_progress_handler", on_progress), ffi.NULL)
    made, status = ffi.new("mwu_result **"), []
    await_solve(session, lambda: status.append(lib.mwu_solver_run(context, solver, instance, made)))
    session.cleanup.callback(lib.mwu_result_destroy, made[0])
    lib.mwu_context_resume(context)
    session.check(status[0])
    return Result(session, instance, made[0], trace)


def run_plugin(name: File, opener: Opener, options: dict[str, Any]) -> Result:
    session = Session()
    plugin = session.make("mwu_plugin", "plugin_load", "plugin_close", os.fsencode(name))
    result = run(session, plugin, opener, options)
    result._take_arrays()
    return result


def register(session: Session, asker: Questioner, labels: dict[int, Any]) -> Any:
    """An atom's tag is a hash of it, which finds its label again."""
    lib, oracle, count = session.lib, asker.oracle, len(asker.limits)
    members = {"goal": asker.goal, "flags": asker.flags, "limits": asker.limits}
    members |= {name: getattr(oracle, name) for name in ("blocks", "scale", "offset", "least_cost")}
    members |= {"resources": count, "relations": None if asker.goal else asker.relations}
    if asker.at_once:
        members |= {"groups": 1, "group_starts": [0, oracle.blocks]}
    described = session.keep(fill("mwu_problem", members))
    atom, emit = ffi.new("mwu_atom *"), lib.mwu_answer_emit

    def describe(context: Any, instance: Any, problem: Any) -> int:
        problem[0] = described[0][0]
        return 0

    def respond(
        context: Any, instance: Any, scratch: Any, query: Any, answer: Any, bound: Any
    ) -> int:
        weights = np.frombuffer(ffi.buffer(query.weights, 8 * count)[:])
        for block, indices, loads, cost, label in asker.ask(
            query.first, query.last, weights, query.cost_weight
        ):
            arrays = ffi.new("int32_t[]", indices), ffi.new("double[]", loads)
            atom.indices, atom.loads = arrays
            atom.block, atom.count, atom.cost = block, len(indices), cost
            atom.tag = tag = hash((block, cost.hex(), *indices, ffi.buffer(arrays[1])[:]))
            labels.setdefault(tag, label)
            emit(answer, atom)
        bound[0] = asker.bound
        return 0

    table = session.keep(ffi.new("mwu_plugin_table *", {"abi_version": 2}))
    table.name = session.keep(ffi.new("char[]", asker.name.encode()))
    table.describe = session.wrap(ffi.typeof(table.describe), describe, lib.MWU_FAILED)
    table.respond = session.wrap(ffi.typeof(table.respond), respond, lib.MWU_FAILED)
    return session.make("mwu_plugin", "plugin_register", "plugin_close", table)


def run_oracle(oracle: Oracle, options: dict[str, Any]) -> Result:
    def wrap(session: Session, plugin: Any, own: Any) -> Any:
        return session.make("mwu_instance", "instance_wrap", "instance_close", plugin, ffi.NULL)

    session, asker = Session(), Questioner(oracle)
    labels: dict[int, Any] = {}
    result = run(session, register(session, asker, labels), wrap, options)
    found = session.lib.mwu_result_get_certificate(result._made)
    atoms: list[tuple[Any, float]] = []
    loads = np.zeros(len(asker.limits))
    add = session.lib.mwu_atom_add_loads

    def visit(user: Any, atom: Any, mass: float) -> int:
        atoms.append((labels.get(atom.tag), mass))
        add(atom, mass, ffi.from_buffer("double[]", loads))
        return 0

    if found.mix:
        visitor = session.wrap("mwu_mix_visitor", visit, session.lib.MWU_FAILED)
        session.check(session.lib.mwu_mix_visit(found.mix, visitor, ffi.NULL))
    result.atoms, result.loads = atoms, loads if found.mix else None
    result.y = copy_out(found.weights, len(loads))
    labels.clear()
    return result


def solve(plugin: File | Oracle, path: File | None = None, /, **options: Any) -> Result:
    """Solves a file with a plugin, given by its name or its path; or solves an Oracle.

    The options are those of `mwu solve` and of the plugin, such as eps, method, time_limit and
    threads. `start` is a Result, a solution file or weights. `progress` is called with a Progress
    after each round, and ends the solve by returning True.
    """
    if isinstance(plugin, Oracle) and path is None:
        return run_oracle(plugin, options)
    if path is None or not isinstance(plugin, str | os.PathLike):
        raise TypeError("solve() takes a plugin and a file, or an instance of an Oracle")
    file = os.fsencode(path)

    def read(session: Session, loaded: Any, own: Any) -> Any:
        return session.make("mwu_instance", "instance_open", "instance_close", loaded, file, own)

    return run_plugin(plugin, read, options)
