"""He and Singh's approximation of the cheapest tree of exactly k nodes, and their shortest-path baseline.

H. He and A. K. Singh, "Efficient Algorithms for Mining Significant Substructures in Graphs with Quality
Guarantees", ICDM 2007. The steps are those of its section 3.2. Their root is here a core (see `cores`).
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.compiler import kernel
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.ktree.balls import Ball, Explorer
from cytomine.solvers.ktree.bounds import entry_costs, least_sum
from cytomine.solvers.ktree.clusters import Hierarchy, select, single_linkage
from cytomine.solvers.ktree.cores import Cores, unmet
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.ktree.subtrees import best_within


def he_singh(question: Question, budget: Budget, *, at_least: bool = False) -> Subtree | None:
    """A tree that is never worse than that of `shortest_paths`, or the best so far when the budget ends.

    With edge costs alone, at most one root and no quotas, it costs O(√k) times the optimum at most.
    `at_least` lets the selected clusters hold more than k nodes.
    """
    search = _Search(question, budget)
    with suppress(OutOfTime):
        for start in sorted(search.baselines(), key=lambda start: start.paid + start.upper):
            budget.check()
            search.approximate(start, at_least)
    return search.best


def shortest_paths(question: Question, budget: Budget) -> Subtree | None:
    """The k nodes nearest to the root, on their shortest paths. Without a root, the best of all roots.

    With at most one root and no quotas, it costs k - 1 times the optimum at most.
    """
    search = _Search(question, budget)
    with suppress(OutOfTime):
        search.baselines()
    return search.best


@cache
def warm_up() -> None:
    """Call every kernel once."""
    ends = np.array([[0, 0, 1], [1, 2, 2]], np.int32)
    he_singh(Question(Graph(ends[0], ends[1], np.array([2.0, 2, 1]), np.zeros(3)), 3, ends[0, :1]), Budget())


class _Start(NamedTuple):
    core: Subtree
    paid: float
    """The cost of the core."""
    lower: float
    upper: float
    """The paper's L_low and L_up: bounds on what the rest of the best tree around this core costs."""


class _Search:
    def __init__(self, question: Question, budget: Budget) -> None:
        self.question, self.budget, self.explorer = question, budget, Explorer(question.graph)
        self.best: Subtree | None = None
        self.cost = math.inf
        self.entry_cost = entry_costs(question.graph)

    def baselines(self) -> list[_Start]:
        """Step 1, for each core that may lead to a better tree."""
        question, graph, starts = self.question, self.question.graph, []
        if not 1 <= question.k <= graph.node_count:
            return []
        cores, floor = Cores(question, self.explorer, self.budget), least_sum(self.entry_cost, question.k - 1)
        for root in cores.starts(np.argsort(self.entry_cost, kind="stable").astype(np.int32)).tolist():
            if graph.node_cost[root] + floor < self.cost:
                starts += [start for core in cores.at(root) if (start := self._baseline(core))]
                if self.best or question.quotas:
                    self.budget.check()
        return starts

    def approximate(self, start: _Start, at_least: bool) -> None:
        """Steps 2 to 7."""
        core, question = start.core, self.question
        needed, radius = question.k - len(core.nodes), start.upper
        if not len(question.roots):
            # A better tree than the best lies within this distance of each of its nodes.
            radius = min(radius, self.cost - start.paid)
        if not needed or not 0 < start.lower <= radius:
            return
        ball = self.explorer.nearest(core.nodes, question.graph.node_count, radius)
        rest = self.entry_cost[ball.nodes[len(core.nodes) :]]
        if start.paid + max(start.lower, least_sum(rest, needed)) >= self.cost:
            return
        region = _contracted(self.explorer, ball, len(core.nodes))
        for links in _spanning_trees(region, start.lower):
            self.budget.check()
            nodes, edges = _connected_clusters(region, links, needed, self.budget, at_least)
            tree = Subtree(np.union1d(core.nodes, nodes), np.union1d(core.edges, edges))
            self._offer(best_within(question, tree, self.budget))

    def _baseline(self, core: Subtree) -> _Start | None:
        question, paid = self.question, self.question.graph.cost_of(core)
        ball = self.explorer.nearest(core.nodes, question.k, self.cost - paid)
        if len(ball.nodes) < question.k:
            return None
        tree = ball.around(core)
        if not unmet(question.quotas, tree.nodes):
            self._offer(tree)
        rest = Subtree(ball.nodes[len(core.nodes) :], ball.edge[len(core.nodes) :])
        lower = float(ball.distance[-1])
        return _Start(core, paid, lower, max(lower, question.graph.cost_of(rest)))

    def _offer(self, tree: Subtree | None) -> None:
        if tree and (cost := self.question.graph.cost_of(tree)) < self.cost:
            self.best, self.cost = tree, cost


class _Region(NamedTuple):
    """A ball as a graph whose nodes are numbered by rank. The core is its node 0, and costs nothing."""

    ball: Ball
    graph: Graph
    """Each edge's `v` is its later end, and these rise. It may have loops and parallel edges at node 0."""
    edges: Ints
    """Their numbers in the whole graph."""
    approach: Floats
    """The distance of each node, without its own cost."""


def _contracted(explorer: Explorer, whole: Ball, core_size: int) -> _Region:
    graph, shift = explorer.graph, core_size - 1
    edges, u, v = explorer.induced(whole.nodes)
    u, v, parent = (np.maximum(ranks - shift, 0) for ranks in (u, v, whole.parent[shift:]))
    ball = Ball(whole.nodes[shift:], whole.distance[shift:], parent, whole.edge[shift:])
    node_cost = np.append(0.0, graph.node_cost[ball.nodes[1:]])
    approach = np.append(0.0, ball.distance[parent[1:]] + graph.edge_cost[ball.edge[1:]])
    return _Region(ball, Graph(u, v, graph.edge_cost[edges], node_cost), edges, approach)


def _spanning_trees(region: _Region, radius: float) -> Iterator[Ints]:
    """Steps 2 and 3: Kruskal's edges within the radius, which doubles until it spans the region."""
    graph, links, count, seen = region.graph, np.empty(0, np.int32), 0, 0
    # On a path each edge pays for half of both its ends.
    length = graph.edge_cost + (graph.node_cost[graph.u] + graph.node_cost[graph.v]) / 2
    while count < graph.node_count:
        within = int(np.searchsorted(region.ball.distance, radius, "right"))
        if within > count:
            # An edge that closed a cycle within a smaller radius still does.
            stop = int(np.searchsorted(graph.v, np.int32(within)))
            edges = np.append(links, np.arange(seen, stop, dtype=np.int32))
            links = edges[spanning_forest(within, graph.u[edges], graph.v[edges], length[edges])]
            count, seen = within, stop
            yield links
        radius *= 2


def _connected_clusters(
    region: _Region, links: Ints, needed: int, budget: Budget, at_least: bool
) -> tuple[Ints, Ints]:
    """Steps 4 to 6: the best clusters and their paths to the core, numbered as in the whole graph."""
    ball, graph, count = region.ball, region.graph, len(links) + 1
    hierarchy = single_linkage(
        graph.u[links], graph.v[links], graph.edge_cost[links], graph.node_cost[:count]
    )
    cost = hierarchy.weight + region.approach[hierarchy.first]
    chosen = select(hierarchy, cost, np.arange(count) > 0, needed, budget, at_least=at_least)
    is_taken, climbs = mask_of(chosen, len(cost)), np.zeros(count, np.bool_)
    _connect(hierarchy, chosen, ball.parent, is_taken, climbs)
    edges = np.append(region.edges[links[is_taken[count:]]], ball.edge[indices(climbs)])
    return ball.nodes[indices(is_taken[:count])], edges


@kernel
def _connect(hierarchy: Hierarchy, chosen: Ints, parent: Ints, is_taken: Mask, climbs: Mask) -> None:
    """Take all that lies in the chosen clusters, and mark the nodes whose parent edge joins them up."""
    for cluster in range(len(is_taken) - 1, len(climbs) - 1, -1):
        if is_taken[cluster]:
            is_taken[hierarchy.left[cluster]] = is_taken[hierarchy.right[cluster]] = True
    for cluster in chosen:
        # No cycle closes: ranks fall along a path, and on to the first node of a cluster that it meets.
        node = hierarchy.first[cluster]
        while node:
            climbs[node], node = True, parent[node]
            if is_taken[node]:
                break
            is_taken[node] = True
