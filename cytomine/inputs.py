"""Turn paths, graphs and names, as users have them, into what the analyses take."""

import os
import re
import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from cytomine.analyses.collection import check_count
from cytomine.analyses.matching import split_names
from cytomine.analyses.options import ConservedOptions, Names
from cytomine.conservation.orthologs import Orthologs
from cytomine.errors import InputError
from cytomine.files import read_names, read_network, read_orthologs, read_table
from cytomine.files.folders import files_at
from cytomine.graphs import from_networkx
from cytomine.network import Network, Table
from cytomine.progress import reporting

_LOOKS_LIKE_A_FILE = re.compile(
    r"[^,]*\.(txt|csv|tsv|tab|list|lst|gmt|xlsx?|gz)|[.~]{0,2}[/\\][^,]*", re.IGNORECASE
)


def as_network(source: object) -> Network:
    if isinstance(source, Network):
        return source
    if isinstance(source, str | os.PathLike):
        return read_network(source)
    if _is_graph(source):
        return from_networkx(source)
    raise InputError(
        f"A {type(source).__name__} is not a network. Give a networkx graph, a file's path, "
        "or what read_network or Cytoscape.pull returns."
    )


def _is_graph(source: object) -> bool:
    # Whoever holds a graph has imported networkx already; others are spared the wait.
    return "networkx" in sys.modules and isinstance(source, sys.modules["networkx"].Graph)


def as_networks(sources: object, other_files: Iterable[object]) -> list[Network]:
    """A folder or a wildcard stands for its files, less `other_files`. A mapping gives the titles."""
    if isinstance(sources, Mapping):
        networks = _read_all(list(sources.values()))
        return [replace(network, title=str(title)) for title, network in zip(sources, networks, strict=True)]
    if isinstance(sources, str) or _is_graph(sources) or not isinstance(sources, Iterable):
        sources = [sources]
    others = set(map(_identity, other_files)) - {None}
    listed: list[object] = []
    for source in sources:
        if isinstance(source, str | os.PathLike):
            listed += [p for p in files_at(source) if p == os.fspath(source) or _identity(p) not in others]
        else:
            listed.append(source)
        check_count(len(listed))
    return _read_all(listed)


def _identity(source: object) -> Hashable:
    """Of a file or a network in Cytoscape; otherwise None."""
    if isinstance(source, str | os.PathLike) and "\0" not in os.fspath(source):
        return os.path.realpath(os.path.expanduser(source))  # noqa: PTH111 - Path.expanduser can raise.
    return source.suid if isinstance(source, Network) else None


def _read_all(sources: Sequence[object]) -> list[Network]:
    check_count(len(sources))
    seen: set[Hashable] = set()
    for source in sources:
        if (identity := _identity(source)) is not None and identity in seen:
            name = source.title if isinstance(source, Network) else source
            raise InputError(f"The network {name} is named twice, and would count twice. Name it once.")
        seen.add(identity)
    return _titled_by_folder(list(map(as_network, reporting(sources, "read {} networks."))), sources)


def _titled_by_folder(networks: Sequence[Network], sources: Sequence[object]) -> list[Network]:
    """Each species' folder may hold a file of the same name."""
    uses = Counter(network.title for network in networks)
    return [
        replace(network, title=os.fspath(source))
        if uses[network.title] > 1 and isinstance(source, str | os.PathLike)
        else network
        for network, source in zip(networks, sources, strict=True)
    ]


def ortholog_files(options: ConservedOptions) -> list[str]:
    source = options.orthologs
    if source is None or isinstance(source, Mapping):
        return []
    paths = list(source) if isinstance(source, Iterable) and not isinstance(source, str) else [source]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("orthologs must be a file's path, a list of paths, or a mapping {protein: group}.")
    return [file for path in paths for file in files_at(path)]


def as_orthologs(options: ConservedOptions) -> Orthologs | None:
    if options.orthologs is None:
        return None
    if isinstance(options.orthologs, Mapping):
        return Orthologs.from_mapping(options.orthologs)
    return read_orthologs(ortholog_files(options), options.ortholog_level)


def as_table(source: object) -> Table | None:
    if source is None:
        return None
    if isinstance(source, str | os.PathLike):
        return read_table(source)
    raise InputError(f"node_table was given a {type(source).__name__}. Give the path of a table file.")


def as_names(source: Names | None, network: Network) -> list[Hashable] | None:
    if source is None:
        return None
    if isinstance(source, os.PathLike):
        return list(read_names(source))
    if isinstance(source, str):
        return list(_names_in_text(source, network))
    if not isinstance(source, Iterable) or (isinstance(source, tuple | frozenset) and source in network.keys):
        return [source]
    try:
        return list(dict.fromkeys(source))
    except TypeError:
        raise InputError(
            "Terminals and roots must be a list of node names or keys, or a file's path."
        ) from None


def _names_in_text(text: str, network: Network) -> list[str]:
    """The text is a file's path, or the names themselves."""
    # os.path, unlike pathlib, takes a long list of names for no file rather than for an error.
    is_file = os.path.exists(text) and not os.path.isdir(text)  # noqa: PTH110, PTH112
    if is_file or (_LOOKS_LIKE_A_FILE.fullmatch(text) and text not in network.names):
        return read_names(text)
    return split_names(text, network)
