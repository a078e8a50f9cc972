"""The maximal connected subgraphs common to all hosts, found one host at a time.

Whatever all hosts share lies within a maximal subgraph of the first few, so only those are carried on.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from cytomine.solvers.patterns.extraction.alignment import MOST_ALIGNMENTS, Aligner
from cytomine.solvers.patterns.extraction.containment import may_contain
from cytomine.solvers.patterns.extraction.graph import Graph
from cytomine.solvers.patterns.extraction.work import Work

MOST_SUBGRAPHS = 100
"""The most that an answer lists."""
MOST_UNPROVEN = 5
"""The most that an unfinished search carries on, and lists."""
_UNPROVEN_CANDIDATES = 4 * MOST_UNPROVEN


class Common(NamedTuple):
    graph: Graph
    embeddings: tuple[tuple[int, ...], ...]
    """For each host, its node for each of the graph's."""

    def part(self, host: Graph, image: Mapping[int, int]) -> "Common":
        """What one more host keeps of it."""
        nodes = sorted(image)
        embeddings = [tuple(embedding[node] for node in nodes) for embedding in self.embeddings]
        return Common(
            self.graph.shared_with(host, image), (*embeddings, tuple(map(image.__getitem__, nodes)))
        )


class Answer(NamedTuple):
    subgraphs: list[Common]
    """The largest first."""
    complete: bool
    too_many: bool
    """Whether more work would not complete it."""


def common_subgraphs(hosts: Sequence[Graph], work: Work) -> Answer:
    """Every node of a host must have an edge. Raises `OutOfTime` when the work's budget ends."""
    # The smallest host limits the rest most, and equal hosts add nothing.
    distinct = sorted(dict.fromkeys(hosts), key=lambda host: host.size)
    first, parts = distinct[0], []
    for nodes in first.components():
        work.check()
        parts.append(Common(first, ()).part(first, {node: node for node in nodes}))
    found = _maximal(parts, work)
    too_many = False
    for host in distinct[1:]:
        parts = []
        for rank, common in enumerate(found):
            if rank >= MOST_UNPROVEN and (too_many or work.is_spent):
                break
            alignments = Aligner(common.graph, host, work).alignments()
            too_many |= len(alignments) > MOST_ALIGNMENTS
            for pairs in alignments[: _UNPROVEN_CANDIDATES if too_many or work.is_spent else None]:
                work.spend(len(pairs) * (4 + len(common.embeddings) // 8))
                parts.append(common.part(host, dict(pairs)))
            if len(parts) > 2 * MOST_ALIGNMENTS:
                parts = _maximal(parts, work)
                too_many |= len(parts) > MOST_ALIGNMENTS
        found = _maximal(parts, work)
    unfinished = too_many or work.is_spent
    too_many |= not unfinished and len(found) > MOST_SUBGRAPHS
    position = {host: i for i, host in enumerate(distinct)}
    order = [position[host] for host in hosts]
    subgraphs = [
        Common(graph, tuple(embeddings[i] for i in order))
        for graph, embeddings in found[: MOST_UNPROVEN if unfinished else MOST_SUBGRAPHS]
    ]
    return Answer(subgraphs, not (unfinished or too_many), too_many)


def _maximal(candidates: Iterable[Common], work: Work) -> list[Common]:
    """Those that lie within no other, and one of each isomorphic set. The largest first."""
    kept: list[Common] = []
    seen: set[Graph] = set()
    for common in sorted(candidates, key=lambda common: common.graph.size, reverse=True):
        if work.is_spent and len(kept) >= MOST_UNPROVEN:
            break
        if common.graph not in seen:
            seen.add(common.graph)
            if not any(may_contain(larger.graph, common.graph, work) for larger in kept):
                kept.append(common)
    return kept
