"""Make several networks ready to be compared: their titles, directions, support and joined table."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from cytomine.analyses.columns import find_column
from cytomine.analyses.genes.joining import join_table
from cytomine.analyses.genes.troubles import warnings_about
from cytomine.analyses.notes import Notes
from cytomine.analyses.patterns.narrowing import Narrower
from cytomine.errors import InputError, counted, listing
from cytomine.graphs import UNTITLED
from cytomine.network import Network, Table
from cytomine.progress import reporting

MOST_NETWORKS = 5_000
_WARNINGS_SHOWN = 6


def check_count(count: int) -> None:
    """To be called before the networks are read."""
    if count > MOST_NETWORKS:
        raise InputError(f"{count:,} networks were given, and the limit is {MOST_NETWORKS:,}. Give fewer.")


def gathered(networks: Sequence[Network], notes: Notes) -> list[Network]:
    """Two or more networks, with titles that tell them apart."""
    if len(networks) < 2:
        given = f"only {networks[0].title}" if networks else "none"
        raise InputError(
            f"A conserved pattern needs two or more networks, and there is {given}. "
            "Name several, or open them in Cytoscape."
        )
    _pass_on_some((warning for network in networks for warning in warnings_about(network)), notes)
    uses = Counter(network.title for network in networks)
    titled = []
    for place, network in enumerate(networks, 1):
        title = network.title
        if title == UNTITLED or uses[title] > 1:
            mark = place if network.suid is None else f"SUID {network.suid}"
            title = f"network {place}" if title == UNTITLED else f"{title} ({mark})"
            while uses[title]:
                title += "'"
            uses[title] = 1
        titled.append(network if title == network.title else replace(network, title=title))
    if empty := [network.title for network in titled if not network.edge_count]:
        notes.warn(f"There is no edge in {listing(empty, 4)}, so no pattern can be found there.")
    return titled


def least_support(wanted: int | float | None, network_count: int) -> int:
    if wanted is None:
        return max(2, math.ceil(network_count / 2))
    if isinstance(wanted, float):
        return max(1, math.ceil(round(wanted * network_count, 9)))
    if wanted > network_count:
        share = f", or a share such as {wanted}%" if wanted <= 100 else ""
        raise InputError(
            f"--min-support is {wanted:,}, but there are only {network_count:,} networks. "
            f"Give {network_count:,} or less{share}."
        )
    return wanted


def is_directed(networks: Sequence[Network], wanted: bool | None, notes: Notes) -> bool:
    if wanted:
        if both_ways := [network.title for network in networks if network.directed is False]:
            notes.warn(f"The edges of {listing(both_ways, 4)} have no direction, so each counts both ways.")
        return True
    others = [network.title for network in networks if not network.directed]
    if wanted is None and 0 < len(others) < len(networks):
        notes.warn(
            f"Directions are ignored, since the edges of {listing(others, 4)} are not known to have any. "
            "Give --directed or --undirected to choose."
        )
    return wanted is None and not others


def with_table(
    networks: Sequence[Network], table: Table, listed_columns: Iterable[str | None], notes: Notes
) -> list[Network]:
    """Each network that the table names, with its columns. In `listed_columns` all a node's rows count."""
    notes.pass_on(table.warnings)
    table, lists = replace(table, warnings=()), set()
    for wanted in filter(None, listed_columns):
        with suppress(InputError):
            lists.add(find_column(wanted, table.columns, "node"))
    narrower = Narrower(table)
    # Letter case tells a mouse's Egfr from a human's EGFR, so it is ignored only if nothing else fits.
    for any_case in (False, True):
        joined, refusals, own = list(networks), {}, Notes(is_silent=True)
        for place, network in enumerate(reporting(networks, "joined the table to {} networks.")):
            try:
                joined[place] = join_table(
                    network, narrower.rows_for(network), None, lists, own, any_case=any_case
                )
            except InputError as refusal:
                refusals[network.title] = refusal
        if len(refusals) < len(networks):
            _pass_on_some(own.warnings, notes)
            if refusals:
                notes.warn(f"No row of {table.title} names a node of {listing(refusals, 4)}.")
            return joined
    raise next(iter(refusals.values()))


def _pass_on_some(warnings: Iterable[str], notes: Notes) -> None:
    """A hundred files with one fault would bury every other warning."""
    distinct = list(dict.fromkeys(warnings))
    notes.pass_on(distinct[:_WARNINGS_SHOWN])
    if rest := len(distinct[_WARNINGS_SHOWN:]):
        notes.warn(f"The networks have {counted(rest, 'more warning')}. `cytomine info` shows those of one.")
