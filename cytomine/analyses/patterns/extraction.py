"""From contracted patterns to the subgraphs that their networks hold protein for protein."""

import heapq
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress

from cytomine.conservation.extracted import Extraction, Subgraph
from cytomine.conservation.groups import Membership
from cytomine.conservation.pattern import Catalogue
from cytomine.errors import counted
from cytomine.progress import Pace
from cytomine.solvers.budget import Budget, OutOfTime, Patience
from cytomine.solvers.patterns.extraction.graph import Graph
from cytomine.solvers.patterns.extraction.solve import Common, common_subgraphs
from cytomine.solvers.patterns.extraction.verdict import is_whole
from cytomine.solvers.patterns.extraction.work import Work

_FIRST_STEPS, _FIRST_STEPS_PER_LINK = 4000, 10
_GROWTH = 4
"""Each further attempt at a row has this many times the steps of the last."""
_MOST_STEPS = 8_000_000
"""No further attempt has more, which bounds its memory. It is a few seconds' work."""


def extract(catalogue: Catalogue, budget: Budget) -> dict[int, Extraction]:
    """By row. Those that the budget does not reach are absent.

    Every row gets a little work first. Unfinished ones come round again, the cheapest attempt first, until
    none has been finished for a while.
    """
    extractions: dict[int, Extraction] = {}
    waiting: list[tuple[int, int]] = []

    pace, is_plain = Pace(), [_is_one_to_one(member) for member in catalogue.grouping.memberships]

    def attempt(row: int, steps: int | None, budget: Budget, news: str) -> None:
        found, spent = _attempt(
            catalogue, row, is_plain, steps, _Reporting(budget, lambda: pace.report(news))
        )
        extractions[row] = _better(found, extractions.get(row, found))
        if 0 < _GROWTH * spent <= _MOST_STEPS:
            heapq.heappush(waiting, (_GROWTH * spent, row))

    with suppress(OutOfTime):
        for row in range(len(catalogue)):
            attempt(row, None, budget, f"extracting pattern {row + 1:,} of {len(catalogue):,}.")
        patience, unfinished = Patience(budget, lambda _cost, _bound: None), len(waiting)
        while waiting:
            news = f"the extraction of {counted(unfinished, 'pattern')} goes on. Ctrl-C keeps what it has."
            patience.report(unfinished, 0)
            steps, row = heapq.heappop(waiting)
            attempt(row, steps, patience, news)
            unfinished -= extractions[row].complete
    return extractions


class _Reporting(Budget):
    """Reports at each check, since one large pattern can take all the time."""

    def __init__(self, whole: Budget, report: Callable[[], None]) -> None:
        super().__init__()
        self._whole, self._report = whole, report

    def check(self) -> None:
        self._whole.check()
        self._report()


def _is_one_to_one(member: Membership) -> bool:
    return member.mapped == len(member.groups) == len(set(member.groups.tolist()))


def _better(new: Extraction, old: Extraction) -> Extraction:
    def merit(found: Extraction) -> tuple[bool, bool, int]:
        return found.complete, bool(found.whole), max((len(s.edges) for s in found.subgraphs), default=0)

    return max(new, old, key=merit)


def _attempt(
    catalogue: Catalogue, row: int, is_plain: list[bool], steps: int | None, budget: Budget
) -> tuple[Extraction, int]:
    """Also gives the allowance, if a greater one might finish the row, and otherwise 0."""
    budget.check()
    networks = catalogue.networks_of(row)
    if itself := _without_paralogs(catalogue, row, [n for n in networks if not is_plain[n]], budget):
        return Extraction((itself,), complete=True, whole=True), 0
    hosts, proteins = zip(*(_filtered(catalogue, row, network, budget) for network in networks), strict=True)
    steps = steps or _FIRST_STEPS + _FIRST_STEPS_PER_LINK * sum(len(host.edges) for host in hosts)
    answer = common_subgraphs(hosts, Work(steps, budget))
    subgraphs = tuple(_named(common, networks, proteins) for common in answer.subgraphs)
    whole = is_whole([(first, second) for first, second in catalogue.pairs_of(row)], hosts, answer)
    return Extraction(subgraphs, answer.complete, whole), 0 if answer.complete or answer.too_many else steps


class _SoleMembers(Mapping[int, tuple[int, ...]]):
    """Embeddings made on demand: stored, those of many rows in many networks would fill the memory."""

    def __init__(self, catalogue: Catalogue, row: int) -> None:
        self._catalogue, self._row = catalogue, row

    def __getitem__(self, network: int) -> tuple[int, ...]:
        catalogue, row = self._catalogue, self._row
        if not (0 <= network < len(catalogue.linkers) and catalogue.held_by(network, slice(row, row + 1))[0]):
            raise KeyError(network)
        members = catalogue.linkers[network].members
        return tuple(members(group)[0] for group in catalogue.groups_of(row))

    def __iter__(self) -> Iterator[int]:
        return iter(self._catalogue.networks_of(self._row))

    def __len__(self) -> int:
        return int(self._catalogue.support[self._row])


def _without_paralogs(catalogue: Catalogue, row: int, networks: list[int], budget: Budget) -> Subgraph | None:
    """The pattern itself, if its groups and their proteins are one to one in these networks."""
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
