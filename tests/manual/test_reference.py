import re

import pytest

from cytomine.solvers.steiner.reductions.apply import QUICK, RULES, THOROUGH
from tests.manual.pages import COMMANDS, DOCS, PAGES, code_in, flags_in, flags_of, tables_in, text_of


def listed_flags(command):
    """A row is about the commands in its cell `Commands`, or else those in its table's first heading."""
    for headings, *rows in tables_in(text_of(DOCS / "commands.md")):
        for row in rows if headings[0].startswith("Flag") else ():
            owners = row[1] if headings[1] == "Commands" else headings[0]
            if (command in code_in(owners)) != owners.startswith("All but"):
                yield from flags_in(row[0])


def test_the_reference_lists_exactly_the_commands():
    _, *rows = next(tables_in(text_of(DOCS / "commands.md")))
    assert sorted(usage.split()[0] for row in rows for usage in code_in(row[0])) == sorted(COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_reference_lists_exactly_the_flags_of_the_command(command):
    assert sorted(listed_flags(command)) == sorted(flags_of(command))


@pytest.mark.parametrize("page", [page for page in PAGES if page.stem != "benchmark"], ids=lambda p: p.stem)
def test_a_page_names_only_flags_that_exist(page):
    without_other_programs = re.sub(r"python (scripts/|-m ).*", "", text_of(page))
    assert flags_in(without_other_programs) <= {"--help", "--version"}.union(*map(flags_of, COMMANDS))


def test_the_manual_lists_the_rules_and_says_which_auto_uses():
    (rows,) = (rows for headings, *rows in tables_in(text_of(DOCS / "methods.md")) if headings[1] == "Rules")
    first, hard, never = (set(code_in(row[1])) for row in rows)
    assert (first, hard, never) == ({*QUICK}, {*THOROUGH} - {*QUICK}, {*RULES} - {*THOROUGH})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings], file


def test_the_readme_leads_to_every_page():
    readme, *pages = PAGES
    assert {*re.findall(r"^\| \[.*?\]\(docs/(.*?)\)", text_of(readme), re.MULTILINE)} == {
        p.name for p in pages
    }
