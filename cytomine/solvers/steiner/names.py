"""The names by which users choose methods and reduction rules. Importing this loads no compiler."""

EXACT_METHODS = ("auto", "dreyfus-wagner")
METHODS = (*EXACT_METHODS, "klein-ravi", "mehlhorn")

RULES = (
    "degree-one",
    "terminal",
    "adjacent-terminals",
    "path",
    "connected-neighbour",
    "diamond",
    "iso-1",
    "iso-2",
    "degree-two",
    "2-dvfree",
    "dvfree",
    "least-cost",
    "nearer-to-s",
    "special-distance",
    "nearest-vertex",
    "nearest-special-vertices",
    "degree-k",
    "reachability",
)
"""In the order in which they are applied."""

REDUCED_COST = "reduced-cost"
"""Not a rule to choose: what `auto` deletes by its bounds is booked under this name."""
COMPONENTS = "components"
"""Nor is this: one terminal of each component is merged, so that a forest is found as one tree."""


class TooManyTerminals(Exception):
    """After the reductions, more terminals are left than the method has memory for."""

    def __init__(self, count: int, most: int) -> None:
        super().__init__(count, most)
        self.count, self.most = count, most
