"""How an answer is built up from pieces, and what it costs at least to complete each.

A piece is a tree with a top node. It is that node alone, or a smaller piece grown by an edge to a new
top, or two smaller pieces merged at a common top. Pieces of one kind can stand in for each other.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.ktree.colours.sizes import bounds_with_root, size_bounds
from cytomine.solvers.ktree.embedding.arcs import Arcs
from cytomine.solvers.ktree.embedding.branches import Branch, BranchBounds, as_branch, branch_of
from cytomine.solvers.ktree.question import Question


class Recipe(NamedTuple):
    """The kinds of pieces, each after those that it is made of."""

    size: Ints
    grown_from: Ints
    """A kind, or -1."""
    merges: Ints
    """Rows of a kind and the two kinds that merge into it."""
    is_answer: Mask
    rest: Floats
    """[layer, kind, top]: a bound on the top and on all that a piece lacks. Layer 0 holds for every piece,
    and layer 1 + i, where there is one, for those without root i."""
    floor: Floats
    """[kind, top]: a bound on any answer with such a piece."""


def recipe_for_size(question: Question, arcs: Arcs, budget: Budget) -> Recipe:
    """Any shape will do, so a piece's kind is its number of edges."""
    k, kinds = question.k, np.arange(question.k, dtype=np.int32)
    bounds = size_bounds(arcs, k, budget)
    rooted = [bounds_with_root(arcs, bounds, root, budget) for root in question.roots.tolist()]
    layers = np.array([bounds.at_node, *rooted]) + question.graph.node_cost
    if question.allows_fewer:
        layers = np.minimum.accumulate(layers, axis=1)
    rest = layers[:, ::-1].copy()
    merges = [(kind, part, kind - part) for kind in range(k) for part in range(1, kind // 2 + 1)]
    return Recipe(
        size=kinds + 1,
        # Hung from its centroid, a tree has no branch of more than half its nodes.
        grown_from=np.where(kinds <= k // 2, kinds - 1, -1).astype(np.int32),
        merges=np.array(merges, np.int32).reshape(-1, 3),
        is_answer=(kinds == k - 1) | question.allows_fewer,
        rest=rest,
        floor=np.maximum(bounds.at_node + rest[0], rest[:, 0].max(axis=0)),
    )


def recipe_for_shape(question: Question, shape: Ints, arcs: Arcs, budget: Budget) -> Recipe:
    """A kind is a shape node with some of its branches. The remainder of the shape gives its bound."""
    bounds = BranchBounds(arcs, question.roots, budget)
    kinds: list[tuple[Branch, Branch, int]] = []
    merges: list[tuple[int, int, int]] = []

    @cache
    def kind_of(piece: Branch, remainder: Branch) -> int:
        def part(taken: tuple[Branch, ...], left: tuple[Branch, ...]) -> int:
            pinned = piece.is_pinned
            return kind_of(branch_of(taken, pinned), branch_of(remainder.children + left, pinned))

        first, others, grown_from = piece.children[:1], piece.children[1:], -1
        if others:
            parts = part(first, others), part(others, first)
            merges.append((len(kinds), *parts))
        elif first:
            grown_from = kind_of(first[0], branch_of((remainder,), is_pinned=False))
        kinds.append((piece, remainder, grown_from))
        return len(kinds) - 1

    whole = as_branch(shape, len(question.roots) > 0)
    kind_of(whole, branch_of((), whole.is_pinned))
    pieces, remainders, grown_from = zip(*kinds, strict=True)
    size = np.array([piece.size for piece in pieces], np.int32)
    rest = np.array([bounds.at_nodes(remainder) for remainder in remainders]) + question.graph.node_cost
    return Recipe(
        size=size,
        grown_from=np.array(grown_from, np.int32),
        merges=np.array(merges, np.int32).reshape(-1, 3),
        is_answer=size == question.k,
        rest=rest[np.newaxis],
        floor=rest + [bounds.at_nodes(piece) for piece in pieces],
    )
