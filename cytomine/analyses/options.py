"""Each analysis's options, described once. The command line is derived from these descriptions."""

import math
import numbers
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple

from cytomine.errors import InputError, listing

Kind = Literal["edge column", "node column", "number", "choice"]


class Description(NamedTuple):
    kind: Kind
    help: str
    placeholder: str = "COL"
    choices: tuple[str, ...] = ()


def _option(default: Any, *description: Any) -> Any:
    return field(default=default, metadata={"description": Description(*description)})


def flag(name: str) -> str:
    """How an option is spelled on the command line."""
    return "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class CostOptions:
    """What nodes and edges cost."""

    edge_cost: str | None = _option(None, "edge column", "an edge column of costs, 0 or more")
    confidence: str | None = _option(
        None, "edge column", "an edge column of probabilities c (0-1, or 0-1000); an edge costs -ln(c)"
    )
    node_cost: str | None = _option(None, "node column", "a node column of costs, 0 or more")
    node_pvalue: str | None = _option(
        None, "node column", "a node column of p-values; a node costs -ln(1 - p)"
    )
    hub_penalty: float = _option(
        0.0, "number", "add H * ln(number of neighbours) to each node's cost, to avoid hubs", "H"
    )

    def __post_init__(self) -> None:
        for option in fields(self):
            value = _checked(option.name, getattr(self, option.name), option.metadata["description"])
            object.__setattr__(self, option.name, value)
        for one, other in (("edge_cost", "confidence"), ("node_cost", "node_pvalue")):
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise InputError(f"{flag(one)} and {flag(other)} set the same costs. Give one of them.")
        if self.hub_penalty > LARGEST_COST:
            raise InputError(f"--hub-penalty is {self.hub_penalty:g}. Give a finite number, such as 0.5.")

    def to_dict(self) -> dict[str, Any]:
        """The options as JSON can hold them: no limit is null."""
        values = ((option.name, getattr(self, option.name)) for option in fields(self))
        return {name: None if value == math.inf else value for name, value in values}


@dataclass(frozen=True, kw_only=True)
class SteinerOptions(CostOptions):
    method: str = _option("auto", "choice", "the algorithm; auto is exact", "M", ("auto",))
    time_limit: float = _option(
        30.0, "number", "seconds after which the best tree so far is returned, with its bound", "S"
    )


LARGEST_COST = 1e100
"""Far above any real cost, and low enough that no sum of costs overflows."""


def _checked(name: str, value: Any, description: Description) -> Any:
    if description.kind == "number":
        if not isinstance(value, numbers.Real) or isinstance(value, bool) or not float(value) >= 0:
            raise InputError(f"{flag(name)} is {value!r}. Give a number, 0 or more.")
        return float(value)
    if description.kind == "choice":
        if value not in description.choices:
            raise InputError(f"{flag(name)} is {value!r}. Choose from: {listing(description.choices)}.")
        return value
    if value is not None and (isinstance(value, bool) or not isinstance(value, str | int)):
        raise InputError(f"{flag(name)} was given a {type(value).__name__}. Give the name of a column.")
    return None if value is None else str(value)
