"""Which rules run, in which order, and for how long."""

from collections.abc import Callable, Sequence
from functools import cache
from pkgutil import resolve_name

import numpy as np

from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.steiner.instance import Instance, first_instance, warm_up_instances
from cytomine.solvers.steiner.names import RULES

Rules = tuple[str, ...] | None
"""Names from `RULES`, or None for those that pay."""

_HOMES = {
    "degree-one": "degrees.degree_one",
    "terminal": "degrees.terminal",
    "adjacent-terminals": "degrees.adjacent_terminals",
    "path": "chains.path",
    "connected-neighbour": "chains.connected_neighbour",
    "diamond": "chains.diamond",
    "iso-1": "isolated.iso_1",
    "iso-2": "isolated.iso_2",
    "degree-two": "chains.degree_two",
    "2-dvfree": "dvfree.dvfree_2",
    "dvfree": "dvfree.dvfree",
    "least-cost": "distances.least_cost",
    "nearer-to-s": "distances.nearer_to_s",
    "special-distance": "distances.special_distance",
    "nearest-vertex": "cuts.nearest_vertex",
    "nearest-special-vertices": "cuts.nearest_special_vertices",
    "degree-k": "distances.degree_k",
    "reachability": "reachability.reachability",
}
QUICK = ("degree-one", "terminal", "adjacent-terminals")
THOROUGH = (
    *QUICK,
    "degree-two",
    "least-cost",
    "special-distance",
    "nearest-vertex",
    "nearest-special-vertices",
)

_DENSE = 10
"""With this many edges to a node, leaves are too few to be worth a copy of the graph."""
_WORTH_A_QUICK_ROUND = 0.9
"""The share of the terminals that a round of the quick rules must get below."""
_WORTH_A_ROUND = 0.99
"""The share of the edges that a round of any other rules must get below."""


@cache
def rule_named(name: str) -> Callable[[Instance, Budget], Instance]:
    """Imported on first use, since most runs need only three."""
    rule: Callable[[Instance, Budget], Instance] = resolve_name(f"{__package__}.{_HOMES[name]}")
    return rule


def reduce(instance: Instance, rules: Rules = None, budget: Budget | None = None) -> Instance:
    """Apply the named rules, or else those that are quick even on a whole interactome."""
    budget = budget or Budget()
    if rules is not None:
        return reduce_thoroughly(instance, budget, rules)
    is_dense = len(instance.u) > _DENSE * instance.node_count
    instance = _round(instance, () if is_dense else QUICK[:1], budget)
    while True:
        before = instance.is_terminal.sum()
        instance = _round(instance, QUICK[2:] if is_dense else (*QUICK[1:], QUICK[0]), budget)
        if instance.is_terminal.sum() > _WORTH_A_QUICK_ROUND * before:
            return instance


def reduce_thoroughly(instance: Instance, budget: Budget, rules: Rules = None) -> Instance:
    """Apply the named rules, or else those that pay on hard instances. Never raises OutOfTime."""
    chosen = [rule for rule in RULES if rule in (THOROUGH if rules is None else rules)]
    while True:
        before = len(instance.u)
        instance = _round(instance, chosen, budget)
        if len(instance.u) >= _WORTH_A_ROUND * before:
            return instance


@cache
def warm_up(rules: Rules = None) -> None:
    """Call every kernel of `reduce` once."""
    warm_up_instances()
    ring = np.arange(6, dtype=np.int32)
    instance = first_instance(Graph(ring, np.roll(ring, 1), np.ones(6), np.ones(6)), ring % 5 < 3)
    for rule in QUICK if rules is None else rules:
        rule_named(rule)(instance, Budget())


def warm_up_thoroughly(rules: Rules = None) -> None:
    """Call every kernel of `reduce_thoroughly` once."""
    warm_up(THOROUGH if rules is None else rules)


def _round(instance: Instance, rules: Sequence[str], budget: Budget) -> Instance:
    """The quick rules run even when time is up, since they make the first tree quicker to find."""
    for rule in rules:
        if rule in QUICK or budget.seconds_left:
            instance = rule_named(rule)(instance, budget).booked(rule, since=instance)
    return instance
