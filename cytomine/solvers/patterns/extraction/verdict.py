"""Whether a contracted pattern is real as a whole, or an artefact of contraction."""

from collections.abc import Sequence

from cytomine.solvers.patterns.extraction.graph import Graph, Kind, Pair, kind_of
from cytomine.solvers.patterns.extraction.solve import Answer


def is_whole(pattern: Sequence[Pair], hosts: Sequence[Graph], answer: Answer) -> bool | None:
    """Whether a common subgraph contracts to all the pattern's edges. None if that is undecided."""
    if any(all(pair in common.graph.contracted for pair in pattern) for common in answer.subgraphs):
        return True
    return False if answer.complete or _needs_paralogs(pattern, hosts) else None


def _needs_paralogs(pattern: Sequence[Pair], hosts: Sequence[Graph]) -> bool:
    """Whether a label has one node in some host, while in another no one node has all that label's edges."""
    needs: dict[int, set[Kind]] = {}
    for first, second in pattern:
        needs.setdefault(first, set()).add(kind_of(second, incoming=False))
        needs.setdefault(second, set()).add(kind_of(first, incoming=hosts[0].directed))

    def serves(host: Graph, node: int, kinds: set[Kind]) -> bool:
        return host.has_loop(node) or kinds <= host.around[node].keys()  # A loop might stand in for an edge.

    return any(
        any(len(host.members[label]) == 1 for host in hosts)
        and not all(any(serves(host, node, kinds) for node in host.members[label]) for host in hosts)
        for label, kinds in needs.items()
    )
