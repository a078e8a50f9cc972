"""Names as people type or paste them. The network settles what is, or is not, a separator."""

import re

from cytomine.analyses.genes.matching import NameIndex
from cytomine.genes.spelling import without_code
from cytomine.network import SYMBOL_WITH_COMMA
from cytomine.regexes import lazy_regex

_PIECE = lazy_regex(
    r"""[^\S\n]*(?:"([^"\n]*)"|'([^'\n]*)'|[“‘„]([^“”„‘’\n]*)[”’“])(?=[\s,;]|$)"""
    rf"|((?:\b{SYMBOL_WITH_COMMA}|[^,;\t\n\r])+)"
)
_INVISIBLE = str.maketrans(dict.fromkeys("\ufeff\u200b") | {"\xa0": " ", "，": ",", "；": ";", "、": ","})
_MOST_PIECES_IN_A_NAME = 4


def split_names(text: str, index: NameIndex) -> list[str]:
    """Between names stand commas, semicolons, tabs, line breaks or spaces. Quotes keep a name whole."""

    def is_name(text: str) -> bool:
        match = index.find(text)
        # With a repair, the two ids 7,157 would pass for one.
        return bool(match and not match.troubles) or bool(re.fullmatch(SYMBOL_WITH_COMMA, text.strip()))

    if is_name(text := text.translate(_INVISIBLE).strip()):
        return [text]
    text = without_code(text)
    text = re.sub(r"(\s)\1+", r"\1", text)  # Long runs would make the search quadratic.
    pieces = [piece for piece in _PIECE.finditer(text) if piece[0].strip()]
    names: list[str] = []
    at = 0
    while at < len(pieces):
        piece, at = pieces[at], at + 1
        name = piece[piece.lastindex or 0].strip()
        if piece[4] is None or is_name(name):
            names.append(name)
            continue
        # A name such as 2,3-BPG holds a comma itself.
        for end in range(min(len(pieces), at + _MOST_PIECES_IN_A_NAME - 1), at, -1):
            if is_name(longer := piece.string[piece.start() : pieces[end - 1].end()].strip()):
                names.append(longer)
                at = end
                break
        else:
            names += _words(name, index, is_alone=len(pieces) == 1)
    return list(dict.fromkeys(filter(None, names)))


def _words(piece: str, index: NameIndex, *, is_alone: bool) -> list[str]:
    """`TP53 EGFR` is two names, but `IRAK Complex` is one even if the network lacks it."""
    if " " not in piece or "///" in piece:
        return [piece]
    if not piece.replace(" ", "").isdigit() and (index.find(piece) or index.doubt(piece)):  # As is `1. Mrz`.
        return [piece]
    words = [quoted or word.strip("'") for quoted, word in re.findall(r'"([^"]*)"|(\S+)', piece)]
    found = [index.find(word) is not None for word in words]
    is_like_a_gene = (word.isupper() or any(map(str.isdigit, word)) for word in words)
    return words if all(map(max, found, is_like_a_gene)) or (is_alone and any(found)) else [piece]
