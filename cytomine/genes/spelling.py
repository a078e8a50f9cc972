"""Names as people spell and paste them."""

import re
import unicodedata

from cytomine.regexes import lazy_regex

_LONGEST_NORMALISED = 400
"""Sorting a pile of accents takes quadratic time."""
_BRACKETED = lazy_regex(r"\[([^\[\]]*)\]|\{([^{}]*)\}|c?\(([^()]*|\s*[\"'].*)\)", re.DOTALL)
_R_POSITION = lazy_regex(r"^[ \t]*\[\d+\] ", re.MULTILINE)


def folded(name: str) -> str:
    """Without the differences that are usually slips: letter case, full-width letters, a full stop."""
    plain = unicodedata.normalize("NFKC", name) if len(name) < _LONGEST_NORMALISED else name
    return plain.casefold().rstrip(".")


def without_code(text: str) -> str:
    """A list from Python or R, without the brackets around it or the `[1]` that R prints on each line."""
    text = _R_POSITION.sub("", text)
    bracketed = _BRACKETED.fullmatch(text.strip())
    return bracketed[bracketed.lastindex or 0] if bracketed else text
