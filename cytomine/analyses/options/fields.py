"""How an option is described, and the checks that follow from the descriptions."""

import math
from dataclasses import dataclass, field, fields
from functools import partial
from itertools import combinations
from typing import Any, ClassVar, Literal, NamedTuple

from cytomine.analyses.options.values import Kind, checked
from cytomine.errors import InputError, listing

Group = Literal[
    "the question", "the groups", "the weights", "the search", "the checks", "the workers", "the answer"
]

Holding = Literal["numbers", "costs", "p-values", "confidences", "classes"]

EXCLUSIVE = {
    ("edge_cost", "confidence"): "both weigh the edges",
    ("score", "prize", "pvalue", "node_cost", "node_pvalue"): "both weigh the nodes",
    ("root", "unrooted"): "contradict each other",
    ("shape", "at_least"): "cannot be combined",
    ("orthologs", "ortholog_column"): "both give the groups",
    ("functions", "function_column"): "both give function groups",
    ("workers", "scheduler"): "both say who does the work",
}


FILE_KINDS = ("file", "files")
INPUT_KINDS = ("names", *FILE_KINDS)
"""The kinds of option that may name a file."""


class Description(NamedTuple):
    group: Group
    kind: Kind
    help: str
    placeholder: str = "COL"
    choices: tuple[str, ...] = ()
    holds: Holding = "classes"
    """What the cells of a column must be."""


def _option(group: Group, default: Any, *description: Any, **more: Any) -> Any:
    return field(default=default, metadata={"description": Description(group, *description, **more)})


question = partial(_option, "the question")
group = partial(_option, "the groups")
weight = partial(_option, "the weights")
search = partial(_option, "the search")
check = partial(_option, "the checks")
work = partial(_option, "the workers")
answer = partial(_option, "the answer")


def flag(name: str) -> str:
    """How an option is spelled on the command line."""
    return "-k" if name == "k" else "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Options:
    """Checks its fields by their descriptions.

    Every command builds all the subclasses, so they do without `eq` and `repr`, which are slow to generate.
    """

    analysis: ClassVar[str]

    def __post_init__(self) -> None:
        for option in fields(self):
            value, described = getattr(self, option.name), option.metadata["description"]
            if value is None and option.default is None:
                continue
            value = checked(described.kind, flag(option.name), value)
            if described.choices and value not in described.choices:
                raise InputError(
                    f"{flag(option.name)} is {value!r}. Choose from: {listing(described.choices)}."
                )
            object.__setattr__(self, option.name, value)
        for names, reason in EXCLUSIVE.items():
            for one, other in combinations(filter(self._is_given, names), 2):
                raise InputError(f"{flag(one)} and {flag(other)} {reason}. Give one of them.")

    def to_dict(self) -> dict[str, Any]:
        """The options as JSON can hold them: no limit is null.

        Names and files are left to the analysis, and who did the work is no part of a result.
        """
        described = ((option.name, option.metadata["description"]) for option in fields(self))
        plain = (name for name, d in described if d.kind not in INPUT_KINDS and d.group != "the workers")
        values = {name: getattr(self, name) for name in plain}
        return {
            n: None if v == math.inf else list(v) if isinstance(v, tuple) else v for n, v in values.items()
        }

    def _is_given(self, name: str) -> bool:
        value = getattr(self, name, None)
        return value is not None and value is not False
