"""The miner, through the public function, which hands it every option."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from cytomine import InputError, conserved_patterns
from cytomine.analyses import conserved
from cytomine.progress import Pace
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel
from cytomine.solvers.patterns import contraction, found, search, solve
from cytomine.solvers.patterns.significance import log_tail, log_tests
from tests.solvers import patterns_by_definition as naive

both_kinds = pytest.mark.parametrize("directed", [False, True])


def mined(graphs, **options):
    return conserved_patterns(dict(enumerate(graphs)), **{"top": 0, **options})


def as_dict(result):
    patterns = {frozenset(p.edges): tuple(map(int, p.networks)) for p in result}
    assert len(patterns) == len(result) and all(p.support == len(p.networks) for p in result)
    return patterns


def test_graphs_that_fit_the_papers_worked_example():
    edges = ["ab ac de", "ab ac bd de ea", "ab ac ce ea", "ab ce de ea"]
    result = mined([nx.DiGraph(map(tuple, own.split())) for own in edges], min_support=3)
    assert sorted(" ".join(map("".join, p.edges)) for p in result) == ["ab", "ab ac", "ab ea", "de"]


@both_kinds
@pytest.mark.parametrize("seed", range(60))
def test_small_collections_equal_brute_force(seed, directed):
    r = random.Random(seed)
    graphs = naive.random_graphs(r, r.choice([2, 3, 5, 8, 70]), r.randint(2, 7), r.randint(1, 10), directed)
    support = r.randint(1, max(2, len(graphs) // 2))
    options = {"min_edges": r.choice([1, 1, 3]), "maximal": r.random() < 0.3}
    result = mined(graphs, min_support=support, **options)
    expected = naive.patterns([naive.contracted(graph) for graph in graphs], support, **options)
    assert as_dict(result) == expected
    assert (result.pattern_count, result.complete) == (len(expected), True)


@both_kinds
@pytest.mark.parametrize("seed", range(40))
def test_groups_indirect_edges_and_significance_equal_the_definitions(seed, directed, monkeypatch):
    monkeypatch.setattr(search, "STEPS_PER_CALL", 50)  # So that the search is stopped and resumed.
    r = random.Random(seed)
    graphs = [g for g in naive.random_graphs(r, r.randint(4, 7), 16, 24, directed) if g]
    groups = {f"n{node}": r.sample("ABCDEFGHIJKL", r.choice([0, 1, 1, 1, 1, 2])) for node in range(16)}
    for graph in graphs:
        nx.set_node_attributes(graph, groups, "family")
    indirect, support = r.random() < 0.5, r.randint(1, 3)
    result = mined(graphs, ortholog_column="family", indirect=indirect, min_support=support)
    edge_sets = [naive.contracted(graph, groups, indirect) for graph in graphs]
    assert as_dict(result) == naive.patterns_of_few_networks(edge_sets, support)
    for pattern in result[:12]:
        expected = naive.log10_p(pattern.edges, pattern.support, edge_sets, directed)
        assert pattern.log10_p == pytest.approx(expected, abs=1e-9)
        assert pattern.log10_p <= pattern.log10_adjusted_p <= 0


@kernel
def tail(log_chances, least, scratch):
    return log_tail(log_chances, least, scratch)


@pytest.mark.parametrize("seed", range(30))
def test_the_tail_is_exact_far_below_what_a_float_holds(seed):
    r = random.Random(seed)
    halvings = [r.randint(0, r.choice([1, 10, 2000])) for _ in range(r.randint(1, 25))]
    least = r.randint(1, len(halvings))
    exact = naive.at_least([Fraction(1, 2**times) for times in halvings], least)
    chances = np.append(-math.log(2) * np.array(halvings), -np.inf)
    expected = math.log(exact.numerator) - math.log(exact.denominator)
    assert tail(chances, least, np.zeros((3, len(chances) + 1))) == pytest.approx(
        expected, rel=1e-10, abs=1e-10
    )


@pytest.mark.parametrize("least", [2, 1500, 2990])
def test_the_tail_of_thousands_of_networks_is_the_binomial_one(least):
    ways = sum(math.comb(3000, hits) * 3 ** (3000 - hits) for hits in range(least, 3001))
    expected = math.log(ways) - 3000 * math.log(4)
    assert tail(np.full(3000, -math.log(4)), least, np.zeros((3, 3001))) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("least", [30, 4700, 4999])
@pytest.mark.parametrize(("lowest", "highest"), [(-3, -3), (-1e5, -1e5), (-900, 300), (-0.01, 0), (-20, 0)])
def test_the_tail_of_thousands_of_networks_of_any_chances(lowest, highest, least):
    hits = np.minimum(0, np.random.default_rng(least).uniform(lowest, highest, 5000))
    ways = np.append(0, np.full(len(hits), -np.inf))
    with np.errstate(divide="ignore"):
        for at, (hit, miss) in enumerate(zip(hits, np.log(-np.expm1(hits)), strict=True), 1):
            ways[1 : at + 1] = np.logaddexp(ways[:at] + hit, ways[1 : at + 1] + miss)
            ways[0] += miss
    expected = np.logaddexp.reduce(ways[least:])
    assert tail(hits, least, np.zeros((3, 5001))) == pytest.approx(expected, rel=1e-9, abs=1e-8)


@pytest.mark.parametrize(("groups", "directed"), [(4, False), (3, True)])
def test_the_correction_shares_out_at_most_the_whole_error_rate(groups, directed):
    places = [(u, v) for u, v in product(range(groups), repeat=2) if directed or u <= v]
    sizes = Counter(
        (len(graph), size)
        for size in range(1, len(places) + 1)
        for edges in combinations(places, size)
        if nx.is_connected(graph := nx.Graph(edges))
    )
    factors = log_tests(*np.array(list(sizes), np.int32).T, groups, directed)
    assert 0.1 < sum(np.array(list(sizes.values())) / np.exp(factors)) <= 1


@pytest.mark.parametrize("seed", range(20))
def test_distinct_patterns_come_first(seed):
    r = random.Random(seed)
    cliques = [nx.complete_graph(map(str, r.sample(range(60), r.randint(3, 9)))) for _ in range(5)]
    graphs = [
        nx.Graph([edge for clique in r.sample(cliques, 3) for edge in clique.edges if r.random() < 0.9])
        for _ in range(6)
    ]
    for graph in graphs:
        graph.add_edges_from((f"u{r.randrange(9999)}", f"v{r.randrange(9999)}") for _ in range(3000))
    result = mined(graphs, min_support=2)
    leads = [pattern for pattern in result if pattern.similar_to is None]
    assert result[: len(leads)] == leads and len(leads) < len(result)
    for part in (leads, result[len(leads) :]):
        assert [p.log10_adjusted_p for p in part] == sorted(p.log10_adjusted_p for p in part)
    for pattern in result:
        if pattern.log10_adjusted_p == 0:  # The cap hides the order.
            continue
        nodes = set(pattern.nodes)
        alike = [lead for lead in leads if lead.id < pattern.id and len(lead.nodes) <= 4 * len(nodes)]
        earlier = [lead for lead in alike if lead.log10_adjusted_p <= pattern.log10_adjusted_p]
        known = nodes & {node for lead in earlier for node in lead.nodes}
        assert (pattern.similar_to is not None) == (2 * len(known) > len(nodes))
        if pattern.similar_to:
            assert pattern.similar_to == max(earlier, key=lambda lead: len(nodes & set(lead.nodes))).id
    assert [p.edges for p in mined(graphs, min_support=2, top=7)] == [p.edges for p in result[:7]]


def stars(count):
    """Each lacks another ray, so that every set of networks has a pattern of its own."""
    return [nx.Graph(("hub", f"n{ray}") for ray in range(count) if ray != gap) for gap in range(count)]


class Steps(Budget):
    """Ends after it has been asked so often, whatever the clock says."""

    def __init__(self, count):
        super().__init__()
        self._left = count

    def share(self, fraction):
        return self

    @property
    def seconds_left(self):
        self._left -= 1
        return 1e-9 if self._left > 0 else 0.0


@pytest.mark.parametrize("maximal", [False, True])
def test_a_search_that_is_cut_short_is_whole_at_the_support_that_it_suggests(monkeypatch, maximal):
    monkeypatch.setattr(search, "STEPS_PER_CALL", 2000)
    monkeypatch.setattr(conserved, "Budget", lambda _: Steps(400))
    result = mined(stars(30), min_support=10, maximal=maximal)
    suggested = result.suggested_support
    assert (result.complete, result.ending) == (False, "time limit") and 10 < suggested < 30
    assert f"--min-support {suggested} would finish" in result.warnings[0] and "incomplete" in str(result)
    assert len(as_dict(result)) == result.pattern_count
    supports = Counter(pattern.support for pattern in result)
    if maximal:
        assert set(supports) <= {10}
    else:
        assert all(supports[support] == math.comb(30, support) for support in range(suggested, 30))


@pytest.mark.parametrize("maximal", [False, True])
def test_progress_counts_only_the_patterns_that_a_stop_would_keep(monkeypatch, maximal):
    reports = []
    monkeypatch.setattr(search, "STEPS_PER_CALL", 2000)
    monkeypatch.setattr(conserved, "Budget", lambda _: Steps(400))
    monkeypatch.setattr(Pace, "report", lambda _, text: reports.append(text))
    result = mined(stars(30), min_support=10, maximal=maximal)
    assert reports[-1].startswith(f"{result.pattern_count:,} patterns so far")


def test_a_full_store_keeps_the_count_and_the_most_significant(monkeypatch):
    whole = mined(stars(10), min_support=2)
    monkeypatch.setattr(found, "MOST_PATTERNS", 200)
    monkeypatch.setattr(search, "STEPS_PER_CALL", 2000)
    monkeypatch.setattr(solve, "_LADDER_DELAY", 0)
    thinned = mined(stars(10), min_support=2)
    assert (thinned.pattern_count, thinned.complete) == (2**10 - 12, True) and len(thinned) <= 200
    assert as_dict(thinned).items() <= as_dict(whole).items() and thinned[0].edges == whole[0].edges
    assert f"only {len(thinned)} of the 1,012 patterns" in thinned.warnings[0]


def test_too_much_that_is_frequent_is_refused(monkeypatch):
    monkeypatch.setattr(contraction, "MOST_DEGREES", 50)
    with pytest.raises(InputError, match=r"limit of 50\. Raise --min-support, or leave out --indirect"):
        mined(stars(10), min_support=2, indirect=True)
    monkeypatch.setattr(contraction, "MOST_DEGREES", 5)
    with pytest.raises(InputError, match="Use smaller networks"):
        mined([nx.path_graph(3)] * 2)
