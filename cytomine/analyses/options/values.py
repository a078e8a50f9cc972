"""Check the value of an option, as typed or as given in Python, and bring it into one form."""

import math
import numbers
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any, Literal

from cytomine.analyses.options.shapes import shape_text
from cytomine.errors import InputError
from cytomine.regexes import lazy_regex
from cytomine.solvers.steiner.names import RULES

Kind = Literal[
    "names",
    "file",
    "files",
    "text",
    "edge column",
    "node column",
    "number",
    "fraction",
    "count",
    "limit",
    "whole",
    "support",
    "switch",
    "either",
    "choice",
    "sizes",
    "quotas",
    "shape",
    "condition",
    "rules",
    "cutoff",
]

MOST_SIZES = 200

_SPAN = lazy_regex(r"\s*(-?\d{1,18})\s*(?:(?:-|–|\.\.|:)\s*(\d{1,18})\s*)?")
_SUPPORT = lazy_regex(r"\s*(\d{1,18}|\d{0,18}[.,]\d{1,18})\s*(%?)\s*")
_QUOTA = lazy_regex(r"\s*(\d{1,18})\s*:(.*)", re.DOTALL)


def checked(kind: Kind, flag: str, value: Any) -> Any:
    """Names and files pass as they are: only reading them shows whether they are sound."""
    if kind not in _CHECKS:
        return value
    is_numpy_scalar = getattr(value, "shape", None) == ()
    return _CHECKS[kind](flag, value.item() if is_numpy_scalar else value)


def _column(flag: str, value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{flag} was given a {type(value).__name__}. Give the name of a column.")
    return str(value)


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _number(flag: str, value: Any) -> float:
    if not _is_number(value) or not value >= 0:
        raise InputError(f"{flag} is {value!r}. Give a number, 0 or more.")
    return math.inf if value > sys.float_info.max else float(value)


def _fraction(flag: str, value: Any) -> float:
    if not _is_number(value) or not 0 < value < 1:
        raise InputError(f"{flag} is {value!r}. Give a number above 0 and below 1, such as 0.01 for 1%.")
    return float(value)


def _whole(flag: str, value: Any, least: int = 0, which: str = "0 or more") -> int:
    if not _is_number(value) or not value >= least or value % 1 != 0:
        raise InputError(f"{flag} is {value!r}. Give a whole number, {which}.")
    return int(value)


_count = partial(_whole, least=1, which="1 or more")
_limit = partial(_whole, which="or 0 for no limit")


def _support(flag: str, value: Any) -> int | float:
    """A count as an int, or a share as a float. So 1 is one network, and 1.0 is all."""
    number, is_share = value, False
    if isinstance(value, str) and (match := _SUPPORT.fullmatch(value)):
        is_share = bool(match[2])
        number = int(match[1]) if match[1].isdigit() else float(match[1].replace(",", "."))
        number = number / 100 if is_share else number
    if _is_number(number) and not isinstance(number, numbers.Integral) and 0 < number <= 1:
        return float(number)
    if _is_number(number) and number >= 1 and number % 1 == 0 and not is_share:
        return int(number)
    raise InputError(f"{flag} is {value!r}. Give a number of networks, or a share such as 0.5 or 50%.")


def _switch(flag: str, value: Any) -> bool:
    if not isinstance(value, int) or value not in (True, False):
        raise InputError(f"{flag} is {value!r}. Give True or False.")
    return bool(value)


def _choice(_: str, value: Any) -> str:
    return str(value).lower().replace("color", "colour").replace("_", "-")


def _sizes(flag: str, value: Any) -> int | tuple[int, ...]:
    """One size, or a range of them in rising order."""
    if isinstance(value, str):
        if (span := _SPAN.fullmatch(value)) and not span[2]:
            return _count(flag, int(span[1]))
        value = _sizes_in_text(flag, value)
    if isinstance(value, bytes) or not isinstance(value, Iterable):
        return _count(flag, value)
    sizes = [_count(flag, size) for size in islice(value, MOST_SIZES + 1)]
    if not sizes:
        raise InputError(f"{flag} lists no size. Give a number of nodes, or several.")
    if len(sizes) > MOST_SIZES:
        raise InputError(
            f"{flag} lists more than {MOST_SIZES} sizes. Give a shorter range, or a list such as 100,200,300."
        )
    return tuple(sorted(set(sizes)))


def _sizes_in_text(flag: str, text: str) -> Iterator[int]:
    for piece in text.split(","):
        span = _SPAN.fullmatch(piece)
        if not span:
            raise InputError(
                f"{flag} is {text!r}. Give a whole number such as 10, a range such as 5-30, "
                "or a list such as 5,10,20."
            )
        first, last = int(span[1]), int(span[2] or span[1])
        if first > last:
            raise InputError(f"{flag} is {text!r}, which runs backwards. Write {last}-{first}.")
        yield from range(first, last + 1)


def _quotas(flag: str, value: Any) -> dict[str, int] | None:
    """The least number of nodes for each `COLUMN=VALUE`."""
    if isinstance(value, Mapping):
        pairs = list(value.items())
    else:
        texts = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        pairs = [(m[2], int(m[1])) if (m := _QUOTA.fullmatch(str(text))) else (text, None) for text in texts]
    quotas: dict[str, int] = {}
    for node_type, least in pairs:
        column, _, wanted = (part.strip() for part in str(node_type).partition("="))
        if least is None or not column or not wanted:
            example = "{'type=TF': 2}" if isinstance(value, Mapping) else "N:COLUMN=VALUE, such as 2:type=TF"
            raise InputError(f"{flag} was given {node_type!r}. Write {example}.")
        key = f"{column}={wanted}"
        quotas[key] = max(quotas.get(key, 0), _count(f"The number in {flag} for {key}", least))
    return dict(sorted(quotas.items())) or None


def _condition(flag: str, value: Any) -> str:
    """`COLUMN=VALUE`, or `all`."""
    if isinstance(value, str) and value.strip().lower() == "all":
        return "all"
    column, _, wanted = (part.strip() for part in str(value).partition("="))
    if not isinstance(value, str) or not column or not wanted.strip(", "):
        raise InputError(f"{flag} is {value!r}. Write COLUMN=VALUE, such as interaction=pd, or all.")
    return f"{column}={wanted}"


def _cutoff(flag: str, value: Any) -> str:
    from cytomine.analyses.genes.cutoffs import cutoff_text  # Other runs are spared the import.

    return cutoff_text(flag, value)


def _rules(flag: str, value: Any) -> str | tuple[str, ...]:
    """A word for a set of reduction rules, or their names in the order in which they are applied."""
    given = value if isinstance(value, Iterable) and not isinstance(value, str) else str(value).split(",")
    names = {re.sub(r"[\s_]+", "-", str(name).strip().lower()) for name in given} - {""}
    if len(names) == 1 and names <= {"auto", "all", "none"}:
        return names.pop()
    if names - set(RULES) or (isinstance(value, str) and not names):
        raise InputError(
            f"{flag} is {value!r}. Give auto, all or none, or some of these with commas: {', '.join(RULES)}."
        )
    return tuple(rule for rule in RULES if rule in names) or "none"


_CHECKS: dict[Kind, Callable[[str, Any], Any]] = {
    "edge column": _column,
    "node column": _column,
    "number": _number,
    "fraction": _fraction,
    "count": _count,
    "limit": _limit,
    "whole": _whole,
    "support": _support,
    "files": lambda _, value: list(value) if isinstance(value, Iterator) else value,
    "text": lambda _, value: str(value),
    "switch": _switch,
    "either": _switch,
    "choice": _choice,
    "sizes": _sizes,
    "quotas": _quotas,
    "condition": _condition,
    "rules": _rules,
    "cutoff": _cutoff,
    "shape": lambda _, value: shape_text(value),
}
