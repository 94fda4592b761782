"""The shipped plugins on arrays and graphs. Each takes the options of solve()."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import numpy.typing as npt

from ._arrays import fill, to_reals, to_sparse
from ._library import InputError, Session
from ._result import Result
from ._solve import run_plugin

Vector = npt.ArrayLike


def solve_arrays(plugin: str, layout: str, options: dict[str, Any], **members: Any) -> Result:
    def create(session: Session, loaded: Any, own: Any) -> Any:
        held = fill(f"mwu_{layout}_problem", members)
        arguments = loaded, f"mwu.input.{layout}/1".encode(), held[0], own
        return session.make("mwu_instance", "instance_create", "instance_close", *arguments)

    return run_plugin(plugin, create, options)


def solve_lp(plugin: str, matrix: Any, maximise: bool, options: Any, **vectors: Vector) -> Result:
    own = to_sparse("the matrix", matrix, "csc")
    rows, columns = own.shape
    members = {
        name: to_reals(name, values, rows if name.startswith("row") else columns)
        for name, values in vectors.items()
    }
    values = None if (own.data == 1).all() else own.data
    entries = {"starts": own.indptr, "indices": own.indices, "values": values}
    return solve_arrays(
        plugin, "lp", options, rows=rows, columns=columns, maximise=maximise, **entries, **members
    )


def cover(
    matrix: Any, costs: Vector = 1, demands: Vector = 1, upper: Vector = np.inf, **options: Any
) -> Result:
    """min costs @ x with matrix @ x >= demands and 0 <= x <= upper. Gives x and y."""
    return solve_lp("cover", matrix, False, options, costs=costs, row_lower=demands, upper=upper)


def pack(
    matrix: Any, profits: Vector = 1, limits: Vector = 1, upper: Vector = np.inf, **options: Any
) -> Result:
    """max profits @ x with matrix @ x <= limits and 0 <= x <= upper. Gives x and y."""
    return solve_lp("pack", matrix, True, options, costs=profits, row_upper=limits, upper=upper)


def lp(
    matrix: Any,
    costs: Vector,
    row_lower: Vector = -np.inf,
    row_upper: Vector = np.inf,
    lower: Vector = 0,
    upper: Vector = np.inf,
    maximise: bool = False,
    **options: Any,
) -> Result:
    """min costs @ x with row_lower <= matrix @ x <= row_upper and lower <= x <= upper."""
    sides = {"row_lower": row_lower, "row_upper": row_upper, "lower": lower, "upper": upper}
    return solve_lp("lp", matrix, maximise, options, costs=costs, **sides)


def is_graph(thing: Any) -> bool:
    return hasattr(thing, "edges") and hasattr(thing, "is_directed")


def list_ends(graph: Any) -> tuple[dict[Any, int], dict[str, Any]]:
    places = {node: k for k, node in enumerate(graph)}
    ends = np.array([[places[u], places[v]] for u, v in graph.edges()], np.int32).reshape(-1, 2)
    return places, {"tails": ends[:, 0], "heads": ends[:, 1]}


def list_values(graph: Any, name: str, default: float) -> Any:
    return to_reals(name, [value for _, _, value in graph.edges(data=name, default=default)])


def to_square(name: str, matrix: Any) -> Any:
    own = to_sparse(name, matrix, "coo")
    if own.shape[0] != own.shape[1]:
        raise InputError(f"{name} must be square, but has the shape {own.shape}")
    return own


def maxcut(graph: Any, weight: str = "weight", **options: Any) -> Result:
    """The MaxCut SDP of a NetworkX graph or adjacency matrix. Gives cut, sides, vectors and y."""
    if is_graph(graph):
        nodes, ends = list(graph), list_ends(graph)[1]
        weights = list_values(graph, weight, 1)
    else:
        own = to_square("the adjacency matrix", graph)
        nodes, ends, weights = (
            list(range(own.shape[0])),
            {"tails": own.row, "heads": own.col},
            own.data,
        )
    sizes = {"vertices": len(nodes), "edges": len(weights)}
    result = solve_arrays("maxcut", "maxcut", options, weights=weights, **sizes, **ends)
    result.sides = None
    if result.cut is not None:
        result.sides = tuple({nodes[k] for k in np.flatnonzero(result.cut == s)} for s in (1, -1))
    return result


def flow(
    network: Any, demands: Any, costs: Any = "weight", capacity: str = "capacity", **options: Any
) -> Result:
    """Multicommodity flow. Gives paths, loads and lengths.

    `network` is a NetworkX graph, in which a link without a capacity has no limit, or a matrix of
    capacities. `costs` names an attribute, or is a matrix likewise. `demands` is a matrix, or maps
    (source, target) to an amount. Links count as in network.edges, or by the matrix's rows.
    """
    if is_graph(network):
        places, links = list_ends(network)
        links |= {"capacities": list_values(network, capacity, np.inf)}
        links |= {"costs": list_values(network, costs, 0), "undirected": not network.is_directed()}
    else:
        own = to_square("the matrix of capacities", network)
        places = {k: k for k in range(own.shape[0])}
        links = {"tails": own.row, "heads": own.col, "capacities": own.data}
        if not isinstance(costs, str):
            prices = to_sparse("costs", costs, "csr")
            if prices.shape != own.shape:
                raise InputError(f"costs must have the shape {own.shape}, not {prices.shape}")
            links["costs"] = np.ravel(prices[own.row, own.col])
    if options.get("objective") == "mincost" and not np.any(links.get("costs")):
        raise InputError("objective='mincost' needs costs, but no link has one")
    if isinstance(demands, Mapping) and not hasattr(demands, "tocoo"):
        if unknown := [node for pair in demands for node in pair if node not in places]:
            raise InputError(f"a demand names {unknown[0]!r}, which is no node")
        sources, targets = ([places[pair[k]] for pair in demands] for k in (0, 1))
        amounts = to_reals("demands", list(demands.values()))
    else:
        pairs = to_square("demands", demands)
        sources, targets, amounts = pairs.row, pairs.col, pairs.data
    sizes = {"nodes": len(places), "links": len(links["tails"]), "demands": len(amounts)}
    return solve_arrays(
        "flow", "flow", options, sources=sources, targets=targets, amounts=amounts, **sizes, **links
    )


def game(payoffs: Any, **options: Any) -> Result:
    """The value of a zero-sum game to its row player. Gives row_strategy and column_strategy."""
    own = to_sparse("payoffs", payoffs, "csr").toarray()
    rows, columns = own.shape
    return solve_arrays("game", "game", options, rows=rows, columns=columns, payoffs=own.ravel())


def bmatch(happiness: Any, capacities: Vector = 1, **options: Any) -> Result:
    """Students, the rows, to schools, the columns. Gives assignment and prices.

    For a bipartite NetworkX graph, pass its networkx.bipartite.biadjacency_matrix().
    """
    own = to_sparse("happiness", happiness, "csr")
    students, schools = own.shape
    choices = {"starts": own.indptr, "choices": own.indices, "happiness": own.data}
    choices["capacities"] = to_reals("capacities", capacities, schools)
    return solve_arrays("bmatch", "bmatch", options, students=students, schools=schools, **choices)
