"""Every set of a collection, those that are empty or unreadable too, so that a batch can account for each."""

import re

from cytomine.files.gene_groups import groups_in
from cytomine.files.gene_sets import NO_DESCRIPTION
from cytomine.files.source import FilePath
from cytomine.files.text import opened
from cytomine.genes.groups import GeneGroup
from cytomine.genes.lists import GeneList, GeneSet, GeneSetCollection

_FOR_ONE_LIST = "Add a column headed set, or connect this one list with cytomine steiner --terminals."
_EMPTY = "The set has no genes. In GMT they follow a name and a description, all separated by tabs."


def read_sets(path: FilePath) -> GeneSetCollection:
    with opened(path, may_be_gene_sets=True) as text:
        groups, title = groups_in(text, _FOR_ONE_LIST), text.source.title
        if not any(group.members for group in groups):
            raise text.error("has no set with a gene in it. Check that it was saved whole.")
        return GeneSetCollection(title, [_gene_set(group, title) for group in groups], tuple(text.warnings))


def _gene_set(group: GeneGroup, title: str) -> GeneSet:
    genes = GeneList([member[0] for member in group.members], gene_set=f"{title}#{group.name}")
    description = group.description or ", ".join(filter(None, (group.id, group.organism)))
    fault = group.fault or (None if group.members else _EMPTY)
    is_described = not re.fullmatch(NO_DESCRIPTION, description, re.IGNORECASE)
    return GeneSet(group.name, genes, description if is_described else "", fault)
