"""Find cuts that a fractional answer violates, by maximum flows from the root to the targets."""

from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.cuts import Cut, Cuts, new_cuts, record_cut
from cytomine.solvers.arborescence.problem import Problem
from cytomine.solvers.arrays import Floats, Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.compiler import kernel, subroutine
from cytomine.solvers.graph.adjacency import Adjacency

_NEGLIGIBLE = 1e-9
_ENOUGH_FLOW = 1 - 1e-6
_CREEP = 0.01
_ARCS_PER_ROUND = 20_000
_LOOKS_PER_CALL = 3_000_000
_LOOKS_FOR_CREEPING_PER_ARC = 20


class _Flow(NamedTuple):
    amount: Floats
    room: Floats
    received: Floats
    is_source: Mask
    has_sent: Mask
    """Only such a node has flow to take back."""
    members: Ints
    """The nodes that the last search found able to send more to the target."""
    is_member: Mask
    next_arc: Ints


def useful_cuts(problem: Problem, x: Floats, is_tight: Mask, targets: Ints, budget: Budget) -> list[Cut]:
    """At most one violated cut per target; none only if there is none.

    The relaxation slips past a cut at no cost through any tight arc (one of reduced cost 0) in it.
    A little extra capacity on those favours cuts that have few (after Koch and Martin 1998).
    Such cuts can be very wide, so only the narrowest of them replace the plain ones.
    """
    chosen = {cut.target: cut for cut in violated_cuts(problem, x, targets, budget)}
    if chosen:
        room = max(_ARCS_PER_ROUND, 2 * sum(len(cut.arcs) for cut in chosen.values()))
        looks = _LOOKS_FOR_CREEPING_PER_ARC * len(x)  # A flow that creeps takes a hundred paths to a target.
        crept = violated_cuts(problem, x + _CREEP * is_tight, targets, budget, looks)
        for cut in sorted(crept, key=lambda c: len(c.arcs)):
            chosen[cut.target] = cut
            room -= len(cut.arcs)
            if room < 0:
                break
    return list(chosen.values())


def violated_cuts(
    problem: Problem, capacity: Floats, targets: Ints, budget: Budget, looks: float = np.inf
) -> list[Cut]:
    """Cuts of less than 1 in capacity; none only if there is no such cut, or the looks at arcs ran out.

    Each target then becomes a source, and the flow is kept (Hao and Orlin 1994). This loses
    nothing: a thin cut around several targets is found for the first of them.
    """
    count, is_open = problem.node_count, capacity > _NEGLIGIBLE
    support = problem.keeping(is_open)
    flow = _Flow(
        amount=np.zeros(len(support.cost)),
        room=capacity[is_open],
        received=np.zeros(count),
        is_source=np.arange(count) == problem.root,
        has_sent=np.zeros(count, np.bool_),
        members=np.empty(count, np.int32),
        is_member=np.zeros(count, np.bool_),
        next_arc=np.empty(count, np.int32),
    )
    cuts = new_cuts(len(targets), 4 * len(capacity))
    while len(targets) and looks >= 0:
        budget.check()
        looks -= _LOOKS_PER_CALL
        targets = targets[_separate(support, flow, targets, problem.into, cuts) :]
    return cuts.listed()


@kernel
def _separate(support: Problem, flow: _Flow, targets: Ints, into: Adjacency, cuts: Cuts) -> int:
    """Returns how many of the targets were dealt with. The next call goes on where this one stops."""
    done, work = 0, 0
    while done < len(targets) and work < _LOOKS_PER_CALL:
        target = targets[done]
        size, looks = _search_back(support, flow, target)
        work += size + looks
        last = flow.members[size - 1]
        if flow.is_source[last]:
            flow.received[target] += _augment(support, flow, last, target)
        else:
            record_cut(cuts, into, flow.members[:size], flow.is_member)
        if flow.received[target] >= _ENOUGH_FLOW or not flow.is_source[last]:
            flow.is_source[target] = True
            done += 1
        for node in flow.members[:size]:
            flow.is_member[node] = False
    return done


@subroutine
def _search_back(support: Problem, flow: _Flow, target: int) -> tuple[int, int]:
    """Breadth first from the target, until a source is the last member. Counts the members and the arcs."""
    amount, room, _, is_source, has_sent, members, is_member, next_arc = flow
    members[0], is_member[target] = target, True
    size, scanned, looks = 1, 0, 0
    while scanned < size:
        node = members[scanned]
        scanned += 1
        for lists, residual in ((support.into, room), (support.out_of, amount)):
            for at in range(lists.start[node], lists.start[node + 1]):
                other, looks = lists.other[at], looks + 1
                if not is_member[other] and residual[lists.arc[at]] > _NEGLIGIBLE:
                    members[size], is_member[other], next_arc[other] = other, True, lists.arc[at]
                    size += 1
                    if is_source[other]:
                        return size, looks
            if not has_sent[node]:
                break
    return size, looks


@subroutine
def _augment(support: Problem, flow: _Flow, source: int, target: int) -> float:
    tail, head = support.tail, support.head
    most, node = 1.0, source
    while node != target:
        arc = flow.next_arc[node]
        most = min(most, flow.room[arc] if tail[arc] == node else flow.amount[arc])
        node = head[arc] if tail[arc] == node else tail[arc]
    node = source
    while node != target:
        arc = flow.next_arc[node]
        change = most if tail[arc] == node else -most
        flow.room[arc] -= change
        flow.amount[arc] += change
        flow.has_sent[node] = True
        node = head[arc] if tail[arc] == node else tail[arc]
    return most
