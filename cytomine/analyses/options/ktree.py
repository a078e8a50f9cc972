"""The options of `ktree`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from cytomine.analyses.options.fields import question, search
from cytomine.analyses.options.shapes import parents_of
from cytomine.analyses.options.trees import NodeCostOptions, RootOptions, ScoreOptions
from cytomine.errors import InputError, listing

MOST_QUOTA_STATES = 64
"""A search keeps a state for each count of each type, from 0 to its quota."""

_CHEAPEST_ONLY = ("he-singh", "he-singh-at-least", "shortest-paths")
_KTREE_METHODS = ("auto", "tree-dp", *_CHEAPEST_ONLY, "bonsai", "colour-coding")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class KTreeOptions(ScoreOptions, NodeCostOptions, RootOptions):
    """Of `cytomine ktree`."""

    analysis = "ktree"

    k: int | tuple[int, ...] | None = question(
        None, "sizes", "the number of nodes; or several to compare, as in 5-30 or 5,10,20", "K"
    )
    at_least: Mapping[str, int] | None = question(
        None,
        "quotas",
        "hold at least N nodes of a type, as in 2:type=TF; may be repeated",
        "N:COL=VALUE",
    )
    shape: str | None = question(
        None,
        "shape",
        "path, star, a star of paths as in star:2,2,3, or a tree's edges as in a-b,b-c,b-d",
        "SHAPE",
    )
    method: str = search("auto", "choice", listing(_KTREE_METHODS), "M", _KTREE_METHODS)
    epsilon: float = search(0.1, "number", "bonsai's tolerance; a lower one searches longer", "E")
    error_probability: float = search(
        0.001, "fraction", "the chance that colour-coding may miss the best tree", "P"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.shape is not None:
            object.__setattr__(self, "k", len(self.parents()))
        if self.k is None:
            raise InputError("The size of the tree is missing. Give -k 10, say, or -k 5-30 to compare sizes.")
        if not 0 < self.epsilon < math.inf:
            raise InputError(f"--epsilon is {self.epsilon:g}. Give a finite number above 0, such as 0.1.")
        if math.prod(least + 1 for least in (self.at_least or {}).values()) > MOST_QUOTA_STATES:
            raise InputError(
                "--at-least asks for too much: add 1 to each number, and their product may be at most "
                f"{MOST_QUOTA_STATES}. Ask for fewer nodes or fewer types."
            )
        if obstacle := self._obstacle_to_method():
            raise InputError(f"--method {self.method} {obstacle}. Leave out --method to use auto.")

    def parents(self) -> list[int]:
        """The shape, as the parent of each node."""
        assert self.shape is not None
        if isinstance(self.k, tuple):
            raise InputError("A shape has one size, but -k is a range. Give one k, or leave out --shape.")
        return parents_of(self.shape, self.k)

    def _obstacle_to_method(self) -> str | None:
        if self.method in _CHEAPEST_ONLY and self.has_scores:
            return "finds cheap trees, and takes no scores"
        if self.method == "bonsai" and not self.has_scores:
            return "finds heavy trees, and needs --score, --prize or --pvalue"
        if self.shape is not None and self.method not in ("auto", "colour-coding"):
            return "cannot follow a --shape"
        if self.at_least and self.method == "colour-coding":
            return "cannot meet the quotas of --at-least"
        return None
