"""A column is kept in pieces, which take a tenth of the memory that its cells would."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from cytomine.files.delimited.cells import trimmed
from cytomine.files.delimited.lexicon import Lexicon
from cytomine.files.delimited.strips import Strip, cells_of

Piece = Strip | str
"""The cells of some rows: a strip, or one string."""

_JOINT = "\0"
"""No text holds it."""
_MOST_SHARED_CELLS = 2**16


def pack(cells: Iterable[str]) -> str:
    return _JOINT.join(cells)


def unpack(piece: Piece) -> list[str]:
    return trimmed(piece.split(_JOINT), piece) if isinstance(piece, str) else cells_of(piece)


def count_cells(piece: Piece) -> int:
    return piece.count(_JOINT) + 1 if isinstance(piece, str) else len(piece)


def pick(piece: Piece, rows: list[int]) -> list[str]:
    """Far quicker than `unpack` for a few rows."""
    if not rows:
        return []
    return unpack(pack(map(piece.split(_JOINT).__getitem__, rows)) if isinstance(piece, str) else piece[rows])


def joined(pieces: Sequence[Piece]) -> list[str]:
    """Where few values recur, as scores do, equal cells are one object."""
    lexicon, coded = Lexicon(), []
    for piece in pieces if len(pieces) > 1 else ():
        coded.append(lexicon.of_texts(unpack(piece)) if isinstance(piece, str) else lexicon.of_strips(piece))
        if len(lexicon.numbers) > _MOST_SHARED_CELLS:
            break
    values = np.array(list(lexicon.numbers), object)
    shared = (values[some].tolist() for some in coded)
    column: list[str] = []
    for cells in chain(shared, map(unpack, pieces[len(coded) :])):
        column += cells
    return column
