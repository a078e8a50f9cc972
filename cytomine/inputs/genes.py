"""Turn gene lists, tables and aliases, as users have them, into what the analyses take."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from cytomine.analyses.genes.required import Named
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import SteinerOptions, TreeOptions
from cytomine.errors import InputError
from cytomine.files import read_table
from cytomine.files.folders import files_at
from cytomine.files.gene_list import read_genes
from cytomine.files.source import is_file
from cytomine.genes.lists import GeneList
from cytomine.inputs.given import identity, is_pandas, read_given, several
from cytomine.network import Column, LazyColumns, Network, Table
from cytomine.regexes import lazy_regex
from cytomine.wording import numbered_apart

_LOOKS_LIKE_A_FILE = lazy_regex(
    r"[^,\n]*\.(txt|csv|tsv|tab|list|lst|gmt|rnk|xlsx?|ods|gz|zip)(#.*)?|([.~]{0,2}|[a-z]:)[/\\][^,\n]*",
    re.IGNORECASE,
)


def as_table(source: object, option: str = "node_table") -> Table | None:
    if source is None:
        return None
    if isinstance(source, str | os.PathLike):
        return read_given(read_table, source)
    if is_pandas(source, "DataFrame") or is_pandas(source, "Series"):
        return _from_pandas(source, f"the {type(source).__name__} {option}")
    raise InputError(f"{option} was given a {type(source).__name__}. Give a table's path or a DataFrame.")


def _from_pandas(source: Any, title: str) -> Table:
    """The index is a column too. One of unnamed integers is most often the rows' numbers, so it comes last,
    and a plain range counts only beside a Series' numbers."""
    is_series = is_pandas(source, "Series")
    frame = source.to_frame() if is_series else source
    index = frame.index
    levels = [(index.names[at] or "index", index.get_level_values(at)) for at in range(index.nlevels)]
    if index.name is not None or index.dtype.kind not in "iu":
        labelled = [*levels, *frame.items()]
    elif is_pandas(index, "RangeIndex") and not (is_series and source.dtype.kind in "iuf"):
        labelled = list(frame.items())
    else:
        labelled = [*frame.items(), *levels]
    names = numbered_apart([str(label) for label, _ in labelled])
    series = {name: cells for name, (_, cells) in zip(names, labelled, strict=True)}
    if not series or not len(frame):
        raise InputError(f"{title.capitalize()[0]}{title[1:]} is empty. Check how it was filtered.")

    def load(name: str) -> Column:
        gaps = series[name].isna().tolist()
        return [None if is_gap else cell for cell, is_gap in zip(series[name].tolist(), gaps, strict=True)]

    return Table(title, LazyColumns(series, load))


def named_genes(options: TreeOptions, network: Network, table: Table | None) -> Named:
    """`table` is the node table. It is not read again as the terminals: it may be a pipe."""
    given = getattr(options, "terminals", None)
    if table is not None and _is_same(given, options.node_table):
        terminals: GeneList | None = GeneList(table=table)
    elif isinstance(options, SteinerOptions) and options.chooses_rows and given is not None:
        if not (_is_path(given, network) or is_pandas(given, "DataFrame") or is_pandas(given, "Series")):
            raise InputError(
                "--cutoff and --top choose among the rows of a table, but --terminals is a list of names. "
                "Give it the table's path, or leave it out to choose among the rows of --node-table."
            )
        own = as_table(given, "terminals")
        assert own is not None
        terminals = GeneList(table=own, warnings=own.warnings)
    else:
        terminals = _as_genes(given, network, "terminals")
    return Named(terminals, *(_as_genes(getattr(options, n, None), network, n) for n in ("root", "forbid")))


def _is_same(one: object, other: object) -> bool:
    return one is other or (identity(one) is not None and identity(one) == identity(other))


def _as_genes(source: Any, network: Network, option: str) -> GeneList | None:
    if source is None or isinstance(source, GeneList):
        return source
    if _is_path(source, network):
        return read_given(read_genes, source)
    if isinstance(source, str):
        return GeneList(text=source)
    if is_pandas(source, "DataFrame"):
        return GeneList(table=as_table(source, option))
    if not isinstance(source, Iterable) or (isinstance(source, tuple | frozenset) and source in network.keys):
        return GeneList([source])
    try:
        names = list(dict.fromkeys(source))
    except TypeError:
        raise InputError(
            "Terminals, roots and forbidden nodes must be a list of node names or keys, or a file's path."
        ) from None
    # To Python, True is the node 1.
    if any(isinstance(name, bool | np.bool_) for name in names) and bool not in map(type, network.keys):
        raise InputError(f"{option} was given True and False. Give the genes that they choose: genes[mask].")
    return GeneList(names)


def _is_path(source: object, network: Network) -> bool:
    """A text is a file's path, or else the names themselves."""
    if not isinstance(source, str):
        return isinstance(source, os.PathLike)
    looks_so = source == "-" or _LOOKS_LIKE_A_FILE.fullmatch(source) is not None
    return is_file(source) or (looks_so and source not in network.names)


def alias_sources(given: object) -> list[object]:
    """A folder or a wildcard stands for its files."""
    is_pairs = isinstance(given, Mapping) or is_pandas(given, "Series")
    sources = () if given is None else [given] if is_pairs else several(given)
    return [one for s in sources for one in (files_at(s) if isinstance(s, str | os.PathLike) else [s])]


def with_aliases(network: Network, given: object, notes: Notes) -> Network:
    """The network with gene symbols as labels, and answering to the names in these files or DataFrames."""
    return all_with_aliases([network], given, notes)[0]


def all_with_aliases(networks: Sequence[Network], given: object, notes: Notes) -> list[Network]:
    if not (sources := alias_sources(given)):
        return list(networks)
    from cytomine.analyses.genes.aliasing import join_aliases  # Other runs are spared the imports.
    from cytomine.files.aliases import aliases_in, read_aliases

    tables = []
    for source in sources:
        if isinstance(source, str):
            tables.append(read_aliases(source))
        elif isinstance(source, Mapping):
            raise InputError("aliases was given a mapping. Give pandas.Series(mapping), or a table's path.")
        elif (table := as_table(source, "aliases")) is not None:
            tables.append(aliases_in(table))
    return join_aliases(networks, tables, notes)
