"""Whether one connected graph is a subgraph of another, not necessarily an induced one."""

import heapq
from collections.abc import Iterator

from cytomine.solvers.patterns.extraction.graph import Graph
from cytomine.solvers.patterns.extraction.work import Work


def may_contain(large: Graph, small: Graph, work: Work) -> bool:
    """False is certain. True is too, unless the work is spent."""
    work.spend(1)
    work.check()
    if len(small) > len(large):
        return False
    have = large.contracted
    for checked, (labels, count) in enumerate(small.contracted.items()):
        if have.get(labels, 0) < count:
            work.spend(checked // 4)
            return False
    places = []
    if not work.is_spent:
        large.build_indexes(work)
        small.build_indexes(work)
    for node in range(len(small)):
        if work.is_spent:
            return True
        places.append(_places(large, small, node, work))
        if not places[-1]:
            return False
    return _can_place(large, small, places, work)


def _places(large: Graph, small: Graph, node: int, work: Work) -> set[int]:
    """The nodes with at least its labels, its loop and its neighbours of each kind."""
    labels, around = small.labels[node], small.around[node]
    candidates = large.members.get(min(labels), [])
    work.spend(len(candidates) * (1 + len(around)))
    return {
        place
        for place in candidates
        if labels <= large.labels[place]
        and small.has_loop(node) <= large.has_loop(place)
        and len(small.neighbours[node]) <= len(large.neighbours[place])
        and all(len(nodes) <= len(large.around[place].get(kind, ())) for kind, nodes in around.items())
    }


def _order(small: Graph, places: list[set[int]]) -> list[int]:
    """Each node after one of its neighbours, the most constrained first."""
    urgency = [(len(places[node]), -len(small.neighbours[node]), node) for node in range(len(small))]
    waiting = [min(urgency)]
    seen, order = {waiting[0][-1]}, []
    while waiting:
        order.append(heapq.heappop(waiting)[-1])
        for far in small.neighbours[order[-1]].keys() - seen:
            seen.add(far)
            heapq.heappush(waiting, urgency[far])
    return order


def _can_place(large: Graph, small: Graph, places: list[set[int]], work: Work) -> bool:
    image: dict[int, int] = {}
    used: set[int] = set()

    def placings(node: int) -> Iterator[bool]:
        """Holds the node in each of its places in turn."""
        needs = [
            (image[far], directions) for far, directions in small.neighbours[node].items() if far in image
        ]
        tried = set()
        work.spend(len(small.neighbours[node]) + len(places[node]) * (1 + len(needs)))
        for place in sorted(places[node] - used):
            has = large.neighbours[place]
            if large.twin[place] not in tried and all(has.get(far, 0) & way == way for far, way in needs):
                tried.add(large.twin[place])
                image[node] = place
                used.add(place)
                yield True
                used.remove(image.pop(node))

    order = _order(small, places)
    stack = [placings(order[0])]
    while stack and not work.is_spent:
        if not next(stack[-1], False):
            stack.pop()
        elif len(stack) == len(order):
            return True
        else:
            stack.append(placings(order[len(stack)]))
    return bool(stack)
