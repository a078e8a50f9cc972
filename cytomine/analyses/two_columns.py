"""Tell by the networks' names what two plain columns are: proteins and groups, or pairs of orthologs."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from cytomine.analyses.identifiers import IdentifierIndex, NodeTexts
from cytomine.analyses.notes import Notes
from cytomine.conservation.orthologs import IDENTIFIER, Roster, TwoColumns, groups_in, proteins_in
from cytomine.errors import counted, listing

_MOST_SKIPPED_PER_SERIAL = 5
_CLEAR_LEAD = 2
_BEYOND_CHANCE = 0.05


def settle(
    tables: Sequence[TwoColumns],
    networks: Sequence[Sequence[NodeTexts]],
    sought: Collection[str],
    notes: Notes,
) -> list[Roster]:
    """`networks` has the identifier columns of each network."""
    rosters, pair_tables = [], []
    for table in tables:
        sides = [_Side(cells, networks, sought) for cells in (table.left, table.right)]
        groups, proteins = sorted(sides, key=_Side.rank)
        # Groups are often numbered, and their numbers meet those of genes by chance.
        if groups.is_serial != proteins.is_serial and all(side.found_count > 1 for side in sides):
            groups, proteins = sorted(sides, key=lambda side: not side.is_serial)
        elif groups.alone_names_a_network(proteins) and proteins.alone_names_a_network(groups):
            pair_tables.append(table)
            continue
        rows = (
            (protein, group, table.title, "")
            for members, cell in zip(proteins.members, groups.cells, strict=True)
            for group in groups_in(cell)
            for protein in members
        )
        rosters.append(Roster.of(IDENTIFIER, rows))
    return [*rosters, _chained(pair_tables, notes)] if pair_tables else rosters


class _Side:
    def __init__(
        self, cells: Sequence[str], networks: Sequence[Sequence[NodeTexts]], sought: Collection[str]
    ) -> None:
        self.cells = cells
        self.members = list(map(proteins_in, cells))
        self.distinct = list({member for members in self.members for member in members})
        index = IdentifierIndex(self.distinct, sought)
        self.found = [max(len(index.find(column)) for column in columns) for columns in networks]
        self.sizes = [len(columns[0].pairs) for columns in networks]
        self.found_count = sum(
            found > _BEYOND_CHANCE * size for found, size in zip(self.found, self.sizes, strict=True)
        )
        numbers = [int(text) for text in self.distinct if text.isdecimal() and len(text) < 19]
        self.is_serial = len(numbers) >= max(1, len(self.distinct) - 1) and (  # One may be the header.
            max(numbers) <= _MOST_SKIPPED_PER_SERIAL * len(numbers)
        )

    def rank(self) -> tuple[int, int]:
        """Proteins are what the networks name; failing that, they outnumber their groups."""
        return sum(self.found), len(self.distinct)

    def alone_names_a_network(self, other: "_Side") -> bool:
        return any(
            own > max(_BEYOND_CHANCE * min(size, len(self.distinct)), _CLEAR_LEAD * theirs)
            for own, theirs, size in zip(self.found, other.found, self.sizes, strict=True)
        )


def _chained(tables: Sequence[TwoColumns], notes: Notes) -> Roster:
    """Proteins that pairs link, directly or not, are one group. It is named after its first member."""
    group_of = _first_of_each_chain(
        (one, other)
        for table in tables
        for left, right in zip(table.left, table.right, strict=True)
        for one in proteins_in(left)
        for other in proteins_in(right)
    )
    largest = max(Counter(group_of.values()).values(), default=0)
    notes.warn(
        f"Both columns of {listing(sorted(table.title for table in tables), 3)} name proteins of the "
        "networks, so each row was read as a pair of orthologs, and linked pairs as one group (the largest "
        f"has {counted(largest, 'protein')}). If one column holds groups, head it `group`."
    )
    return Roster.of(IDENTIFIER, ((protein, group, "", "") for protein, group in group_of.items()))


def _first_of_each_chain(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    partners: dict[str, list[str]] = {}
    for one, other in pairs:
        partners.setdefault(one, []).append(other)
        partners.setdefault(other, []).append(one)
    first_of: dict[str, str] = {}
    for first in sorted(partners):
        waiting = [first]
        while waiting:
            protein = waiting.pop()
            if protein not in first_of:
                first_of[protein] = first
                waiting += partners[protein]
    return first_of
