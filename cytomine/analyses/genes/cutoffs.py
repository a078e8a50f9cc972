"""The rules of a cut-off, as in `padj<0.05,|log2FoldChange|>1`."""

import math
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from cytomine.errors import InputError

# The comma of 0,05 divides nothing, and neither does the `and` of a column's name.
_BETWEEN = re.compile(r"[;&]+|,(?!\d+(?:e-?\d+)? ?(?:$|[,;&]|and ))|(?<!\d),|(?<=\d) and ", re.IGNORECASE)
_AND_AFTER_A_WORD = re.compile(r"(= ?\S+) and (?=[^,;&<>=≤≥]+[<>=≤≥])", re.IGNORECASE)
_EITHER = re.compile(r"[<>=≤≥] ?[^\s|,;&<>=]+(?: or | ?\|)", re.IGNORECASE)
_RULE = re.compile(r"([^<>=!≤≥]+)(<=|>=|!=|==?|[<>≤≥])([^<>=]+)")
_ABSOLUTE = re.compile(r"\|(.+)\||abs\((.+)\)", re.IGNORECASE)
_SIGNS = {"≤": "<=", "≥": ">=", "==": "="}


class Rule(NamedTuple):
    column: str | None
    """None for the table's adjusted p-values."""
    is_absolute: bool
    sign: str
    value: float | str

    def __str__(self) -> str:
        value = self.value if isinstance(self.value, str) else repr(self.value).removesuffix(".0")
        column = f"|{self.column}|" if self.is_absolute else self.column
        return value if column is None else f"{column}{self.sign}{value}"


def cutoff_text(flag: str, value: Any) -> str:
    """From a number, a text, or several of them."""
    given = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return ", ".join(map(str, rules_of(";".join(map(str, given)), flag)))


def rules_of(text: str, flag: str = "--cutoff") -> list[Rule]:
    tidy = _AND_AFTER_A_WORD.sub(r"\1;", " ".join(text.split()))
    if _EITHER.search(tidy):
        raise InputError(
            f"{flag} is {text!r}, but a row must pass every rule: there is no 'or'. Put commas between the "
            'rules, and for changes in either direction write "|logFC|>1".'
        )
    pieces = [piece for piece in _BETWEEN.split(tidy) if piece.strip()]
    rules = [rule for piece in pieces if (rule := _rule(piece.strip()))]
    if not rules or len(rules) < len(pieces):
        raise InputError(
            f"{flag} is {text!r}. Give an adjusted p-value such as 0.05, or rules in quotes such as "
            '"padj<0.05,|log2FoldChange|>1".'
        )
    return rules


def without_bars(column: str) -> tuple[str, bool]:
    """The column of `|logFC|` or `abs(logFC)`, and whether it was written so."""
    match = _ABSOLUTE.fullmatch(column.strip())
    return (match[1] or match[2] if match else column).strip(" `'\""), match is not None


def _rule(text: str) -> Rule | None:
    if (level := _number(text)) is not None:
        return Rule(None, False, "<", level) if 0 < level <= 1 else None
    if not (match := _RULE.fullmatch(text)):
        return None
    (column, is_absolute), sign = without_bars(match[1]), _SIGNS.get(match[2], match[2])
    if (number := _number(match[3])) is not None:
        return Rule(column, is_absolute, sign, number)
    word = match[3].strip(" '\"")
    return Rule(column, False, sign, word) if word and sign in ("=", "!=") and not is_absolute else None


def _number(text: str) -> float | None:
    if re.fullmatch(r" ?[1-9]\d{0,2},\d{3} ?", text):  # It may be a thousand or one.
        return None
    try:
        number = float(text.replace(",", ".").replace("−", "-").rstrip("% "))
    except ValueError:
        return None
    return None if math.isnan(number) else number / (100 if "%" in text else 1)
