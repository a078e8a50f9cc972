"""Catalogues of protein complexes and other groups of genes."""

from cytomine.errors import InputError, counted, listing
from cytomine.files.delimited.cells import filled
from cytomine.files.delimited.sample import take_sample
from cytomine.files.delimited.separator import usual_width
from cytomine.files.gmt import heads_gmt, is_declared_gmt, read_gmt, with_tabs_preferred
from cytomine.files.gmx import has_sets_in_columns, read_gmx
from cytomine.files.group_columns import find_header
from cytomine.files.group_keywords import has_keywords, read_keyword_groups
from cytomine.files.group_table import read_group_table, read_pairs
from cytomine.files.source import FilePath
from cytomine.files.text import Text, excerpt, opened
from cytomine.genes.groups import GeneGroup, GeneGroups

_HEAD_EACH_GROUP = (
    "Above each group's genes, put a line with the word complex or function and a line with the group's name."
)


def read_gene_groups(path: FilePath) -> GeneGroups:
    """CORUM, Complex Portal, GMT, the Steiner Package's keywords, or a table of groups and genes."""
    with opened(path, may_be_gene_sets=True) as text:
        groups = groups_in(text)
        for fault in filter(None, (group.fault for group in groups)):
            raise InputError(fault)
        empty = [excerpt(group.name) for group in groups if not group.members]
        if len(empty) == len(groups):
            raise text.error("has no group with a gene in it. Check that it was saved whole.")
        if empty:
            text.warn(f"has {counted(len(empty), 'group')} without genes, left out: {listing(empty, 3)}.")
        kept = tuple(group for group in groups if group.members)
        return GeneGroups(text.path.name, kept, tuple(text.warnings))


def groups_in(text: Text, for_one_column: str = _HEAD_EACH_GROUP) -> list[GeneGroup]:
    if has_keywords(text):
        return read_keyword_groups(text)
    sample = take_sample(text)
    is_gmt, header = is_declared_gmt(sample), find_header(sample)
    if header and not heads_gmt(header, sample) and not (is_gmt and header.offset > sample.rows[0].offset):
        return read_group_table(sample, header)
    sample = with_tabs_preferred(sample)
    if has_sets_in_columns(sample):
        return read_gmx(sample)
    if is_gmt:
        return read_gmt(sample)
    rows = [filled(row.cells) for row in sample.rows]
    if max(map(len, rows)) == 1:
        raise text.error(f"has one column, so it does not say which group a gene is in. {for_one_column}")
    is_ragged = sum(len(row) > 2 for row in rows) > len(rows) / 4
    return read_pairs(sample) if usual_width(rows) <= 2 and not is_ragged else read_gmt(sample)
