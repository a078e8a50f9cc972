import base64
import re
from xml.etree import ElementTree

import pytest

import cytomine
from cytomine.cli.demo import NETWORK
from cytomine.report.notebook import fragment_of
from cytomine.report.page import page_of
from cytomine.report.phrases import chance, figure_of, headline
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
        ("demo", ["44 nodes, 77 edges", "−ln c", "Wong", "was proven optimal"], ["each node cost", "hub"]),
        ("around", ["0.5 ln d", "at least 2 of its nodes"], []),
        ("approximate", ["Klein and Ravi, 1995"], ["Wong", "HiGHS", "reductions"]),
        ("directed", ["from EGFR to", "77 edges as directed"], ["either way"]),
        ("groups", ["1 protein complex were", "1 function group", "not proven optimal"], ["gap 0"]),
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
    chosen = "the 2 of 4 rows of de.csv that passed padj<0.05 and ranked in the top 2 by padj (lowest first)"
    assert chosen in methods_of(result)[0]
    assert str(tmp_path) not in page_of(result) and str(NETWORK.parent) not in page_of(result)


@pytest.mark.parametrize(
    ("ending", "cause"),
    [("interrupt", "interrupted"), ("time limit", "time limit"), ("stall", "lack of progress")],
)
def test_an_unproven_answer_gives_its_bound_gap_and_cause_and_claims_nothing(ending, cause):
    stopped = {"status": "feasible", "ending": ending, "objective": 1.0000001, "bound": 1.0, "gap": 1e-7}
    result = answer("demo") | stopped
    for text in (verdict_of(result).text, methods_of(result)[0]):
        assert all(words in text for words in (cause, "1.0000001", "costs at least 1 (gap 1e-05%)"))
    assert not re.search(r"(?<![Nn]ot )[Pp]roven optimal|unique", text_of(page_of(result)))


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
