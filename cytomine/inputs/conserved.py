"""Turn the networks and orthologs of `conserved`, as users have them, into what the analysis takes."""

import os
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from cytomine.analyses.options import ConservedOptions
from cytomine.analyses.patterns.collection import check_count
from cytomine.conservation.orthologs import Orthologs
from cytomine.errors import InputError
from cytomine.files import read_orthologs, read_parts
from cytomine.files.folders import files_at
from cytomine.files.source import Source
from cytomine.inputs.given import identity, is_pandas, several
from cytomine.inputs.networks import as_network
from cytomine.network import Network
from cytomine.progress import reporting


def as_networks(sources: object, other_files: Iterable[object]) -> list[Network]:
    """A folder or a wildcard stands for its files, a lone file for its parts, and a mapping gives the titles.

    `other_files` are left out even if they are named, since the shell may have spread the wildcard.
    """
    if isinstance(sources, Mapping):
        networks = _read_all(list(sources.values()))
        return [replace(network, title=str(title)) for title, network in zip(sources, networks, strict=True)]
    others = set(map(identity, other_files)) - {None}
    listed: list[object] = []
    for source in several(sources):
        if isinstance(source, str | os.PathLike):
            listed += [path for path in files_at(source) if identity(path) not in others]
        else:
            listed.append(source)
        check_count(len(listed))
    if len(listed) == 1 and isinstance(path := listed[0], str):
        check_count(len(networks := read_parts(path)))
        return networks
    return _read_all(listed)


def _read_all(sources: Sequence[object]) -> list[Network]:
    check_count(len(sources))
    _refuse_repeats(sources, map(identity, sources))
    networks = list(map(as_network, reporting(sources, "read {} networks.")))
    _refuse_repeats(sources, map(_identity_as_read, sources, networks))
    return _titled_by_folder(networks, sources)


def _identity_as_read(source: object, network: Network) -> Hashable:
    """One part of a file has several names, and only its title settles which part it is."""
    if not isinstance(source, str | os.PathLike):
        return None
    return identity(Source.named(source).path), network.title


def _refuse_repeats(sources: Sequence[object], identities: Iterable[Hashable]) -> None:
    seen: set[Hashable] = set()
    for source, own in zip(sources, identities, strict=True):
        if own is not None and own in seen:
            name = source.title if isinstance(source, Network) else source
            raise InputError(f"The network {name} is named twice, and would count twice. Name it once.")
        seen.add(own)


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
    if is_pandas(source, "Series") or is_pandas(source, "DataFrame"):
        raise InputError(
            f"orthologs was given a {type(source).__name__}. Give a mapping {{protein: group or groups}}, "
            "such as table.groupby('protein')['group'].agg(list).to_dict(), or a list of paths."
        )
    files = []
    for path in several(source):
        if not isinstance(path, str | os.PathLike):
            raise InputError(
                "orthologs must be a file's path, a list of paths, or a mapping {protein: group}."
            )
        files += files_at(path)
    return files


def as_orthologs(options: ConservedOptions) -> Orthologs | None:
    if options.orthologs is None:
        return None
    if isinstance(options.orthologs, Mapping):
        return Orthologs.from_mapping(options.orthologs)
    return read_orthologs(ortholog_files(options), options.ortholog_level)
