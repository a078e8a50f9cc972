"""The working arrays for one set of terminals. They are indexed by node, and clean between sets."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.compiler import subroutine
from cytomine.solvers.graph.heap import Heap, new_heap

TOUCHED, SETTLED, TRACED, WORK = range(4)


class Wave(NamedTuple):
    cost: Floats
    """Of some tree that joins the set to the node."""
    is_live: Mask
    """Whether that tree may still be part of an optimal one."""
    left: Ints
    right: Ints
    """The labels that it joins; or on the left the node that it comes from, and on the right -1."""
    label: Ints
    """The node's label in whichever set was looked at last. Never cleaned."""
    touched: Ints
    settled: Ints
    """In rising order of cost."""
    heap: Heap
    tally: Ints
    """The lengths of those two lists, the number of trees traced, and the steps taken."""
    trees: Ints
    """How many of the traced trees hold the node, as long as all do."""
    reach: Floats
    """The least that those trees would save, if the rest came by this node."""
    contacts: Ints
    """Of a terminal, its settled neighbours."""
    members: Ints
    """The set's terminals, by rank."""
    guides: Ints
    radii: Floats
    """The guides that apply to the set, and their `own_radii`."""


def new_wave(node_count: int, terminal_count: int, guide_count: int) -> Wave:
    left, right, label, touched, settled, trees, contacts = np.zeros((7, node_count), np.int32)
    return Wave(
        cost=np.full(node_count, np.inf),
        is_live=np.zeros(node_count, np.bool_),
        left=left,
        right=right,
        label=label - 1,
        touched=touched,
        settled=settled,
        heap=new_heap(node_count),
        tally=np.zeros(4, np.int32),
        trees=trees,
        reach=np.zeros(node_count),
        contacts=contacts,
        members=np.empty(terminal_count, np.int32),
        guides=np.empty(guide_count, np.int32),
        radii=np.empty((guide_count, terminal_count)),
    )


@subroutine
def lower(wave: Wave, node: int, cost: float, is_live: bool, left: int, right: int) -> None:
    if wave.cost[node] == np.inf:
        wave.touched[wave.tally[TOUCHED]] = node
        wave.tally[TOUCHED] += 1
    wave.cost[node], wave.is_live[node], wave.left[node], wave.right[node] = cost, is_live, left, right


@subroutine
def clean(wave: Wave) -> None:
    for node in wave.touched[: wave.tally[TOUCHED]]:
        wave.cost[node], wave.is_live[node], wave.trees[node], wave.contacts[node] = np.inf, False, 0, 0
    wave.tally[TOUCHED] = wave.tally[SETTLED] = wave.tally[TRACED] = 0
