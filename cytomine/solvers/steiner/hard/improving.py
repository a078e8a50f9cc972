"""Better trees: keep a tree but for one window and solve that exactly, or wander among trees of like cost."""

import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.arrays import Ints, Mask, indices, mask_of
from cytomine.solvers.graph.adjacency import adjacency
from cytomine.solvers.graph.paths import distances
from cytomine.solvers.graph.spanning import without_dead_ends
from cytomine.solvers.steiner.hard.race import HANDICAP, Turns
from cytomine.solvers.steiner.incumbent import BestTree
from cytomine.solvers.steiner.local_search import improve, wander

Solver = Callable[[BestTree], int]
"""Searches with a bounded effort, and returns the steps that it took."""

_NARROWEST, _WIDEST = 6, 45
_SURROUNDINGS = 1.5
"""New paths may go this many times as far from a window's centre as its key nodes lie."""
_WANDERS_PER_SWEEP = 30
_STEPS_PER_EDGE = 20


class Improver:
    """Works on a tree of its own, since reductions may have cut the best one out of the instance."""

    def __init__(self, best: BestTree, solver: Solver) -> None:
        self._best, self._solver, self._random = best, solver, np.random.default_rng(0)
        self._instance = best.instance
        self._tree: tuple[Mask, Ints]

    def turns(self, *, wanders: bool) -> Turns:
        """The windows widen, and the handicap grows, while nothing better is found."""
        best, width, handicap, followed = self._best, _NARROWEST, 1, math.inf
        while True:
            before = best.total
            if before < followed or best.instance.node_count < self._instance.node_count:
                self._instance = best.instance
                self._follow(best.nodes)
            if best.is_settled:
                return
            for steps in itertools.chain(self._wander() if wanders else (), self._sweep(width)):
                yield steps, handicap
            followed = min(before, self._total)
            if best.total < before:
                handicap = max(1, handicap // 2)
            else:
                widest = min(_WIDEST, 2 * int(self._key_nodes().sum()) // 3)
                width, handicap = (
                    width * 3 // 2 if width < widest else _NARROWEST,
                    min(HANDICAP, 2 * handicap),
                )

    @property
    def _total(self) -> float:
        return self._instance.paid + self._instance.cost_of(*self._tree)

    def _wander(self) -> Iterator[int]:
        instance, tree = self._instance, self._tree
        for _ in range(_WANDERS_PER_SWEEP):
            tree, steps = wander(instance, tree, self._random)
            if instance.cost_of(*tree) <= instance.cost_of(*self._tree):
                self._take(tree)
            yield steps + _STEPS_PER_EDGE * len(instance.u)

    def _sweep(self, width: int) -> Iterator[int]:
        """Windows of this many key nodes, until each of those has been near a centre."""
        instance = self._instance
        tail, head, length = instance.graph.both_ways()
        lists = adjacency(instance.node_count, tail, head)
        length *= self._random.uniform(1, 1.5, len(length))  # It varies the windows where costs are equal.
        is_seen, limit = np.zeros(instance.node_count, np.bool_), math.inf
        while len(unseen := (keys := indices(self._key_nodes()))[~is_seen[keys]]):
            centre = self._random.choice(unseen, 1)
            for reach in (limit, math.inf):  # Windows are alike in size, so a short search mostly does.
                distance = distances(lists, length, centre, reach)
                nearest = keys[np.argsort(distance[keys], kind="stable")[:width]]
                if (radius := _SURROUNDINGS * distance[nearest[-1]]) <= reach:
                    break
            limit = 1.5 * radius
            is_seen[nearest[: (width + 1) // 2]] = is_seen[centre] = True
            yield _STEPS_PER_EDGE * len(instance.u) + self._solve_around(nearest, distance <= radius)

    def _key_nodes(self) -> Mask:
        """The terminals, and the nodes at which the tree branches."""
        return self._instance.is_terminal | (self._instance.graph.degrees(self._tree[1]) > 2)

    def _solve_around(self, nodes: Ints, is_near: Mask) -> int:
        """Let go of the key paths at these nodes, and join the parts anew through those that are near."""
        instance, edges, total = self._instance, self._tree[1], self._total
        is_free = mask_of(nodes, instance.node_count)
        kept = edges[~is_free[instance.u[edges]] & ~is_free[instance.v[edges]]]
        kept = kept[without_dead_ends(instance.u[kept], instance.v[kept], instance.is_terminal)]
        is_usable = is_near[instance.u] & is_near[instance.v]
        is_usable[edges] = True
        window = instance.keeping(is_usable).contracting(indices(mask_of(kept, len(is_usable))[is_usable]))
        part = self._best.apart(window, total)
        steps = self._solver(part)
        if part.total < total:
            self._follow(part.nodes, polishes=False)
        return steps

    def _follow(self, first_nodes: Mask, *, polishes: bool = True) -> None:
        """Take the tree on these nodes, mended where the instance lacks a piece."""
        instance = self._instance
        nodes = mask_of(instance.image[first_nodes & (instance.image >= 0)], instance.node_count)
        tree = instance.tree_on(nodes | instance.is_terminal)
        if len(tree[1]) < tree[0].sum() - 1:
            problem = instance.rooted()[0]
            mended = grow_tree(
                problem, problem.cost * np.where(nodes[problem.tail] & nodes[problem.head], 0.1, 1)
            )
            if mended is None:  # So every better tree has been ruled out.
                self._best.raise_bound(math.inf)
                return
            tree = instance.tree_on(mended)
        self._take(improve(instance, *tree) if polishes else tree)

    def _take(self, tree: tuple[Mask, Ints]) -> None:
        self._tree = tree
        if self._total < self._best.total:
            self._best.adopt(self._instance.first_nodes(*tree), self._total)
