import json
import logging
import random

import networkx as nx
import numpy as np
import pytest

from cytomine import InputError, steiner_tree
from cytomine.analyses import alternatives
from cytomine.analyses.chance.significance import telling_progress
from cytomine.analyses.connecting import Connector
from cytomine.analyses.options import flag
from cytomine.analyses.workers.crew import Crew, Failure
from cytomine.progress import Pace
from cytomine.solvers.arrays import indices
from cytomine.solvers.budget import Budget
from tests.analyses.by_hand import Trees, answers_to_shuffles, costs_by_the_manual, random_network

RING = nx.cycle_graph(60)
SPREAD = [0, 5, 10]


def significance(graph, terminals, permutations=19, **options):
    return steiner_tree(graph, terminals, permutations=permutations, workers=1, **options).significance


@pytest.fixture
def solves(monkeypatch):
    """The terminals and the solution of each solve, the real list's first."""
    seen, solve = [], Connector.solve

    def watched(self, is_terminal, *rest):
        seen.append((indices(is_terminal).tolist(), solve(self, is_terminal, *rest)))
        return seen[-1][1]

    monkeypatch.setattr(Connector, "solve", watched)
    return seen


@pytest.fixture
def tamper(monkeypatch):
    """Change the solutions, of which number 0 is the real one."""

    def install(change):
        solve, numbers = Connector.solve, iter(range(10**6))
        monkeypatch.setattr(
            Connector, "solve", lambda *given: change(next(numbers), solve(*given), budget=given[2])
        )

    return install


@pytest.fixture
def deliver(monkeypatch):
    """Change which results the workers deliver, and in which order."""

    def install(change):
        run = Crew.run
        monkeypatch.setattr(Crew, "run", lambda *given: (one for one in change(list(run(*given)))))

    return install


@pytest.mark.parametrize(
    "options",
    [{}, {"edge_cost": "cost", "node_cost": "price"}, {"confidence": "score", "hub_penalty": 0.5}],
    ids=["unit", "costs", "hubs"],
)
@pytest.mark.parametrize("seed", range(3))
def test_against_trying_every_tree(solves, options, seed):
    graph = random_network(random.Random(seed), 7, 5)
    nx.add_cycle(graph, list(graph), cost=2, score=0.5)
    names, trees, own = sorted(graph), Trees(graph, options), costs_by_the_manual(graph, options)[1]
    tree = steiner_tree(graph, names[:6:2], permutations=8, workers=1, **options)

    def joining_cost(genes):
        return trees.best(range(3, 8), set(genes).issubset) - sum(map(own.get, genes))

    def degrees(genes):
        return sorted(len(set(nx.all_neighbors(graph, gene)) - {gene}) for gene in genes)

    real, *lists = ([names[node] for node in nodes] for nodes, _ in solves)
    cost, costs, found = joining_cost(real), list(map(joining_cost, lists)), tree.significance
    assert list(map(degrees, lists)) == [degrees(real)] * 8
    assert [found.cost, *found.random_costs] == pytest.approx([cost, *costs], abs=1e-9)
    assert found.p_value == (1 + sum(other < cost + 1e-9 for other in costs)) / 9
    chances = {
        name: [node in solution.nodes for genes, solution in solves[1:] if node not in genes]
        for node, name in enumerate(names)
    }
    assert found.frequency == {name: np.mean(chances[name]) for name in tree.connectors if chances[name]}


def test_a_planted_cluster_gets_the_least_p_and_scattered_genes_the_most():
    assert significance(RING, [0, 1, 3, 4, 6]).p_value == 1 / 20
    assert significance(RING, [0, 12, 24, 36, 48]).p_value == 1


def test_a_hub_is_exposed_and_a_specific_connector_is_not():
    graph = nx.Graph((f"link {leaf // 2}", leaf) for leaf in range(80))
    graph.add_edges_from(("hub", f"link {link}") for link in range(40))
    tree = steiner_tree(graph, [0, 1, 2], permutations=40, workers=1)
    frequency = tree.significance.frequency
    assert frequency["hub"] == 1
    assert max(frequency["link 0"], frequency["link 1"]) < 0.25
    nodes = json.loads(json.dumps(tree.to_dict(), allow_nan=False))["nodes"]
    assert {one["name"]: one["random_frequency"] for one in nodes if "random_frequency" in one} == frequency


def test_a_hub_that_is_drawn_itself_is_still_exposed():
    graph = nx.Graph([("a", "b"), *((hub, f"{hub}{leaf}") for hub in "ab" for leaf in range(9))])
    tree = steiner_tree(graph, ["a", *(f"{hub}{leaf}" for hub in "ab" for leaf in range(5))], permutations=19)
    assert 0 < sum(tree.significance._draws.values()) < 19
    assert tree.significance.frequency == {"b": 1}


def test_the_terminals_own_costs_do_not_count():
    graph = RING.copy()
    nx.set_node_attributes(graph, {node: float(node not in (0, 20, 40)) for node in graph}, "price")
    found = significance(graph, [0, 20, 40], node_cost="price")
    assert (found.cost, found.p_value) == (38, 1)


def test_costs_that_differ_by_rounding_tie():
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, 0.1), (1, 2, 0.2), (1, 3, 0.2), (0, 4, 0.0), (1, 5, 0.3)])
    graph.add_weighted_edges_from([(1, 6, 0.0)])
    found = significance(graph, [5, 6], 60, edge_cost="weight")
    assert 0.1 + 0.2 in found.random_costs
    assert found.as_good == sum(cost < 0.35 for cost in found.random_costs)


def names_of(solves, graph):
    names = sorted(graph)
    return [{names[node] for node in nodes} for nodes, _ in solves[1:]]


def test_lists_keep_their_root_and_their_components_and_avoid_the_forbidden(solves):
    graph = nx.union(nx.cycle_graph("abcdefgh"), nx.cycle_graph("stuvwxyz"))
    significance(graph, ["c", "s", "u"], 40, root="a", forbid=["h"])
    lists = names_of(solves, graph.nodes - {"h"})
    assert all("a" in genes and [gene < "s" for gene in sorted(genes)] == [1, 1, 0, 0] for genes in lists)
    assert set().union(*lists) == graph.nodes - {"h"}


def test_a_directed_tree_draws_what_its_root_reaches(solves):
    graph = nx.path_graph("abcdefghi", nx.DiGraph)
    found = significance(graph, ["b", "e"], 30, root="d", directed=True)
    lists = names_of(solves, graph)
    assert {tuple(sorted(genes)) for genes in lists} == {("d", target) for target in "efgh"}
    assert found.random_costs == tuple("efgh".index(max(genes)) for genes in lists)


@pytest.mark.parametrize("method", ["mehlhorn", "klein-ravi", "dreyfus-wagner"])
def test_a_named_method_is_compared_with_itself(solves, method):
    graph = nx.relabel_nodes(nx.random_regular_graph(3, 40, seed=1), "{:02}".format)
    found = significance(graph, sorted(graph)[::5], 12, method=method)
    costs = [steiner_tree(graph, genes, method=method).objective - 8 for genes in names_of(solves, graph)]
    assert (list(found.random_costs), found.unproven) == (costs, 0)
    assert found.as_good == sum(cost <= found.cost for cost in costs)


def test_the_order_of_rows_and_terminals_does_not_matter(tmp_path):
    r = random.Random(1)

    def solve(network, names, _):
        return steiner_tree(network, names, permutations=10, workers=1)

    first, *others = answers_to_shuffles(r, random_network(r, 20, 40), tmp_path, solve, ["n1", "n2", "n7"])
    assert len(set(first["significance"]["random_costs"])) > 1
    assert others == [first] * 3


def test_the_seed_matters_and_the_workers_do_not():
    alone = significance(RING, SPREAD, seed=3)
    assert steiner_tree(RING, SPREAD, permutations=19, seed=3, workers=2).significance == alone
    assert significance(RING, SPREAD, seed=4).random_costs != alone.random_costs


def test_only_the_unbroken_first_lists_count(deliver):
    first = significance(RING, SPREAD, 4)
    deliver(lambda results: reversed(results[:4] + results[5:]))
    tree = steiner_tree(RING, SPREAD, permutations=19, workers=1, time_limit=100)
    assert tree.significance == first
    assert tree.warnings == (
        "The p-value rests on the first 4 of 19 random lists: time ran out. "
        "--time-limit 570 should do for all.",
    )


def test_a_failed_list_ends_the_count(deliver):
    deliver(lambda results: [*results[3:], (2, Failure("Its worker died.")), *results[:2]])
    tree = steiner_tree(RING, SPREAD, permutations=6, workers=1)
    assert tree.warnings == (
        "The p-value rests on the first 2 of 6 random lists. List 3 failed: Its worker died.",
    )


def test_a_lost_cluster_leaves_the_tree_and_the_lists_done(deliver):
    def then_lost(results):
        yield from results[:2]
        raise InputError("The cluster went away.")

    deliver(then_lost)
    tree = steiner_tree(RING, SPREAD, permutations=6, workers=1)
    assert (tree.status, tree.significance.permutations) == ("optimal", 2)
    assert "The cluster went away." in tree.warnings[0]


def test_ctrl_c_keeps_the_tree_and_the_lists_done(tamper):
    first = significance(RING, SPREAD, 3)
    tamper(lambda number, solution, budget: (number == 4 and budget.interrupt()) or solution)
    tree = steiner_tree(RING, SPREAD, permutations=19, workers=1)
    assert (tree.status, tree.interrupted, tree.significance) == ("optimal", True, first)
    assert "first 3 of 19 random lists: the run was interrupted" in tree.warnings[0]


def test_without_time_there_is_no_p_value():
    tree = steiner_tree(RING, SPREAD, permutations=19, time_limit=1e-9)
    assert (tree.significance.p_value, tree.significance.frequency) == (None, {})
    assert tree.to_dict()["significance"]["p_value"] is None
    assert "There is no p-value" in tree.warnings[-1]


@pytest.mark.parametrize(
    ("bound", "as_good", "words"), [(11, 2, "2 counted as no worse"), (12, 0, "not change")]
)
def test_a_list_cut_short_counts_as_good_unless_its_bound_is_worse(tamper, bound, as_good, words):
    assert significance(RING, SPREAD, 3).as_good == 0
    tamper(
        lambda number, found, budget: found._replace(bound=bound, is_optimal=False) if number > 1 else found
    )
    tree = steiner_tree(RING, SPREAD, permutations=3, workers=1)
    assert (tree.objective, tree.significance.unproven, tree.significance.as_good) == (11, 2, as_good)
    assert words in tree.warnings[0]


def test_an_unproven_real_tree_is_taken_at_its_cost(tamper):
    proven = significance(RING, [0, 10, 20])
    tamper(lambda number, found, budget: found if number else found._replace(bound=3, is_optimal=False))
    assert significance(RING, [0, 10, 20]) == proven
    assert proven.as_good


def test_alternatives_get_half_of_the_time_and_one_list_a_tenth(tamper, monkeypatch):
    seconds, examine = [], alternatives.alternatives_to
    tamper(lambda number, solution, budget: seconds.append(budget.seconds_left) or solution)
    monkeypatch.setattr(
        alternatives,
        "alternatives_to",
        lambda *given: seconds.append(given[-1].seconds_left) or examine(*given),
    )
    significance(RING, SPREAD, 12, alternatives=True, time_limit=1e6)
    assert seconds == pytest.approx([1e6, 5e5, *[1e5] * 12], rel=0.01)


def test_progress_is_shown(monkeypatch, caplog):
    monkeypatch.setattr(Pace, "due", lambda _: 8.0)
    with caplog.at_level(logging.INFO, "cytomine"):
        significance(RING, SPREAD, 3)
    assert "2 of 3 random lists. " in caplog.text
    assert "Random list 3 is a hard one" in caplog.text


def test_progress_says_early_that_the_time_will_not_do(monkeypatch, caplog):
    monkeypatch.setattr(Pace, "due", lambda _: 8.0)
    with caplog.at_level(logging.INFO, "cytomine"), monkeypatch.context() as patch:
        patch.setattr("time.monotonic", lambda: now)
        now = 0
        tell = telling_progress(999, Budget(30))
        now = 10
        tell(20)
    assert "20 of 999 random lists; at this pace --time-limit allows 60." in caplog.text


@pytest.mark.parametrize(
    "option", [{"seed": 1}, {"workers": 2}, {"scheduler": ""}, {"next_best": 2}], ids=str
)
def test_an_option_without_effect_is_told(option):
    (warning,) = steiner_tree(RING, SPREAD, **option).warnings
    assert warning.startswith(f"{flag(*option)} has no effect without --")


@pytest.mark.parametrize(
    ("graph", "terminals", "words"),
    [
        (nx.path_graph(5), [0, 4], "No other list"),
        (nx.cycle_graph(6), [0, 3], "only 15 lists"),
        (nx.cycle_graph(20), range(15), "holds 75% of the terminals"),
    ],
)
def test_too_little_freedom_is_told(graph, terminals, words):
    (warning,) = steiner_tree(graph, terminals, permutations=2, workers=1).warnings
    assert words in warning


@pytest.mark.parametrize("permutations", [100_001, 10**30, -1, 2.5])
def test_a_bad_number_is_refused_before_the_network_is_read(permutations):
    with pytest.raises(InputError, match="--permutations"):
        steiner_tree("no such file.tsv", ["a"], permutations=permutations)


def test_a_bad_cluster_is_refused_before_any_tree(monkeypatch, solves):
    def refuse(*_):
        raise InputError("No cluster.")

    monkeypatch.setattr(Crew, "as_asked", refuse)
    with pytest.raises(InputError, match="No cluster"):
        significance(RING, SPREAD)
    assert not solves
