"""Which columns of a table name the groups, and which their genes."""

import re
from itertools import takewhile
from typing import NamedTuple

from cytomine.files.delimited.cells import is_comment, split
from cytomine.files.delimited.sample import Row, Sample
from cytomine.files.delimited.separator import usual_width
from cytomine.files.delimited.vocabulary import plain
from cytomine.files.limits import MOST_TITLE_ROWS
from cytomine.genes.groups import Kind

_GROUP = (
    "(protein|go|kegg)?(complex|function|pathway|process|group|(gene)?set|gs|term|module|cluster|category)"
)
_NAMES = (f"{_GROUP}name|recommendedname", f"{_GROUP}(e?s)?", "name")
_ID = f"{_GROUP}(id|ac|accession)|corumid|goid"
_ORGANISM = "organism|species|taxon(omy)?(id|identifier)?|(ncbi)?taxid"
_OF_MEMBER = "(subunits?|members?)?"
_MEMBERS = (
    f"{_OF_MEMBER}((official|hgnc)?(gene)?symbols?|genenames?)",
    "(gene|protein|subunit|member|node)s?(list|members)?",
    f"{_OF_MEMBER}uniprot(kb)?(ids?|acs?|accessions?)?",
    f"{_OF_MEMBER}((entrez|ncbi|ensembl)(gene)?(ids?)?|(gene|protein)ids?|orfs?|systematicname|locus(tag)?)",
)
"""Symbols first."""
_PARTICIPANTS = ("expandedparticipantlist", "identifiersandstoichiometryofmoleculesincomplex")
"""Complex Portal's. The first also has the proteins of complexes within the complex."""


class GroupColumns(NamedTuple):
    name: int
    members: list[int]
    id: int | None = None
    organism: int | None = None
    kind: int | None = None
    usual_kind: Kind | None = None
    """What the header calls the groups."""


def find_header(sample: Sample) -> Row | None:
    """The row that names a column of groups and one of genes. A comment counts only if no row does."""
    top, width = sample.rows[:MOST_TITLE_ROWS], usual_width([row.cells for row in sample.rows])
    below_titles = takewhile(lambda line: line[0] < top[-1].offset, sample.text.lines(top[0].offset))
    comments = [
        *reversed(sample.comments),
        *(Row(at, line, split(line, sample.separator)) for at, line in below_titles if is_comment(line)),
    ]
    rows = (*top, *(row for row in comments if len(row.cells) == width))
    return next((row for row in rows if group_columns(row.cells)), None)


def group_columns(header: list[str]) -> GroupColumns | None:
    words = [plain(cell) for cell in header]

    def matching(*patterns: str) -> list[int]:
        return [i for pattern in patterns for i, word in enumerate(words) if re.fullmatch(pattern, word)]

    def first(*patterns: str) -> int | None:
        return next(iter(matching(*patterns)), None)

    if (name := first(*_NAMES, _ID)) is None:
        return None
    members = matching(*_PARTICIPANTS)[:1] or matching(*_MEMBERS)
    if not members or matching("orf"):  # As in CYC2008. Elsewhere a second name may be the group's.
        members = [index for index in matching("name") if index != name] + members
    if not members:
        return None
    # A table may give the GO term of each complex, which is not the complex's id.
    ids = [i for i in matching(_ID) if words[i].startswith("go") <= words[name].startswith(("go", "term"))]
    group_id = next(iter(ids), None)
    heading = words[name] + ("" if group_id is None else words[group_id])
    return GroupColumns(name, members, group_id, first(_ORGANISM), first("kind|type"), _kind(heading))


def _kind(heading: str) -> Kind | None:
    if re.search("complex|corum", heading):
        return "complex"
    return "function" if re.search("function|pathway|process", heading) else None
