"""The gallery on seeded small cases, against HiGHS on the LP written out, or brute force."""

import itertools
import json
import math
import os
import subprocess
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

SEEDS = range(8)


def subsets(items):
    items = list(items)
    return [s for k in range(len(items) + 1) for s in itertools.combinations(items, k)]


def marks(sets, count):
    return np.array([[i in s for s in sets] for i in range(count)], float)


def is_forest(edges):
    return not edges or nx.is_forest(nx.MultiGraph(edges))


def trees(draw):
    edges = [(i, i % 5 + 1) for i in range(1, 6)]
    edges += [tuple(draw.sample(range(1, 6), 2)) for _ in range(4)]
    room = [draw.randint(1, 9) for _ in edges]
    spanning = [s for s in itertools.combinations(range(9), 4) if is_forest([edges[e] for e in s])]
    best = -linprog([-1] * len(spanning), marks(spanning, 9), room).fun
    return [5, 9, [(*e, c) for e, c in zip(edges, room, strict=True)]], best


def cutting_stock(draw):
    items = [(draw.randint(4, 15), draw.randint(1, 30)) for _ in range(4)]
    widths, demands = np.array(items).T
    patterns = np.array([p for p in itertools.product(range(6), repeat=4) if widths @ p <= 20])
    return [4, 20, items], linprog([1] * len(patterns), -patterns.T, -demands).fun


def held_karp(draw):
    places = [(draw.randrange(99), draw.randrange(99)) for _ in range(8)]
    edges = list(itertools.combinations(range(8), 2))
    lengths = [int(math.dist(places[i], places[j]) + 0.5) for i, j in edges]
    tours = [s for s in subsets(range(8)) if 1 < len(s) < 8]
    inside = [[i in s and j in s for i, j in edges] for s in tours]
    best = linprog(lengths, inside, [len(s) - 1 for s in tours], marks(edges, 8), [2] * 8).fun
    head = "DIMENSION: 8\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    return [head, [(k + 1, *place) for k, place in enumerate(places)]], best


def assignment(draw):
    costs, sizes = ([[draw.randint(1, 9) for _ in range(6)] for _ in range(3)] for _ in range(2))
    sets = [(a, s) for a in range(3) for s in subsets(range(6)) if sum(sizes[a][j] for j in s) < 19]
    prices = [sum(costs[a][j] for j in s) for a, s in sets]
    agents, jobs = marks([[a] for a, _ in sets], 3), marks([s for _, s in sets], 6)
    return [3, 6, costs, sizes, [18] * 3], linprog(prices, agents, [1] * 3, jobs, [1] * 6).fun


def draw_matroid(draw):
    kind = draw.choice(["uniform", "partition", "partition", "graphic", "graphic"])
    if kind == "uniform":
        return [kind, 3], lambda s: len(s) <= 3
    if kind == "graphic":
        edges = [(draw.randint(1, 5), draw.randint(1, 5)) for _ in range(9)]
        return [kind, 5, edges], lambda s: is_forest([edges[e] for e in s])
    room, parts = [draw.randint(0, 2) for _ in range(4)], [draw.randint(1, 4) for _ in range(9)]
    return [kind, 4, room, parts], lambda s: all(
        sum(parts[e] == p + 1 for e in s) <= room[p] for p in range(4)
    )


def matroid_intersection(draw):
    profits = [draw.randint(-1, 4) for _ in range(9)]
    (one, in_one), (other, in_other) = draw_matroid(draw), draw_matroid(draw)

    def value(s):
        return sum(profits[e] for e in s) if in_one(s) and in_other(s) else -math.inf

    return [9, profits, one, other], max(map(value, subsets(range(9)))), value


def submodular(draw):
    unary = [draw.randint(-15, 5) for _ in range(9)]
    edges = [(draw.randint(1, 9), draw.randint(1, 9), draw.randint(0, 6)) for _ in range(12)]
    steps = sorted((draw.randint(-3, 9) for _ in range(9)), reverse=True)

    def value(s):
        cut = sum(w for i, j, w in edges if (i - 1 in s) != (j - 1 in s))
        return sum(unary[i] for i in s) + cut + sum(steps[: len(s)])

    return [9, 12, unary, edges, "count", steps], min(map(value, subsets(range(9)))), value


def submodular_flow(draw):
    supplies, g = [4, 3, 0, -2, -5], [0, 2, 3, 3, 2, 0]
    arcs = [(i, i % 5 + 1, 0, 20, 9) for i in range(1, 6)]
    arcs += [(*draw.sample(range(1, 6), 2), 1, 3, draw.randint(-2, 9)) for _ in range(5)]
    sets = subsets(range(5))
    leaving = [[(a[0] - 1 in s) - (a[1] - 1 in s) for a in arcs] for s in sets]
    most = [sum(supplies[v] for v in s) + g[len(s)] for s in sets]
    best = linprog([a[4] for a in arcs], leaving, most, bounds=[a[2:4] for a in arcs]).fun
    return [5, 10, supplies, g[1:5], arcs], best


def spell(words):
    return " ".join(map(spell, words)) if isinstance(words, list | tuple) else str(words)


def solve(name, words, folder):
    (folder / "in").write_text(spell(words))
    plugin = Path(os.environ["MWU_GALLERY"], name + ".so")
    command = ["mwu", "solve", plugin, folder / "in", "--solution", folder / "out"]
    subprocess.run(command, check=True, capture_output=True)
    subprocess.run(["mwu", "verify", plugin, folder / "in", folder / "out"], check=True)
    return json.loads((folder / "out").read_text())


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "case",
    [
        trees,
        cutting_stock,
        held_karp,
        assignment,
        matroid_intersection,
        submodular,
        submodular_flow,
    ],
)
def test_interval_holds_the_optimum(case, seed, tmp_path):
    words, best, *value = case(Random(seed))
    result = solve(case.__name__.replace("_", "-"), words, tmp_path)
    assert result["lower"] - 1e-6 <= best <= result["upper"] + 1e-6
    assert result["upper"] - result["lower"] <= 1.01e-3 * max(abs(best), 1)
    if value:
        assert value[0](result["subset"]) == result["figures"]["subset_value"] == best


# The last seeds have several optima, of which the LP's answer is a mix.
@pytest.mark.parametrize("seed", [*SEEDS, 101, 170, 186, 217])
def test_minimum_arborescence(seed, tmp_path):
    draw = Random(seed)
    pairs = [(i, j) for i in range(1, 9) for j in range(2, 9) if i != j]
    arcs = [(*pair, draw.randint(1, 30)) for pair in pairs]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(arcs)
    ends, heads = [arc[:2] for arc in arcs], [arc[1] for arc in arcs]
    words = [len(arcs), [31 - arc[2] for arc in arcs], "graphic 8", ends, "partition 8", [1] * 8]
    chosen = solve("matroid-intersection", [words, heads], tmp_path)["subset"]
    assert nx.is_arborescence(nx.DiGraph([ends[e] for e in chosen])) and len(chosen) == 7
    assert sum(arcs[e][2] for e in chosen) == nx.minimum_spanning_arborescence(graph).size("weight")
