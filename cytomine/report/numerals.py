"""Numbers as a reader wants them."""

import math
import re
from collections.abc import Sequence

_EXPONENT = re.compile(r"e\+?(-?)0*(\d+)$")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_DIGITS_IN_A_COLUMN, _MOST_DECIMALS = 3, 5


def figure_of(value: float, digits: int = 6) -> str:
    whole = len(f"{abs(value):.0f}") if abs(value) < 1e15 else 0  # No exponent where all digits fit.
    return "−" * (value < 0) + f"{abs(value):,.{max(digits, whole)}g}"


def telling_apart(*values: float, digits: int = 3) -> list[str]:
    """With as few digits as keep them distinct."""
    trials = ([figure_of(value, shown) for value in values] for shown in range(digits, 18))
    return next((texts for texts in trials if len({*texts}) == len(texts)), [*map(figure_of, values)])


def in_a_column(values: Sequence[float]) -> list[str]:
    """With the same number of decimals, unless some are too small for that, as p-values are."""
    texts = [figure_of(value, _DIGITS_IN_A_COLUMN) for value in values]
    if any("e" in text for text in texts):
        return texts
    needed = max((len(figure_of(value, 12).partition(".")[2]) for value in values), default=0)
    decimals = max((len(text.partition(".")[2]) for text in texts), default=0)
    decimals = min(needed, _MOST_DECIMALS, max(decimals, 2))
    return ["−" * (value < 0) + f"{abs(value):,.{decimals}f}" for value in values]


def chance(log10: float) -> str:
    """To two digits, also where a float would be 0."""
    if log10 > -3:
        return f"{10**log10:.2g}"
    exponent = math.floor(log10)
    leading = round(10 ** (log10 - exponent), 1)
    return f"1e{exponent + 1}" if leading == 10 else f"{leading:g}e{exponent}"


def typeset(numeral: str) -> str:
    """For a sentence. Tables keep the exponent that other programs can read."""
    return _EXPONENT.sub(lambda power: "\xa0×\xa010" + (power[1] + power[2]).translate(_RAISED), numeral)
