"""The syntax of GML: keys, each followed by a number, a string or a list in brackets."""

from __future__ import annotations

import html
import re
import sys
from html.entities import html5

from cytomine.errors import InputError
from cytomine.files.text import Text, excerpt

MOST_DEPTH = 32

Item = tuple[str, "str | list[Item]", int]
"""A key, its value, and its offset in the text."""

_ITEM = r"""\s*(?:
    (?P<key>[^\W\d][\w.:-]{0,200})(?![\w.:-])
    (?: \s*(?:\#.*\n\s*)?(?P<open>\[) | \s*"(?P<string>STRING)" | \s+(?P<word>(?!\#)[^\s\[\]"]+) )
    | (?P<close>\]) | \#.* | (?P<stray>\S) | \Z )"""
_STANDARD = re.compile(_ITEM.replace("STRING", r'[^"]*'), re.VERBOSE)
_WITH_BACKSLASHES = re.compile(_ITEM.replace("STRING", r'[^"\\]*(?:\\[\s\S][^"\\]*)*'), re.VERBOSE)
_ESCAPE = re.compile(r'\\(["\\])')
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|(\w{1,32}));")


def parse_gml(text: Text) -> list[Item]:
    """The items at the top of the file."""
    try:
        return _parse(text, _STANDARD)
    except InputError:
        # The standard writes a quote as &quot; and gives a backslash no meaning, but not every program does.
        if '\\"' not in text.content:
            raise
    return _parse(text, _WITH_BACKSLASHES)


def _parse(text: Text, pattern: re.Pattern[str]) -> list[Item]:
    items: list[Item] = []
    around: list[list[Item]] = []
    for match in pattern.finditer(text.content):
        kind = match.lastgroup
        if kind == "word":
            items.append((sys.intern(match["key"]), match[kind], match.start("key")))
        elif kind == "string":
            string = match[kind] if pattern is _STANDARD else _ESCAPE.sub(r"\1", match[kind])
            items.append((sys.intern(match["key"]), _ENTITY.sub(_character, string), match.start("key")))
        elif kind == "open":
            if len(around) == MOST_DEPTH:
                cause = f"lists are nested deeper than the limit of {MOST_DEPTH}"
                raise text.error(f"{cause}. Check that each [ has its ].", match.start(kind))
            inner: list[Item] = []
            items.append((sys.intern(match["key"]), inner, match.start("key")))
            around.append(items)
            items = inner
        elif kind == "close":
            if not around:
                raise text.error("this ] closes no list. Remove it, or one above it.", match.start(kind))
            items = around.pop()
        elif kind == "stray":
            at = match.start(kind)
            seen = excerpt(text.content[at : text.content.index("\n", at)])
            remedy = "Mend it, or a quote above it. If the file was cut short, fetch it again."
            raise text.error(f"{seen} is not a key with a value, as GML needs. {remedy}", at)
    if around:
        key, _, offset = around[-1][-1]
        remedy = "If the file was cut short, fetch it again; else add the ]."
        raise text.error(f"the list {excerpt(key)} is never closed. {remedy}", offset)
    return items


def _character(entity: re.Match[str]) -> str:
    """Only whole entities count: `html.unescape` would find one at the start of `&notch;`."""
    return html5.get(f"{entity[1]};", entity[0]) if entity[1] else html.unescape(entity[0])
