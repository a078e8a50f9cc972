"""Alternatives and significance, in the summary, the figure, the page and a notebook."""

import re
from copy import deepcopy
from xml.etree import ElementTree

import networkx
import pytest

import cytomine
from cytomine.report.histogram import histogram_panel
from cytomine.report.notebook import fragment_of
from cytomine.report.page import page_of
from cytomine.report.scene import parts_of
from cytomine.report.sections.methods import methods_of
from cytomine.report.sections.verdict import verdict_of
from cytomine.report.svg import as_svg, svg_of
from cytomine.summaries.alternatives import stand_ins_in_words
from cytomine.summaries.significance import p_in_words, per_cent
from cytomine.summaries.tree import summarise
from cytomine.wording import loss_in_words
from tests.report.answers import answer
from tests.report.test_figure import SVG, drawn, marks, texts
from tests.report.test_words import text_of

UNKNOWN = {"possible": None, "loss": None, "least_loss": 0, "adds": [], "drops": [], "stand_ins": None}


def summary(result):
    return " ".join(summarise(result).split())


def undecided(name, *labels):
    result = deepcopy(answer(name))
    for node in parts_of(result)[0]["nodes"]:
        if node["label"] in labels:
            node.update(essential=None, without=UNKNOWN)
    return result


def against(costs, real=3, **fields):
    as_good = sum(cost <= real for cost in costs)
    test = {"p_value": (as_good + 1) / (len(costs) + 1) if costs else None, "permutations": len(costs)}
    test |= {"as_good": as_good, "unproven": 0, "cost": real, "random_costs": costs, **fields}
    return answer("forked") | {"significance": test}


def rows_of(result, title):
    page = ElementTree.fromstring(re.search("<main>.*</main>", page_of(result), re.DOTALL)[0])
    return [
        ["".join(cell.itertext()) for cell in row]
        for row in page.find(f".//*[@aria-label='{title}']").iter("tr")
    ]


def marks_by_label(result):
    return {texts(mark)[0]: (mark[1], mark.find(f"{SVG}text")) for mark in marks(drawn(result), "node")}


@pytest.mark.parametrize(
    ("without", "words"),
    [
        ({"possible": True, "loss": 1234.5678, "least_loss": 1234.5678}, "1,235"),
        ({"possible": True, "loss": 0.0, "least_loss": 0.0}, "0"),
        ({"possible": True, "loss": 1.0, "least_loss": 0.25}, "0.25 to 1"),
        ({"possible": True, "loss": 1.0}, "at most 1"),
        ({"least_loss": 0.25}, "at least 0.25"),
        ({"least_loss": 2e-9}, "more than 0"),
        ({"possible": True, "loss": 1.0, "least_loss": 2e-9}, "at most 1"),
        ({"possible": True, "loss": 2e-7, "least_loss": 2e-7}, "2e-07"),
        ({"possible": False, "least_loss": None}, "no answer without it"),
        ({}, "unknown"),
    ],
)
def test_a_loss_says_no_more_than_is_proven(without, words):
    assert loss_in_words({"without": UNKNOWN | without}) == words


def test_long_lists_of_stand_ins_are_cut():
    without = UNKNOWN | {"possible": True, "stand_ins": [{"label": label} for label in "ABCD"]}
    assert stand_ins_in_words({"without": without}, 2) == "any of A, B and 2 more"


@pytest.mark.parametrize(
    ("name", "sentences"),
    [
        (
            "forked",
            [
                "No tree costs less, but others cost the same.",
                "2 of 3 connectors are in every optimal tree.",
                "No tree exists if one of these is left out: cut",
                "raises the cost by 1 (near).",
                "Replaceable at no loss (1): b1 Single swaps: b1 by b2 or b3",
                "The next 5 best trees cost 0 to 1 more",
            ],
        ),
        ("trusted", ["hold all of these nodes", "All 6 connectors", "by 0.462 (AKT1), 0.11 (JUN), 0.0569"]),
        (
            "examined modules",
            ["first module", "lowers the score by 9 (A), 8.5 (B, C).", "optimal 2 of 2 F, E"],
        ),
        ("examined curve", ["Both non-root nodes of the tree for k = 3", "optimal 1 of 1 EGFR, GRB2"]),
    ],
)
def test_the_summary_gives_verdicts_losses_and_stand_ins(name, sentences):
    text = summary(answer(name))
    assert [
        sentence for sentence in [*sentences, "others may", "--alternatives"] if sentence in text
    ] == sentences


def test_nothing_is_claimed_of_undecided_nodes():
    result = undecided("forked", "b1")
    assert "At least 2 of 3 connectors" in summary(result) and "Not decided in time (1): b1" in summary(
        result
    )
    assert (
        "others may cost the same" in summary(result) and "others may need as few" in verdict_of(result).text
    )
    assert "None of the 3 connectors is proven to be" in summary(undecided("forked", "cut", "near"))
    assert "in turn, until the search was stopped" in methods_of(result)[0]


def test_a_search_that_decided_nothing_is_no_finding():
    result = undecided("forked", "b1", "cut", "near")
    assert summary(result).endswith(
        "It is not known which of the 3 connectors are in every optimal tree, since the search was stopped."
    )
    assert "We then solved" not in methods_of(result)[0] and "None of" not in page_of(result)


def test_a_later_module_is_essential_only_in_what_was_left():
    graph = networkx.path_graph("ABC")
    networkx.set_node_attributes(graph, {"A": 9, "B": -99, "C": 2}, "s")
    tree = cytomine.active_module(graph, score="s", root="A", count=2, alternatives=True)
    assert "in every optimal module outside the earlier ones: C" in str(tree.modules[1])
    assert "Essential: in every optimal module of its rank" in svg_of(tree.to_dict())
    assert [row[:3] for row in rows_of(tree.to_dict(), "Node by node")[1:]] == [["C", "2", "essential"]]


def test_a_tree_without_connectors_has_no_section_on_them():
    result = cytomine.steiner_tree(networkx.path_graph("AB"), ["A", "B"], alternatives=True).to_dict()
    assert "trusted" not in text_of(page_of(result))


def test_a_narrow_win_is_named_and_a_long_list_of_losses_is_cut():
    graph = networkx.Graph()
    for step in range(20):
        networkx.add_path(graph, [step, f"best{step}", step + 1], cost=1)
        networkx.add_path(graph, [step, f"other{step}", step + 1], cost=1.01 + step)
    tree = cytomine.steiner_tree(graph, range(21), edge_cost="cost", alternatives=True)
    text = summary(tree.to_dict())
    assert "by 38 (best19), 36 (best18)" in text and "16 (best8), and down to 0.02 for 8 others." in text
    assert "narrowly, by less than 0.0976 (a tenth of the cost per node): best0 The next" in text
    result = tree.to_dict()
    assert "All 20 connectors are in every optimal tree, but 1 only narrowly." in page_of(result)
    next(node for node in result["nodes"] if node["label"] == "best3")["without"] = UNKNOWN | {
        "least_loss": 4e-8
    }
    assert "and amounts that are partly still open for 8 others." in summary(result)


@pytest.mark.parametrize(
    ("name", "hints"), [("demo", 1), ("curve", 1), ("alone", 0), ("groups", 0), ("he-singh", 0)]
)
def test_the_flag_is_suggested_only_where_it_would_help(name, hints):
    assert summarise(answer(name)).count("--alternatives") == hints


def test_options_that_were_not_used_leave_no_trace():
    new = {"alternatives", "next_best", "permutations", "seed"}
    result = answer("demo")
    older = result | {"parameters": {k: v for k, v in result["parameters"].items() if k not in new}}
    assert page_of(older) == page_of(result) and "--alternatives" not in summarise(older)
    assert not re.search("ssential|trusted|random", text_of(page_of(result)))


def test_a_next_best_tree_alone_is_no_unfinished_search():
    result = answer("next best")
    for text in (summary(result), text_of(page_of(result)), svg_of(result), fragment_of(result)):
        assert "ne of the next best answers" in text and "The optimal tree costs 0.00948 less" in text
        assert not re.search("(?i)proven|stopped|reached its time limit|gap", re.sub("where a gap", "", text))


def test_a_tie_with_a_later_module_claims_no_more_than_that_module():
    graph = networkx.path_graph("ABCDE")
    networkx.set_node_attributes(graph, dict(zip(graph, (9, -99, 2, -99, 2), strict=True)), "s")
    tie = cytomine.active_module(graph, score="s", count=2, alternatives=True).modules[1].next_best[0]
    assert "No module outside the earlier ones scores more" in str(tie)


def test_verdicts_differ_by_more_than_colour_and_terminals_keep_their_look():
    nodes = marks_by_label(undecided("forked", "near"))
    shapes, labels = zip(nodes["cut"], nodes["b1"], nodes["near ?"], strict=True)
    assert {shape.tag for shape in shapes} == {f"{SVG}polygon"}
    assert [len({shape.get(name) for shape in shapes}) for name in ("fill", "stroke-dasharray")] == [3, 3]
    assert [label.get("font-weight") for label in labels] == ["bold", None, None]
    plain = marks_by_label(answer("demo"))["TP53"][0]
    assert all(nodes["A"][0].get(name) == plain.get(name) for name in ("fill", "stroke", "stroke-width"))


def test_the_legend_has_only_the_verdicts_that_are_drawn():
    (legend,) = marks(drawn(answer("forked")), "legend")
    assert texts(legend)[1:] == ["Essential connector: in every optimal tree", "Replaceable connector"]


def test_a_greater_loss_has_a_heavier_border_and_scores_keep_their_colours():
    nodes = marks_by_label(answer("trusted"))
    widths = [float(nodes[label][0].get("stroke-width")) for label in ("MDM2", "PIK3CA", "JUN", "AKT1")]
    assert widths == sorted(set(widths))
    plain, examined = marks_by_label(answer("modules")), marks_by_label(undecided("examined modules", "C"))
    assert [examined[label][0].get("fill") for label in ("A", "C ?")] == [
        plain[n][0].get("fill") for n in "AC"
    ]


def test_the_tables_list_nodes_by_loss_and_answers_by_their_changes():
    assert rows_of(answer("forked"), "Node by node")[1:] == [
        ["cut", "essential", "no answer without it", "", "2"],
        ["near", "essential", "1", "another answer adds far1, far2", "2"],
        ["b1", "replaceable", "0", "any of b2, b3", "2"],
    ]
    rivals = [row[1:] for row in rows_of(answer("forked"), "Next best answers")]
    assert rivals[1] == ["7", "0", "b2", "b1"] and ["8", "1", "far1, far2", "near"] in rivals
    modules = rows_of(answer("examined modules"), "Node by node")[1:]
    assert [row[0] + row[1] for row in modules] == ["A1", "B1", "C1", "F2", "E2"]


@pytest.mark.parametrize(
    ("as_good", "count", "words"),
    [
        (0, 99, "p <= 0.01"),
        (0, 50, "p <= 0.02"),
        (50, 1000, "p = 0.051"),
        (9, 9, "p = 1"),
        (0, 99999, "p <= 0.00001"),
    ],
)
def test_a_p_value_is_never_rounded_down(as_good, count, words):
    assert p_in_words({"as_good": as_good, "permutations": count}) == words


def test_the_significance_on_its_own_shows_its_p_value():
    tree = cytomine.steiner_tree(networkx.cycle_graph(60), [0, 1, 3, 4, 6], permutations=3, workers=1)
    assert repr(tree.significance) == "<Significance: p-value 0.25, 0 of 3 random lists as good>"


def test_a_share_is_not_rounded_to_never_or_always():
    assert [*map(per_cent, (0, 0.001, 0.5, 0.999, 1))] == ["0%", "<1%", "50%", ">99%", "100%"]


@pytest.mark.parametrize(
    ("costs", "fields", "sentences"),
    [
        (
            [5] * 18 + [9],
            {},
            ["are better connected", "3 connectors, against a median of 5 (range 5 to 9)", "1/20"],
        ),
        ([4, 6], {}, ["Too few random lists", "a median of 5", "floor of 1/3"]),
        ([2, 4, 4], {}, ["Too few random lists", "1 of those did at least as well."]),
        ([2] + [4] * 18, {"unproven": 1}, ["not significantly", "as well. The search was cut short for 1"]),
        (
            [4] * 19,
            {"unproven": 2, "as_good": 2, "p_value": 0.15},
            ["Too many random lists were cut short", "2 of those did at least as well, or were not proven"],
        ),
        ([], {}, ["there is no p-value"]),
    ],
)
def test_the_comparison_with_chance_in_words(costs, fields, sentences):
    result = against(costs, **fields)
    for text in (summary(result), text_of(page_of(result)), fragment_of(result)):
        assert [sentence for sentence in sentences if sentence in text] == sentences


def test_connectors_of_many_random_lists_are_named_even_without_alternatives():
    result = deepcopy(answer("demo")) | {"significance": answer("trusted")["significance"]}
    for node in result["nodes"]:
        if share := {"AKT1": 0.2, "JUN": 0.9, "MDM2": 0.1}.get(node["label"]):
            node["random_frequency"] = share
    assert "perhaps mere hubs: JUN (90%), AKT1 (20%)." in summary(result)
    assert [row[:2] for row in rows_of(result, "Node by node")[1:]] == [
        ["JUN", "90%"],
        ["AKT1", "20%"],
        ["MDM2", "10%"],
    ]
    result["significance"] = against([4] * 9)["significance"]
    result["parameters"]["permutations"] = 99
    assert "hubs" not in summary(result) and "(99 were planned)" in summary(result)


@pytest.mark.parametrize(
    ("costs", "real"),
    [
        ([4, 4, 7], 1),
        ([0, 0], 0),
        ([0.5], 0.5),
        ([0.1, 0.30001, 0.29999], 0.3),
        ([*range(100, 900, 7)], 1000),
    ],
)
def test_the_histogram_counts_every_list_on_its_side_of_the_real_one(costs, real):
    svg = ElementTree.fromstring(as_svg(histogram_panel(against(costs, real)), ""))
    mark = float(svg.findall(f".//{SVG}polyline")[-1].get("points").split(",")[0])
    bars = [(float(bar.get("x")), int(bar[0].text.split()[0])) for bar in marks(svg, "lists")]
    assert sum(count for _, count in bars) == len(costs)
    assert sum(count for left, count in bars if left < mark - 0.02) == sum(cost <= real for cost in costs)
    assert all(0 < x < float(svg.get("width")) for x in (mark, *(left for left, _ in bars)))


def test_the_methods_say_which_tree_of_a_curve_has_the_verdicts():
    curve = answer("examined curve")
    smaller = curve | curve["curve"][0] | {"parameters": curve["parameters"] | {"shown_k": 2}}
    assert "in the tree for k = 3)" in methods_of(curve)[0]
    assert "in the tree for k = 2)" in methods_of(smaller)[0]


def test_the_methods_describe_both_tests():
    text, _ = methods_of(answer("trusted"))
    said = ["without each connector in turn", "(6 essential)", "19 random lists", "by degree", "(seed 7)"]
    assert [words for words in [*said, "may exist"] if words in text] == said
