"""Small random questions of every kind, each with all its answers by brute force."""

import itertools
import math
import random
from typing import NamedTuple

import networkx as nx
import numpy as np

from cytomine.solvers.alternatives.ktree import trees_of
from cytomine.solvers.alternatives.module import Modules
from cytomine.solvers.alternatives.steiner import Arborescences, SteinerTrees
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import report_nothing
from cytomine.solvers.ktree.question import Method, Question
from cytomine.solvers.ktree.solve import solve as solve_ktree
from cytomine.solvers.module.solve import solve as solve_modules
from cytomine.solvers.steiner.directed.solve import solve_directed
from cytomine.solvers.steiner.solve import solve as solve_steiner
from tests.solvers import naive
from tests.solvers.instances import COSTS
from tests.solvers.ktrees import any_question, graph_of, qualifies
from tests.solvers.shaped import any_shaped_question, shaped_optimum


class Enumerated(NamedTuple):
    space: object
    best: object
    costs: dict
    """The least cost of an answer on exactly these nodes, for each set of nodes that is one."""


def spanned(graph, is_answer, parts=1):
    rows = sorted(zip(*(column.tolist() for column in graph[:3]), strict=True), key=lambda row: row[2])
    costs = {}
    for nodes in filter(is_answer, naive.subsets(range(graph.node_count))):
        count, taken = naive._forest(nodes, rows, nodes)
        if count == parts:
            costs[frozenset(nodes)] = math.fsum([*taken, *graph.node_cost[list(nodes)].tolist()])
    return costs


def _any_graph(r, model, pairs_of, most_nodes):
    count, (edge, node) = r.randint(2, most_nodes), (COSTS[kind] for kind in model)
    density = r.uniform(2, 4.5) / most_nodes
    edges = [(u, v, edge(r)) for u, v in pairs_of(range(count), 2) if r.random() < density]
    return graph_of(edges, [node(r) for _ in range(count)])


def steiner(seed, model):
    r = random.Random(seed)
    graph = _any_graph(r, model, itertools.combinations, 11)
    terminals = set(r.sample(range(graph.node_count), r.randint(2, min(graph.node_count, 4))))
    is_terminal = np.isin(range(graph.node_count), list(terminals))
    best = solve_steiner(graph, is_terminal, Budget())
    costs = spanned(graph, terminals.issubset, parts=len(best.nodes) - len(best.edges))
    return Enumerated(SteinerTrees(graph, is_terminal), best, costs)


def directed(seed, model):
    r = random.Random(seed)
    graph = _any_graph(r, model, itertools.permutations, 8)
    arcs = list(zip(*(column.tolist() for column in graph[:3]), strict=True))
    drawn = nx.DiGraph(arc[:2] for arc in arcs)
    drawn.add_node(0)
    if not (reached := sorted(nx.descendants(drawn, 0))):
        return None
    terminals = {0, *r.sample(reached, r.randint(1, min(len(reached), 3)))}
    is_terminal = np.isin(range(graph.node_count), list(terminals))
    # The node that joins a set last can be a leaf, which hangs on its cheapest arc from the others.
    costs = {frozenset([0]): graph.node_cost[0]}
    for nodes in map(frozenset, naive.subsets(range(graph.node_count))):
        ways = [
            costs[nodes - {head}] + cost + graph.node_cost[head]
            for tail, head, cost in arcs
            if head and {tail, head} <= nodes and nodes - {head} in costs
        ]
        if ways:
            costs[nodes] = min(ways)
    best = solve_directed(*graph, is_terminal, 0, Budget())
    costs = {nodes: cost for nodes, cost in costs.items() if terminals <= nodes}
    return Enumerated(Arborescences(graph, is_terminal, 0), best, costs)


def module(seed, model):
    """Every other one is the second module, if there is one."""
    graph, _, roots, _, _ = any_question(seed, model, quotas=0, allows_fewer=True, most_nodes=10)
    if not spanned(graph, set(roots.tolist()).issubset):
        return None
    *earlier, best = solve_modules(graph, roots, 1 + seed % 2, Budget(), lambda rank: report_nothing)
    taken, roots = (earlier[0].nodes.tolist(), roots[:0]) if earlier else ([], roots)
    costs = spanned(graph, lambda nodes: nodes.issuperset(roots.tolist()) and nodes.isdisjoint(taken))
    return Enumerated(Modules(graph, roots, best, np.isin(range(graph.node_count), taken)), best, costs)


def ktree(seed, model):
    question = any_question(seed, model, most_nodes=10)
    question = question._replace(k=max(len(question.roots), min(question.k, 2 + seed % 5)))
    return _sized(question, Method(), spanned(question.graph, lambda nodes: qualifies(question, nodes)))


def shaped(seed, model):
    question, shape = any_shaped_question(seed, model)
    graph, costs = question.graph, {}
    for nodes in spanned(graph, lambda nodes: qualifies(question, nodes)):
        members = np.array(sorted(nodes), np.int32)
        inner = np.flatnonzero(np.isin(graph.u, members) & np.isin(graph.v, members))
        within = Question(graph.restricted(members, inner), question.k, members.searchsorted(question.roots))
        if (cost := shaped_optimum(within, shape)) is not None:
            costs[nodes] = cost
    return _sized(question, Method(shape=shape), costs)


def _sized(question, method, costs):
    if not costs:
        return None
    best = solve_ktree(question, method, Budget())
    return Enumerated(trees_of(question, method, best), best, costs)


KINDS = (steiner, directed, module, ktree, shaped)
