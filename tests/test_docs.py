import re
from pathlib import Path

import pytest

from cytomine.cli.parser import build_parser

DOCS = Path(__file__).parents[1] / "docs"
COMMANDS = ("steiner", "ktree", "module", "conserved")


def page(name):
    return (DOCS / f"{name}.md").read_text(encoding="utf-8")


def flags_in(text):
    return set(re.findall(r"(?<![\w-])(?:--[a-z][a-z-]+|-k)\b", text))


def flags_of(command):
    (commands,) = build_parser()._subparsers._group_actions
    return flags_in(commands.choices[command].format_usage())


@pytest.mark.parametrize("command", [*COMMANDS, "directed", "complexes", "alternatives", "significance"])
def test_the_python_example_runs(capsys, command):
    (example,) = re.findall(r"```python\n(.*?)```", page(command), re.DOTALL)
    exec(example, {})
    assert ("There is no other" if command == "conserved" else "proven optimal") in capsys.readouterr().out


@pytest.mark.parametrize("command", COMMANDS)
def test_the_manual_lists_exactly_the_flags_of_the_command(command):
    """A table headed `Flag of` lists the flags of the commands that it names."""
    tables = re.findall(
        r"^\| Flag( of .*?)? \|.*\n((?:\|.*\n)+)", page("common") + page(command), re.MULTILINE
    )
    rows = "".join(rows for owners, rows in tables if not owners or f"`{command}`" in owners)
    assert flags_in(" ".join(row.split("|")[1] for row in rows.splitlines())) == flags_of(command)
    assert flags_in(page(command)) <= flags_of(command)


@pytest.mark.parametrize(
    "name", ["directed", "complexes", "papers", "genes", "alternatives", "significance", "workers"]
)
def test_a_page_names_only_flags_that_exist(name):
    without_scripts = re.sub(r"python scripts/.*", "", page(name))
    assert flags_in(without_scripts) <= set().union(*map(flags_of, COMMANDS))


@pytest.mark.parametrize(("name", "commands"), [("panel", ["panel"]), ("history", ["runs", "undo"])])
def test_the_page_has_every_flag_of_its_commands(name, commands):
    assert set().union(*map(flags_of, commands)) <= flags_in(page(name))


@pytest.mark.parametrize(
    "path", [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda p: p.stem
)
def test_links_lead_somewhere(path):
    for file, anchor in re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", path.read_text(encoding="utf-8")):
        target = (path.parent / file if file else path).read_text(encoding="utf-8", errors="replace")
        headings = re.findall(r"^#+ (.*)", target, re.MULTILINE)
        assert anchor in ["", *(re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings)], file
