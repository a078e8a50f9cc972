"""How each tool is given a problem. What it needs in memory is built before the clock starts."""

import logging
import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from comparison.cases import Case, Problem, load_problem
from comparison.measuring import Run, peak_megabytes

_SLOW_SECONDS = 10
"""A run this long is not repeated."""


class Found(NamedTuple):
    nodes: set[str]
    edges: list[tuple[str, str]]
    gap: float = math.nan
    """As far as the tool itself proves."""


Search = Callable[[], Found]


def runs(tool: str, case: Case, problem_file: Path, cap: float, repeats: int) -> Iterator[Run | None]:
    """Each answer is the value of the tree, worked out here, and the tool's own gap."""
    logging.disable()
    problem = load_problem(problem_file)
    search = TOOLS[tool](case, problem, cap)
    yield None
    for _ in range(repeats):
        started = time.perf_counter()
        found = search()
        seconds = time.perf_counter() - started
        yield Run(seconds, peak_megabytes(), (problem.value(found.nodes, found.edges), found.gap))
        if seconds > _SLOW_SECONDS:
            return


def can_solve(tool: str, case: Case) -> bool:
    """pcst-fast2 has no negative scores, and NetworkX no scores at all."""
    return case.analysis == "steiner" or (
        tool != "NetworkX" and (tool != "pcst-fast2" or "prize" in case.options)
    )


def _cytomine(case: Case, problem: Problem, cap: float) -> Search:
    """On the network as it was read, with numbers still as text."""
    import cytomine

    return _asking(cytomine.read_network(case.network), case, case.options, cap)


def _cytomine_on_networkx(case: Case, problem: Problem, cap: float) -> Search:
    import networkx as nx

    options, graph = case.options, nx.Graph()
    graph.add_nodes_from(problem.node_cost)
    if options.pop("confidence", None) or "edge_cost" in options:
        options["edge_cost"] = "weight"
        graph.add_weighted_edges_from((*edge, cost) for edge, cost in problem.edge_cost.items())
    else:
        graph.add_edges_from(problem.edge_cost)
    return _asking(graph, case, options, cap)


def _asking(network: Any, case: Case, options: dict[str, Any], cap: float) -> Search:
    import cytomine

    solve = cytomine.steiner_tree if case.analysis == "steiner" else cytomine.active_module

    def search() -> Found:
        tree = solve(network, time_limit=cap, **options)
        edges = [(str(a), str(b)) for a, b in tree.edges]
        return Found(set(map(str, tree.nodes)), edges, math.nan if tree.gap is None else tree.gap)

    search()  # Loads the kernels. Nothing of the network is kept from one call to the next.
    return search


def _weighted(problem: Problem) -> Any:
    """The peers know edge costs alone, so in a Steiner problem each edge pays for half of both its ends."""
    import networkx as nx

    graph, share = nx.Graph(), 0.5 if problem.terminals else 0.0
    graph.add_nodes_from(problem.node_cost)
    graph.add_weighted_edges_from(
        (a, b, cost + share * (problem.node_cost[a] + problem.node_cost[b]))
        for (a, b), cost in problem.edge_cost.items()
    )
    return graph


def _by_component(problem: Problem, prepare: Callable[[Any, list[str]], Search]) -> Search:
    """The peers need connected terminals."""
    import networkx as nx

    graph, searches = _weighted(problem), []
    for nodes in sorted(nx.connected_components(graph), key=len):
        terminals = [node for node in problem.terminals if node in nodes]
        is_last = len(nodes) == len(graph)
        if len(terminals) > 1:
            searches.append(prepare(graph if is_last else graph.subgraph(nodes).copy(), terminals))
        if not is_last:
            graph.remove_nodes_from(nodes)

    def search() -> Found:
        parts = [one() for one in searches]
        edges = [edge for part in parts for edge in part.edges]
        nodes = {*problem.terminals, *(end for edge in edges for end in edge)}
        return Found(nodes, edges, max(part.gap for part in parts))

    return search


def _networkx(case: Case, problem: Problem, cap: float) -> Search:
    from networkx.algorithms.approximation import steiner_tree

    def search(graph: Any, terminals: list[str]) -> Found:
        return Found(set(), list(steiner_tree(graph, terminals, method="mehlhorn").edges))

    return _by_component(problem, lambda graph, terminals: partial(search, graph, terminals))


def _pcst_fast(case: Case, problem: Problem, cap: float) -> Search:
    import numpy as np
    from pcst_fast import pcst_fast

    def prepare(graph: Any, terminals: list[str]) -> Search:
        names, edges = list(graph), list(graph.edges)
        number = {name: node for node, name in enumerate(names)}
        ends = np.array([(number[a], number[b]) for a, b in edges], np.int64)
        costs = np.array([cost for *_, cost in graph.edges(data="weight")])
        prizes = np.array([max(0.0, -problem.node_cost[name]) for name in names])
        prizes[[number[name] for name in terminals]] = costs.sum()  # No terminal is then left out.

        def search() -> Found:
            nodes, chosen = pcst_fast(ends, prizes, costs, -1, 1, "strong", 0)
            return Found({names[node] for node in nodes}, [edges[edge] for edge in chosen])

        return search

    return _by_component(problem, prepare) if problem.terminals else prepare(_weighted(problem), [])


def _steinerpy(case: Case, problem: Problem, cap: float) -> Search:
    """With its accelerators on, and half the cap as its own limit, which leaves out its set-up."""
    import steinerpy

    def connect(graph: Any, terminals: list[str]) -> Found:
        if "hub_penalty" in case.options:
            costs = {node: problem.node_cost[node] for node in graph}
            posed = steinerpy.NodeWeightedSteinerProblem(graph, [terminals], costs, weight="free")
            solution = posed.get_solution(time_limit=cap / 2)
        else:
            posed = steinerpy.SteinerProblem(graph, [terminals], da_reduce=True)
            solution = posed.get_solution(time_limit=cap / 2, dual_ascent=True)
        return Found(set(), list(solution.original_selected_edges), solution.gap)

    def prepare(graph: Any, terminals: list[str]) -> Search:
        for *_, attributes in graph.edges(data=True) if "hub_penalty" in case.options else ():
            attributes["free"] = 0.0
        return partial(connect, graph, terminals)

    if problem.terminals:
        return _by_component(problem, prepare)
    graph, scores = _weighted(problem), {name: -cost for name, cost in problem.node_cost.items()}

    def collect() -> Found:
        if "prize" in case.options:
            prized = [name for name, prize in scores.items() if prize > 0]
            posed = steinerpy.PrizeCollectingProblem(graph, [prized], scores, penalty_cost=0, pc_reduce=True)
        else:
            posed = steinerpy.MaxWeightConnectedSubgraph(graph, scores, pc_reduce=True)
        solution = posed.get_solution(time_limit=cap / 2, pc_transform=True)
        return Found(set(solution.selected_nodes), list(solution.selected_edges), solution.gap)

    return collect


TOOLS: dict[str, Callable[[Case, Problem, float], Search]] = {
    "cytomine": _cytomine,
    "cytomine from networkx": _cytomine_on_networkx,
    "NetworkX": _networkx,
    "pcst-fast2": _pcst_fast,
    "steinerpy": _steinerpy,
}
