"""Small random networks, and their best trees by trying them all under the rules of the manual."""

import json
import math
from itertools import combinations, permutations

import networkx as nx
import pytest


def random_network(r, count=8, edge_count=12):
    graph = nx.MultiDiGraph()
    for node in range(count):
        graph.add_node(
            f"n{node}",
            price=r.randint(0, 3),
            p=r.choice([0, 1e-12, 0.05, 0.9]),
            signal=r.randint(-4, 4) / 2,
            type=r.choice(["TF", "kinase", "other"]),
        )
    for _ in range(edge_count):
        graph.add_edge(*r.choices(list(graph), k=2), cost=r.randint(0, 3), score=r.choice([0.4, 0.7, 1]))
    return graph


def costs_by_the_manual(graph, options):
    """Each edge as (source, target, cost), and each node's cost, which is negative for a score."""
    edges = [
        (
            u,
            v,
            -math.log(cells["score"])
            if "confidence" in options
            else cells["cost"] * ("edge_cost" in options),
        )
        for u, v, cells in graph.edges(data=True)
    ]
    nodes = {}
    for node, cells in graph.nodes(data=True):
        cost = 0 if {"edge_cost", "confidence"} & set(options) else 1
        cost = cells["price"] if "node_cost" in options else cost
        cost = -math.log1p(-cells["p"]) if "node_pvalue" in options else cost
        cost = next((-cells[options[option]] for option in ("score", "prize") if option in options), cost)
        neighbours = set(nx.all_neighbors(graph, node)) - {node}
        nodes[node] = cost + options.get("hub_penalty", 0) * math.log(max(1, len(neighbours)))
    return edges, nodes


class Trees:
    """The trees of a network, with their costs."""

    def __init__(self, graph, options):
        self._edges, self._node_cost = costs_by_the_manual(graph, options)
        self._sign = -1 if {"score", "prize"} & set(options) else 1
        self._simple = nx.empty_graph(graph)
        self._simple.add_weighted_edges_from(
            sorted((e for e in self._edges if e[0] != e[1]), key=lambda e: -e[2])
        )

    def best(self, sizes, allows=lambda nodes: True):
        """The best objective of a tree whose set of nodes is allowed, or None."""
        parts = (
            self._simple.subgraph(nodes)
            for size in sizes
            for nodes in combinations(self._simple, size)
            if allows(set(nodes))
        )
        return self._best_of(
            (part, nx.minimum_spanning_tree(part).edges) for part in parts if nx.is_connected(part)
        )

    def best_of_shape(self, shape, root):
        """The shape's node 0 lies on the root, if there is one."""
        images = (
            (image, [(image[u], image[v]) for u, v in shape.edges])
            for image in permutations(self._simple, len(shape))
            if root in (None, image[0])
        )
        return self._best_of(tree for tree in images if all(self._simple.has_edge(*edge) for edge in tree[1]))

    def check(self, tree, best):
        """The answer is a tree that adds up to its objective, and claims nothing false."""
        assert nx.is_tree(tree.to_networkx())
        assert json.loads(json.dumps(tree.to_dict(), allow_nan=False))["bound"] == tree.bound
        assert tree.edges == [self._edges[edge][:2] for edge in tree._edge_indices]
        spent = sum(self._edges[edge][2] for edge in tree._edge_indices) + sum(
            map(self._node_cost.get, tree.nodes)
        )
        assert tree.objective == pytest.approx(self._sign * spent, abs=1e-9)
        assert self._sign * (tree.bound - best) <= 1e-9
        assert tree.status == "feasible" or (tree.objective, tree.gap) == (pytest.approx(best, abs=1e-9), 0)

    def _best_of(self, trees):
        costs = [
            sum(map(self._node_cost.get, nodes)) + sum(self._simple.edges[edge]["weight"] for edge in edges)
            for nodes, edges in trees
        ]
        return self._sign * min(costs) if costs else None


def scored_path(*scores, column="s"):
    """The path A - B - C and so on."""
    graph = nx.path_graph("ABCDEFGHIJKLMNOP"[: len(scores)])
    nx.set_node_attributes(graph, dict(zip(graph, scores, strict=True)), column)
    return graph


def answers_to_shuffles(r, graph, folder, solve, names):
    """The JSON of `solve(network, names, node_table)` for several orders of the rows and the names."""
    edges = [f"{u}\t{v}\t{cells['cost']}\t{cells['score']}\n" for u, v, cells in graph.edges(data=True)]
    nodes = ["\t".join([node, *map(str, cells.values())]) + "\n" for node, cells in graph.nodes(data=True)]
    answers = []
    for _ in range(4):
        for items in (edges, nodes, names):
            r.shuffle(items)
        (folder / "edges.tsv").write_text("source\ttarget\tcost\tscore\n" + "".join(edges))
        (folder / "nodes.tsv").write_text("name\tprice\tp\tsignal\ttype\n" + "".join(nodes))
        answers.append(
            {**solve(folder / "edges.tsv", names, folder / "nodes.tsv").to_dict(), "seconds": None}
        )
    return answers
