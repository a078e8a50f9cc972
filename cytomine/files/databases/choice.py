"""Keeps the interactions that the user chose: `FILE#human`, `FILE#physical`, or both."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from cytomine.errors import InputError, counted
from cytomine.files.databases.download import Flags
from cytomine.files.databases.organisms import name_organisms, other_names
from cytomine.files.delimited.numbering import distinct_labels
from cytomine.files.source import Part, Source
from cytomine.network import Column, LazyColumns, Network, at_rows

_KINDS = ("physical", "genetic")
_SMALLEST_SHARE = 0.01
"""Of the interactions of the largest organism. BioGRID has dozens of organisms with a handful each."""


def chosen(
    network: Network,
    source: Source,
    taxa: Sequence[tuple[str, str]],
    kept: Flags | None = None,
    is_genetic: Flags | None = None,
    *,
    by_symbol: bool = False,
) -> Network:
    """`taxa` has each node's taxon, if any, and what the file calls that. `kept` are the sound rows."""
    source.resume_with(
        partial(chosen, network, taxa=taxa, kept=kept, is_genetic=is_genetic, by_symbol=by_symbol)
    )
    kept = np.ones(network.edge_count, np.bool_) if kept is None else kept
    written: dict[str, str] = {}
    for taxon, name in taxa:
        if taxon:
            written[taxon] = written.get(taxon) or name
    names = name_organisms(written)
    if names:
        network = _with_node_columns(network, {"organism": [names.get(taxon, "") for taxon, _ in taxa]})
    if is_genetic is not None and (kind := _claim_kind(source)):
        kept = kept & (is_genetic == (kind == "genetic"))
        if not kept.any():
            raise InputError(f"{source.path} has no {kind} interactions. Remove #{kind} from the path.")
    if names:
        kept = _choose_organism(network, source, [taxon for taxon, _ in taxa], written, kept)
    if is_genetic is not None and 0 < (genetic := int(is_genetic[kept].sum())) < kept.sum():
        source.warnings.append(
            f"{source.title} mixes {int(kept.sum()) - genetic:,} physical and {genetic:,} genetic "
            "interactions, and all were read. To keep one kind, add #physical or #genetic to the path."
        )
    network = network if kept.all() else _only(network, kept)
    return _named_by_symbol(network) if by_symbol else network


def _named_by_symbol(network: Network) -> Network:
    """Where several nodes have one symbol, each is followed by its id: `CDC42 #998`."""
    symbols = [
        symbol or name for symbol, name in zip(network.node_columns["symbol"], network.names, strict=True)
    ]
    organisms = network.node_columns.get("organism", network.names)
    ids = [
        organism if name == symbol else name
        for name, symbol, organism in zip(network.names, symbols, organisms, strict=True)
    ]
    names = distinct_labels(symbols, ids)
    if len(set(names)) < len(names):  # Two organisms use one id.
        names = distinct_labels(symbols, [f"{each} {number}" for number, each in enumerate(ids, 1)])
    return replace(network, names=names, keys=names)


def _with_node_columns(network: Network, more: Mapping[str, Column]) -> Network:
    own = network.node_columns
    columns = LazyColumns([*own, *more], lambda name: more[name] if name in more else own[name])
    return replace(network, node_columns=columns)


def _claim_kind(source: Source) -> str | None:
    """It may stand before or after the organism."""
    pieces = source.unclaimed.split("#")
    for index, piece in enumerate(pieces):
        if (kind := piece.strip().casefold()) in _KINDS:
            source.unclaimed = "#".join([piece, *pieces[:index], *pieces[index + 1 :]])
            source.claim([Part(kind)])
            return kind
    return None


def _choose_organism(
    network: Network, source: Source, taxa: list[str], written: dict[str, str], kept: Flags
) -> Flags:
    names, order = name_organisms(written), ["", *written]
    if len(written) == 1 and all(taxa):  # A large file of one organism is spared the counting.
        source.claim([Part(names[taxa[0]], other_names=other_names(taxa[0], written))])
        return kept
    numbers = {taxon: number for number, taxon in enumerate(order)}
    of_node = np.array([numbers[taxon] for taxon in taxa], np.int32)
    ones, others = of_node[network.sources], of_node[network.targets]
    within = np.where(kept & (ones == others), ones, 0)
    counts = dict(zip(order, np.bincount(within, minlength=len(order)).tolist(), strict=True))
    ranked = sorted(written, key=lambda taxon: (-counts[taxon], names[taxon]))
    parts = [
        Part(
            names[taxon],
            counted(counts[taxon], "interaction") if counts[taxon] else "none of its own",
            other_names(taxon, written),
        )
        for taxon in ranked
    ]
    is_one = within[kept].all() and sum(counts[taxon] > 0 for taxon in ranked) == 1
    if is_one and not source.unclaimed:
        return kept
    index = (
        source.choose(parts, "organisms", "All were read as one network")
        if parts[1:]
        else source.claim(parts)
    )
    if index is None:
        source.networks = tuple(names[taxon] for taxon in ranked if counts[taxon])
        least = min(counts[ranked[0]] * _SMALLEST_SHARE, counts[ranked[:2][-1]])
        source.minor = tuple(names[taxon] for taxon in ranked if 0 < counts[taxon] < least)
        return kept
    if not counts[ranked[index]]:
        title = source.title.rpartition("#")[0]
        raise InputError(f"{title} has no interaction within {parts[index].name}. Choose another organism.")
    return np.asarray(within == numbers[ranked[index]])


def _only(network: Network, kept: Flags) -> Network:
    """These edges and their ends."""
    sources, targets = network.sources[kept], network.targets[kept]
    is_end = np.zeros(network.node_count, np.bool_)
    is_end[sources] = is_end[targets] = True
    numbers = (np.cumsum(is_end) - 1).astype(np.int32)
    names = list(compress(network.names, is_end.tolist()))
    return replace(
        network,
        names=names,
        keys=names,
        sources=numbers[sources],
        targets=numbers[targets],
        edge_keys=range(len(sources)),
        node_columns=at_rows(network.node_columns, np.flatnonzero(is_end).data),
        edge_columns=at_rows(network.edge_columns, np.flatnonzero(kept).data),
    )
