"""Find the nodes that an answer must hold, and those that it must not."""

from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from cytomine.analyses.genes.listed import Lookup, chosen_nodes, look_up, table_to_choose_from
from cytomine.analyses.genes.matching import Match, NameIndex
from cytomine.analyses.genes.troubles import remedy_for
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import SteinerOptions
from cytomine.errors import InputError, counted, listing
from cytomine.genes.lists import GeneList
from cytomine.network import Network, Table

_MOST_SPELLINGS_TRIED = 3


class Named(NamedTuple):
    """The keys or names that the user gave."""

    terminals: GeneList | None
    roots: GeneList | None
    forbidden: GeneList | None


class Joined(NamedTuple):
    """The node table, and the network as it was without the table's columns."""

    table: Table
    before: Network


class Required(NamedTuple):
    """The nodes that an answer must hold."""

    nodes: list[int]
    columns: tuple[str, ...] = ()
    """The columns in which their names were found, the most used first."""
    is_selection: bool = False
    parameters: Mapping[str, Any] = {}
    """How they were chosen from a table."""


def match_terminals(
    network: Network, wanted: GeneList | None, joined: Joined | None, options: SteinerOptions, notes: Notes
) -> Required:
    """The nodes that are wanted, by key or name; by default the network's own terminals."""
    if wanted is None and options.chooses_rows:
        if (table := table_to_choose_from(network, joined.table if joined else None, options)) is None:
            nodes, parameters = chosen_nodes(network, options, notes)
            return Required(nodes, parameters=parameters)
        wanted = GeneList(table=table)
    if wanted is None:
        if not network.terminals:
            raise _no_terminals(network)
        return _own(network)
    is_joined = joined is not None and wanted.table is joined.table
    # By the labels that it gave, a table's row could choose the node of another row.
    index = NameIndex(joined.before if joined and is_joined else network)
    lookup = look_up(wanted, index, "the terminals", notes, options, is_joined=is_joined)
    if not lookup.found and not lookup.missing:
        raise InputError("The list of terminals is empty. Name the genes to connect.")
    if not lookup.found:
        raise none_found("the terminals", lookup, index, network)
    return found_terminals(lookup, notes)


def none_found(subject: str, lookup: Lookup, index: NameIndex, network: Network) -> InputError:
    return InputError(
        f"None of {subject} is in {network.title}. You gave: {listing(lookup.missing, 4)}. The network has: "
        f"{index.examples()}. {' '.join(lookup.doubts) or remedy_for(lookup.missing, network)}"
    )


def found_terminals(lookup: Lookup, notes: Notes) -> Required:
    """With a warning of those that were not."""
    found, missing, doubts, parameters = lookup
    notes.pass_on(doubts)
    if missing:
        verb = "is" if len(missing) == 1 else "are"
        notes.warn(
            f"{len(missing):,} of {counted(len(found) + len(missing), 'terminal')} {verb} not in the "
            f"network: {listing(missing, 200)}."
        )
    return _required(found, notes)._replace(parameters=parameters)


def match_roots(
    network: Network,
    wanted: GeneList | None,
    notes: Notes,
    for_none: str = "ask for none with --unrooted",
    *,
    is_one: bool = False,
) -> Required:
    """As for terminals, but there may be none, and one that is not found is an error.

    Where the root `is_one`, a name that fits several nodes is the caller's error, and needs no warning.
    """
    if wanted is None:
        return _own(network)
    index = NameIndex(network)
    found, missing, doubts, _ = look_up(wanted, index, "the roots", notes)
    if not found and not missing:
        raise InputError(f"The list of roots is empty. Name a node, or {for_none}.")
    if missing:
        subject = f"root {missing[0]} is" if len(missing) == 1 else f"roots {listing(missing)} are"
        alike = dict.fromkeys(near for name in missing[:_MOST_SPELLINGS_TRIED] for near in index.near(name))
        remedy = (
            f"Did you mean: {listing(alike)}?"
            if alike
            else f"The network has: {index.examples()}. {remedy_for(missing, network)}"
        )
        raise InputError(f"The {subject} not in {network.title}. {' '.join(doubts) or remedy}")
    return _required(found, notes, None if is_one else "connected")


def match_forbidden(network: Network, wanted: GeneList | None, notes: Notes) -> list[int]:
    """As for terminals, but none need be found: one list of hubs may serve many networks."""
    if wanted is None:
        return []
    index = NameIndex(network)
    found, missing, doubts, _ = look_up(wanted, index, "the forbidden nodes", notes)
    notes.pass_on(doubts)
    if missing:
        none = (
            f" So nothing is forbidden. The network has: {index.examples()}. {remedy_for(missing, network)}"
        )
        notes.warn(
            f"{len(missing):,} of {counted(len(found) + len(missing), 'forbidden name')} "
            f"{'is' if len(missing) == 1 else 'are'} not in the network: {listing(missing, 200)}."
            + ("" if found else none)
        )
    nodes = _required(found, notes, "forbidden").nodes
    if len(nodes) == network.node_count:
        raise InputError(f"Every node of {network.title} is forbidden. Take some out of --forbid.")
    return nodes


def _required(found: Mapping[Hashable, Match], notes: Notes, fate: str | None = "connected") -> Required:
    if fate and (repeated := sorted(str(item) for item, match in found.items() if len(match.nodes) > 1)):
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
