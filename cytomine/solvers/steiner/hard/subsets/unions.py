"""The sets of the next size, each with the pairs of smaller sets whose union it is."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Ints
from cytomine.solvers.bits import Words, empty_masks
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.steiner.hard.subsets.partners import Pairs
from cytomine.solvers.steiner.hard.subsets.store import Store, with_length

_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)


class Unions(NamedTuple):
    mask: Words
    last_pair: Ints
    slots: Ints
    """A hash table of the masks."""
    pairs: Ints
    """Rows of two sets and the union's previous pair, or -1."""
    filled: Ints
    """The numbers of unions and of pairs."""

    def adding(self, store: Store, pairs: Pairs) -> "Unions":
        count, pair_count = (int(filled) + len(pairs.first) for filled in self.filled)
        slots = (
            self.slots if 3 * count < 2 * len(self.slots) else hash_table(self.mask[: self.filled[0]], count)
        )
        mask, last_pair = with_length(self.mask, count + 1), with_length(self.last_pair, count)
        unions = Unions(mask, last_pair, slots, with_length(self.pairs, pair_count), self.filled)
        _add(unions, store.mask, pairs.first, pairs.second)
        return unions


def no_unions(terminal_count: int) -> Unions:
    none = np.empty(0, np.int32)
    return Unions(
        empty_masks(0, terminal_count), none, none, np.empty((0, 3), np.int32), np.zeros(2, np.int32)
    )


def single_terminals(terminal_count: int) -> Unions:
    """The sets that the search starts with. They have no pairs."""
    rank, mask = np.arange(terminal_count), empty_masks(terminal_count, terminal_count)
    mask[rank, rank >> 6] = np.uint64(1) << (rank & 63).astype(np.uint64)
    last_pair, filled = np.full(terminal_count, -1, np.int32), np.array([terminal_count, 0], np.int32)
    return no_unions(terminal_count)._replace(mask=mask, last_pair=last_pair, filled=filled)


def hash_table(masks: Words, capacity: int) -> Ints:
    """The slots for `find_slot`, with room for that many masks in all."""
    slots = np.full(2 << capacity.bit_length(), -1, np.int32)
    _fill(slots, masks)
    return slots


@subroutine
def find_slot(slots: Ints, masks: Words, mask: Words) -> int:
    """The slot that holds the row of this mask, or else the empty one that should."""
    key = np.uint64(0)
    for word in mask:
        key = (key ^ word ^ word >> np.uint64(32)) * _SCRAMBLE
    slot = int(key >> np.uint64(33)) & len(slots) - 1
    while slots[slot] >= 0:
        difference = np.uint64(0)
        for word in range(len(mask)):
            difference |= masks[slots[slot], word] ^ mask[word]
        if not difference:
            break
        slot = slot + 1 & len(slots) - 1
    return slot


@kernel
def _fill(slots: Ints, masks: Words) -> None:
    for row in range(len(masks)):
        slots[find_slot(slots, masks, masks[row])] = row


@kernel
def _add(unions: Unions, masks: Words, first: Ints, second: Ints) -> None:
    mask, last_pair, slots, pairs, filled = unions
    for at in range(len(first)):
        new = filled[0]
        for word in range(masks.shape[1]):
            mask[new, word] = masks[first[at], word] | masks[second[at], word]
        slot = find_slot(slots, mask, mask[new])
        if slots[slot] < 0:
            slots[slot], last_pair[new] = new, -1
            filled[0] += 1
        union, pair = slots[slot], filled[1]
        pairs[pair, 0], pairs[pair, 1], pairs[pair, 2] = first[at], second[at], last_pair[union]
        last_pair[union] = pair
        filled[1] += 1
