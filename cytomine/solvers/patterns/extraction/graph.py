"""A graph whose nodes carry sets of labels, with the indexes that matching needs."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from cytomine.solvers.patterns.extraction.work import Work

Pair = tuple[int, int]
Kind = int
"""How a neighbour looks from a node: one of its labels, and the direction of the edge."""


def kind_of(label: int, *, incoming: bool) -> Kind:
    return 2 * label + incoming


@dataclass(frozen=True)
class Graph:
    labels: tuple[frozenset[int], ...]
    edges: tuple[Pair, ...]
    """Distinct and sorted. Without direction, the lower end comes first."""
    directed: bool

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def size(self) -> tuple[int, int, int]:
        """Edges, nodes and labels. A proper subgraph has a smaller size."""
        return len(self.edges), len(self), sum(map(len, self.labels))

    @cached_property
    def onward(self) -> list[dict[int, int]]:
        """For each node, the edge that leads to each neighbour, and to itself if it has a loop."""
        onward: list[dict[int, int]] = [{} for _ in self.labels]
        for edge, (tail, head) in enumerate(self.edges):
            onward[tail][head] = edge
            if not self.directed:
                onward[head][tail] = edge
        return onward

    @cached_property
    def neighbours(self) -> list[dict[int, int]]:
        """For each node, its other neighbours, with the bits 1 for an edge to each and 2 for one from it."""
        neighbours: list[dict[int, int]] = [{} for _ in self.labels]
        for tail, heads in enumerate(self.onward):
            for head in heads:
                if head != tail:
                    neighbours[tail][head] = neighbours[tail].get(head, 0) | 1
                    neighbours[head][tail] = neighbours[head].get(tail, 0) | 2
        return neighbours

    @cached_property
    def busiest_first(self) -> list[int]:
        return sorted(range(len(self)), key=lambda node: -len(self.neighbours[node]))

    @cached_property
    def around(self) -> list[dict[Kind, list[int]]]:
        """For each node, its other neighbours by kind, the busiest first."""
        around: list[dict[Kind, list[int]]] = [{} for _ in self.labels]
        for far in self.busiest_first:
            labels = sorted(self.labels[far])
            for near, directions in self.neighbours[far].items():
                for incoming in (False, True) if self.directed else (False,):
                    if directions & (1 if incoming else 2):
                        for label in labels:
                            around[near].setdefault(kind_of(label, incoming=incoming), []).append(far)
        return around

    @cached_property
    def members(self) -> dict[int, list[int]]:
        """The nodes of each label, the busiest first."""
        members: dict[int, list[int]] = {}
        for node in self.busiest_first:
            for label in self.labels[node]:
                members.setdefault(label, []).append(node)
        return members

    @cached_property
    def twin(self) -> list[int]:
        """For each node, the first with the same labels and neighbours. Swapping the two changes nothing."""
        first: dict[Hashable, int] = {}
        twin = []
        for node, neighbours in enumerate(self.neighbours):
            own = self.labels[node], self.has_loop(node)
            apart = frozenset(neighbours.items())
            adjacent = apart | {(node, 3)}
            twin.append(min(first.setdefault((own, apart), node), first.setdefault((own, adjacent), node)))
        return twin

    @cached_property
    def contracted(self) -> Counter[Pair]:
        """How many edges join each two labels."""
        return Counter(
            (first, second)
            for tail, heads in enumerate(self.onward)
            for head in heads
            for first in self.labels[tail]
            for second in self.labels[head]
        )

    def build_indexes(self, work: Work) -> None:
        """Ahead of their use, so that a large graph does not hold up the end of the budget."""
        for index in ("onward", "neighbours", "around", "twin"):
            getattr(self, index)
            work.check()

    def is_alone(self, node: int, labels: frozenset[int]) -> bool:
        """Whether no other node has any of these labels."""
        alone = [node]
        return all(self.members.get(label, alone) == alone for label in labels)

    def has_loop(self, node: int) -> bool:
        return node in self.onward[node]

    def sharing(self, labels: frozenset[int]) -> list[int]:
        """The nodes that have any of these labels."""
        if len(labels) == 1:
            return self.members.get(min(labels), [])
        return list(dict.fromkeys(node for label in sorted(labels) for node in self.members.get(label, ())))

    def components(self) -> Iterator[list[int]]:
        seen: set[int] = set()
        for start in range(len(self)):
            if start not in seen:
                seen.add(start)
                nodes = [start]
                for node in nodes:
                    fresh = [far for far in self.neighbours[node] if far not in seen]
                    seen.update(fresh)
                    nodes += fresh
                yield nodes

    def edges_kept(self, other: "Graph", image: Mapping[int, int]) -> Iterator[tuple[int, int, int]]:
        """The tail, head and index of each edge that `image` takes to an edge of the other graph."""
        for tail, match in image.items():
            heads = other.onward[match]
            for head, edge in self.onward[tail].items():
                if image.get(head) in heads and (self.directed or tail <= head):
                    yield tail, head, edge

    def shared_with(self, other: "Graph", image: Mapping[int, int]) -> "Graph":
        """The labels and edges that `image` keeps. Its nodes are the keys of `image`, sorted."""
        place = {node: position for position, node in enumerate(sorted(image))}
        return Graph(
            tuple(self.labels[node] & other.labels[image[node]] for node in place),
            tuple(sorted((place[tail], place[head]) for tail, head, _ in self.edges_kept(other, image))),
            self.directed,
        )
