"""GMT: each line has a set's name, a description, and then its genes."""

import re
from dataclasses import replace

from cytomine.files.delimited.cells import SPACES, filled, is_comment, is_fraction, split
from cytomine.files.delimited.header import warn_of_title
from cytomine.files.delimited.sample import Row, Sample, is_blank
from cytomine.files.delimited.vocabulary import end_columns
from cytomine.files.group_members import distinct_members, is_given
from cytomine.files.text import excerpt
from cytomine.gene_groups import GeneGroup
from cytomine.network import SYMBOL_WITH_COMMA

_WEIGHT = re.compile(r", ?([-+]?\d+(\.\d*)?(e[-+]?\d+)?)?$", re.IGNORECASE)
"""As in Enrichr's `TP53,1.0`; or a comma that nothing follows."""
SYMBOL = re.compile(r"[A-Z][A-Z\d]{2,9}|[A-Z][a-z]{1,5}\d[a-z\d]{0,3}")
_MOST_NAMELESS = 100
"""With more lines that lack a name, the fault is the whole file's."""


def with_tabs_preferred(sample: Sample) -> Sample:
    """Rows of many lengths are usual here, and no sign that tabs and spaces were mixed."""
    if sample.separator == "\t" or (
        sum("\t" in row.line.strip() for row in sample.rows) <= len(sample.rows) / 2
        and not is_declared_gmt(sample)
    ):
        return sample
    rows = [row._replace(cells=split(row.line, "\t")) for row in sample.rows]
    return replace(sample, separator="\t", rows=rows)


def is_declared_gmt(sample: Sample) -> bool:
    """By its name. Sets that are short, empty or named alike then cast no doubt on the rest."""
    has_a_set = any(row.line.strip().count("\t") > 1 for row in sample.rows)
    return has_a_set and ".gmt" in sample.text.source.title.lower()


def read_gmt(sample: Sample) -> list[GeneGroup]:
    first = next(row for row in sample.rows if len(filled(row.cells)) > 1 or is_declared_gmt(sample))
    _refuse_other_tables(sample, first)
    if first is not sample.rows[0]:
        warn_of_title(sample, sample.rows[0])
    has_descriptions = _has_descriptions(sample, first)
    text, groups, nameless = sample.text, [], 0
    for offset, line in text.lines(first.offset):
        if is_blank(line) or is_comment(line):
            continue
        cells = split(line, sample.separator)
        if not cells[0]:
            error, nameless = (
                text.error("this set has no name. Put one in its first cell.", offset),
                nameless + 1,
            )
            if nameless > _MOST_NAMELESS:
                raise error
            groups.append(GeneGroup("unnamed", (), fault=str(error)))
            continue
        members = distinct_members([gene] for gene in _genes(cells[1 + has_descriptions :]))
        description = "".join(cells[1:2]) if has_descriptions else ""
        groups.append(GeneGroup(cells[0], members, description=description))
    return groups


def _genes(cells: list[str]) -> list[str]:
    """Where all genes have a weight, `ADE5,7` is taken for one with a weight too."""
    genes = list(filter(None, cells))
    if genes[-2:] == ["NA", "NA"]:  # R pads the rows.
        genes = [gene for gene in genes if gene != "NA"]
    all_weighted = len(genes) > 1 and all("," in gene for gene in genes)
    return [
        gene
        if "," not in gene or (not all_weighted and re.fullmatch(SYMBOL_WITH_COMMA, gene))
        else _WEIGHT.sub("", gene)
        for gene in genes
    ]


def _refuse_other_tables(sample: Sample, first: Row) -> None:
    """Any table could pass for GMT, so what speaks against it is looked for."""
    if end_columns(first.cells[:2]):
        raise sample.text.error("is a network, not groups of genes. Check the order of the files.")
    rows = [filled(row.cells) for row in sample.rows]
    genes = [gene for row in rows for gene in _genes(row[2:])]
    unlike = sum(" " in gene or is_fraction(gene) for gene in genes)
    is_table = max(map(len, rows)) == 3 or len({row[0] for row in rows}) < 0.75 * len(rows)
    is_table = is_table and not is_declared_gmt(sample)
    if sample.separator == SPACES or is_table or unlike > max(1, 0.1 * len(genes)):
        raise sample.text.error(
            f"{excerpt(first.line)} is not GMT (a name, a description and genes, separated by tabs). "
            "If this is a table, give it a header with the words group and gene.",
            first.offset,
        )


def _has_descriptions(sample: Sample, first: Row) -> bool:
    """Not if the second cells are gene symbols, other than those that the sets are named after."""
    seconds = [row.cells[1] for row in sample.rows if len(row.cells) > 1 and row.cells[1] not in row.cells[0]]
    symbols = [cell for cell in seconds if is_given(cell) and SYMBOL.fullmatch(cell)]
    is_varied = len(set(symbols)) > max(len(sample.rows) > 1, len(symbols) / 10)  # Unlike a database's name.
    is_numbering = len(symbols) > 3 and len({cell.rstrip("0123456789") for cell in symbols}) == 1
    if len(symbols) <= len(sample.rows) / 2 or not is_varied or is_numbering:
        return True
    sample.text.warn(
        f"the second cell of each line, here {excerpt(first.cells[1])}, was taken as a gene. If it is GMT's "
        "description, empty that column.",
        first.offset,
    )
    return False
