"""The last step. A tree has a node where it falls into three parts, none with over half of the terminals."""

import numpy as np

from cytomine.solvers.arrays import Ints
from cytomine.solvers.bits import Words, empty_masks
from cytomine.solvers.compiler import kernel
from cytomine.solvers.steiner.hard.subsets.partners import Pairs
from cytomine.solvers.steiner.hard.subsets.space import Space
from cytomine.solvers.steiner.hard.subsets.store import Store
from cytomine.solvers.steiner.hard.subsets.unions import find_slot, hash_table, single_terminals


class Meeting:
    """The cheapest tree that three labels have made so far."""

    def __init__(self, space: Space, store: Store) -> None:
        self._space, self._store = space, store
        self._slots = hash_table(store.mask[: store.set_count], store.set_count)
        self._masks = empty_masks(2, len(space.terminals))
        self._masks[0] = np.bitwise_or.reduce(single_terminals(len(space.terminals)).mask)
        self._label_at = np.full((2, len(space.rank)), -1, np.int32)
        self._cost, self._labels = np.inf, np.full(3, -1, np.int32)

    @property
    def nodes(self) -> list[int]:
        return self._store.nodes_of(self._labels.tolist())

    def complete(self, pairs: Pairs) -> int:
        """Try each pair with the set of all other terminals. Returns the steps taken."""
        arrays = self._slots, self._masks, self._label_at, self._labels
        self._cost, work = _complete(self._space, self._store, pairs, arrays, self._cost)
        return work


@kernel
def _complete(
    space: Space, store: Store, pairs: Pairs, arrays: tuple[Ints, Words, Ints, Ints], least: float
) -> tuple[float, int]:
    slots, masks, label_at, best = arrays
    start, work = store.start, 10 * len(pairs.first)
    for pair in range(len(pairs.first)):
        first, second = pairs.first[pair], pairs.second[pair]
        for word in range(masks.shape[1]):
            masks[1, word] = masks[0, word] ^ store.mask[first, word] ^ store.mask[second, word]
        third = slots[find_slot(slots, store.mask, masks[1])]
        if third < first:  # It is missing, or this triple is met in another order.
            continue
        for side, part in ((0, first), (1, second)):
            work += start[part + 1] - start[part]
            for label in range(start[part], start[part + 1]):
                label_at[side, store.node[label]] = label
        for label in range(start[third], start[third + 1]):
            node = store.node[label]
            one, other = label_at[0, node], label_at[1, node]
            if start[first] <= one < start[first + 1] and start[second] <= other < start[second + 1]:
                cost = store.cost[one] + store.cost[other] + store.cost[label] + space.node_cost[node]
                if cost < least:
                    least, best[0], best[1], best[2] = cost, one, other, label
    return least, work
