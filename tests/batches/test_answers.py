import inspect
import pickle
from dataclasses import fields

import networkx
import numpy as np
import pandas
import pytest

import cytomine
from cytomine.analyses import study
from cytomine.analyses.batches import matching
from cytomine.analyses.batches.table import adjust_p_values
from cytomine.analyses.batches.ticker import Ticker
from cytomine.analyses.connecting import Connector
from cytomine.analyses.options import BatchOptions
from cytomine.analyses.workers.crew import Crew
from cytomine.errors import InputError

PATH = networkx.path_graph("ABCDE")


def timeless(record):
    return {**record, "seconds": 0}


@pytest.mark.parametrize(
    "options",
    [
        {"alternatives": True, "permutations": 9, "seed": 3},
        {"edge_cost": "length", "hub_penalty": 0.5, "forbid": "GEN0,GEN61", "root": "GEN9", "induced": True},
        {"method": "mehlhorn", "permutations": 5},
        {"root": "GEN0", "directed_if": "all", "alternatives": True, "permutations": 5},
    ],
    ids=["checks", "weights", "approximation", "directed"],
)
def test_each_set_gets_the_answer_of_steiner(files, options):
    batch = cytomine.steiner_batch("net.tsv", "sets.gmt", workers=1, **options)
    assert [row["name"] for row in batch.rows] == list(batch.trees) == [f"S{at}" for at in range(6)]
    for row in batch.rows[:3]:
        alone = cytomine.steiner_tree("net.tsv", f"sets.gmt#{row['name']}", workers=1, **options)
        assert timeless(batch.trees[row["name"]].to_dict()) == timeless(alone.to_dict())
        for field in ("status", "objective", "bound", "gap"):
            assert row[field] == getattr(alone, field)
        assert row["connectors"] == sorted(alone.connectors)
        assert row["trees"] == networkx.number_connected_components(alone.to_networkx().to_undirected())
        assert [*batch.warnings, *row["warnings"]] == list(alone.warnings)
        assert row.get("p_value") == (alone.significance and alone.significance.p_value)
        assert row.get("essential") == (
            alone.essential and [n for n in row["connectors"] if alone.essential[n]]
        )


def test_the_number_of_workers_changes_nothing(files):
    one, two = (cytomine.steiner_batch("net.tsv", "sets.gmt", permutations=9, workers=n) for n in (1, 2))
    assert list(map(timeless, one.rows)) == list(map(timeless, two.rows))
    assert len({row["p_value"] for row in one.rows}) > 1


@pytest.mark.parametrize(("count", "shared"), [(2, [(1, 2), (4, 7), (4, 7)]), (3, [(4, 3), *[(1, 7)] * 3])])
def test_workers_share_the_random_lists_where_sets_are_few(monkeypatch, count, shared):
    def run(crew, task, common, jobs, budget, run=Crew.run):
        runs.append((crew.workers, len(jobs)))
        return run(Crew(1), task, common, jobs, budget)

    runs = []
    monkeypatch.setattr(Crew, "run", run)
    monkeypatch.setattr("cytomine.analyses.workers.crew.usable_cores", lambda: 4)
    cytomine.steiner_batch(PATH, {end: ["A", end] for end in "CDE"[:count]}, permutations=7, workers=4)
    assert runs == shared


def test_the_network_is_weighed_and_indexed_once_and_equal_sets_are_solved_once(monkeypatch):
    calls = []

    def count(owner, name):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: calls.append(name) or original(*given))

    for owner, name in ((study, "weigh"), (matching, "NameIndex"), (Connector, "solve")):
        count(owner, name)
    batch = cytomine.steiner_batch(PATH, {"one": "A,C", "two": "B,E", "as one": ["C", "A", "Q"]}, workers=1)
    assert [tree.connectors for tree in batch.trees.values()] == [["B"], ["C", "D"], ["B"]]
    assert calls == ["weigh", "NameIndex", "solve", "solve"]


def test_a_bad_set_gets_a_row_that_says_why(monkeypatch):
    def solve(self, is_terminal, budget, solve=Connector.solve):
        return 1 / 0 if is_terminal.sum() == 3 else solve(self, is_terminal, budget)

    monkeypatch.setattr(Connector, "solve", solve)
    sets = {
        "lost": ["X"],
        "empty": [],
        "barred": "A,E",
        "odd": 7,
        "nested": [["A"]],
        "crash": "A,B,C",
        1: "A,C",
    }
    batch = cytomine.steiner_batch(PATH, sets | {"1": "B,D"}, forbid="E", workers=1)
    causes = [
        "None of its genes",
        "no genes",
        "cannot be forbidden: E",
        "not a list",
        "holds lists",
        "ZeroDiv",
    ]
    for row, cause in zip(batch.rows, causes, strict=False):
        assert (row["status"], row["objective"]) == ("error", None)
        assert cause in row["error"]
    assert {name: tree.connectors for name, tree in batch.trees.items()} == {"1": ["B"], "1 (2)": ["C"]}
    assert "An earlier set is called 1" in batch.rows[-1]["warnings"][0]
    assert "2 proven optimal, 6 failed" in str(batch)


@pytest.mark.parametrize(
    ("sets", "options", "message"),
    [
        (
            {"a": ["7157"], "b": [], "c": ["672"]},
            {},
            "None of the genes .* You gave: 7157. The network has: A, B",
        ),
        ({"a": "A,C", "b": "A,D"}, {"forbid": "A"}, r"No set .*\n  a: A terminal cannot be forbidden[^\n]*$"),
        ({}, {}, "is empty"),
        (["A", "B"], {}, "was given a list"),
        (None, {}, "--sets"),
    ],
)
def test_a_batch_with_nothing_to_solve_is_an_error(sets, options, message):
    with pytest.raises(InputError, match=message):
        cytomine.steiner_batch(PATH, sets, **options)


def test_the_time_limit_is_for_each_set(monkeypatch):
    def solve(self, is_terminal, budget, solve=Connector.solve):
        left.append(budget.seconds_left)
        budget._clock.seconds_paused -= 900  # As if it took that long.
        return solve(self, is_terminal, budget)

    left = []
    monkeypatch.setattr(Connector, "solve", solve)
    cytomine.steiner_batch(PATH, {"a": "A,C", "b": "A,D", "c": "A,E"}, time_limit=1000, workers=1)
    assert left == pytest.approx([1000] * 3, abs=100)


def test_checks_that_had_no_time_are_not_passed_off_as_done():
    batch = cytomine.steiner_batch(PATH, {"a": "A,C"}, time_limit=0, alternatives=True, permutations=9)
    (row,) = batch.rows
    assert (row["essential"], row["undecided"], row["p_value"], row["adjusted_p"]) == ([], ["B"], None, None)
    assert "Fewer than the 9 random lists were solved for 1 set" in str(batch)


def test_the_summary_sets_the_usual_missing_genes_apart():
    sets = {"whole": "A,C", "usual": "A,D,X", "gutted": "A,E,X,Y,Z", "lone": "A,X"}
    summary = " ".join(str(cytomine.steiner_batch(PATH, sets, workers=1)).split())
    assert "5 of 12 listed genes, and most of those of 1 set (gutted)." in summary
    assert "more than missing genes for 1 set (lone)." in summary


def test_p_values_are_adjusted_over_the_sets_tested_and_those_to_come():
    p_values = np.random.default_rng(0).integers(1, 30, 40) / 200
    rows = [{"status": "optimal", "p_value": p} for p in p_values]
    others = [{"status": status, "p_value": None} for status in ("error", "unfinished", "unfinished")]
    adjust_p_values(rows + others)
    by_definition = [min(42 * q / (p_values <= q).sum() for q in p_values if q >= p) for p in p_values]
    assert [row["adjusted_p"] for row in rows] == pytest.approx(by_definition)


def test_rows_make_a_dataframe_and_a_batch_can_be_pickled():
    genes = pandas.DataFrame({"set": ["x", "x", "y", "y"], "gene": ["A", "C", "A", "E"]})
    batch = cytomine.steiner_batch(PATH, genes.groupby("set")["gene"].agg(list), workers=1)
    assert pandas.DataFrame(batch.rows).set_index("name")["connector_count"].to_dict() == {"x": 1, "y": 3}
    assert pickle.loads(pickle.dumps(batch)).to_dict() == batch.to_dict()


def test_the_function_has_the_described_options():
    _, _, *parameters = inspect.signature(cytomine.steiner_batch).parameters.values()
    described = {option.name: option.default for option in fields(BatchOptions) if option.name != "sets"}
    assert {parameter.name: parameter.default for parameter in parameters} == described


def test_the_time_left_is_judged_by_this_run_alone():
    ticker = Ticker(1200, 1000)
    assert ticker.words(5).startswith("1,000 of 1,200 sets done. ")
    ticker.done += 20
    assert "1,020 of 1,200 sets done, about 9 min left" in ticker.words(60)
