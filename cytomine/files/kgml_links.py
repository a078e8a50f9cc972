"""The edges of a KEGG map: from the maker of a compound to its user, and the relations that are drawn.

A reversible reaction runs both ways, but none is followed by its own reverse, so isozymes are not linked. In
a relation a group stands for each of its members. Relations with a compound or another map at one end are
left out, and so is `ECrel` if the map has reactions.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from cytomine.errors import counted
from cytomine.files.text import Text
from cytomine.files.xml_stream import offset_of_line
from cytomine.files.xml_tree import Element

MOST_LINKS = 1_000_000
"""Links grow with the square of the boxes that share a compound or a group."""

_COMPOUND_SUBTYPES = ("compound", "hidden compound")


class Link(NamedTuple):
    source: int
    target: int
    interaction: str
    compounds: list[str]


class _Step(NamedTuple):
    """A reaction, run in one direction."""

    reactions: frozenset[str]
    substrates: frozenset[str]
    products: frozenset[str]

    def is_undone_by(self, other: _Step) -> bool:
        """Whether the other is this very reaction run backwards, be it by an isozyme."""
        is_same_reaction = self.reactions == other.reactions or self.reactions & other.reactions
        return bool(is_same_reaction) and not self.substrates.isdisjoint(other.products)


def accessions(names: str) -> list[str]:
    """`rn:R00431 rn:R00726` as `R00431` and `R00726`."""
    return [accession for name in names.split() if (accession := name.rpartition(":")[2])]


class Linking:
    """Finds the links between boxes, which are numbered by their position."""

    def __init__(
        self, text: Text, pathway: Element, entries: Mapping[str, Element], boxes: Sequence[Element]
    ) -> None:
        self._text, self._pathway, self._entries = text, pathway, entries
        self._nodes = {box["id"]: node for node, box in enumerate(boxes)}
        self._candidates = 0
        self._steps = self._steps_of(boxes)
        self.reactions = [
            sorted(set(accessions(box["reaction"])) or {name for step in steps for name in step.reactions})
            for box, steps in zip(boxes, self._steps, strict=True)
        ]
        """The ids of each box's reactions."""

    def links(self) -> list[Link]:
        return [*self._through_compounds(), *self._from_relations()]

    def _steps_of(self, boxes: Sequence[Element]) -> list[set[_Step]]:
        """A reaction carries the id of its box. Older files have none, and the box names the reaction."""
        by_box: defaultdict[str, set[_Step]] = defaultdict(set)
        by_name: defaultdict[str, set[_Step]] = defaultdict(set)
        for reaction in self._pathway.all("reaction"):
            names = frozenset(accessions(reaction["name"]))
            left, right = self._compounds(reaction, "substrate"), self._compounds(reaction, "product")
            steps = {_Step(names, left, right)}
            if reaction["type"] == "reversible":
                steps.add(_Step(names, right, left))
            by_box[reaction["id"]] |= steps
            for name in names:
                by_name[name] |= steps
        found = []
        for box in boxes:
            names = frozenset(accessions(box["reaction"]))
            steps = {step for step in by_box[box["id"]] if not names or names & step.reactions}
            steps = steps or {step for name in names for step in by_name[name]}
            self._count(sum(1 + len(step.substrates) + len(step.products) for step in steps))
            found.append(steps)
        return found

    def _compounds(self, reaction: Element, side: str) -> frozenset[str]:
        """By name, since a map may draw one compound in several places."""
        parts = [part for compound in reaction.all(side) for part in (compound, *compound.all("alt"))]
        names = (part["name"] or self._name_of(part["id"]) for part in parts)
        return frozenset(accession for name in names for accession in accessions(name))

    def _name_of(self, entry_id: str) -> str:
        return self._entries[entry_id]["name"] if entry_id in self._entries else ""

    def _through_compounds(self) -> Iterator[Link]:
        makers: defaultdict[str, list[tuple[int, _Step]]] = defaultdict(list)
        users: defaultdict[str, list[tuple[int, _Step]]] = defaultdict(list)
        for node, steps in enumerate(self._steps):
            for step in steps:
                for compound in step.products:
                    makers[compound].append((node, step))
                for compound in step.substrates:
                    users[compound].append((node, step))
        self._count(sum(len(makers[compound]) * len(users[compound]) for compound in makers))
        shared: defaultdict[tuple[int, int], set[str]] = defaultdict(set)
        for compound in makers:
            for (source, first), (target, second) in product(makers[compound], users[compound]):
                if not first.is_undone_by(second):
                    shared[source, target].add(compound)
        for (source, target), compounds in sorted(shared.items()):
            yield Link(source, target, "supplies", sorted(compounds))

    def _from_relations(self) -> Iterator[Link]:
        # The relations between enzymes repeat the reactions, without regard to their direction.
        skipped = ("maplink", "ECrel") if any(self._steps) else ("maplink",)
        relations = [
            relation for relation in self._pathway.all("relation") if relation["type"] not in skipped
        ]
        self._warn_of_loose_ends(relations)
        for relation in relations:
            sources, targets = self._members(relation["entry1"]), self._members(relation["entry2"])
            self._count(len(sources) * len(targets))
            subtypes = relation.all("subtype")
            effects = [subtype["name"] for subtype in subtypes if subtype["name"] not in _COMPOUND_SUBTYPES]
            between = [self._name_of(s["value"]) for s in subtypes if s["name"] in _COMPOUND_SUBTYPES]
            interaction, compounds = ", ".join(effects) or relation["type"], accessions(" ".join(between))
            for source, target in product(sources, targets):
                yield Link(source, target, interaction, compounds)

    def _members(self, entry_id: str) -> list[int]:
        """The box itself, or those of a group."""
        found, seen = [entry_id], {entry_id}
        for member in found:
            children = self._entries[member].children if member in self._entries else []
            self._count(len(children))
            for child in children:
                if child.tag == "component" and child["id"] not in seen:
                    seen.add(child["id"])
                    found.append(child["id"])
        return [self._nodes[member] for member in found if member in self._nodes]

    def _warn_of_loose_ends(self, relations: list[Element]) -> None:
        loose = [r for r in relations if r["entry1"] not in self._entries or r["entry2"] not in self._entries]
        if loose:
            share = f"{counted(len(loose), 'such relation')} of {len(relations):,}"
            self._text.warn(
                f"this relation names an entry that is not in the file ({share}). It was left out.",
                offset_of_line(self._text, loose[0].line),
            )

    def _count(self, candidates: int) -> None:
        self._candidates += candidates
        if self._candidates > MOST_LINKS:
            raise self._text.error(
                f"implies more than the limit of {MOST_LINKS:,} links between its boxes. "
                "Remove the compounds that most reactions share, or split the map."
            )
