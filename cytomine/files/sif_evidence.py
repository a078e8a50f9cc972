"""Tells SIF from an edge list: in three columns without a header, the second is a type or a node."""

from __future__ import annotations

from cytomine.files.delimited.cells import SPACES, column_of, filled, is_numeric
from cytomine.files.delimited.sample import Row, Sample
from cytomine.files.delimited.vocabulary import end_columns, is_header_word, is_interaction_type, is_title
from cytomine.files.gene_sets import refuse_gene_sets
from cytomine.files.limits import COLUMNS_JUDGED

_CERTAIN = 2
_ROWS_THAT_MAY_BE_A_HEADER = 9


def is_sif(sample: Sample) -> bool:
    """By content; the extension only settles a doubt, and then with a warning."""
    rows = [filled(row.cells) for row in sample.rows[count_titles(sample) :]]
    full = [row for row in rows if len(row) > 2]
    if len(full) <= sum(len(row) == 2 for row in rows) / 2:
        return False
    comments = [comment for comment in sample.comments if len(comment.cells) == len(full[0])]
    if any(_is_header(sample, row) for row in sample.rows[:_ROWS_THAT_MAY_BE_A_HEADER] + comments):
        return False
    evidence = weigh_middle_column(full)
    named_sif = ".sif" in map(str.casefold, sample.text.path.suffixes)
    if evidence < _CERTAIN:
        refuse_gene_sets(sample)
    if _has_further_columns(full) and (not named_sif or is_numeric(column_of(full, 3))):
        return False
    has_gaps = not rows[0][0] or sum(not all(row) for row in full) > len(full) / 2
    if has_gaps and evidence < _CERTAIN and not named_sif:
        return False  # Only a table has empty cells, such as the corner above row names.
    verdict = evidence > (-_CERTAIN if named_sif else 0)
    settled = evidence > 0 if named_sif else abs(evidence) == _CERTAIN
    if not settled:
        reading = "SIF (source, type, target)" if verdict else "an edge list (source, target, more)"
        sample.text.warn(
            f"could be SIF or an edge list, and was read as {reading}. "
            "To choose, add a header that calls two columns source and target."
        )
    return verdict


def weigh_middle_column(rows: list[list[str]]) -> int:
    """Positive if the second column holds interaction types, negative if nodes; 2 or -2 if certainly."""
    rows = [row for row in rows if len(row) > 2 and row[1] and row[2]]
    if not rows:
        return -_CERTAIN
    first, second, third = ([row[index] for row in rows] for index in range(3))
    # The two ends of edges share names, and a type is no name.
    with_second, with_third = (len({*first} & {*other}) for other in (second, third))
    types, targets = len({*second}), len({*third})
    if sum(map(is_interaction_type, second)) > len(rows) / 2 and with_second <= with_third:
        return _CERTAIN
    if sum(map(is_interaction_type, third)) > len(rows) / 2:
        return -_CERTAIN
    if not with_third and len({*second} & {*third}) > len(rows) / 4:
        return -_CERTAIN
    # The first row may be a header in unusual words.
    numeric = [is_numeric(column[1:] or column) for column in (first, second, third)]
    if numeric[0] == numeric[2] != numeric[1]:
        return _CERTAIN if with_third else int(numeric[0] or types == 1)
    if numeric[2]:
        may_be_identifiers = all(map(str.isdigit, third)) and not with_second and types < targets / 4
        return -1 if may_be_identifiers else -_CERTAIN
    if with_third > 4 * with_second:
        return _CERTAIN
    if with_second > 4 * with_third:
        return -_CERTAIN
    return (types < targets) - (types > targets)


def count_titles(sample: Sample) -> int:
    """Leading lines of prose. By SIF's rules they would be lone nodes, or edges between their words."""
    for index, row in enumerate(sample.rows[:-1]):
        cells = filled(row.cells)
        if (sample.separator != SPACES and len(cells) > 2) or not is_title(" ".join(cells)):
            return index
        if any(is_interaction_type(cell) or sample.recurs(cell, row) for cell in cells[:2]):
            return index
    return len(sample.rows) - 1


def _has_further_columns(rows: list[list[str]]) -> bool:
    """Whether what follows the first target is something other than more targets."""
    fourth = column_of(rows, 3)
    names = {*column_of(rows, 0), *column_of(rows, 2)}
    apart = names.isdisjoint(fourth)
    if is_numeric(fourth):
        may_be_identifiers = all(map(str.isdigit, (*names, *fourth)))
        return not may_be_identifiers or (apart and len(fourth) == len(rows))
    return apart and len(fourth) > len(rows) / 2 and len({len(row) for row in rows}) < 3


def _is_header(sample: Sample, row: Row) -> bool:
    cells = [cell for cell in row.cells[:COLUMNS_JUDGED] if cell]
    known = sum(map(is_header_word, cells))
    mostly = known >= max(4, len(cells) / 2) or (known > 1 and "suid" in map(str.casefold, cells))
    if len(cells) < 2 or not (known == len(cells) or mostly or (known and end_columns(cells))):
        return False
    return not any(sample.recurs(cell, row) for cell in cells[:3])
