"""Find the nodes that an answer must hold, and those that it must not."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from cytomine.analyses.matching import Match, NameIndex
from cytomine.analyses.notes import Notes
from cytomine.errors import InputError, counted, listing
from cytomine.network import Network

_MOST_SPELLINGS_TRIED = 3


class Named(NamedTuple):
    """The keys or names that the user gave."""

    terminals: Sequence[Hashable] | None
    roots: Sequence[Hashable] | None
    forbidden: Sequence[Hashable] | None


class Required(NamedTuple):
    """The nodes that an answer must hold."""

    nodes: list[int]
    columns: tuple[str, ...] = ()
    """The columns in which their names were found, the most used first."""
    is_selection: bool = False


def match_terminals(network: Network, wanted: Sequence[Hashable] | None, notes: Notes) -> Required:
    """The nodes that are wanted, by key or name; by default the network's own terminals."""
    if wanted is None:
        if not network.terminals:
            raise _no_terminals(network)
        return _own(network)
    if not wanted:
        raise InputError("The list of terminals is empty. Name the genes to connect.")
    index = NameIndex(network)
    found, missing = _look_up(index, wanted)
    if not found:
        raise InputError(
            f"None of the terminals is in {network.title}. You gave: {listing(missing, 4)}. The network has: "
            f"{index.examples()}. Use the same kind of identifier on both sides."
        )
    if missing:
        verb = "is" if len(missing) == 1 else "are"
        notes.warn(
            f"{len(missing):,} of {counted(len(wanted), 'terminal')} {verb} not in the network: "
            f"{listing(missing, 200)}."
        )
    return _required(found, notes)


def match_roots(
    network: Network,
    wanted: Sequence[Hashable] | None,
    notes: Notes,
    for_none: str = "ask for none with --unrooted",
) -> Required:
    """As for terminals, but there may be none, and one that is not found is an error."""
    if wanted is None:
        return _own(network)
    if not wanted:
        raise InputError(f"The list of roots is empty. Name a node, or {for_none}.")
    index = NameIndex(network)
    found, missing = _look_up(index, wanted)
    if missing:
        subject = f"root {missing[0]} is" if len(missing) == 1 else f"roots {listing(missing)} are"
        alike = dict.fromkeys(near for name in missing[:_MOST_SPELLINGS_TRIED] for near in index.near(name))
        remedy = (
            f"Did you mean: {listing(alike)}?"
            if alike
            else f"The network has: {index.examples()}. Use the same kind of identifier."
        )
        raise InputError(f"The {subject} not in {network.title}. {remedy}")
    return _required(found, notes)


def match_forbidden(network: Network, wanted: Sequence[Hashable] | None, notes: Notes) -> list[int]:
    """As for terminals, but none need be found: one list of hubs may serve many networks."""
    if not wanted:
        return []
    index = NameIndex(network)
    found, missing = _look_up(index, wanted)
    if missing:
        notes.warn(
            f"{len(missing):,} of {counted(len(wanted), 'forbidden name')} "
            f"{'is' if len(missing) == 1 else 'are'} not in the network: {listing(missing, 200)}."
            + ("" if found else f" So nothing is forbidden. The network has: {index.examples()}.")
        )
    nodes = _required(found, notes, "forbidden").nodes
    if len(nodes) == network.node_count:
        raise InputError(f"Every node of {network.title} is forbidden. Take some out of --forbid.")
    return nodes


def _look_up(index: NameIndex, wanted: Sequence[Hashable]) -> tuple[dict[Hashable, Match], list[str]]:
    """What was found, and the names that were not."""
    matches = {item: index.find_key_or_name(item) for item in wanted}
    found = {item: match for item, match in matches.items() if match}
    return found, _in_order(item for item in matches if item not in found)


def _required(found: Mapping[Hashable, Match], notes: Notes, fate: str = "connected") -> Required:
    if repeated := _in_order(item for item, match in found.items() if len(match.nodes) > 1):
        notes.warn(f"These names each fit several nodes, all of which are {fate}: {listing(repeated, 20)}.")
    uses = Counter(sorted(match.column for match in found.values()))
    nodes = sorted({node for match in found.values() for node in match.nodes})
    return Required(nodes, tuple(column for column, _ in uses.most_common()))


def _own(network: Network) -> Required:
    nodes = sorted(set(network.terminals))
    return Required(nodes, is_selection=bool(nodes) and network.suid is not None)


def nothing_selected(title: str) -> InputError:
    return InputError(
        f"Nothing is selected in {title}. Select the genes to connect in Cytoscape, "
        "or name them with --terminals."
    )


def _no_terminals(network: Network) -> InputError:
    if network.suid is not None:
        return nothing_selected(network.title)
    return InputError(
        "No terminals were given. Name the genes to connect with --terminals: a file, or names and commas."
    )


def _in_order(items: Iterable[object]) -> list[str]:
    return sorted(map(str, items))
