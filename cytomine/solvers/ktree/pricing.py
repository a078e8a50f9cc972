"""Lagrange's view: with a reward per node in place of a size, a k-tree is a module.

Each set of rewards gives a bound by dual ascent, a tree, and arcs to delete. A reward rises while the best
module has too few of its nodes, and falls while it has too many.
"""

import math
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.limits import Limits, priced_ascent
from cytomine.solvers.arrays import Floats, Mask, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.graph.spanning import spanning_forest
from cytomine.solvers.ktree.incumbent import BestKTree
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.module.directed import Directed
from cytomine.solvers.module.forests import Surroundings, spanning
from cytomine.solvers.module.pruning import pruned

_MOST_TRIALS = 16
_FINE_ENOUGH = 0.05
"""The trials end when a step of the rewards, over all k nodes, is this share of the gap."""


class Terms(NamedTuple):
    """What a part of the search carries besides its instance."""

    rewards: Floats
    """For any node, which may be less than 0; then for the members of each quota."""
    groups: tuple[Mask, ...] = ()
    """The part's trees hold a node of each. Like all masks here, they are of the first graph."""


class Swept(NamedTuple):
    bound: float
    terms: Terms
    small: Mask | None = None
    """The last of the best modules that had fewer than k nodes."""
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
        found, module = _try(best, terms, budget)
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


def limited_form(best: BestKTree, terms: Terms) -> tuple[Directed, Limits] | None:
    """The directed form, with the size and the quotas as limits on arcs. None if these cannot be met."""
    question, (reward, *bonuses) = best.question, terms.rewards
    if len(question.roots) > question.k or not len(question.graph.u):
        return None
    counted = np.full(question.graph.node_count, not question.allows_fewer)
    for quota in question.quotas:
        counted |= quota.members
    form = best.direct(counted, [indices(best.current(group)) for group in terms.groups])
    problem, is_terminal = form.problem, form.instance.is_terminal

    def at_least(members: Mask, least: int, price: float) -> tuple[Mask, float, float]:
        skips = np.zeros(len(problem.cost), np.bool_)
        skips[form.skips] = members[form.twinned]
        return skips, members.sum() - least, price

    rows = [at_least(*quota, bonus) for quota, bonus in zip(question.quotas, bonuses, strict=True)]
    if not question.allows_fewer:
        rows.append(at_least(counted, question.k, max(0.0, reward)))
    # Otherwise a tree that is too large can lose a leaf at no cost.
    if question.allows_fewer or reward < 0 or question.quotas or is_terminal.sum() > 1:
        rows.append((problem.head < len(counted), question.k - int(is_terminal.any()), max(0.0, -reward)))
    if not is_terminal.any():
        gain = sum(price * (counts[form.skips].sum() - most) for counts, most, price in rows)
        gain += problem.cost[form.skips].sum() - (_least_known_cost(best, terms) - form.offset)
        rows.append((form.is_entry, 1, max(0.0, gain)))
    counts, most, price = zip(*rows, strict=True)
    if min(most) < 0:
        return None
    return form, Limits(np.array(counts), np.array(most, np.float64), np.array(price))


def _try(best: BestKTree, terms: Terms, budget: Budget) -> tuple[float, Mask | None]:
    """The bound at these rewards, and a good module unless the bound settles the matter."""
    limited = limited_form(best, terms)
    if limited is None:
        return math.inf, None
    form, limits = limited
    dual = priced_ascent(form.problem, limits, budget)
    best.raise_bound(dual.bound)
    if dual.bound > best.cutoff:
        return math.inf, None
    budget.check()
    nodes = form.saturated_nodes(limits.priced(form.problem).cost, dual.reduced)
    module = _best_module(best, terms, nodes[: form.instance.node_count])
    best.fair_cost = terms.rewards[0]
    best.offer(module)
    budget.check()
    if dual.bound > best.cutoff:
        return math.inf, None
    best.instance = form.narrowed(promising_arcs(form.problem, dual, best.cutoff))
    return best.as_total(dual.bound), form.instance.first_nodes(module)


def _least_known_cost(best: BestKTree, terms: Terms) -> float:
    """In Lagrange's view. An entry that costs what such a tree gains keeps the ascent from taking many."""
    question = best.question
    graph = _rewarded(question, terms)
    weight = 2 * graph.edge_cost + graph.node_cost[graph.u] + graph.node_cost[graph.v]
    tree = pruned(
        graph, spanning_forest(graph.node_count, graph.u, graph.v, weight), best.instance.is_terminal
    )
    assert tree is not None
    demands = [question.k, *(quota.least for quota in question.quotas)]
    return min(best.total, graph.cost_of(tree) + float(terms.rewards @ demands))


def _rewarded(question: Question, terms: Terms) -> Graph:
    node_cost = question.graph.node_cost - terms.rewards[0]
    for quota, bonus in zip(question.quotas, terms.rewards[1:], strict=True):
        node_cost -= bonus * quota.members
    return question.graph._replace(node_cost=node_cost)


def _best_module(best: BestKTree, terms: Terms, nodes: Mask) -> Mask:
    graph, is_kept = _rewarded(best.question, terms), best.instance.is_terminal.copy()
    forest = spanning(graph, nodes)
    while True:
        tree = pruned(graph, forest, is_kept)
        assert tree is not None
        module = mask_of(tree.nodes, graph.node_count)
        missed = [group for group in map(best.current, terms.groups) if not (group & module).any()]
        if not missed:
            return module
        around = Surroundings(graph)
        inside = np.tile(mask_of(forest, len(graph.u)), 2)
        distance = distances(
            around.lists, np.where(inside, np.maximum(around.step_cost, 0), np.inf), tree.nodes
        )
        is_kept[np.where(missed[0], distance, np.inf).argmin()] = True
