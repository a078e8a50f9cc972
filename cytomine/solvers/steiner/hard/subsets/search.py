"""Dreyfus and Wagner's programme, keeping only the partial trees that can be part of an optimal one.

Sets of terminals are labelled in order of size, up to half of them (`spreading.py`). A label is
dropped if it cannot be completed below the ceiling (`guides.py`), or not without being improved
(`separators.py`). Both tests are strict, so all parts of all optimal trees stay.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from cytomine.solvers.arrays import Mask, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph
from cytomine.solvers.steiner.hard.subsets.guides import MOST_ENTRIES, new_guides
from cytomine.solvers.steiner.hard.subsets.meeting import Meeting
from cytomine.solvers.steiner.hard.subsets.partners import Pairs, Partners
from cytomine.solvers.steiner.hard.subsets.separators import new_flood
from cytomine.solvers.steiner.hard.subsets.space import scale_for, whole_space
from cytomine.solvers.steiner.hard.subsets.spreading import Branches, label_unions
from cytomine.solvers.steiner.hard.subsets.store import new_store
from cytomine.solvers.steiner.hard.subsets.unions import Unions, no_unions, single_terminals
from cytomine.solvers.steiner.hard.subsets.wave import WORK, new_wave

_MOST_TERMINALS, _MOST_BYTES = 256, 1_000_000_000
_FEW_SETS, _STEEP_GROWTH = 1500, 2.5


class TooLarge(Exception):
    """The search has too many terminals, or would need more memory than it may have."""


class SubsetSearch:
    """For a connected graph with three or more terminals, which cost nothing."""

    def __init__(self, graph: Graph, is_terminal: Mask, ceiling: float, step: float, budget: Budget) -> None:
        node_count, self._count = graph.node_count, int(is_terminal.sum())
        if self._count > _MOST_TERMINALS or 2 * node_count * self._count > MOST_ENTRIES:
            raise TooLarge
        self._scale = scale_for(ceiling, step, graph.node_count)
        self._space, whole = whole_space(graph, is_terminal, ceiling, self._scale)
        self._guides = new_guides(self._space, whole, budget)
        self._store, self._partners = new_store(self._count), Partners(node_count, self._count)
        self._wave = new_wave(node_count, self._count, len(self._guides.root))
        self._flood = new_flood(node_count)
        self._branches = Branches(np.empty(self._count + 2, np.int32), np.empty(self._count + 2))
        self._of_size = [range(0)]
        self.tree: Mask | None = None
        """In the end the nodes of an optimal tree; if that is above the ceiling, of another, or None."""

    @property
    def is_exploding(self) -> bool:
        """Whether the sets multiply from size to size, with several sizes still to come."""
        sizes = [len(sets) for sets in self._of_size]
        is_early = 2 < len(sizes) < self._count // 2 - 1
        return is_early and sizes[-1] > max(_FEW_SETS, _STEEP_GROWTH * sizes[-2])

    def lower_ceiling(self, ceiling: float) -> None:
        """For the labels still to come."""
        ceiling = self._scale.ceiling(ceiling, len(self._space.rank))
        if ceiling < self._space.ceiling:
            self._guides.allowance[:] -= self._space.ceiling - ceiling
            self._space = self._space._replace(ceiling=ceiling)

    def steps(self) -> Iterator[int]:
        """Search on, and yield the amount of work after each bounded piece of it."""
        count = self._count
        yield from self._label(single_terminals(count))
        for size in range(2, count // 2 + 1):
            unions = no_unions(count)
            for smaller in range(1, size // 2 + 1):
                for pairs in self._pairs(size - smaller, smaller):
                    unions = unions.adding(self._store, pairs)
                    self._check_memory(unions)
                    yield pairs.work + 10 * len(pairs.first)
            yield from self._label(unions)
        meeting = Meeting(self._space, self._store)
        for largest in range((count + 2) // 3, count // 2 + 1):
            for smallest in range(max(1, count - 2 * largest), (count - largest) // 2 + 1):
                for pairs in self._pairs(count - largest - smallest, smallest):
                    yield pairs.work + meeting.complete(pairs)
        if nodes := meeting.nodes:
            self.tree = mask_of(np.array(nodes, np.int32), len(self._space.rank))

    def _pairs(self, larger: int, smaller: int) -> Iterator[Pairs]:
        return self._partners.pairs(self._store, self._of_size[larger], self._of_size[smaller])

    def _label(self, unions: Unions) -> Iterator[int]:
        first, at = self._store.set_count, 0
        while at < unions.filled[0]:
            self._store = self._store.with_room(len(self._space.rank))
            self._check_memory(unions)
            arrays = self._wave, self._flood, self._branches
            at = label_unions(self._space, self._guides, self._store, unions, *arrays, at)
            yield int(self._wave.tally[WORK])
        self._of_size.append(range(first, self._store.set_count))

    def _check_memory(self, unions: Unions) -> None:
        if sum(array.nbytes for array in (*self._store, *unions, self._partners.index)) > _MOST_BYTES:
            raise TooLarge


@cache
def warm_up() -> None:
    """Call every kernel once."""
    ring = np.arange(5, dtype=np.int32)
    graph = Graph(ring, np.roll(ring, 1), np.ones(5), np.zeros(5))
    list(SubsetSearch(graph, ring >= 0, 5.0, 1.0, Budget()).steps())
