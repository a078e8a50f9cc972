"""From each set's names to the terminals of its job, or to the reason why it has none."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cytomine.analyses.batches.setting import Setting, Terminals
from cytomine.analyses.genes.listed import Lookup, look_up
from cytomine.analyses.genes.matching import NameIndex
from cytomine.analyses.genes.required import found_terminals, none_found
from cytomine.analyses.notes import Notes
from cytomine.errors import InputError, listing
from cytomine.genes.lists import GeneSet, GeneSetCollection
from cytomine.progress import reporting
from cytomine.solvers.arrays import Ints, indices
from cytomine.wording import numbered_apart


class Entry(NamedTuple):
    """One set, matched to the network."""

    name: str
    """No other set has it."""
    description: str
    found: int = 0
    missing: int = 0
    warnings: Sequence[str] = ()
    error: str | None = None
    terminals: Terminals | None = None
    job: Ints | None = None
    """What the solver is to connect. None if there is an error."""


def match_sets(setting: Setting, collection: GeneSetCollection) -> list[Entry]:
    network, sets = setting.study.network, collection.sets
    index, entries, unmatched = NameIndex(network), [], None
    names = numbered_apart([one.name for one in sets])
    for name, one in zip(names, reporting(sets, "matched the names of {} sets."), strict=True):
        notes = Notes(is_silent=True)
        if name != one.name:
            notes.warn(f"An earlier set is called {one.name} too, so this one was given a number.")
        lookup = look_up(one.genes, index, "the terminals", notes)
        if lookup.missing and not lookup.found:
            unmatched = unmatched or lookup
        entry = Entry(name, one.description, len(lookup.found), len(lookup.missing), notes.warnings)
        entries.append(_posed(entry, one, lookup, setting, notes))
    if unmatched and not any(entry.found for entry in entries):
        raise none_found(f"the genes of {collection.title}", unmatched, index, network)
    return entries


def _posed(entry: Entry, one: GeneSet, lookup: Lookup, setting: Setting, notes: Notes) -> Entry:
    if one.fault or not lookup.found:
        return entry._replace(error=one.fault or _why_none(lookup))
    required = found_terminals(lookup, notes)
    terminals = Terminals(np.array(required.nodes, np.int32), required.columns, required.parameters)
    try:
        _, posed = setting.pose(terminals, notes)
    except InputError as error:
        return entry._replace(error=str(error))
    return entry._replace(terminals=terminals, job=indices(posed.is_terminal))


def _why_none(lookup: Lookup) -> str:
    if not lookup.missing:
        return "The set has no genes."
    return " ".join([f"None of its genes is in the network: {listing(lookup.missing)}.", *lookup.doubts])
