"""Turn a batch's gene sets, as a file or a mapping, into what the analysis takes."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from cytomine.errors import InputError
from cytomine.files.set_collection import read_sets
from cytomine.files.source import Source
from cytomine.genes.lists import GeneList, GeneSet, GeneSetCollection
from cytomine.inputs.given import is_pandas, read_given


def as_collection(given: Any) -> GeneSetCollection:
    if isinstance(given, str | os.PathLike):
        return read_given(read_sets, given)
    if not isinstance(given, Mapping) and not is_pandas(given, "Series"):
        is_frame = is_pandas(given, "DataFrame")
        remedy = " For a row per gene: frame.groupby('set')['gene'].agg(list)." if is_frame else ""
        raise InputError(
            f"sets was given a {type(given).__name__}. Give a file's path, or a mapping from each set's name "
            f"to its genes.{remedy}"
        )
    if not len(given):
        raise InputError("The mapping of sets is empty. Give each set's name and its genes.")
    return GeneSetCollection("the mapping", [_gene_set(str(name), genes) for name, genes in given.items()])


def _gene_set(name: str, genes: Any) -> GeneSet:
    if isinstance(genes, str):
        return GeneSet(name, GeneList(text=genes))
    fault = f"It is a {type(genes).__name__}, not a list of genes. Give names or node keys."
    if not isinstance(genes, Iterable) or isinstance(genes, bytes) or is_pandas(genes, "DataFrame"):
        return GeneSet(name, GeneList(), fault=fault)
    try:
        return GeneSet(name, GeneList(list(dict.fromkeys(genes))))
    except TypeError:
        return GeneSet(name, GeneList(), fault="It holds lists where genes belong. Give names or node keys.")


def origin_of(given: object, collection: GeneSetCollection) -> list[str]:
    """What tells this batch from others on the same network, and stays the same when a set is corrected."""
    if isinstance(given, str | os.PathLike) and given != "-" and (path := Source.named(given).path).is_file():
        return [str(path.resolve()), collection.title]
    return [one.name for one in collection.sets]
