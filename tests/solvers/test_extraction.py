"""Maximal common subgraphs, against their definition."""

import random
from itertools import combinations, permutations, product

import networkx as nx
import pytest

from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.patterns.extraction.containment import may_contain
from cytomine.solvers.patterns.extraction.graph import Graph
from cytomine.solvers.patterns.extraction.solve import MOST_SUBGRAPHS, MOST_UNPROVEN, common_subgraphs
from cytomine.solvers.patterns.extraction.verdict import is_whole
from cytomine.solvers.patterns.extraction.work import Work

PLENTY = 10**9


def graph_of(labels, edges, directed=False):
    """Without the nodes that have no edge."""
    place = {node: i for i, node in enumerate(sorted({node for edge in edges for node in edge}))}
    ends = {(place[u], place[v]) if directed or u <= v else (place[v], place[u]) for u, v in edges}
    return Graph(tuple(frozenset(labels[node]) for node in place), tuple(sorted(ends)), directed)


def random_graph(rng, nodes, edges, groups, directed, overlap=0.0, loops=0.0):
    labels = [rng.sample(range(groups), min(groups, 1 + (rng.random() < overlap))) for _ in range(nodes)]
    ends = [rng.sample(range(nodes), 2) for _ in range(edges)]
    return graph_of(labels, [(u, u if rng.random() < loops else v) for u, v in ends], directed)


def to_networkx(graph):
    made = (nx.DiGraph if graph.directed else nx.Graph)(graph.edges)
    nx.set_node_attributes(made, dict(enumerate(graph.labels)), "labels")
    return made


def is_embedding(small, large, image):
    arcs = set(large.edges) | (set() if large.directed else {edge[::-1] for edge in large.edges})
    return (
        len(set(image)) == len(small)
        and all(labels <= large.labels[place] for labels, place in zip(small.labels, image, strict=True))
        and all((image[u], image[v]) in arcs for u, v in small.edges)
    )


def contains(large, small):
    places = [[i for i, has in enumerate(large.labels) if labels <= has] for labels in small.labels]
    return any(is_embedding(small, large, image) for image in product(*places))


def is_connected(graph):
    return nx.is_connected(nx.Graph(graph.edges))


def by_definition(hosts):
    """Tries every set of the first host's edges, with every choice among its labels."""
    first, common = hosts[0], set()
    choices = [
        [chosen for count in range(len(labels)) for chosen in combinations(labels, count + 1)]
        for labels in first.labels
    ]
    for count, labels in product(range(len(first.edges)), product(*choices)):
        common.update(
            graph_of(labels, edges, first.directed) for edges in combinations(first.edges, count + 1)
        )
    maximal = []
    for graph in sorted(common, key=lambda graph: graph.size, reverse=True):
        is_common = is_connected(graph) and all(contains(host, graph) for host in hosts[1:])
        if is_common and not any(contains(larger, graph) for larger in maximal):
            maximal.append(graph)
    return maximal


def solve(hosts, steps=PLENTY):
    answer = common_subgraphs(hosts, Work(steps, Budget()))
    for graph, embeddings in answer.subgraphs:
        assert is_connected(graph)
        assert all(is_embedding(graph, host, image) for host, image in zip(hosts, embeddings, strict=True))
    return answer


def check_against_definition(seed):
    rng = random.Random(seed)
    shape = rng.randint(1, 4), seed % 2 == 1, rng.choice([0, 0.3]), rng.choice([0, 0.2])
    hosts = [random_graph(rng, rng.randint(3, 5), rng.randint(3, 7), *shape)]
    hosts += [
        random_graph(rng, rng.randint(3, 6), rng.randint(4, 10), *shape) for _ in range(rng.randint(1, 3))
    ]
    expected = by_definition(hosts)
    answer = solve(hosts)
    assert answer.complete
    assert [common.graph.size for common in answer.subgraphs] == [graph.size for graph in expected]
    assert all(any(contains(common.graph, graph) for common in answer.subgraphs) for graph in expected)

    pattern = sorted(set.intersection(*(set(host.contracted) for host in hosts)))
    whole = any(set(pattern) <= set(graph.contracted) for graph in expected)
    assert is_whole(pattern, hosts, answer) is whole
    hurried = solve(hosts, rng.randrange(300))
    assert hurried == answer or not hurried.complete
    assert is_whole(pattern, hosts, hurried) in (whole, None)


def test_small_random_hosts_give_what_the_definition_gives():
    for seed in range(300):
        check_against_definition(seed)


@pytest.mark.parametrize("directed", [False, True])
def test_containment_agrees_with_vf2(directed):
    rng, outcomes = random.Random(1), set()
    for _ in range(300):
        large = random_graph(rng, 8, 16, 2, directed, 0.3, 0.1)
        small = random_graph(rng, 5, 6, 2, directed, 0.1, 0.05)
        if is_connected(small):
            matcher = (nx.isomorphism.DiGraphMatcher if directed else nx.isomorphism.GraphMatcher)(
                to_networkx(large), to_networkx(small), lambda has, needs: needs["labels"] <= has["labels"]
            )
            outcomes.add(expected := matcher.subgraph_is_monomorphic())
            assert may_contain(large, small, Work(PLENTY, Budget())) == expected
    assert outcomes == {False, True}


def test_interchangeable_paralogs_need_little_work():
    def complex_of(first, second):
        edges = [*permutations(range(first), 2), *product(range(first), range(first, first + second))]
        return graph_of([[0]] * first + [[1]] * second, edges)

    answer = solve([complex_of(12, 8), complex_of(9, 14)], steps=500_000)
    assert answer.complete
    assert answer.subgraphs[0].graph.size == complex_of(9, 8).size


def chain_with_forks(length, forks):
    """A path with two leaves at each fork. In the second host, each leaf has its own paralog of the fork."""
    labels = [[node] for node in range(length + 3 * forks)]
    path = [(node, node + 1) for node in range(length - 1)]
    joined, split, extra = list(path), list(path), []
    for i in range(forks):
        fork, paralog = length + 3 * i, len(labels) + i
        extra.append([fork])
        joined += [(i, fork), (fork, fork + 1), (fork, fork + 2)]
        split += [(i, fork), (fork, fork + 1), (i, paralog), (paralog, fork + 2)]
    return [graph_of(labels, joined), graph_of(labels + extra, split)]


def test_forced_edges_need_no_branching():
    answer = solve(chain_with_forks(2000, 2), steps=500_000)
    assert answer.complete
    assert [len(common.graph.edges) for common in answer.subgraphs] == [1999 + 4] * 4


def test_without_any_allowance_the_answer_is_greedy():
    hosts = chain_with_forks(500, 100)
    answer = solve(hosts, steps=0)
    assert (answer.complete, answer.too_many) == (False, False)
    assert len(answer.subgraphs[0].graph.edges) == 499 + 200
    assert is_whole(hosts[0].edges, hosts, answer) is False


def test_no_more_than_the_cap_are_listed():
    answer = solve(chain_with_forks(7, 7))
    assert (len(answer.subgraphs), answer.complete, answer.too_many) == (MOST_SUBGRAPHS, False, True)


def test_a_search_that_holds_too_many_alignments_gives_up(monkeypatch):
    for module in ("alignment", "solve"):
        monkeypatch.setattr(f"cytomine.solvers.patterns.extraction.{module}.MOST_ALIGNMENTS", 20)
    answer = solve(chain_with_forks(40, 40))
    assert (len(answer.subgraphs), answer.complete, answer.too_many) == (MOST_UNPROVEN, False, True)


def test_an_ended_budget_stops_the_search():
    with pytest.raises(OutOfTime):
        common_subgraphs(chain_with_forks(5, 2), Work(PLENTY, Budget(0)))
