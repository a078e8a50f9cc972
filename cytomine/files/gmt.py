"""GMT: each line has a set's name, a description, and then its genes."""

import re
from dataclasses import replace

from cytomine.files.delimited.cells import SPACES, filled, is_fraction, split
from cytomine.files.delimited.margins import warn_of_title
from cytomine.files.delimited.sample import Row, Sample, data_lines
from cytomine.files.delimited.vocabulary import end_columns
from cytomine.files.group_members import distinct_members, is_given, lone_members
from cytomine.files.text import excerpt
from cytomine.genes.accessions import ACCESSION
from cytomine.genes.groups import GeneGroup
from cytomine.network import SYMBOL_WITH_COMMA

_WEIGHT = re.compile(r", ?([-+]?\d+(\.\d*)?(e[-+]?\d+)?)?$", re.IGNORECASE)
"""As in Enrichr's `TP53,1.0`; or a comma that nothing follows."""
_ONE_WITH_WEIGHT = re.compile(r"(?!\d+, ?\d+$)[^,;|]+" + _WEIGHT.pattern, re.IGNORECASE)
_SYMBOL = re.compile(r"[A-Z][A-Z\d]{2,9}|[A-Z][a-z]{1,5}\d[a-z\d]{0,3}")
_PERHAPS_A_GENE = re.compile(r"[A-Z][a-z]{2,4}|\d+")
"""As the mouse's Egfr, or an Entrez id."""
_HEADER = re.compile(r"[^\t]*\t(desc(ription)?|url|link)(\t(gene|member)s?[ _.]?\d*)+", re.IGNORECASE)
IF_IN_COLUMNS = "If each column is a set, with its name in the first row, end the file's name in .gmx."
_MOST_NAMELESS = 100
"""With more lines that lack a name, the fault is the whole file's."""


def with_tabs_preferred(sample: Sample) -> Sample:
    """Rows of many lengths are usual here, and no sign that tabs and spaces were mixed."""
    if sample.separator == "\t" or (
        sum("\t" in row.line.strip() for row in sample.rows) <= len(sample.rows) / 2
        and not is_declared_gmt(sample)
    ):
        return sample
    return sample.split_at("\t")


def is_declared_gmt(sample: Sample) -> bool:
    """By its name. Sets that are short, empty or named alike then cast no doubt on the rest."""
    has_a_set = any(row.line.strip().count("\t") > 1 for row in sample.rows)
    return has_a_set and ".gmt" in sample.text.source.title.lower()


def is_gene(cell: str) -> bool:
    return bool(_SYMBOL.fullmatch(cell) or ACCESSION.fullmatch(cell))


def may_be_gene(cell: str) -> bool:
    return is_gene(cell) or bool(_PERHAPS_A_GENE.fullmatch(cell))


def heads_gmt(header: Row, sample: Sample) -> bool:
    """Whether these are headings such as `name description genes`, above genes side by side."""
    is_wide = any(len(filled(row.cells)) > 3 for row in sample.rows)
    return is_wide and bool(_HEADER.fullmatch("\t".join(header.cells).rstrip()))


def read_gmt(sample: Sample) -> list[GeneGroup]:
    first = next(row for row in sample.rows if len(filled(row.cells)) > 1)
    if first is not sample.rows[0]:
        warn_of_title(sample, sample.rows[0])
    if heads_gmt(first, sample) and first is not sample.rows[-1]:
        sample = replace(sample, rows=[row for row in sample.rows if row.offset > first.offset])
        first = sample.rows[0]
    _refuse_other_tables(sample, first)
    has_descriptions = _has_descriptions(sample, first)
    text, groups, nameless = sample.text, [], 0
    for offset, line in data_lines(text, first.offset):
        cells = split(line, sample.separator)
        if not cells[0]:
            error = text.error("this set has no name. Put one in its first cell.", offset)
            nameless += 1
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
    if len(genes) == 1 and re.search("[,;|]", genes[0]) and not _ONE_WITH_WEIGHT.fullmatch(genes[0]):
        return [str(member[0]) for member in lone_members(genes[0])]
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
    if is_declared_gmt(sample):
        is_table = max(len(_genes(row.cells[2:])) for row in sample.rows) == 1
    else:
        names_recur = len({row[0] for row in rows}) < 0.75 * len(rows)
        is_table = max(map(len, rows)) == 3 or names_recur or _has_genes_below_names(sample, first)
    if sample.separator == SPACES or is_table or unlike > max(1, 0.1 * len(genes)):
        raise sample.text.error(
            f"{excerpt(first.line)} is not GMT (a name, a description and genes, separated by tabs). "
            f"If this is a table, give it a header with the words group and gene. {IF_IN_COLUMNS}",
            first.offset,
        )


def _has_genes_below_names(sample: Sample, first: Row) -> bool:
    """The first line has no gene, and the others have genes where a name and a description belong."""
    starts = {cell for row in sample.rows if row.offset > first.offset for cell in row.cells[:2]}
    names = filled(first.cells)
    are_names = len(names) > 2 and not any(map(may_be_gene, _genes(names[2:])))
    return are_names and sum(map(may_be_gene, starts)) > 1.5 * (len(sample.rows) - 1) > 0


def _has_descriptions(sample: Sample, first: Row) -> bool:
    """Not if the second cells are genes, other than those that the sets are named after."""
    rows, half = [row.cells for row in sample.rows], len(sample.rows) / 2
    seconds = [cells[1] for cells in rows if len(cells) > 1 and cells[1] not in cells[0]]
    symbols = [cell for cell in seconds if is_given(cell) and _SYMBOL.fullmatch(cell)]
    is_varied = len(set(symbols)) > max(len(rows) > 1, len(symbols) / 10)  # Unlike a database's name.
    is_numbering = len(symbols) > 3 and len({cell.rstrip("0123456789") for cell in symbols}) == 1
    pairs = [cells[1:3] for cells in rows if len(cells) > 2 and cells[1] not in cells[0]]
    are_accessions = sum(all(map(ACCESSION.fullmatch, pair)) for pair in pairs) > half
    if not are_accessions and (len(symbols) <= half or not is_varied or is_numbering):
        if len({pair[0] for pair in pairs if all(map(may_be_gene, pair))}) > max(1, half):
            sample.text.warn(
                f"the second cell of each line, here {excerpt(first.cells[1])}, was taken as GMT's "
                "description. If it is a gene, put an empty column before it.",
                first.offset,
            )
        return True
    sample.text.warn(
        f"the second cell of each line, here {excerpt(first.cells[1])}, was taken as a gene. If it is GMT's "
        "description, empty that column.",
        first.offset,
    )
    return False
