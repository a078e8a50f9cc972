"""Tell by the networks' names what two plain columns are: proteins and groups, or pairs of orthologs."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from operator import itemgetter

from cytomine.analyses.notes import Notes
from cytomine.analyses.patterns.identifiers import IdentifierIndex, NodeTexts
from cytomine.conservation.orthologs import IDENTIFIER, Roster, TwoColumns, groups_in, proteins_in
from cytomine.errors import counted, listing

_MOST_SKIPPED_PER_SERIAL = 5
_CLEAR_LEAD = 2
_MOSTLY = 0.8
_BY_CHANCE = 0.05


def settle(
    tables: Sequence[TwoColumns],
    networks: Sequence[Sequence[NodeTexts]],
    sought: Collection[str],
    notes: Notes,
) -> list[Roster]:
    """`networks` has the identifier columns of each network."""
    both_sides = [[_Side(cells, networks, sought) for cells in (table.left, table.right)] for table in tables]
    _discount_chance([side for sides in both_sides for side in sides])
    rosters, pair_tables = [], []
    for table, sides in zip(tables, both_sides, strict=True):
        groups, proteins = sorted(sides, key=_Side.rank)
        if groups.names_more_than(proteins) and proteins.names_more_than(groups):
            if groups.is_serial == proteins.is_serial:
                pair_tables.append(table)
                continue
            # Numbered groups meet by chance the gene ids of a species that the file leaves out.
            if proteins.is_serial:
                groups, proteins = proteins, groups
        rows = (
            (protein, group, table.title, "")
            for members, cell in zip(proteins.members, groups.cells, strict=True)
            for group in groups_in(cell)
            for protein in members
        )
        rosters.append(Roster.of(IDENTIFIER, rows))
    return [*rosters, _chained(pair_tables, notes)] if pair_tables else rosters


class _Side:
    """One of the two columns."""

    def __init__(
        self, cells: Sequence[str], networks: Sequence[Sequence[NodeTexts]], sought: Collection[str]
    ) -> None:
        self.cells = cells
        self.members = list(map(proteins_in, cells))
        self.distinct = {member for members in self.members for member in members}
        index = IdentifierIndex(list(self.distinct), sought)
        self.found = [max((set(index.find(column)) for column in columns), key=len) for columns in networks]
        """The nodes of each network that it names."""
        self._chance = [_BY_CHANCE * min(len(columns[0].pairs), len(self.distinct)) for columns in networks]
        numbers = [int(text) for text in self.distinct if text.isdecimal() and len(text) < 19]
        self.is_numeric = len(numbers) >= max(1, len(self.distinct) - 1)  # One may be the heading.
        self.is_serial = self.is_numeric and max(numbers) <= _MOST_SKIPPED_PER_SERIAL * len(numbers)

    def rank(self) -> tuple[int, int]:
        """Proteins are what the networks name; failing that, they outnumber their groups."""
        return sum(map(len, self.found)), len(self.distinct)

    def names_more_than(self, other: "_Side") -> bool:
        """In any network. Related species share most symbols, so there a single Trp53 beside TP53 counts."""
        return any(
            len(own) > chance and (len(own) > _CLEAR_LEAD * len(theirs) if self.is_numeric else own - theirs)
            for own, theirs, chance in zip(self.found, other.found, self._chance, strict=True)
        )


def _discount_chance(sides: Sequence[_Side]) -> None:
    """With a file per species, the group numbers of one meet the gene ids that another holds far better."""
    for network, found in enumerate(zip(*(side.found for side in sides), strict=True)):
        most, best = max(zip(map(len, found), sides, strict=True), key=itemgetter(0))
        for side, own in zip(sides, found, strict=True):
            is_outdone = side.is_numeric and _CLEAR_LEAD * len(own) < most
            if is_outdone and len(side.distinct & best.distinct) < _MOSTLY * len(side.distinct):
                side.found[network] = set()


def _chained(tables: Sequence[TwoColumns], notes: Notes) -> Roster:
    """Proteins that pairs link, directly or not, are one group. It is named after its first member."""
    rows = (map(proteins_in, row) for table in tables for row in zip(table.left, table.right, strict=True))
    group_of = _first_of_each_chain(
        (left[0], other) for left, right in rows if left and right for other in left[1:] + right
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
