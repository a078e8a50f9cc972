"""A binary min-heap of the items 0..n-1, whose keys can be lowered."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.compiler import subroutine


class Heap(NamedTuple):
    items: Ints
    keys: Floats
    """The key of the item in each slot."""
    slot: Ints
    """Where each item is in `items`, or -1."""
    size: Ints
    """One number, in an array so that kernels can change it."""


def new_heap(capacity: int) -> Heap:
    return Heap(
        np.empty(capacity, np.int32),
        np.empty(capacity),
        np.full(capacity, -1, np.int32),
        np.zeros(1, np.int32),
    )


@subroutine
def push(heap: Heap, item: int, key: float) -> None:
    """Insert the item, or lower its key."""
    items, keys, slot, size = heap
    at = slot[item]
    if at < 0:
        at = size[0]
        size[0] += 1
    while at > 0:
        parent = (at - 1) >> 1
        if keys[parent] <= key:
            break
        items[at], keys[at] = items[parent], keys[parent]
        slot[items[at]] = at
        at = parent
    items[at], keys[at], slot[item] = item, key, at


@subroutine
def pop(heap: Heap) -> int:
    """Remove and return an item of the least key."""
    items, keys, slot, size = heap
    first: int = items[0]
    size[0] -= 1
    count = size[0]
    item, key = items[count], keys[count]
    at = 0
    while 2 * at + 1 < count:
        child = 2 * at + 1
        if child + 1 < count and keys[child + 1] < keys[child]:
            child += 1
        if key <= keys[child]:
            break
        items[at], keys[at] = items[child], keys[child]
        slot[items[at]] = at
        at = child
    items[at], keys[at], slot[item] = item, key, at
    slot[first] = -1
    return first


@subroutine
def clear(heap: Heap) -> None:
    for at in range(heap.size[0]):
        heap.slot[heap.items[at]] = -1
    heap.size[0] = 0
