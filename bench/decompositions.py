"""Seeded instances for the decomposition benchmark. Each function yields the lines of a file."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from random import Random

Lines = Iterator[Sequence[object]]


def trees(draw: Random, nodes: int) -> Lines:
    """Ten dense clusters in a ring, with few edges between them: no single cut decides."""
    clusters, size = 10, nodes // 10
    edges = [(node, (node + 1) % nodes) for node in range(nodes)]
    for node in range(nodes):
        first = node - node % size
        edges += [(node, first + (node + draw.randrange(1, size)) % size) for _ in range(3)]
    for _ in range(2 * clusters):
        one, other = draw.sample(range(nodes), 2)
        edges.append((one, other))
    yield nodes, len(edges)
    for one, other in edges:
        yield one + 1, other + 1, draw.randint(1, 10)


def cutting_stock(draw: Random, items: int) -> Lines:
    """Items of a tenth to a half of the roll, so that good patterns are scarce."""
    roll = 10000
    yield items, roll
    for width in draw.sample(range(roll // 10, roll // 2), items):
        yield width, draw.randint(1, 100)


def held_karp(draw: Random, cities: int) -> Lines:
    """Cities spread evenly over a square."""
    yield from (["TYPE: TSP"], ["DIMENSION:", cities], ["EDGE_WEIGHT_TYPE: EUC_2D"])
    yield ["NODE_COORD_SECTION"]
    for city in range(cities):
        yield city + 1, draw.randrange(10000), draw.randrange(10000)
    yield ["EOF"]


def assignment(draw: Random, jobs: int) -> Lines:
    """Like OR-Library's type D: the cheap jobs are the large ones."""
    agents = max(5, jobs // 15)
    sizes = [[draw.randint(1, 100) for _ in range(jobs)] for _ in range(agents)]
    yield agents, jobs
    for row in sizes:
        yield [111 - size + draw.randint(-10, 10) for size in row]
    yield from sizes
    yield [int(0.8 * sum(row) / agents) for row in sizes]


def matroid_intersection(draw: Random, arcs: int) -> Lines:
    """The best branching of a random digraph: a forest with at most one arc into each node."""
    nodes = arcs // 5
    ends = [draw.sample(range(1, nodes + 1), 2) for _ in range(arcs // 2)]
    ends += [pair[::-1] for pair in ends]
    profits = [draw.randint(1, 100) for _ in range(arcs // 2)]
    yield [len(ends)]
    # An arc is worth about as much as its reverse, so the best arcs into the nodes form cycles.
    yield [profit + draw.randint(0, 20) for profit in profits + profits]
    yield "graphic", nodes
    yield from ends
    yield "partition", nodes
    yield [1] * nodes
    yield [head for _, head in ends]


def submodular(draw: Random, elements: int) -> Lines:
    """Segmenting a noisy square image of a disc, with a concave charge on the area."""
    side = math.isqrt(elements)
    cells = list(itertools.product(range(side), repeat=2))
    edges = [(i, i + 1) for i, (_, y) in enumerate(cells) if y + 1 < side]
    edges += [(i, i + side) for i, (x, _) in enumerate(cells) if x + 1 < side]
    inside = [math.hypot(x - side / 2, y - side / 2) < side / 3 for x, y in cells]
    yield len(cells), len(edges)
    yield [draw.randint(-30, 30) + (-10 if lit else 10) for lit in inside]
    for one, other in edges:
        yield one + 1, other + 1, draw.randint(1, 15)
    yield ["count", *(round(5 - 10 * k / len(cells), 3) for k in range(len(cells)))]


def submodular_flow(draw: Random, nodes: int) -> Lines:
    """A ring with chords, on which a tenth of the nodes may each shift a unit of supply."""
    supplies = [draw.randint(1, 9) for _ in range(nodes // 2)]
    ring = [(node + 1, (node + 1) % nodes + 1, 0, 5 * nodes, 30) for node in range(nodes)]
    yield nodes, 5 * nodes
    yield supplies + [-supply for supply in supplies]
    yield [min(k, nodes - k, nodes // 10) for k in range(1, nodes)]
    yield from ring
    for _ in range(4 * nodes):
        yield *draw.sample(range(1, nodes + 1), 2), 0, draw.randint(1, 9), draw.randint(1, 50)


def lot_sizing(draw: Random, products: int) -> Lines:
    """Seasonal demand, and the least constant capacity that could keep up with lot-for-lot."""
    periods = 24 if products < 100 else 52
    season = [1 - 0.5 * math.cos(4 * math.pi * t / periods) for t in range(periods)]
    times = [draw.randint(10, 50) for _ in range(products)]
    demands = [[int(draw.randint(0, 180) * level) for level in season] for _ in times]
    totals = itertools.accumulate(sum(times) + sum(column) for column in zip(*demands, strict=True))
    yield products, periods
    yield [math.ceil(max(total / (t + 1) for t, total in enumerate(totals)))] * periods
    for time, row in zip(times, demands, strict=True):
        yield draw.randint(200, 2000), time, draw.randint(1, 5), *row


def routing(draw: Random, customers: int) -> Lines:
    """A central depot, about eight customers a route, and a vehicle to spare."""
    capacity = 45
    demands = [draw.randint(1, 10) for _ in range(customers)]
    yield customers, math.ceil(sum(demands) / capacity) + 1, capacity
    yield 500, 500
    for demand in demands:
        yield draw.randrange(1000), draw.randrange(1000), demand


def unit_commitment(draw: Random, units: int) -> Lines:
    """Units of 10 to 1,000 MW. The large ones are cheap to run, dear to start, slow and dirty."""
    hours = 24 if units < 50 else 168
    sizes = [round(10 ** draw.uniform(1, 3)) for _ in range(units)]
    rates = [round(draw.uniform(0.2, 0.4) * math.log10(size), 3) for size in sizes]
    days = [math.cos(2 * math.pi * t / 24) for t in range(hours)]
    shares = [0.62 - 0.18 * day + draw.uniform(-0.03, 0.03) for day in days]
    # The cap is met if every unit runs at the same share of its size.
    emission = sum(size * rate for size, rate in zip(sizes, rates, strict=True))
    yield units, hours, math.ceil(sum(shares) * emission) + hours
    for share in shares:
        yield round(share * sum(sizes), 3), round(1.15 * share * sum(sizes), 3)
    for size, rate in zip(sizes, rates, strict=True):
        costs = [size**1.7, 4 * size, 1000 / size**0.7]
        times = [draw.randint(1, 1 + math.isqrt(size) // 3) for _ in range(2)]
        yield (
            0.35 * size,
            size,
            *(round(c * draw.uniform(0.7, 1.3), 2) for c in costs),
            rate,
            *times,
        )


# For each plugin, its generator and the two sizes to give it.
PROBLEMS: dict[str, tuple[Callable[[Random, int], Lines], tuple[int, int]]] = {
    "trees": (trees, (100, 1000)),
    "cutting-stock": (cutting_stock, (30, 200)),
    "held-karp": (held_karp, (100, 500)),
    "assignment": (assignment, (40, 200)),
    "matroid-intersection": (matroid_intersection, (200, 2000)),
    "submodular": (submodular, (100, 1600)),
    "submodular-flow": (submodular_flow, (50, 500)),
    "lot-sizing": (lot_sizing, (20, 500)),
    "routing": (routing, (30, 150)),
    "unit-commitment": (unit_commitment, (20, 80)),
}
