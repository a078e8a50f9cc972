import json
import math
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cytomine import InputError, active_module
from tests.analyses.by_hand import Trees, answers_to_shuffles, random_network, scored_path

MODELS = [
    {"score": "signal"},
    {"score": "signal", "confidence": "score", "hub_penalty": 0.5},
    {"prize": "price", "edge_cost": "cost"},
]


@pytest.mark.parametrize("options", MODELS, ids="+".join)
@settings(max_examples=25)
@given(seed=st.integers(0, 10**6))
def test_each_module_equals_brute_force_on_what_the_earlier_left(options, seed):
    r = random.Random(seed)
    graph = random_network(r, 7, 9)
    component = sorted(nx.node_connected_component(graph.to_undirected(), "n0"))
    roots = set(r.sample(component, min(len(component), r.randint(0, 2))))
    best = active_module(graph, root=roots or None, count=7, **options)
    trees, left = Trees(graph, options), set(graph)
    assert (best.nodes, best.objective) == (best.modules[0].nodes, best.modules[0].objective)
    for module in best.modules:
        assert module.status == "optimal" and roots <= set(module.nodes) <= left
        trees.check(module, trees.best(range(1, 8), lambda nodes: roots <= nodes <= left))  # noqa: B023
        roots, left = set(), left - set(module.nodes)
    assert (trees.best(range(1, 8), left.issuperset) or 0) <= 1e-9


@pytest.mark.parametrize("options", MODELS, ids="+".join)
def test_shuffled_rows_and_roots_give_the_same_modules(options, tmp_path):
    def solve(network, roots, table):
        return active_module(network, root=roots, node_table=table, count=3, induced=True, **options)

    r = random.Random(1)
    answers = answers_to_shuffles(r, random_network(r, 40, 90), tmp_path, solve, ["n1", "n2", "n3"])
    assert all(answer == answers[0] for answer in answers)


def test_roles_scores_and_the_summary():
    best = active_module(scored_path(-1, 3, -1, 4, -9, 2), score="s", root="A", count=5)
    assert (best.roles, best.scores) == (("root", "member", "connector", "member"), [-1, 3, -1, 4])
    assert [(m["rank"], m["objective"]) for m in best.to_dict()["modules"]] == [(1, 5), (2, 2)]
    assert best.warnings == ("Found 2 modules, not 5: no other has a positive score.",)
    for line in ("1 root: A", "2 members, best first: D, B", "Score 5 ('s' of nodes), proven optimal"):
        assert line in str(best)
    assert str(best).splitlines()[-1].split() == ["2", "1", "2", "optimal", "F"]


@pytest.mark.parametrize(
    ("scores", "root", "nodes", "objective"),
    [
        ((-3, -1, -2), None, ["B"], -1),
        ((-3, -1, -2), "A,C", ["A", "B", "C"], -6),
        ((-1, 0, -1), None, ["B"], 0),
    ],
)
def test_no_positive_score(scores, root, nodes, objective):
    module = active_module(scored_path(*scores), score="s", root=root)
    assert (module.nodes, module.objective, module.status, module.gap) == (nodes, objective, "optimal", 0)
    assert "No node has a positive score" in module.warnings[0]
    assert "-0.0" not in json.dumps(module.to_dict())


def test_prizes_without_costs_are_all_joined_and_nothing_else_is():
    module = active_module(scored_path(None, 1, None, 2, 0, None), prize="s")
    (warning,) = module.warnings
    assert (module.nodes, module.objective) == (["B", "C", "D"], 3) and "Nothing has a cost" in warning


def test_the_best_row_counts_and_a_missing_score_takes_the_worst(tmp_path):
    (tmp_path / "s.csv").write_text("gene,s\nA,1\nA,5\nA,NA\nC,4\nD,-2\nelsewhere,-99\n")
    module = active_module(nx.path_graph("ABCD"), node_table=tmp_path / "s.csv", score="s")
    assert module.scores == [5, -2, 4]
    assert "best counts: A" in module.warnings[0] and "the worst value, -2" in module.warnings[1]


def test_the_worst_score_may_be_positive():
    module = active_module(scored_path(3, None, 2), score="s")
    assert module.scores == [3, 2, 2] and "count as hits. To give them 0, use --prize" in module.warnings[0]


@pytest.fixture
def pvalues():
    r = np.random.default_rng(0)
    return [1e-9, 0.5, 1e-8, 0.9, *r.uniform(size=300).tolist(), *r.beta(0.2, 1, size=200).tolist()]


def with_pvalues(folder, p, more=""):
    names = [*"ABCD", *(f"g{row}" for row in range(4, len(p)))]
    rows = "".join(f"{name},{value}\n" for name, value in zip(names, p, strict=True))
    (folder / "p.csv").write_text(f"gene,p\n{more}{rows}")
    return active_module(nx.path_graph("ABCDE"), node_table=folder / "p.csv", pvalue="p", fdr=0.01)


def test_the_mixture_is_fitted_on_every_row_of_the_table(tmp_path, pvalues):
    module = with_pvalues(tmp_path, pvalues, more="A,0.7\nuntested,NA\n")
    fit = module.to_dict()["fit"]
    assert (fit["p_values"], module.nodes, module.connectors) == (505, ["A", "B", "C"], ["B"])
    assert module.scores == pytest.approx(
        [(fit["a"] - 1) * math.log(p / fit["threshold"]) for p in pvalues[:3]]
    )
    assert "the worst value, 0.9" in module.warnings[1]
    assert "505 p-values" in " ".join(str(module).split())


def test_without_a_table_it_is_fitted_on_the_networks_column(tmp_path, pvalues):
    graph = nx.path_graph(len(pvalues))
    nx.set_node_attributes(graph, dict(enumerate(pvalues)), "p")
    assert active_module(graph, pvalue="p", fdr=0.01).fit == with_pvalues(tmp_path, pvalues).fit


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("outside,0\n", "holds 0 for outside in p.csv. A p-value of 0"),
        ("A,1e-400\n", "one below 5e-324 reads as 0"),
        ("A,< 0.001\n", "only a limit: put in the exact value"),
        ("outside,1.5\n", "between 0 and 1"),
        ("A,-0.1\n", "between 0 and 1"),
        ("outside,n.s.\n", "'n.s.' for outside"),
    ],
)
def test_bad_pvalues_anywhere_in_the_table(tmp_path, pvalues, row, message):
    with pytest.raises(InputError, match=message):
        with_pvalues(tmp_path, pvalues, more=row)


def test_a_pvalue_that_underflowed_takes_the_least_other(tmp_path, pvalues):
    module, exact = (with_pvalues(tmp_path, [first, *pvalues[1:], 1e-40]) for first in (0, 1e-40))
    assert (module.fit, module.scores) == (exact.fit, exact.scores)
    assert any("1 p-value of 0" in warning and "1e-40" in warning for warning in module.warnings)


def test_a_rate_that_every_node_passes(pvalues):
    graph = nx.empty_graph(len(pvalues))
    nx.set_node_attributes(graph, dict(enumerate(pvalues)), "p")
    assert "lets every node pass" in active_module(graph, pvalue="p", fdr=0.95).warnings[0]


@pytest.mark.parametrize(("values", "is_suspect"), [((0.01, 0.9), True), ((2.0, 0.05), False)])
def test_pvalues_that_are_given_as_scores(values, is_suspect):
    module = active_module(scored_path(*values, column="P.Value"), score="P.Value")
    assert any("use --pvalue" in warning for warning in module.warnings) == is_suspect


def test_the_column_of_names_is_no_score(tmp_path):
    (tmp_path / "s.csv").write_text("gene,s\nA,1\nB,2\n")
    with pytest.raises(InputError, match=r"holds the names of nodes.*'s'"):
        active_module(nx.path_graph("AB"), node_table=tmp_path / "s.csv", score="gene")


def test_pvalues_without_signal(tmp_path):
    with pytest.raises(InputError, match="no signal"):
        with_pvalues(tmp_path, np.linspace(0.005, 1, 200))


@pytest.mark.parametrize(
    ("value", "options", "message"),
    [
        (1, {}, "needs values on the nodes.*columns are: 's'"),
        (math.inf, {"score": "s"}, "holds inf for B. A score must be finite"),
        (-math.inf, {"score": "s"}, "must be finite"),
        (-1, {"prize": "s"}, "A prize cannot be negative"),
        (1, {"score": "s", "count": 0}, "--count is 0"),
        (1, {"score": "s", "root": "A,apart"}, "No path leads from the root A to apart"),
    ],
)
def test_bad_input(value, options, message):
    graph = scored_path(1, value)
    graph.add_node("apart", s=1)
    with pytest.raises(InputError, match=message):
        active_module(graph, **options)


def test_without_time_there_is_still_a_module_and_a_true_bound():
    graph = random_network(random.Random(2), 300, 500)
    hurried, best = (active_module(graph, score="signal", time_limit=limit) for limit in (0, 30))
    assert nx.is_tree(hurried.to_networkx())
    assert hurried.objective <= best.objective <= hurried.bound < math.inf
    assert (hurried.status, hurried.ending) == ("feasible", "time limit")


def test_a_later_module_claims_only_what_the_earlier_ones_left():
    first, second = active_module(scored_path(3, -9, 2), score="s", count=2).modules
    assert (first.rank, second.rank) == (1, 2) and "No module scores more" in str(first)
    assert "No module outside the earlier ones scores more" in str(second)


def test_running_out_of_modules_is_not_blamed_on_the_clock():
    best = active_module(scored_path(3, -9), score="s", count=2, time_limit=0)
    assert best.warnings == ("Found 1 module, not 2: no other has a positive score.",)


def test_pvalues_of_the_hits_alone(tmp_path):
    module = with_pvalues(tmp_path, np.logspace(-200, -100, 20).tolist())
    passing, missing, *_ = module.warnings
    assert "at most 1% of" in passing and "every gene that was tested" in passing
    assert "they all count as hits" in missing and "at most 1% of" in " ".join(str(module).split())
