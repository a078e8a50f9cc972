"""Choose the groups of terminals to contract, so that no terminal is in two (Betzler, §3.5.4)."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cytomine.analyses.groups.matching import Placed, Placing
from cytomine.analyses.study import Study
from cytomine.errors import InputError, listing
from cytomine.genes.groups import Kind
from cytomine.solvers.arrays import Ints, indices

_MOST_NAMED = 20


class Offer(NamedTuple):
    """Groups of one priority."""

    kind: Kind
    source: str
    placed: Sequence[Placed]
    is_own: bool = False
    is_whole_catalogue: bool = False

    @property
    def title(self) -> str:
        return f"{'complexes' if self.kind == 'complex' else 'function groups'} of {self.source}"


class Chosen(NamedTuple):
    name: str
    kind: Kind
    source: str
    terminals: Ints


class _Candidate(NamedTuple):
    name: str
    terminals: frozenset[int]


def own_offers(study: Study, own: Placing) -> list[Offer]:
    """The user's complexes, and then their function groups."""
    if any(one.group.kind is None for one in own.placed):
        raise InputError(
            f"{own.source} does not say which groups are complexes and which are functions. Put the word "
            "complex or function above each group's name; or give the file as --functions, or as "
            "--catalogue with --contract all."
        )
    strays = {
        f"{name} ({one.group.name})"
        for one in own.placed
        for name in (
            *one.absent,
            *_labels(study, (node for node in one.nodes if not study.is_required[node])),
        )
    }
    if strays:
        study.notes.warn(
            f"Only terminals are contracted, so these members in {own.source} play no part: "
            f"{listing(sorted(strays), _MOST_NAMED)}."
        )
    kinds: tuple[Kind, ...] = ("complex", "function")
    return [Offer(kind, own.source, [p for p in own.placed if p.group.kind == kind], True) for kind in kinds]


def choose(study: Study, offers: Sequence[Offer]) -> list[Chosen]:
    """The offers come in order of priority. Each group that is chosen has two or more terminals."""
    terminals = frozenset(indices(study.is_required).tolist())
    chosen: list[Chosen] = []
    idle: set[str] = set()
    for offer in offers:
        owners = {node: group.name for group in chosen for node in group.terminals.tolist()}
        candidates = _several(
            _Candidate(one.group.name, one.nodes & terminals) for one in _sorted(offer.placed)
        )
        _warn_of_priority(study, offer, candidates, owners)
        candidates = _without(candidates, owners)
        candidates = candidates if offer.is_own else _outermost(candidates)
        candidates = (_largest_first if offer.is_whole_catalogue else _unambiguous)(study, offer, candidates)
        candidates.sort(key=lambda candidate: (candidate.name, min(candidate.terminals)))
        chosen += [
            Chosen(name, offer.kind, offer.source, np.array(sorted(nodes), np.int32))
            for name, nodes in candidates
        ]
        if offer.is_own:
            idle |= {one.group.name for one in offer.placed} - {candidate.name for candidate in candidates}
        elif not candidates:
            idle.add(f"the {offer.title}")
    if offers and not chosen:
        study.notes.warn("No group has two terminals of its own, so nothing was contracted.")
    elif idle:
        names = listing(sorted(idle), _MOST_NAMED)
        study.notes.warn(f"Not contracted, with fewer than two terminals of their own: {names}.")
    _warn_of_degree_one(study, chosen)
    return chosen


def _sorted(placed: Iterable[Placed]) -> list[Placed]:
    """Of groups with the same terminals, the smallest describes them best."""
    return sorted(placed, key=lambda one: (len(one.group.members), one.group.name, sorted(one.nodes)))


def _several(candidates: Iterable[_Candidate]) -> list[_Candidate]:
    return [candidate for candidate in candidates if len(candidate.terminals) > 1]


def _without(candidates: Iterable[_Candidate], nodes: Collection[int]) -> list[_Candidate]:
    gone = frozenset(nodes)
    return _several(_Candidate(name, terminals - gone) for name, terminals in candidates)


def _outermost(candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """Catalogues list subcomplexes and variants. Those are no conflict: the whole contracts its parts too."""
    # The result has those with the most terminals first, and equals in their given order.
    kept: list[_Candidate] = []
    holding: dict[int, set[int]] = {}
    for candidate in sorted(candidates, key=lambda candidate: -len(candidate.terminals)):
        holders = sorted((holding.setdefault(node, set()) for node in candidate.terminals), key=len)
        if not set.intersection(*holders):
            for places in holders:
                places.add(len(kept))
            kept.append(candidate)
    return kept


def _unambiguous(study: Study, offer: Offer, candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """A terminal in two groups would make them one node, so it leaves both."""
    homes: dict[int, list[str]] = {}
    for name, terminals in candidates:
        for node in terminals:
            homes.setdefault(node, []).append(name)
    ambiguous = sorted(node for node, names in homes.items() if len(names) > 1)
    if ambiguous:
        places = (listing(sorted(homes[node]), 3) for node in ambiguous)
        study.notes.warn(
            f"These terminals are in several {offer.title}, and were taken out of them all: "
            f"{_with_places(study, ambiguous, places)}. Keep one group for each to have it contracted."
        )
    return _without(candidates, ambiguous)


def _largest_first(study: Study, offer: Offer, candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """A whole catalogue overlaps so much that the rule for ambiguous terminals would leave little."""
    kept: list[_Candidate] = []
    owners: dict[int, str] = {}
    contested: set[int] = set()
    for name, terminals in candidates:
        contested |= {node for node in terminals if node in owners}
        if len(left := terminals - contested) > 1:
            kept.append(_Candidate(name, left))
            owners.update(dict.fromkeys(left, name))
    if nodes := sorted(contested):
        study.notes.warn(
            f"These terminals are in several {offer.title}, and stay in the one with the most "
            f"terminals: {_with_places(study, nodes, map(owners.__getitem__, nodes))}. To choose yourself, "
            "give names or ids to --contract."
        )
    return kept


def _warn_of_priority(
    study: Study, offer: Offer, candidates: Iterable[_Candidate], owners: dict[int, str]
) -> None:
    if taken := sorted({node for candidate in candidates for node in candidate.terminals if node in owners}):
        study.notes.warn(
            "These terminals stay in a group of higher priority, and were taken out of the "
            f"{offer.title}: {_with_places(study, taken, map(owners.__getitem__, taken))}."
        )


def _warn_of_degree_one(study: Study, chosen: Iterable[Chosen]) -> None:
    homes = {node: group.name for group in chosen for node in group.terminals.tolist()}
    if not homes:
        return
    degrees = study.graph.degrees()
    if leaves := sorted(node for node in homes if degrees[node] == 1):
        study.notes.warn(
            f"These terminals of a group have only one neighbour: "
            f"{_with_places(study, leaves, map(homes.__getitem__, leaves))}. Outside the group, each "
            "would be joined to that neighbour with no loss of optimality, so take it out if in doubt."
        )


def _labels(study: Study, nodes: Iterable[int]) -> list[str]:
    return study.labels(np.fromiter(nodes, np.int32))


def _with_places(study: Study, nodes: Iterable[int], places: Iterable[str]) -> str:
    return listing(map("{} ({})".format, _labels(study, nodes), places), _MOST_NAMED)
