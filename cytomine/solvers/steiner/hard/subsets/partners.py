"""Find the pairs of sets that can be joined: they share a node that has labels of both, and no terminal.

The index has a row of bits for each terminal and each node, and a bit in it for each set.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Ints
from cytomine.solvers.bits import Words, empty_masks, has_bit, lowest_bit
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.steiner.hard.subsets.store import Store

_NODE_ROWS = 2048
"""Further nodes share rows, which only lets a few useless pairs through."""
_PAIRS_PER_CALL = 200_000
_WORDS_PER_CALL = 20_000_000
_WORDS_PER_STEP = 16
"""That many words of the index cost as much time as one step of the search."""


class Pairs(NamedTuple):
    first: Ints
    second: Ints
    work: int


class Partners:
    def __init__(self, node_count: int, terminal_count: int) -> None:
        self._terminal_count, self._indexed = terminal_count, 0
        self.index = empty_masks(terminal_count + min(node_count, _NODE_ROWS), 1)

    def pairs(self, store: Store, larger: range, smaller: range) -> Iterator[Pairs]:
        """Those with one set in each range, in batches. Each batch overwrites the last."""
        if not larger or not smaller:
            return
        self._extend(store, smaller.stop)
        found = np.empty((2, min(_PAIRS_PER_CALL, len(larger) * len(smaller)) + len(smaller)), np.int32)
        scratch, at = empty_masks(2, smaller.stop), larger.start
        while at < larger.stop:
            bounds = at, larger.stop, smaller.start, smaller.stop
            at, count, words = _list_pairs(store, self.index, self._terminal_count, bounds, scratch, found)
            yield Pairs(found[0, :count], found[1, :count], words // _WORDS_PER_STEP)

    def _extend(self, store: Store, stop: int) -> None:
        if stop > 64 * self.index.shape[1]:
            wider = empty_masks(len(self.index), stop + stop // 2)
            wider[:, : self.index.shape[1]] = self.index
            self.index = wider
        if stop > self._indexed:
            _enter(store, self.index, self._terminal_count, self._indexed, stop)
            self._indexed = stop


@kernel
def _enter(store: Store, index: Words, terminal_count: int, start: int, stop: int) -> None:
    for at in range(start, stop):
        word, bit = at >> 6, np.uint64(1) << np.uint64(at & 63)
        for terminal in range(terminal_count):
            if has_bit(store.mask[at], terminal):
                index[terminal, word] |= bit
        for node in store.node[store.start[at] : store.start[at + 1]]:
            index[terminal_count + node % _NODE_ROWS, word] |= bit


@kernel
def _list_pairs(
    store: Store,
    index: Words,
    terminal_count: int,
    bounds: tuple[int, int, int, int],
    scratch: Words,
    found: Ints,
) -> tuple[int, int, int]:
    """Returns the set to go on with, the number of pairs, and the words read."""
    at, stop, low, highest = bounds
    count, words, offset = 0, 0, low >> 6
    while at < stop and count + highest - low <= found.shape[1] and words < _WORDS_PER_CALL:
        high = min(highest, at)
        size = ((high + 63) >> 6) - offset
        touches, clashes = scratch[0, :size], scratch[1, :size]
        for word in range(size):
            touches[word] = clashes[word] = 0
        for node in store.node[store.start[at] : store.start[at + 1]]:
            words += _unite(touches, index[terminal_count + node % _NODE_ROWS, offset:])
        for terminal in range(terminal_count):
            if has_bit(store.mask[at], terminal):
                words += _unite(clashes, index[terminal, offset:])
        for word in range(size):
            bits = touches[word] & ~clashes[word]
            while bits:
                partner = 64 * (offset + word) + lowest_bit(bits)
                bits &= bits - np.uint64(1)
                if low <= partner < high:
                    found[0, count], found[1, count] = at, partner
                    count += 1
        at += 1
    return at, count, words


@subroutine
def _unite(union: Words, row: Words) -> int:
    for word in range(len(union)):
        union[word] |= row[word]
    return len(union) + 8
