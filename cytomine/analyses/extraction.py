"""From contracted patterns to the subgraphs that their networks hold protein for protein."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from cytomine.conservation.extracted import Extraction, Subgraph
from cytomine.conservation.pattern import Catalogue
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.patterns.extraction.graph import Graph
from cytomine.solvers.patterns.extraction.solve import Common, common_subgraphs
from cytomine.solvers.patterns.extraction.verdict import is_whole
from cytomine.solvers.patterns.extraction.work import Work

_FIRST_STEPS, _FIRST_STEPS_PER_LINK = 4000, 10
_GROWTH = 4
"""Each round multiplies the allowance by this."""
_CHEAP_ROUND = 5_000_000
"""A round of at most this many steps, a few seconds, is always tried."""
_FRUITFUL_SHARE = 0.2
"""A dearer one is tried only if the last settled this share of its rows."""


def extract(catalogue: Catalogue, budget: Budget) -> dict[int, Extraction]:
    """By row. Hard rows come round again with more work; those that the budget does not reach are absent."""
    extractions: dict[int, Extraction] = {}
    rows: Sequence[int] = range(len(catalogue))
    effort = 1
    with suppress(OutOfTime):
        while rows:
            spent = {}
            for row in rows:
                budget.check()
                found, steps = _attempt(catalogue, row, effort, budget)
                extractions[row] = _better(found, extractions.get(row, found))
                if steps:
                    spent[row] = steps
            is_fruitful = len(rows) - len(spent) >= _FRUITFUL_SHARE * len(rows)
            rows = list(spent) if is_fruitful else _affordable(spent)
            effort *= _GROWTH
    return extractions


def _affordable(spent: dict[int, int]) -> list[int]:
    """The best rows that fit into one cheap round."""
    rows, left = [], _CHEAP_ROUND
    for row, steps in spent.items():
        if _GROWTH * steps <= left:
            left -= _GROWTH * steps
            rows.append(row)
    return rows


def _better(new: Extraction, old: Extraction) -> Extraction:
    def merit(found: Extraction) -> tuple[bool, bool, int]:
        return found.complete, bool(found.whole), max((len(s.edges) for s in found.subgraphs), default=0)

    return max(new, old, key=merit)


def _attempt(catalogue: Catalogue, row: int, effort: int, budget: Budget) -> tuple[Extraction, int]:
    """Also gives the allowance, if a greater one might finish the row, and otherwise 0."""
    networks = catalogue.networks_of(row)
    if itself := _without_paralogs(catalogue, row, networks, budget):
        return Extraction((itself,), complete=True, whole=True), 0
    hosts, proteins = zip(*(_filtered(catalogue, row, network, budget) for network in networks), strict=True)
    steps = effort * (_FIRST_STEPS + _FIRST_STEPS_PER_LINK * sum(len(host.edges) for host in hosts))
    answer = common_subgraphs(hosts, Work(steps, budget))
    subgraphs = tuple(_named(common, networks, proteins) for common in answer.subgraphs)
    whole = is_whole([(first, second) for first, second in catalogue.pairs_of(row)], hosts, answer)
    return Extraction(subgraphs, answer.complete, whole), 0 if answer.complete or answer.too_many else steps


class _SoleMembers(Mapping[int, tuple[int, ...]]):
    """Embeddings made on demand: stored, those of many rows in many networks would fill the memory."""

    def __init__(self, catalogue: Catalogue, row: int) -> None:
        self._catalogue, self._row = catalogue, row

    def __getitem__(self, network: int) -> tuple[int, ...]:
        if network not in self._catalogue.networks_of(self._row):
            raise KeyError(network)
        members = self._catalogue.linkers[network].members
        return tuple(members(group)[0] for group in self._catalogue.groups_of(self._row))

    def __iter__(self) -> Iterator[int]:
        return iter(self._catalogue.networks_of(self._row))

    def __len__(self) -> int:
        return len(self._catalogue.networks_of(self._row))


def _without_paralogs(catalogue: Catalogue, row: int, networks: list[int], budget: Budget) -> Subgraph | None:
    """The pattern itself, if its groups and their proteins are one to one in every network."""
    groups = catalogue.groups_of(row)
    for network in networks:
        budget.check()
        nodes = [node for members in map(catalogue.linkers[network].members, groups) for node in members]
        if not len(nodes) == len(set(nodes)) == len(groups):
            return None
    place = {group: position for position, group in enumerate(groups)}
    edges = tuple(sorted((place[first], place[second]) for first, second in catalogue.pairs_of(row)))
    return Subgraph(tuple(groups), edges, _SoleMembers(catalogue, row))


def _filtered(catalogue: Catalogue, row: int, network: int, budget: Budget) -> tuple[Graph, list[int]]:
    """The real interactions behind the row, and the protein at each node: by group, then by name."""
    groups: dict[int, set[int]] = {}
    links = set()
    for first, second, link in catalogue.links_of(row, network):
        budget.check()
        groups.setdefault(link.source, set()).add(first)
        groups.setdefault(link.target, set()).add(second)
        links.add((link.source, link.target))
    members = catalogue.linkers[network].members
    in_order = dict.fromkeys(node for group in catalogue.groups_of(row) for node in members(group))
    proteins = [node for node in in_order if node in groups]
    place = {node: position for position, node in enumerate(proteins)}
    edges = {(place[source], place[target]) for source, target in links}
    if not catalogue.directed:
        edges = {(min(edge), max(edge)) for edge in edges}
    labels = tuple(frozenset(groups[node]) for node in proteins)
    return Graph(labels, tuple(sorted(edges)), catalogue.directed), proteins


def _named(common: Common, networks: list[int], proteins: Sequence[list[int]]) -> Subgraph:
    groups = [sorted(labels) for labels in common.graph.labels]
    embeddings = {
        network: tuple(nodes[node] for node in embedding)
        for network, nodes, embedding in zip(networks, proteins, common.embeddings, strict=True)
    }
    further = tuple((position, group) for position, own in enumerate(groups) for group in own[1:])
    return Subgraph(tuple(own[0] for own in groups), common.graph.edges, embeddings, further)
