"""Lagrange's view: with a price per node in place of a size, a k-tree is a module.

Each set of prices gives a bound by dual ascent, a tree, and arcs to delete. Prices rise while the best module
breaks their limit, and fall while it stays clear of it.
"""

import numpy as np

from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.limits import Limits, priced_ascent
from cytomine.solvers.arrays import Floats, Mask, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.ktree.bounds import entry_costs
from cytomine.solvers.ktree.incumbent import BestKTree
from cytomine.solvers.ktree.question import Question
from cytomine.solvers.module.directed import Directed
from cytomine.solvers.module.forests import spanning
from cytomine.solvers.module.pruning import pruned

_MOST_TRIALS = 16
_FINE_ENOUGH = 0.02
"""The trials end when a step of the prices, over all k nodes, is this share of the gap."""
_WORTH_ANOTHER_SWEEP = 0.7


def shrink_by_prices(best: BestKTree, budget: Budget) -> Floats | None:
    """Shrink `best.instance`. Returns the best prices, or None if they prove the best tree optimal.

    The first price is a reward for any node, which may be negative. The others reward the quotas' members.
    """
    question = best.question
    entry = np.sort(entry_costs(question.graph))
    prices = np.zeros(1 + len(question.quotas))
    prices[0] = entry[np.isfinite(entry)][: question.k].max(initial=-np.inf)
    while True:
        edge_count = len(best.instance.u)
        if not edge_count or (found := _sweep(best, prices, budget)) is None:
            return None
        prices = found
        if len(best.instance.u) > _WORTH_ANOTHER_SWEEP * edge_count:
            return prices


def limited_form(best: BestKTree, prices: Floats) -> tuple[Directed, Limits]:
    """The directed form of the instance, with its size and quotas as limits on arcs."""
    question = best.question
    counted = np.full(question.graph.node_count, not question.allows_fewer)
    for quota in question.quotas:
        counted |= quota.members
    form = best.direct(counted)
    problem, is_terminal = form.problem, form.instance.is_terminal

    def at_least(members: Mask, least: int, price: float) -> tuple[Mask, float, float]:
        skips = np.zeros(len(problem.cost), np.bool_)
        skips[form.skips] = members[form.twinned]
        return skips, members.sum() - least, price

    rows = [at_least(*quota, price) for quota, price in zip(question.quotas, prices[1:], strict=True)]
    if not question.allows_fewer:
        rows.append(at_least(counted, question.k, max(0.0, prices[0])))
    # Otherwise a tree that is too large can lose a leaf at no cost.
    if question.allows_fewer or question.quotas or is_terminal.sum() > 1:
        rows.append((problem.head < len(counted), question.k - int(is_terminal.any()), max(0.0, -prices[0])))
    if not is_terminal.any():
        gain = sum(price * (counts[form.skips].sum() - most) for counts, most, price in rows)
        rows.append((form.is_entry, 1, max(0.0, gain + problem.cost[form.skips].sum() - best.cost)))
    counts, most, price = zip(*rows, strict=True)
    return form, Limits(np.array(counts), np.array(most, np.float64), np.array(price))


def _sweep(best: BestKTree, prices: Floats, budget: Budget) -> Floats | None:
    k, allows_fewer = best.question.k, best.question.allows_fewer
    steps = np.full(len(prices), (best.total - best.bound) / k / 2)
    has_turned, last_moves = np.zeros(len(prices), np.bool_), np.zeros(len(prices))
    best_prices, best_bound = prices, -np.inf
    for _ in range(_MOST_TRIALS):
        prices = np.append(min(prices[0], 0.0) if allows_fewer else prices[0], np.maximum(prices[1:], 0.0))
        bound, shortfalls = _try(best, prices, budget)
        if bound >= best.total:
            return None
        if bound > best_bound:
            best_prices, best_bound = prices, bound
        moves = np.sign(shortfalls)
        has_turned |= moves * last_moves < 0
        steps *= np.where(
            has_turned, np.where(moves == last_moves, 0.7, 0.5), np.where(moves == last_moves, 2, 1)
        )
        last_moves = moves
        if not moves.any() or steps.max() * k < _FINE_ENOUGH * (best.total - best.bound):
            break
        prices = prices + moves * steps
    best.fair_cost = best_prices[0]
    return best_prices


def _try(best: BestKTree, prices: Floats, budget: Budget) -> tuple[float, Floats]:
    """The bound at these prices, and by how many nodes the best module falls short of each demand."""
    question, edge_count = best.question, len(best.instance.u)
    form, limits = limited_form(best, prices)
    if (limits.most < 0).any() or not edge_count:
        return np.inf, prices
    dual = priced_ascent(form.problem, limits, budget)
    best.raise_bound(dual.bound)
    if dual.bound > best.cutoff:
        return np.inf, prices
    budget.check()
    nodes = form.saturated_nodes(limits.priced(form.problem).cost, dual.reduced)
    assert nodes is not None  # A finished ascent saturates a path to every terminal.
    module = _best_module(question, prices, nodes[: question.graph.node_count], form.instance.is_terminal)
    best.fair_cost = prices[0]
    best.offer(module)
    budget.check()
    if dual.bound <= best.cutoff:
        best.instance = form.narrowed(promising_arcs(form.problem, dual, best.cutoff))
    shortfalls = [
        question.k - module.sum(),
        *(least - (module & members).sum() for members, least in question.quotas),
    ]
    return best.as_total(dual.bound), np.array(shortfalls, np.float64)


def _best_module(question: Question, prices: Floats, nodes: Mask, is_terminal: Mask) -> Mask:
    reward = prices[0] + sum(
        price * quota.members for quota, price in zip(question.quotas, prices[1:], strict=True)
    )
    graph = question.graph._replace(node_cost=question.graph.node_cost - reward)
    tree = pruned(graph, spanning(graph, nodes), is_terminal)
    assert tree is not None
    return mask_of(tree.nodes, graph.node_count)
