"""The page in Chromium, 300 px wide, from the click to the columns in the stand-in."""

import pytest
from playwright.sync_api import expect

from cytomine.panel import saving
from tests.cytoscape.species import cells, load_species
from tests.panel.examples import hang_up, load, selected
from tests.solvers.instances import hypercube

PATIENCE = 120_000
"""In milliseconds. The first run may have to compile."""
HOSTILE = '<img src=x onerror="alert(1)"><a href="cycmd:session new">\'; </script>'

expect.set_options(timeout=PATIENCE)


@pytest.fixture
def visit(browser, panel):
    """A request to another address, an error, a dialog or a page wider than its window fails the test."""
    trouble, contexts = [], []

    def visit(**options):
        contexts.append(browser.new_context(viewport={"width": 300, "height": 700}, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on(
            "request", lambda r: r.url.startswith((panel.address, "data:", "blob:")) or trouble.append(r.url)
        )
        page.on("console", lambda news: "Failed to load resource" in news.text or trouble.append(news.text))
        for event in ("pageerror", "dialog"):
            page.on(event, lambda news: trouble.append(str(news)))
        page.goto(panel.address)
        expect(page.locator("#network-facts")).not_to_contain_text("Looking")
        return page

    yield visit
    overflows = (
        "[...document.querySelectorAll('html, main, #messages')].some(e => e.scrollWidth > e.clientWidth)"
    )
    for context in contexts:
        assert not context.pages[0].evaluate(overflows)
        context.close()
    assert not trouble


def click(page, name, within="body"):
    page.locator(within).get_by_role("button", name=name).first.click()


def choose(page, title, analysis):
    page.click("#ask-tab")
    page.get_by_role("radio", name=title).check()
    return page.locator(f"#{analysis}-form")


def run(page, name):
    page.click("#go")
    expect(page.get_by_text(f"Run “{name}” on")).to_be_visible()


def listed(page):
    return [text.split("\n")[0] for text in page.locator("#answer .item").all_inner_texts()]


def test_the_selection_is_connected_examined_clicked_saved_and_undone(visit, standin, standin_bench):
    bench, page = standin_bench, visit()
    expect(page.locator("#network")).to_have_text("No network")
    suid = load(bench)
    bench.wear(suid, {"title": "mine"})
    before = bench.state()
    expect(page.get_by_text("2 genes selected in Cytoscape.").first).to_be_visible()
    confidence = page.locator("#steiner-form").get_by_label("Edge confidence")
    expect(confidence).to_have_value("stringdb::score")
    assert confidence.locator("option").all_inner_texts() == ["none", "stringdb::score"]
    confidence.select_option("")
    run(page, "steiner")
    assert {bench.roles(suid)[name] for name in "AC"} == {"terminal"} and len(bench.roles(suid)) == 5
    expect(page.locator("#proof")).to_contain_text("Proven optimal")

    click(page, "Tell which genes are essential")
    expect(page.get_by_text("Essential connectors (2)")).to_be_visible()
    assert listed(page) == ["B", "Z", "X", "A", "C"]
    page.locator(".item", has_text="Z").click()
    expect(page.locator("#network-facts")).to_contain_text("1 selected")
    framed = set(standin.session.networks[suid].view.framed)
    assert selected(bench, suid) == {"Z"} and framed == {bench.node_suids(suid)[name] for name in "BZC"}
    page.click("#ask-tab")
    page.click("#go")
    expect(page.locator("#notice")).to_contain_text("Only one gene is selected")
    page.click("#answer-tab")
    click(page, "Select all: Essential")
    expect(page.locator("#network-facts")).to_contain_text("2 selected")
    page.click("#ask-tab")
    click(page, "Select my 2 genes again")
    expect(page.get_by_text("came from a click").first).to_be_hidden()
    page.click("#answer-tab")

    with page.expect_download() as download:
        click(page, "Report")
    assert download.value.suggested_filename == "cytomine-steiner.html"
    assert "Essential: B and Z" in download.value.path().read_text(encoding="utf-8")

    click(page, "Undo")
    click(page, "Yes, remove")
    expect(page.get_by_text("No answer is shown")).to_be_visible()
    assert bench.state() == before


def test_a_size_is_picked_on_the_curve_by_mouse_and_by_keyboard(visit, standin_bench):
    suid, page = load(standin_bench), visit()
    form = choose(page, "Best tree of a given size", "ktree")
    form.get_by_label("Size, k").fill("2-5")
    form.get_by_role("radio", name="A list").check()
    form.get_by_label("Gene names").fill("c")
    run(page, "ktree")
    assert len(standin_bench.roles(suid, "ktree")) == 5
    page.locator(".curve .point").nth(1).click(force=True)
    expect(page.locator("#answer h2")).to_contain_text("3 genes")
    assert standin_bench.roles(suid, "ktree") == {"C": "root", "Z": "member", "B": "member"}
    page.get_by_label("Pick the size").focus()
    for key in ("ArrowUp", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#answer h2")).to_contain_text("2 genes")
    expect(page.locator("#answer").get_by_role("button", name="Show")).to_be_focused()
    assert standin_bench.roles(suid, "ktree") == {"C": "root", "Z": "member"}


def test_a_module_is_found_by_keyboard_and_saved_from_within_cybrowser(
    visit, standin_bench, tmp_path, monkeypatch
):
    monkeypatch.setattr(saving, "user_downloads_path", lambda: tmp_path)
    (tmp_path / "cytomine-module.html").write_text("mine")
    suid, page = load(standin_bench), visit(user_agent="JavaFX/18 CyBrowser/1.3.14")
    expect(page.locator("#module-form option", has_text="signal").first).to_be_attached()
    for key in ("Tab", "Tab", "ArrowDown", "ArrowDown", "Tab", "ArrowDown", "Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_text("Run “module” on")).to_be_visible()
    assert set(standin_bench.roles(suid, "module")) == set("AYBZC")
    expect(page.locator("#answer-tab")).to_be_focused()
    click(page, "Report")
    expect(page.locator("#notice")).to_contain_text("cytomine-module-2.html")
    assert "An active module of 5 genes" in (tmp_path / "cytomine-module-2.html").read_text(encoding="utf-8")
    assert (tmp_path / "cytomine-module.html").read_text() == "mine"


def test_patterns_are_found_with_an_uploaded_file_and_undone(visit, standin_bench):
    bench = standin_bench
    suids, before, page = load_species(bench), bench.state(), visit()
    names = [row["name"] for suid in suids.values() for row in bench.rows(suid, "node")]
    content = ("protein\tgroup\n" + "".join(f"{name}\t{name[1]}\n" for name in names)).encode()
    form = choose(page, "Find what networks share", "conserved")
    form.get_by_label("Ortholog files").set_input_files({"name": "a.tsv", "mimeType": "", "buffer": content})
    run(page, "conserved")
    assert set(cells(bench, suids["human"], "role")) == {"hA", "hB", "hD", "hE"}
    entry = page.locator("#answer li", has=page.get_by_role("button", name="Side by side")).first
    number = int(entry.inner_text().split(".")[0])
    entry.locator(".item").click()
    expect(page.locator("#network-facts")).not_to_contain_text("; 0 selected")
    holder = bench.current()
    assert selected(bench, holder) == {
        n for n, ids in cells(bench, holder, "patterns").items() if number in ids
    }
    bench.select(holder, [])
    bench.make_current(suids["human"])
    click(page, f"Side by side: pattern {number}")
    expect(page.locator("#network")).to_have_text(f"conserved - pattern {number}")
    choose(page, "Find what networks share", "conserved")
    expect(form.get_by_role("group", name="Networks to compare").get_by_role("checkbox")).to_have_count(3)
    page.click("#history-tab")
    click(page, "Remove", "#history")
    click(page, "Yes, remove")
    expect(page.get_by_text("No run yet")).to_be_visible()
    assert bench.state() == before


def test_history_survives_reopening_and_runs_are_shown_repeated_and_compared(visit, standin, standin_bench):
    load(standin_bench)
    page = visit()
    form = page.locator("#steiner-form")
    form.get_by_role("radio", name="A list").check()
    form.get_by_label("Gene names").fill("a; C\nFOO1")
    expect(form).to_contain_text("2 of 3 names found.Not in this network: FOO1")
    run(page, "steiner")
    page.click("#ask-tab")
    form.get_by_role("radio", name="A column").check()
    form.get_by_label("Column that marks").select_option("hit")
    expect(form).to_contain_text("2 genes pass.")
    run(page, "steiner 2")

    standin.session.reopen()
    suid = standin_bench.current()
    page.reload()
    page.click("#history-tab")
    for box in page.locator("#runs input").nth(0), page.locator("#runs input").nth(1):
        box.check()
    click(page, "Compare the two")
    expect(page.locator("#comparison h3")).to_have_text(
        ["Only in “steiner” (2)", "Only in “steiner 2” (0)", "In both (3)"]
    )
    click(page, "Show", "[aria-label='Run steiner']")
    expect(page.locator("#warnings")).to_contain_text("FOO1")
    assert standin_bench.style_of(suid)["title"] == "cytomine steiner (screen)"
    click(page, "Repeat", "#answer")
    expect(page.get_by_text("Run “steiner 3” on")).to_be_visible()
    assert standin_bench.roles(suid, "steiner 3") == standin_bench.roles(suid)


def test_a_hard_run_shows_its_gap_and_stop_keeps_the_best_tree(visit, standin_bench):
    case = hypercube(8)
    edges = [(f"n{u}", f"n{v}") for u, v, _ in case.edges]
    suid, page = standin_bench.load(edges, select=[f"n{node}" for node in case.terminals]), visit()
    page.click("#go")
    expect(page.locator("#standing")).to_contain_text("a gap of")
    page.reload()
    click(page, "Stop")
    expect(page.locator("#proof")).to_contain_text("The search was interrupted")
    (row,) = standin_bench.rows(suid, "network")
    assert (
        row["cytomine::steiner bound"] < row["cytomine::steiner objective"] == len(standin_bench.roles(suid))
    )


def test_a_lost_connection_is_told_and_the_answer_is_written_later(
    visit, gate, panel, standin, standin_bench
):
    suid, page = load(standin_bench), visit()
    page.click("#go")
    gate.reached.wait()
    standin.intercept = hang_up
    expect(page.locator("#connection")).to_contain_text("Cytoscape does not answer")
    gate.opened.set()
    with page.expect_download() as download:
        click(page, "Save its report")
    assert "Proven optimal" in download.value.path().read_text(encoding="utf-8")
    standin.intercept = None
    expect(page.locator("#connection")).to_be_hidden()
    click(page, "Write it again")
    expect(page.get_by_text("Run “steiner” on")).to_be_visible()
    assert set(standin_bench.roles(suid)) == set("AYBZC")
    panel.stop()
    expect(page.locator("#connection")).to_contain_text("The panel has been stopped")


def test_a_network_that_is_closed_during_a_run_is_told_and_the_next_run_works(visit, gate, standin_bench):
    other, suid, page = load(standin_bench, "other"), load(standin_bench), visit()
    page.click("#go")
    gate.reached.wait()
    standin_bench.send("DELETE", "networks", suid)
    expect(page.locator("#stage")).to_have_text("Stopping…")
    gate.opened.set()
    expect(page.locator("#rescue")).to_contain_text("'screen' was closed during the run.Save its report")
    run(page, "steiner")
    assert set(standin_bench.roles(other)) == set("AYBZC")


def test_the_look_before_a_run_counts_though_another_has_begun(visit, standin_bench):
    page = visit()
    load(standin_bench)
    script = """async () => {
        const { look } = await import("./session.js");
        const [first, send] = [look(), fetch];
        window.fetch = () => new Promise(() => (window.fetch = send));
        look();
        await first;
        return document.querySelector("h1").textContent;
    }"""
    assert page.evaluate(script) == "screen"


def test_a_bad_value_opens_its_field_and_text_from_the_network_stays_text(visit, standin, standin_bench):
    edges = [("A", "X", {HOSTILE: 0.5}), ("X", "B", {HOSTILE: 0.5})]
    suid = standin_bench.load(edges, title=HOSTILE, nodes={"X": {"name": HOSTILE}}, select="AB")
    page = visit()
    form = page.locator("#steiner-form")
    form.get_by_label("Edge confidence").select_option(HOSTILE)
    form.locator("summary").click()
    form.get_by_label("Hub penalty").fill(HOSTILE)
    form.locator("summary").click()
    page.click("#go")
    expect(page.locator("#notice")).to_contain_text("“Hub penalty” is '<img")
    expect(form.get_by_label("Hub penalty")).to_be_focused()
    form.get_by_label("Hub penalty").fill("")
    run(page, "steiner")
    assert listed(page)[0] == HOSTILE and page.locator("img, a, body script").count() == 0
    page.locator(".item").first.click()
    expect(page.locator("#network-facts")).to_contain_text("1 selected")
    assert selected(standin_bench, suid) == {HOSTILE}

    load(standin_bench, "without that column")
    page.click("#ask-tab")
    page.click("#go")
    expect(page.locator("#notice")).to_contain_text("This network has no column “<img")
    expect(form.get_by_label("Edge confidence")).to_be_focused()
