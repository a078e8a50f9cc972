"""A database's table of interactions, which says all about a node again in each of its rows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from cytomine.errors import counted
from cytomine.files.databases.plan import Plan
from cytomine.files.delimited.grid import Grid
from cytomine.files.delimited.lexicon import Lexicon, interleaved
from cytomine.files.delimited.pieces import count_cells, pick
from cytomine.files.id_columns import whole_number
from cytomine.network import Column, Network
from cytomine.progress import Pace

Indices = NDArray[np.int32]
Flags = NDArray[np.bool_]
_Value = TypeVar("_Value")


class Coded(NamedTuple):
    """A column as its distinct cells, so that each is parsed once however often it occurs."""

    values: list[str]
    codes: Indices

    def flags(self, test: Callable[[str], object]) -> Flags:
        return np.array([bool(test(value)) for value in self.values])[self.codes]

    def cells(self, parse: Callable[[str], _Value]) -> list[_Value]:
        return list(map([parse(value) for value in self.values].__getitem__, self.codes.tolist()))


class Download:
    def __init__(self, plan: Plan) -> None:
        self.text, self.roles = plan.sample.text, plan.roles
        self.grid = Grid(plan.sample, plan.layout)
        self.grid.warn_of_short_rows()
        self._pace = Pace()
        self.ids: list[str] = []
        self._ends = np.empty((0, 2), np.int32)
        self._first_places = np.empty(0, np.intp)

    def coded(self, role: str) -> Coded:
        return _coded(self.grid.blocks(self.roles[role][0]))

    def identify(self, role: str, tidy: Callable[[str], str], within: str | None = None) -> None:
        """Number the nodes by this role, in order of appearance. `tidy` makes an id of a cell, or nothing.

        `within` is the role that an id needs to be unique, as a symbol needs its organism.
        """
        blocks = self._side_by_side(role)
        if within:
            pairs = zip(blocks, self._side_by_side(within), strict=True)
            blocks = (list(map("\0".join, zip(*pair, strict=True))) for pair in pairs)
        cells = _coded(blocks)
        numbers: defaultdict[tuple[str, str], int] = defaultdict(count().__next__)
        named = ((tidy(cell), scope) for cell, _, scope in (value.partition("\0") for value in cells.values))
        nodes = [numbers[name, whole_number(scope)] if name else -1 for name, scope in named]
        ends = np.array(nodes, np.int32)[cells.codes]
        self.ids = [name for name, _ in numbers]
        self._ends = ends.reshape(-1, 2)
        # Nodes are numbered as they appear, so each first appears where the running maximum reaches it.
        self._first_places = np.searchsorted(np.maximum.accumulate(ends), np.arange(len(self.ids)))

    def of_nodes(self, role: str) -> list[str]:
        """Each node's cell in the first row that holds the node. Empty if the file lacks the role."""
        if role not in self.roles:
            return [""] * len(self.ids)
        found: list[str] = []
        start = 0
        for pair in zip(*map(self.grid.pieces, self.roles[role]), strict=True):
            self._pace.report(f"gathering what {self.text.source.title} says of each node.")
            stop = start + 2 * count_cells(pair[0])
            places = self._first_places[len(found) : np.searchsorted(self._first_places, stop)] - start
            rows = (places // 2).tolist()
            ones, others = (pick(piece, rows) for piece in pair)
            found += [(others if side else ones)[at] for at, side in enumerate((places % 2).tolist())]
            start = stop
        return ["" if cell == "-" else cell for cell in found]

    def close_loops(self) -> None:
        """Take a row with one end for a molecule that acts on itself."""
        self._ends = np.where(self._ends < 0, self._ends[:, ::-1], self._ends)

    def other_columns(self) -> Mapping[str, Column]:
        """Those that are not about one end."""
        paired = {index for columns in self.roles.values() if len(columns) == 2 for index in columns}
        return self.grid.columns(index for index in range(len(self.grid.names)) if index not in paired)

    def network(self, nodes: Mapping[str, Column], edges: Mapping[str, Column]) -> tuple[Network, Flags]:
        """An edge for each row, with nodes named by their ids, and which of the rows have both ends."""
        whole = np.asarray((self._ends >= 0).all(axis=1))
        if not whole.all():
            cause = f"an interactor is missing ({counted(int((~whole).sum()), 'such row')} of {len(whole):,})"
            offset = self.grid.offset_of(int(whole.argmin()))
            if not whole.any():
                raise self.text.error(f"{cause}. Download the file again.", offset)
            self.text.warn(f"{cause}. The row was skipped.", offset)
        sources, targets = self._ends.T.copy()
        network = Network(
            title=self.text.path.name,
            names=self.ids,
            keys=self.ids,
            sources=sources,
            targets=targets,
            edge_keys=range(len(whole)),
            node_columns=nodes,
            edge_columns=edges,
        )
        return network, whole

    def _side_by_side(self, role: str) -> Iterator[list[str]]:
        return map(interleaved, *map(self.grid.blocks, self.roles[role]))


def aliases(names: Iterable[str], *known: str) -> list[str]:
    """Each name once, without those that other columns hold."""
    return [name for name in dict.fromkeys(names) if name not in ("", "-", *known)]


def _coded(blocks: Iterable[Sequence[str]]) -> Coded:
    lexicon = Lexicon()
    codes = np.concatenate(list(map(lexicon.of_texts, blocks)))
    return Coded(list(lexicon.numbers), codes)
