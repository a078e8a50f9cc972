"""What a figure shows of a pattern, which may be far larger than anyone can read."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cytomine.conservation.links import Link, Linker
from cytomine.conservation.pattern import Catalogue

MOST_PANELS = 24
MOST_GROUPS = 80
MOST_PAIRS = 400
MOST_PARALOGS = 5
MOST_LINKS = 10_000
"""No further panel is begun once the figure has this many."""

Pair = tuple[int, int]


class Panel(NamedTuple):
    """The pattern in one network."""

    linker: Linker
    stacks: dict[int, list[int]]
    """The nodes that are shown of each group."""
    hidden: dict[int, int]
    """How many more of each group take part."""
    links: list[tuple[int, int, Link]]
    """Each after the two groups that it joins."""


def panels_of(catalogue: Catalogue, row: int, pairs: Sequence[Pair]) -> list[Panel]:
    panels: list[Panel] = []
    for network in catalogue.networks_of(row)[:MOST_PANELS]:
        if len(panels) > 1 and sum(len(panel.links) for panel in panels) >= MOST_LINKS:
            break
        panels.append(_panel(catalogue.linkers[network], pairs))
    return panels


def _panel(linker: Linker, pairs: Sequence[Pair]) -> Panel:
    links = {pair: linker.links(*pair) for pair in pairs}
    degree = Counter(end for pair in pairs for link in links[pair] for end in _ends(pair, link))
    # Every edge of the pattern keeps an interaction, even if that takes more than MOST_PARALOGS.
    shown: set[Pair] = set()
    for pair in pairs:
        choices = (_ends(pair, link) for link in links[pair])
        shown.update(
            max(choices, key=lambda ends: (sum(e in shown for e in ends), sum(degree[e] for e in ends)))
        )
    stacks, hidden = {}, {}
    for group in sorted({group for pair in pairs for group in pair}):
        active = [node for node in linker.members(group) if (group, node) in degree]
        ranked = sorted(active, key=lambda node: ((group, node) not in shown, -degree[group, node]))
        shown.update((group, node) for node in ranked[:MOST_PARALOGS])
        stacks[group] = [node for node in ranked if (group, node) in shown]
        hidden[group] = len(active) - len(stacks[group])
    kept = [(*pair, link) for pair in pairs for link in links[pair] if shown.issuperset(_ends(pair, link))]
    return Panel(linker, stacks, hidden, kept)


def _ends(pair: Pair, link: Link) -> tuple[Pair, Pair]:
    """A protein in two groups is drawn in both, so an end is a group and a node."""
    return (pair[0], link.source), (pair[1], link.target)
