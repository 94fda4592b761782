import gc
import os
import re
import signal
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment, linprog

import mwu

ROOT = Path(__file__).resolve().parents[2]
DRAW = np.random.default_rng(1)
A = DRAW.integers(1, 5, (12, 30)) * (DRAW.random((12, 30)) < 0.4) + np.eye(12, 30)
A[0] += 1
COSTS = DRAW.integers(1, 9, 30)
BEST = linprog(COSTS, -A, -np.ones(12)).fun


def holds(result, optimum):
    return result.status == "solved" and result.lower - 1e-8 <= optimum <= result.upper + 1e-8


def with_indices(matrix, kind):
    matrix.indices, matrix.indptr = matrix.indices.astype(kind), matrix.indptr.astype(kind)
    return matrix


def with_duplicates(layout):
    half = sp.coo_array(A / 2)
    places = np.tile(half.row, 2), np.tile(half.col, 2)
    if layout == "coo":
        return sp.coo_array((np.tile(half.data, 2), places), A.shape)
    own = half.asformat(layout)
    return type(own)((own.data.repeat(2), own.indices.repeat(2), own.indptr * 2), A.shape)


@pytest.mark.parametrize(
    "matrix",
    [A, A.tolist(), np.asfortranarray(A), np.repeat(A, 2, axis=1)[:, ::2], sp.csr_matrix(A)]
    + [with_indices(k(A), i) for k in (sp.csr_array, sp.csc_array) for i in (np.int32, np.int64)]
    + [with_duplicates(layout) for layout in ("coo", "csr", "csc")],
)
def test_cover_takes_any_matrix(matrix):
    entries = getattr(matrix, "nnz", None)
    result = mwu.cover(matrix, np.repeat(COSTS, 2)[::2])
    assert holds(result, BEST) and (A @ result.x >= 1 - 1e-8).all()
    assert COSTS @ result.x == pytest.approx(result.upper)
    assert getattr(matrix, "nnz", None) == entries


def test_pack_and_lp():
    best = -linprog(-COSTS, A, np.full(12, 7)).fun
    assert holds(mwu.pack(A, COSTS, 7), best)
    result = mwu.lp(A, COSTS, row_upper=7, maximise=True)
    assert best <= result.upper <= 1.01 * best and COSTS @ result.x == pytest.approx(best, 0.01)


def test_flow():
    graph = nx.gnp_random_graph(12, 0.4, 1, directed=True)
    for u, v in graph.edges:
        graph[u][v].update(capacity=1 + (u + v) % 5, weight=1 + u * v % 7)
    result = mwu.flow(graph, {(0, 11): 2})
    assert holds(result, nx.maximum_flow_value(graph, 0, 11) / 2)
    assert (result.loads <= [c + 1e-8 for _, _, c in graph.edges(data="capacity")]).all()
    graph.nodes[0]["demand"], graph.nodes[11]["demand"] = -3, 3
    matrices = [nx.to_scipy_sparse_array(graph, weight=name) for name in ("capacity", "weight")]
    demands = sp.coo_array(([3], ([0], [11])), (12, 12))
    result = mwu.flow(matrices[0], demands, matrices[1], objective="mincost")
    assert holds(result, nx.min_cost_flow_cost(graph))
    assert result.paths.flows.sum() == pytest.approx(3)
    assert mwu.flow(graph, {(0, 11): 99}, objective="mincost").paths is None


def test_maxcut_game_and_bmatch():
    graph = nx.petersen_graph()
    for given in (graph, nx.to_numpy_array(graph)):
        result = mwu.maxcut(given)
        assert holds(result, 12.5) and nx.cut_size(graph, *result.sides) == 12
    result = mwu.game([[5, -1], [-2, 3]], eps=1e-7)
    assert holds(result, 13 / 11) and result.row_strategy == pytest.approx([5 / 11, 6 / 11], 1e-4)
    best = A[linear_sum_assignment(-A)].sum()
    result = mwu.bmatch(A)
    assert holds(result, best) and len(set(result.assignment)) == 12


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: mwu.cover(A * np.nan), ValueError, "nan"),
        (lambda: mwu.cover(A, COSTS * np.nan), ValueError, "costs"),
        (lambda: mwu.game([[np.nan]]), ValueError, "payoffs"),
        (lambda: mwu.bmatch(A, 1.5), ValueError, "whole"),
        (lambda: mwu.cover(A, COSTS[1:]), ValueError, "costs must have the shape (30,)"),
        (lambda: mwu.cover(A * 1j), TypeError, "complex"),
        (lambda: mwu.maxcut(A), ValueError, "square"),
        (lambda: mwu.cover(A, epz=1), ValueError, "eps"),
        (lambda: mwu.solve("cover", "absent"), ValueError, "absent"),
    ],
)
def test_faults_are_named(call, kind, words):
    with pytest.raises(kind, match=re.escape(words)):
        call()


def test_a_result_outlives_its_inputs(tmp_path):
    matrix, costs = sp.csc_array(A), COSTS.astype(float)
    result = mwu.cover(matrix, costs)
    matrix.data[:], costs[:] = np.nan, np.nan
    del matrix, costs
    gc.collect()
    result.save(tmp_path / "s.json")
    assert result.verify(tmp_path / "s.json") == pytest.approx((result.lower, result.upper))
    assert len(result.tables()["rows"]) == 12 and "solved" in repr(result)
    for start in (result, result.y, tmp_path / "s.json"):
        assert mwu.cover(A, COSTS, start=start, max_rounds=1).lower >= result.lower * (1 - 1e-9)
    x = result.x
    del result
    gc.collect()
    assert COSTS @ x == pytest.approx(BEST, 1e-3)


def test_files_progress_and_interrupts():
    result = mwu.solve("flow", ROOT / "conf/instances/backbone.txt", progress=lambda now: True)
    assert result.status == "interrupted" and len(result.trace) == 1
    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread can run only if the solve has released the GIL.
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        mwu.game(DRAW.random((300, 300)), method="hedge", eps=1e-9, time_limit=60)


def test_the_manual_runs():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    assert len(blocks) == 3
    exec("\n".join(blocks), {})
