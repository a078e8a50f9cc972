"""The page in Chromium."""

from itertools import combinations
from xml.etree import ElementTree

import pytest

from cytomine.report.notebook import fragment_of
from cytomine.report.page import page_of
from tests.report.answers import HOSTILE, answer

BOXES = "marks => marks.map(mark => mark.getBoundingClientRect().toJSON())"


@pytest.fixture
def visit(browser, tmp_path):
    """Any request beyond the file itself, and any message or error, fails the test."""
    trouble, contexts = [], []

    def visit(name, html=None, **options):
        file = tmp_path / "report.html"
        file.write_text(html or page_of(answer(name)), encoding="utf-8")
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on(
            "request", lambda r: r.url == file.as_uri() or r.url.startswith("data:") or trouble.append(r.url)
        )
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda news: trouble.append(str(news)))
        page.goto(file.as_uri())
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not trouble


def column(page, place):
    return page.locator(f"#nodes td:nth-child({place})").all_inner_texts()


def chosen(page):
    return page.locator("#view .node.chosen text").all_text_contents()


def do_overlap(a, b):
    return (
        a["left"] < b["right"]
        and b["left"] < a["right"]
        and a["top"] < b["bottom"]
        and b["top"] < a["bottom"]
    )


@pytest.mark.parametrize("name", ["large", "groups", "curve", "patterns", "trusted"])
def test_labels_are_legible_and_overlap_no_other(visit, name):
    page = visit(name, viewport={"width": 1440, "height": 900})
    labels, (frame,) = (page.locator(marks).evaluate_all(BOXES) for marks in ("#view text", "#view > svg"))
    assert len(labels) > len(answer(name).get("nodes", "...."))
    assert not [pair for pair in combinations(labels, 2) if do_overlap(*pair)]
    assert all(
        frame[a] <= box[a] and box[b] <= frame[b]
        for box in labels
        for a, b in (("left", "right"), ("top", "bottom"))
    )
    assert 12 * frame["width"] / float(page.get_attribute("#view > svg", "width")) >= 9
    shapes, names = (
        page.locator(f"#view .node > {mark}").evaluate_all(BOXES) for mark in (":nth-child(2)", "text")
    )
    assert all(name["width"] < shape["width"] for shape, name in zip(shapes, names, strict=True))


def test_numbers_sort_as_numbers_by_mouse_and_by_keyboard(visit):
    page = visit("modules")
    heading = page.locator("#nodes th", has_text="Score")
    place = heading.evaluate("heading => heading.cellIndex") + 1
    heading.click()
    assert column(page, place) == ["−1.0", "2.0", "3.0", "9.5", "10.0"]
    heading.locator("button").press("Enter")
    assert column(page, 1) == list("ACFEB") and heading.get_attribute("aria-sort") == "descending"
    page.locator("#nodes th").first.click()
    assert column(page, 1) == list("ABCEF") and heading.get_attribute("aria-sort") is None


def test_the_search_the_tables_and_the_drawing_point_at_each_other(visit):
    page = visit("groups")
    for query, found in (
        ("tp53", ["TP53"]),
        ("cdk", ["CDK4", "CDKN1A"]),
        ("fos, mtor", ["FOS", "MTOR"]),
        ("(", []),
    ):
        page.fill("#find", query)
        assert chosen(page) == found
    page.locator("#view .node", has_text="EGFR").click()
    assert page.locator("#nodes tr.chosen td:first-child").all_inner_texts() == ["EGFR"]
    page.get_by_role("cell", name="Cyclin D–CDK4").click()
    assert chosen(page) == ["CCND1", "CDK4"]
    page.focus("#nodes .scroller")
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    assert chosen(page) == column(page, 1)[1:2]
    page.keyboard.press("Escape")
    assert not chosen(page)


def test_the_drawing_zooms_pans_and_is_saved_untouched(visit):
    page = visit("demo")
    svg = page.locator("#view > svg")
    fitted = svg.bounding_box()
    page.fill("#find", "TP53")
    page.click("#zoom-in", click_count=2)
    zoomed = svg.bounding_box()
    assert zoomed["width"] == pytest.approx(2.25 * fitted["width"], abs=1)
    page.mouse.move(600, fitted["y"] + 100)
    page.mouse.down()
    page.mouse.move(500, fitted["y"] + 100, steps=4)
    page.mouse.up()
    assert svg.bounding_box()["x"] == pytest.approx(zoomed["x"] - 100, abs=2) and chosen(page) == ["TP53"]
    with page.expect_download() as saving:
        page.click("#save")
    saved = ElementTree.parse(saving.value.path()).getroot()
    assert len(saved.findall(".//*[@class='node']")) == 11 and "style" not in saved.attrib
    page.click("#fit")
    assert svg.bounding_box() == fitted


@pytest.mark.parametrize("name", ["hostile", "hostile patterns"])
def test_hostile_names_stay_text_even_without_the_policy(visit, name):
    page = visit(name, bypass_csp=True, viewport={"width": 360, "height": 700})
    assert set(HOSTILE[:7]) <= set(column(page, 1))
    page.fill("#find", HOSTILE[1])
    assert page.inner_text("#found").startswith(HOSTILE[1])
    assert page.evaluate("[window.ran, document.scripts.length, document.images.length]") == [None, 1, 0]
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_losses_sort_with_the_impossible_as_the_greatest_and_rows_point_at_the_drawing(visit):
    page = visit("hostile alternatives", bypass_csp=True, viewport={"width": 360, "height": 700})
    nodes = page.get_by_role("region", name="Node by node")
    nodes.locator("th", has_text="Extra cost").click()
    assert nodes.locator("td:nth-child(3)").all_inner_texts() == ["0", "1", "no answer without it"]
    nodes.get_by_role("cell", name="near").click()
    assert chosen(page) == ["near"]
    page.fill("#find", "essential")
    assert chosen(page) == ["cut", "near"]
    assert HOSTILE[0] in nodes.inner_text()
    assert page.evaluate("[window.ran, document.scripts.length, document.images.length]") == [None, 1, 0]
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_the_page_is_whole_without_script_and_in_print(visit):
    page = visit("around", java_script_enabled=False)
    assert page.is_visible("#view .node") and page.is_visible("#methods") and not page.is_visible("#find")
    page = visit("around")
    page.emulate_media(media="print")
    assert not page.is_visible("#find")
    assert page.locator("tr").count() > 25 and page.locator(".scroller, dd").evaluate_all(
        "all => all.every(box => box.scrollHeight <= box.clientHeight)"
    )


def test_two_fragments_take_the_colours_of_a_dark_notebook(visit):
    cells = fragment_of(answer("demo")) + fragment_of(answer("hostile"))
    page = visit(None, f'<meta charset="utf-8"><body style="background:black;color:white">{cells}<p>after')
    colours = page.locator("p, td, li").evaluate_all("all => all.map(one => getComputedStyle(one).color)")
    assert set(colours) == {"rgb(255, 255, 255)"}
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 300)") == [True, True]
