"""The manual's pages, and the commands that they describe."""

import re
from pathlib import Path

from cytomine.cli.parser import build_parser

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
COMMANDS = build_parser()._subparsers._group_actions[0].choices


def text_of(page):
    return page.read_text(encoding="utf-8")


def tables_in(text):
    """Each as its rows of cells, the headings first."""
    for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        rows = [[cell.strip() for cell in re.split(r"(?<!\\)\|", row)[1:-1]] for row in table.splitlines()]
        yield [rows[0], *rows[2:]]


def code_in(text):
    return re.findall(r"`([^`]+)`", text)


def flags_in(text):
    return set(re.findall(r"(?<![\w-])(?:--[a-z][a-z-]+|-k)\b", text))


def flags_of(command):
    return flags_in(COMMANDS[command].format_usage())
