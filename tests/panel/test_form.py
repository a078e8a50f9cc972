"""The form follows the options' descriptions, and its fields follow the network."""

import re
from dataclasses import fields

import pytest

from cytomine.analyses.options import QUESTIONS
from cytomine.panel.assets import load_assets
from cytomine.panel.form import describe_form
from cytomine.panel.labels import in_panel_words, option_named_in
from cytomine.panel.warming import chores
from tests.panel.examples import SELECTED, labels, load

NOT_OFFERED = {"node_table", "workers", "scheduler", "unrooted", "cutoff", "rank_by", "pattern"}
AFTER_SAFARI_15_4 = re.compile(
    r"\(\?<[=!]|\.(at|toSorted|toReversed|with|findLast|groupBy|requestSubmit|showModal|showPopover)\("
    r"|structuredClone|AbortSignal\.|static \{"
    r"|\binert\b|:has\(|@container|@layer|color-mix|\d[dsl]vh|^await ",
    re.MULTILINE,
)
MAKES_MARKUP = re.compile(
    r"innerHTML|outerHTML|insertAdjacentHTML|document\.write|eval\(|executeCyCommand|cycmd"
)


@pytest.mark.parametrize("analysis", describe_form()["analyses"], ids=lambda analysis: analysis["name"])
def test_every_option_of_the_command_has_a_field_in_plain_words(analysis):
    offered = [*analysis["main"], *(field for group in analysis["more"] for field in group["fields"])]
    options = {option.name for option in fields(QUESTIONS[analysis["name"]])}
    left_out = NOT_OFFERED | ({"top"} if analysis["name"] == "steiner" else set())
    assert sorted(field["name"] for field in offered) == sorted(options - left_out)
    assert not any("--" in field["hint"] + field["label"] for field in offered)


def test_messages_name_fields_instead_of_flags():
    assert in_panel_words("-k is 0. Raise --time-limit; HLA-k and a--b stay.") == (
        "“Size, k” is 0. Raise “Time limit”; HLA-k and a--b stay."
    )


def test_quoted_text_stays_and_the_field_to_mend_is_named():
    message = "The terminals lack 'a -k' and C-terminal. Give --fdr 0.01."
    assert (
        in_panel_words(message) == "The genes lack 'a -k' and C-terminal. Give “False discovery rate” = 0.01."
    )
    assert option_named_in("--pvalue needs --fdr.") == option_named_in("--fdr is 2. See --pvalue.") == "fdr"


def test_the_page_needs_nothing_new_and_nothing_from_outside():
    for name, asset in load_assets().items():
        assert not AFTER_SAFARI_15_4.search(asset.text), name
        assert not MAKES_MARKUP.search(asset.text), name
        assert "://" not in asset.text.replace("http://www.w3.org/2000/svg", ""), name


def test_pickers_list_the_columns_that_fit(panel, standin_bench):
    nodes = {
        "A": {"p/adj": 0.01, "fold": -2.0, "as text": "0.5", "kind": "TF", "Entrez": 7157, "rank": 3},
        "B": {"p/adj": 0.9, "fold": 1.0, "as text": "NA", "kind": "kinase", "Entrez": 1956},
    }
    edges = [
        ("A", "B", {"betweenness": 19180.0, "combined_score": 700, "sign": -1.0, "own": 0.5, "by": "Y2H"})
    ]
    columns = panel.ask("columns", networks=[suid := standin_bench.load(edges, nodes=nodes)])

    def holding(table, what):
        return {column["name"] for column in columns[table] if what in column["holds"]}

    assert holding("node", "p-values") == {"p/adj", "as text"}
    assert holding("node", "costs") == {"p/adj", "as text", "rank"}
    assert holding("node", "numbers") == {"p/adj", "as text", "rank", "fold"}
    assert holding("edge", "confidences") == {"combined_score", "own"}
    assert holding("edge", "costs") == {"combined_score", "own", "betweenness"}
    assert columns["confidence"] == "combined_score"
    columns = panel.ask("columns", networks=[load(standin_bench), suid])
    assert holding("node", "classes") >= {"hit", "kind"} and "signal" not in holding("node", "classes")


@pytest.mark.parametrize(
    ("column", "test", "value", "count"),
    [
        ("signal", "below", "−0,5", 3),
        ("signal", "above", "2", 2),
        ("signal", "beyond", "1.5", 4),
        ("signal", "equals", "-1", 2),
        ("hit", "is", "TRUE", 2),
        ("name", "contains", "z", 1),
        ("name", "filled", "", 7),
    ],
)
def test_genes_from_a_column(panel, standin_bench, column, test, value, count):
    genes = {"from": "column", "column": column, "test": test, "value": value}
    assert panel.ask("genes", network=load(standin_bench), genes=genes)["nodes"] == count


def test_a_bad_value_is_refused_at_once_and_its_field_is_named(panel, standin_bench):
    suid = load(standin_bench)
    for name, text in (("hub_penalty", "1,000"), ("time_limit", "nan"), ("permutations", "2.5")):
        reply = panel.post("start", analysis="steiner", networks=[suid], values={name: text}).json()
        assert reply["option"] == name and "Give a" in reply["error"]
    run = panel.run("steiner", suid, terminals=SELECTED, hub_penalty="0,5", time_limit="inf", forbid="y")
    assert labels(run)["Connectors"] == ["B", "X", "Z"]


def test_warming_up_solves_each_question_without_a_warning():
    *questions, _ = chores()
    results = [question() for question in questions]
    assert {result.analysis for result in results} == set(QUESTIONS)
    assert not any(result.warnings for result in results)
