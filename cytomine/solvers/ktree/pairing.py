"""Pairing heaps: disjoint min-heaps of the items 0..n-1 that merge in constant time.

A heap goes by its top item, and -1 is the empty one. Each subroutine returns the new top.
"""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.compiler import subroutine


class Heaps(NamedTuple):
    key: Floats
    child: Ints
    after: Ints
    """The next sibling. Like `before`, it means nothing at a top."""
    before: Ints
    """The previous sibling, or the parent of a first child."""


def new_heaps(count: int) -> Heaps:
    """Each item is a heap of its own."""
    return Heaps(np.empty(count), *np.full((3, count), -1, np.int32))


@subroutine
def meld(heaps: Heaps, a: int, b: int) -> int:
    if a < 0 or b < 0:
        return max(a, b)
    if heaps.key[b] < heaps.key[a]:
        a, b = b, a
    first = heaps.child[a]
    heaps.child[a], heaps.before[b], heaps.after[b] = b, a, first
    if first >= 0:
        heaps.before[first] = b
    return a


@subroutine
def without_top(heaps: Heaps, top: int) -> int:
    """Meld the children in pairs, and then the pairs from the last to the first."""
    item, pairs = heaps.child[top], -1
    heaps.child[top] = -1
    while item >= 0:
        partner = heaps.after[item]
        following = heaps.after[partner] if partner >= 0 else -1
        pair = meld(heaps, item, partner)
        heaps.after[pair], pairs, item = pairs, pair, following
    top = -1
    while pairs >= 0:
        pair, pairs = pairs, heaps.after[pairs]
        top = meld(heaps, top, pair)
    return top


@subroutine
def lowered(heaps: Heaps, top: int, item: int, key: float) -> int:
    """Give an item of the heap this key, unless it has a lower one."""
    heaps.key[item] = min(key, heaps.key[item])
    if item == top:
        return top
    before, after = heaps.before[item], heaps.after[item]
    if heaps.child[before] == item:
        heaps.child[before] = after
    else:
        heaps.after[before] = after
    if after >= 0:
        heaps.before[after] = before
    return meld(heaps, top, item)
