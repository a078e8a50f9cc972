import base64
import re
from xml.etree import ElementTree

import networkx
import pytest

import cytomine
from cytomine.cli.demo import NETWORK
from cytomine.report.notebook import fragment_of
from cytomine.report.numerals import chance, figure_of, in_a_column, typeset
from cytomine.report.page import page_of
from cytomine.report.phrases import headline, network_labels
from cytomine.report.scene import scene_of
from cytomine.report.sections.methods import methods_of
from cytomine.report.sections.verdict import verdict_of
from tests.report.answers import HOSTILE, RUNS, answer


def text_of(page):
    body = ElementTree.fromstring(re.search("<main>.*</main>", page, re.DOTALL)[0])
    return " ".join(body.itertext())


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("demo", "5 genes of interest are joined through 6 connectors"),
        ("forest", "5 genes of interest are joined through b, in 3 separate trees"),
        ("alone", "One gene, and nothing to join"),
        ("curve", "The most reliable tree of 8 genes around EGFR"),
        ("he-singh", "A tree of 20 genes"),
        ("modules", "2 active modules, the first of 3 genes"),
        ("patterns", "3 interaction patterns are shared by at least 2 of 3 networks"),
        ("no pattern", "No pattern is shared by at least 2 of 3 networks"),
    ],
)
def test_the_headline(name, words):
    assert headline(answer(name)) == words


@pytest.mark.parametrize("name", RUNS)
def test_a_page_has_every_warning_and_cites_exactly_its_references(name):
    page = text_of(page_of(answer(name)))
    text, works = methods_of(answer(name))
    assert text in page or "hostile" in name
    assert all(warning in page for warning in answer(name)["warnings"] if warning.isprintable())
    assert set(re.findall(r"[(;] ?([A-Z][\w .]+, \d{4})", text)) == {work.cited_as for work in works}
    assert not re.search(r"\bNone\b(?! was)|\bnan\b|[{}]", page)


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        (
            "demo",
            ["44 nodes, 77 edge records", "−ln c", "Wong", "was proven optimal"],
            ["each node cost", "hub"],
        ),
        ("around", ["0.5 × ln d", "at least 2 of the tree's nodes", "undirected"], ["Missing values"]),
        ("approximate", ["Klein and Ravi, 1995"], ["Wong", "HiGHS", "reductions"]),
        ("directed", ["from EGFR to", "77 edges as directed"], ["either way", "undirected"]),
        (
            "groups",
            ["1 protein complex were", "1 function group", "not proven optimal"],
            ["gap 0", "complexes"],
        ),
        ("forest", ["Each node cost 1.", "forest of 3 trees"], ["edge cost"]),
        ("curve", ["exactly k nodes (k = 2 to 8) that contains EGFR", "6 other sizes, with a proof"], []),
        ("he-singh", ["He and Singh, 2007", "gives no proof", "costs at least"], ["was proven"]),
        ("mixture", ["Pounds and Morris, 2003", "200 p-values", "false discovery rate of 0.01"], []),
        ("modules", ["the column “s”", "1 other module"], ["mixture", "subtracted"]),
        ("patterns", ["Koyutürk", "exhaustive", "contracted", "“go”", "Bonferroni"], ["maximal"]),
    ],
)
def test_the_methods_say_what_the_run_did(name, said, unsaid):
    text, _ = methods_of(answer(name))
    assert [words for words in said + unsaid if words in text] == said


def test_the_methods_say_how_the_genes_were_chosen(tmp_path):
    table = tmp_path / "de.csv"
    table.write_text("gene,padj\nEGFR,0.001\nTP53,0.002\nFOS,0.01\nMYC,0.9\n")
    result = cytomine.steiner_tree(NETWORK, table, cutoff="padj<0.05", top=2).to_dict()
    chosen = "2 of 4 rows of de.csv that passed padj<0.05 and then ranked in the top 2 by padj (lowest first)"
    assert chosen in methods_of(result)[0]
    assert str(tmp_path) not in page_of(result) and str(NETWORK.parent) not in page_of(result)


@pytest.mark.parametrize(
    ("ending", "cause"),
    [("interrupt", "interrupted"), ("time limit", "time limit of 30 s"), ("stall", "lack of progress")],
)
def test_an_unproven_answer_gives_its_bound_gap_and_cause_and_claims_nothing(ending, cause):
    stopped = {"status": "feasible", "ending": ending, "objective": 1.0000001, "bound": 1.0, "gap": 1e-7}
    result = answer("demo") | stopped
    for text in (verdict_of(result).text, methods_of(result)[0]):
        assert all(words in text for words in (cause, "1.0000001", "costs at least 1 (gap below 0.001%)"))
    assert not re.search(r"(?<![Nn]ot )[Pp]roven optimal|unique", text_of(page_of(result)))


@pytest.mark.parametrize(
    ("name", "method", "words"),
    [
        ("demo", "klein-ravi", "Mehlhorn's approximation"),
        ("demo", "dreyfus-wagner", "shortest-path heuristic"),
        ("curve", "auto", "He–Singh"),
    ],
)
def test_the_methods_name_the_algorithm_that_stands_in_for_an_unfinished_one(name, method, words):
    finished = answer(name) | {"method": method}
    stopped = finished | {"status": "feasible", "ending": "time limit", "bound": 0, "gap": 1}
    assert words in methods_of(stopped)[0] and words not in methods_of(finished)[0]


def test_the_methods_tell_of_missing_values_and_the_page_points_to_the_warning():
    graph = networkx.path_graph("abc")
    networkx.set_node_attributes(graph, {"a": 0.1, "b": 0.2}, "p")
    result = cytomine.steiner_tree(graph, ["a", "c"], node_pvalue="p").to_dict()
    assert all(words in methods_of(result)[0] for words in ("Missing values", "Scott et al., 2005"))
    assert '<a href="#warnings">This run gave 1 warning.' in page_of(result)


def test_a_later_module_alone_is_not_called_the_best_in_the_network():
    graph = networkx.path_graph("abc")
    networkx.set_node_attributes(graph, {"a": 3, "b": -9, "c": 2}, "s")
    first, second = (one.to_dict() for one in cytomine.active_module(graph, score="s", count=2).modules)
    for words in (lambda one: verdict_of(one).text, lambda one: methods_of(one)[0]):
        assert "earlier module" in words(second) and "earlier module" not in words(first)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("curve", "No tree of 8 nodes with this root in this network"),
        ("demo", "costs 0.563164 (the sum of −ln(confidence) of edges)"),
        ("alone", "No connector is needed"),
    ],
)
def test_the_verdict_says_what_was_compared(name, words):
    assert words in verdict_of(answer(name)).text


def test_networks_lose_their_extensions_only_if_they_stay_apart():
    def labels(*names):
        return list(network_labels({"networks": [{"name": name} for name in names]}).values())

    assert labels("Fly.el.gz", "mouse-3.2.101.SIF", "S. pombe") == ["Fly", "mouse-3.2.101", "S. pombe"]
    assert labels("a.sif", "a.tsv") == ["a.sif", "a.tsv"]


def test_a_column_that_only_repeats_the_score_is_left_out():
    graph = networkx.path_graph("ab")
    networkx.set_node_attributes(graph, {"a": 3.5, "b": 1}, "score")
    assert scene_of(cytomine.active_module(graph, score="score").to_dict()).own_columns == {}
    assert list(scene_of(answer("modules")).own_columns) == ["s"]


def test_one_unproven_module_or_an_unfinished_list_is_told():
    first, second = answer("modules")["modules"]
    doubtful = second | {"status": "feasible", "ending": "time limit", "bound": 10, "gap": 0.5}
    verdict = verdict_of(answer("modules") | {"modules": [first, doubtful]})
    assert not verdict.is_proven and "no proof for 1 of 1 other module" in verdict.text
    page = text_of(
        page_of(answer("patterns") | {"complete": False, "ending": "interrupt", "suggested_support": 3})
    )
    assert "At least 3 interaction patterns" in page and "interrupted" in page and "exhaustive" not in page


def test_the_page_of_patterns_has_the_proteins_the_suggestions_and_further_drawings():
    page = text_of(page_of(answer("patterns")))
    assert all(words in page for words in ("worm-c", "proteolysis", "yeast-a in yeast", "More patterns"))


def test_numbers():
    assert [figure_of(n) for n in (0, -0.5, 1234567.8, 1e-9, 2e100)] == [
        "0",
        "−0.5",
        "1,234,568",
        "1e-09",
        "2e+100",
    ]
    assert [chance(p) for p in (0, -1.3, -5, -581.32, -4.001)] == ["1", "0.05", "1e-5", "4.8e-582", "1e-4"]
    assert [*map(typeset, ("4.8e-582", "1e-09", "2e+10", "0.5"))] == [
        "4.8\xa0×\xa010⁻⁵⁸²",
        "1\xa0×\xa010⁻⁹",
        "2\xa0×\xa010¹⁰",
        "0.5",
    ]
    assert in_a_column([0.9, 0.999, 1]) == ["0.900", "0.999", "1.000"]
    assert in_a_column([-1234.5678, 0.0284]) == ["−1,234.5678", "0.0284"]
    assert in_a_column([1.78874e-10, 0.5]) == ["1.79e-10", "0.5"]


@pytest.mark.parametrize("name", ["hostile", "hostile patterns", "no pattern"])
def test_a_notebook_needs_no_script_style_or_id_and_sees_no_mathematics(name):
    fragment = ElementTree.fromstring(fragment_of(answer(name)).encode())
    assert not {"script", "style", "svg"} & {element.tag for element in fragment.iter()}
    assert not any(
        "id" in element.attrib or "color" in element.get("style", "") for element in fragment.iter()
    )
    assert all(text in "$\\" or not {*text} & {*"$\\"} for text in fragment.itertext())
    for image in fragment.iter("img"):
        assert (
            HOSTILE[3] in ElementTree.fromstring(base64.b64decode(image.get("src").split(",")[1])).itertext()
        )
        assert HOSTILE[0] in "".join(fragment.itertext())
    assert len([*fragment.iter("img")]) == (name != "no pattern")
