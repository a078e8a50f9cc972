"""Turn complexes and function groups, as files or as mappings, into what the analysis takes."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from cytomine.analyses.genes.matching import NameIndex
from cytomine.analyses.genes.pasted import split_names
from cytomine.analyses.groups.sources import GroupSources
from cytomine.analyses.options import SteinerOptions
from cytomine.errors import InputError
from cytomine.files import read_gene_groups
from cytomine.genes.groups import GeneGroup, GeneGroups, Kind
from cytomine.network import Network

_KINDS: dict[Any, Kind] = {
    "complex": "complex",
    "complexes": "complex",
    "function": "function",
    "functions": "function",
}


def as_group_sources(options: SteinerOptions, network: Network) -> GroupSources:
    index = NameIndex(network)
    return GroupSources(*(_source(name, getattr(options, name), index) for name in GroupSources._fields))


def _source(option: str, given: object, index: NameIndex) -> GeneGroups | None:
    if given is None:
        return None
    if isinstance(given, str | os.PathLike):
        return read_gene_groups(given)
    if not isinstance(given, Mapping):
        raise InputError(f"{option} was given a {type(given).__name__}. Give a file's path or a mapping.")
    title = f"the mapping {option}"
    if option != "groups":
        return GeneGroups(title, tuple(_listed(option, given, None, index)))
    if not all(kind in _KINDS and isinstance(sets, Mapping) for kind, sets in given.items()):
        raise InputError(
            "groups must say what kind each group is. "
            "Write {'complex': {name: genes}, 'function': {name: genes}}."
        )
    groups = (group for kind, sets in given.items() for group in _listed(option, sets, _KINDS[kind], index))
    return GeneGroups(title, tuple(groups))


def _listed(option: str, sets: Mapping[Any, Any], kind: Kind | None, index: NameIndex) -> Iterable[GeneGroup]:
    for name, genes in sets.items():
        try:
            listed = split_names(genes, index) if isinstance(genes, str) else genes
            members = sorted(set(listed) - {""}, key=str)
        except TypeError:
            raise InputError(
                f"The group {name!r} in {option} is no list of genes. Give names or node keys."
            ) from None
        if members:
            yield GeneGroup(str(name), tuple((member,) for member in members), kind=kind)
