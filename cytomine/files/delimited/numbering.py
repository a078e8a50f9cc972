"""From the names at the ends of edges to a Network, with nodes numbered in order of appearance."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from cytomine.errors import counted
from cytomine.files.delimited.lexicon import Lexicon, interleaved
from cytomine.files.delimited.pieces import Piece, unpack
from cytomine.files.text import Text, excerpt
from cytomine.genes.spelling import folded
from cytomine.network import Column, Network, at_rows


class Numbering:
    """A row with an empty end is no edge, but the node at its other end is kept, as Cytoscape keeps it."""

    def __init__(self, text: Text) -> None:
        self._text = text
        self._lexicon = Lexicon()
        self._ends: list[NDArray[np.int32]] = [np.empty(0, np.int32)]

    def add_rows(self, sources: list[str], targets: list[str]) -> None:
        self._ends.append(self._lexicon.of_texts(interleaved(sources, targets)))

    def add_pieces(self, sources: Piece, targets: Piece) -> None:
        if isinstance(sources, str) or isinstance(targets, str):
            self.add_rows(unpack(sources), unpack(targets))
        else:
            self._ends.append(self._lexicon.of_strips(sources, targets))

    def add_node(self, name: str) -> None:
        self._lexicon.of_texts([name])

    def network(self, columns: Mapping[str, Column], offset_of: Callable[[int], int]) -> Network:
        """`columns` have a cell for each row that was added, and `offset_of` finds a row in the text."""
        sources, targets = (np.concatenate([ends[side::2] for ends in self._ends]) for side in (0, 1))
        self._ends.clear()
        sources -= 1  # The lexicon counts the empty name too.
        targets -= 1
        whole = (sources >= 0) & (targets >= 0)
        if not whole.all():
            self._report_empty_ends(whole, offset_of(int(whole.argmin())))
            columns = at_rows(columns, np.flatnonzero(whole).data)
            sources, targets = sources[whole], targets[whole]
        names = list(self._lexicon.numbers)[1:]
        self._warn_of_near_copies(names)
        if stray := next((name for name in names if name[0] == '"' and name.count('"') % 2), None):
            self._text.warn(f"has a quote that is never closed. It was kept in the name {excerpt(stray)}.")
        return Network(
            title=self._text.path.name,
            names=names,
            keys=names,
            sources=sources,
            targets=targets,
            edge_keys=range(len(sources)),
            edge_columns=columns,
        )

    def _report_empty_ends(self, whole: NDArray[np.bool_], offset: int) -> None:
        broken = len(whole) - int(whole.sum())
        cause = f"an end of the edge is empty ({counted(broken, 'such row')} of {len(whole):,})"
        if not whole.any():
            raise self._text.error(f"{cause}. Fill in both ends, or check the columns.", offset)
        self._text.warn(f"{cause}. The other end was kept as a node, without the edge.", offset)

    def _warn_of_near_copies(self, names: list[str]) -> None:
        first: dict[str, str] = {}
        copies = [(twin, name) for name in names if (twin := first.setdefault(folded(name), name)) != name]
        if copies:
            self._text.warn(
                f"has {counted(len(copies), 'name')} spelled almost like another, such as "
                f"{' and '.join(map(excerpt, copies[0]))}. They were kept as separate nodes."
            )


def distinct_labels(labels: Sequence[str], ids: Sequence[str]) -> list[str]:
    """Each label, followed by the node's id where it could be another's: `sucA #34`.

    An id alone would be a poor key, since a user's Entrez number could be taken for it.
    """
    uses = Counter(labels)
    return [
        label if uses[label] == 1 and " #" not in label else f"{label} #{node_id}"
        for label, node_id in zip(labels, ids, strict=True)
    ]
