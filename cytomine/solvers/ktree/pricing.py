"""The search for the rewards that give the highest bound.

Each set of rewards gives a bound by dual ascent, a tree, and arcs to delete. A reward rises while the best
module has too few of its nodes, and falls while it has too many.
"""

import math
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.limits import priced_ascent
from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.ktree.incumbent import BestKTree
from cytomine.solvers.ktree.rewards import Rewarded, Terms

_MOST_TRIALS = 16
_FINE_ENOUGH = 0.05
"""The trials end when a step of the rewards, over all k nodes, is this share of the gap."""


class Swept(NamedTuple):
    bound: float
    terms: Terms
    small: Mask | None = None
    """The last of the best modules that had fewer than k nodes, in the first graph."""
    large: Mask | None = None
    """The last of the others."""


def sweep(best: BestKTree, terms: Terms, bound: float, budget: Budget) -> Swept:
    """Seek the rewards of the highest bound, and shrink `best.instance` on the way."""
    k, rewards = best.question.k, terms.rewards
    least, most = np.zeros(len(rewards)), np.full(len(rewards), math.inf)
    least[0], most[0] = -math.inf, 0.0 if best.question.allows_fewer else math.inf
    steps = np.full(len(rewards), (best.total - bound) / k / 4)
    has_turned, last_moves = np.zeros(len(rewards), np.bool_), np.zeros(len(rewards))
    swept = Swept(-math.inf, terms)
    for _ in range(_MOST_TRIALS):
        terms = terms._replace(rewards=np.clip(rewards, least, most))
        found, module = _try(best, terms, swept.bound, budget)
        if found > swept.bound:
            swept = swept._replace(bound=found, terms=terms)
        if module is None or found >= best.total:
            break
        shortfalls = best.shortfalls(module)
        swept = swept._replace(small=module) if shortfalls[0] > 0 else swept._replace(large=module)
        moves = np.sign(shortfalls) * np.where(shortfalls > 0, terms.rewards < most, terms.rewards > least)
        has_turned |= moves * last_moves < 0
        steps *= np.where(moves == last_moves, np.where(has_turned, 0.7, 2), np.where(has_turned, 0.5, 1))
        if (steps * np.abs(moves)).max() * k <= _FINE_ENOUGH * (best.total - max(bound, swept.bound)):
            break
        rewards, last_moves = terms.rewards + moves * steps, moves
    best.fair_cost = swept.terms.rewards[0]
    return swept


def _try(best: BestKTree, terms: Terms, to_beat: float, budget: Budget) -> tuple[float, Mask | None]:
    """A bound, and a good module in the first graph unless the bound settles the matter."""
    instance, rewarded = best.instance, Rewarded(best, terms)
    guess = rewarded.guess()
    if guess is not None and guess.value < to_beat:  # The ascent would be in vain, and is slowest here.
        return -math.inf, instance.first_nodes(guess.nodes)
    if guess is None or (limited := rewarded.limited_form(guess)) is None:
        return math.inf, None
    form, limits = limited
    dual = priced_ascent(form.problem, limits, budget)
    best.raise_bound(dual.bound)
    if dual.bound > best.cutoff:
        return math.inf, None
    budget.check()
    nodes = form.saturated_nodes(limits.priced(form.problem).cost, dual.reduced)
    module = rewarded.module_on(nodes) or guess
    best.fair_cost = terms.rewards[0]
    best.offer(module.nodes)
    budget.check()
    if dual.bound > best.cutoff:
        return math.inf, None
    best.instance = form.narrowed(promising_arcs(form.problem, dual, best.cutoff))
    return best.as_total(dual.bound), instance.first_nodes(module.nodes)
