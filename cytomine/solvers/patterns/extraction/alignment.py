"""The ways to lay a connected part of one graph on another that cannot be extended.

An alignment is a list of pairs (node, match) that share a label, each joined to an earlier pair by an edge
of both graphs. One is grown greedily. Any other leaves out one of its pairs, and the first that it leaves
out splits the rest of the search (Lawler's scheme).
"""

import heapq
from collections.abc import Iterable, Iterator
from itertools import product

from cytomine.solvers.patterns.extraction.graph import Graph, Pair
from cytomine.solvers.patterns.extraction.work import Work

MOST_ALIGNMENTS = 2000
"""A search that holds more than this, none within another, is given up."""
_LEAST_SEEDS = 10
"""How many nodes are tried as seeds even when the work is spent."""


class Aligner:
    def __init__(self, graph: Graph, host: Graph, work: Work) -> None:
        self._graph, self._host, self._work = graph, host, work
        graph.build_indexes(work)
        host.build_indexes(work)
        self._banned: set[Pair] = set()
        """Pairs of twin classes that may not be added: what holds for a pair holds for its twins."""
        self._promises: dict[Pair, int] = {}
        # What an alignment keeps of the graph, its edges and its nodes' labels, is a mask with a byte each.
        owned = [(node, label) for node, labels in enumerate(graph.labels) for label in labels]
        self._byte_of = {pair: byte for byte, pair in enumerate(owned, len(graph.edges))}
        self._width = len(graph.edges) + len(owned)
        self._everything = int.from_bytes(b"\1" * self._width, "little")
        self._found: dict[int, list[Pair]] = {}

    def alignments(self) -> list[list[Pair]]:
        """Enough to give every maximal common subgraph, unless the work is spent or there are too many."""
        self._cover_greedily()
        for seed in self._seeds():
            if self._is_over:
                break
            if self._twins(seed) not in self._banned:
                self._search_from(seed)
        return [self._found[mask] for mask in sorted(self._found, key=lambda mask: -mask.bit_count())]

    @property
    def _is_over(self) -> bool:
        return self._work.is_spent or self._everything in self._found or len(self._found) > MOST_ALIGNMENTS

    def _cover_greedily(self) -> None:
        """Disjoint alignments: a good answer before any branching, wherever the largest lies."""
        image: dict[int, int] = {}
        used: set[int] = set()
        for tried, node in enumerate(node for node in self._graph.busiest_first if node not in image):
            if self._work.is_spent and self._found and tried >= _LEAST_SEEDS:
                return
            if free := [match for match in self._matches(node) if match not in used]:
                self._record(self._grow([(node, free[0])], image, used)[0])

    def _matches(self, node: int) -> list[int]:
        """The host's nodes that could keep one of its edges, the most promising first."""
        promise = {m: self._promise(node, m) for m in self._host.sharing(self._graph.labels[node])}
        self._work.spend(1 + len(promise))
        return sorted(filter(promise.__getitem__, promise), key=promise.__getitem__, reverse=True)

    def _seeds(self) -> Iterator[Pair]:
        for node in self._graph.busiest_first:
            if self._graph.twin[node] == node:
                yield from ((node, match) for match in self._matches(node))

    def _search_from(self, seed: Pair) -> None:
        """Finds the alignments that hold this pair, then bans it."""
        pairs, choices = self._explore([seed])
        settled = [seed]
        if self._is_sole(*seed):  # Pairs without rivals that are joined come together or not at all.
            settled = pairs[: next((i for i, p in enumerate(pairs) if not self._is_sole(*p)), len(pairs))]
        stack = [(pairs, choices, self._twins(seed))]
        while stack and not self._is_over:
            pairs, choices, ban = stack[-1]
            if choices:
                cut = choices.pop()
                ban = self._twins(pairs[cut])
                self._banned.add(ban)
                stack.append((*self._explore(pairs[:cut]), ban))
            else:
                stack.pop()
                self._banned.discard(ban)
        self._banned.update(map(self._twins, [seed, *settled]))

    def _explore(self, kept: list[Pair]) -> tuple[list[Pair], list[int]]:
        if not self._can_improve(kept):
            return [], []
        pairs, choices = self._grow(kept, {}, set())
        self._record(pairs)
        return pairs, choices

    def _grow(self, kept: list[Pair], image: dict[int, int], used: set[int]) -> tuple[list[Pair], list[int]]:
        """Adds the best pair until there is none. Also gives the positions of those that had a rival."""
        pairs, choices = list(kept), []
        image.update(kept)
        used.update(match for _, match in kept)
        gains: dict[Pair, int] = {}
        offers: list[tuple[bool, int, Pair]] = []

        def offer_around(node: int, match: int) -> None:
            for pair in self._free_steps(node, match, image, used):
                if self._twins(pair) not in self._banned:
                    gain = gains[pair] = (gains.get(pair) or self._promise(*pair)) + 1
                    heapq.heappush(offers, (not self._is_sole(*pair), -gain, pair))

        for pair in kept:
            offer_around(*pair)
        while offers:
            self._work.spend(1)
            may_have_rival, _, (node, match) = heapq.heappop(offers)
            if node not in image and match not in used:
                if may_have_rival and not self._work.is_spent and self._has_rival(node, match, image, used):
                    choices.append(len(pairs))
                pairs.append((node, match))
                image[node] = match
                used.add(match)
                offer_around(node, match)
        return pairs, choices

    def _free_steps(self, node: int, match: int, image: dict[int, int], used: set[int]) -> Iterator[Pair]:
        """The pairs of unused nodes that an edge of both graphs joins to this one."""
        there = self._host.around[match]
        self._work.spend(1 + len(self._graph.neighbours[node]))
        for kind, neighbours in self._graph.around[node].items():
            if kind in there and (nodes := [far for far in neighbours if far not in image]):
                matches = [far for far in there[kind] if far not in used]
                self._work.spend(len(there[kind]) + 2 * len(nodes) * len(matches))
                # Pairing off by rank keeps a large family linear.
                yield from (
                    zip(nodes, matches, strict=False) if self._work.is_spent else product(nodes, matches)
                )

    def _can_improve(self, kept: list[Pair]) -> bool:
        """Whether an alignment that starts so could be maximal, and keep what no earlier one does."""
        graph, image, used = self._graph, dict(kept), {match for _, match in kept}
        reached, seen, passed_over = list(kept), set(kept), []
        edges = {edge for _, _, edge in graph.edges_kept(self._host, image)}
        for position, (node, match) in enumerate(reached):
            onward, beyond = graph.onward[node], self._host.onward[match]
            if node in onward and match in beyond:
                edges.add(onward[node])
            for pair in self._free_steps(node, match, image, used):
                if self._twins(pair) in self._banned:
                    if position < len(kept):
                        passed_over.append(pair)
                    continue
                far, far_match = pair
                if far in onward and far_match in beyond:
                    edges.add(onward[far])
                if node in graph.onward[far] and match in self._host.onward[far_match]:
                    edges.add(graph.onward[far][node])
                if pair not in seen:
                    seen.add(pair)
                    reached.append(pair)
        nodes, matches = map(set, zip(*reached, strict=True))
        if any(node not in nodes and match not in matches for node, match in passed_over):
            return False  # That pair would extend whatever is found here.
        return not self._is_known(self._mask(reached, edges))

    def _record(self, pairs: list[Pair]) -> None:
        edges = [edge for _, _, edge in self._graph.edges_kept(self._host, dict(pairs))]
        if edges and not self._is_known(mask := self._mask(pairs, edges)):
            self._found = {old: kept for old, kept in self._found.items() if old & mask != old}
            self._found[mask] = pairs

    def _mask(self, pairs: list[Pair], edges: Iterable[int]) -> int:
        self._work.spend(2 * len(pairs) + self._width // 100)
        marks = bytearray(self._width)
        for edge in edges:
            marks[edge] = 1
        for node, match in pairs:
            for label in self._graph.labels[node] & self._host.labels[match]:
                marks[self._byte_of[node, label]] = 1
        return int.from_bytes(marks, "little")

    def _is_known(self, mask: int) -> bool:
        self._work.spend(len(self._found) * (200 + self._width) // 1000)
        return any(mask & found == mask for found in self._found)

    def _promise(self, node: int, match: int) -> int:
        """About how many edges this pair could keep."""
        promise = self._promises.get((node, match))
        if promise is None:
            here, there = self._graph.around[node], self._host.around[match]
            self._work.spend(2 + len(here))
            promise = sum(min(len(nodes), len(there[kind])) for kind, nodes in here.items() if kind in there)
            promise += self._graph.has_loop(node) and self._host.has_loop(match)
            self._promises[node, match] = promise
        return promise

    def _is_sole(self, node: int, match: int) -> bool:
        """Whether each shares a label with the other alone."""
        graph, host = self._graph, self._host
        return host.is_alone(match, graph.labels[node]) and graph.is_alone(node, host.labels[match])

    def _has_rival(self, node: int, match: int, image: dict[int, int], used: set[int]) -> bool:
        """Whether either could be paired otherwise. If not, leaving the pair out gains nothing."""
        graph, host, own = self._graph, self._host, self._twins((node, match))
        rivals = [(node, other) for other in host.sharing(graph.labels[node]) if other not in used]
        rivals += [(other, match) for other in graph.sharing(host.labels[match]) if other not in image]
        self._work.spend(len(rivals))
        return any(
            (twins := self._twins(rival)) != own and twins not in self._banned and self._promise(*rival)
            for rival in rivals
        )

    def _twins(self, pair: Pair) -> Pair:
        return self._graph.twin[pair[0]], self._host.twin[pair[1]]
