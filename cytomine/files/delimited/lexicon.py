"""Numbers texts in order of appearance. Those of a strip are mostly looked up without leaving numpy."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

import numpy as np
from numpy.typing import NDArray

from cytomine.files.delimited.strips import Strip, cells_of

_WORD = 8
_SLOTS_PER_TEXT = 32
_MOST_SLOT_BITS = 22
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio, as in Fibonacci hashing.


def interleaved(ones: list[str], others: list[str]) -> list[str]:
    """Two columns, row after row."""
    cells = ones * 2
    cells[0::2], cells[1::2] = ones, others
    return cells


class Lexicon:
    """A dictionary, behind a cache in which each cell has one possible slot. The empty text is number 0.

    A slot holds the cell's bytes and its number. A clash only sends the cell on to the dictionary.
    """

    def __init__(self) -> None:
        self.numbers: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
        # An unused slot is all zeros, which is true of the empty cell.
        self._slots = np.zeros((2, 2), np.uint64)

    def of_texts(self, texts: Sequence[str]) -> NDArray[np.int32]:
        return np.fromiter(map(self.numbers.__getitem__, texts), np.int32, len(texts))

    def of_strips(self, *strips: Strip) -> NDArray[np.int32]:
        """The numbers of strips that lie side by side, row after row."""
        self._make_room(max(strip.itemsize for strip in strips))
        word_count = self._slots.shape[1] - 1
        cells: Strip = np.empty(len(strips[0]) * len(strips), f"S{word_count * _WORD}")
        for index, strip in enumerate(strips):
            cells[index :: len(strips)] = strip
        words = cells.view(np.uint64).reshape(-1, word_count)
        places = self._places(words)
        found = self._slots.take(places, axis=0)
        differs = found[:, 0] != words[:, 0]
        for word in range(1, word_count):
            differs |= found[:, word] != words[:, word]
        numbers = found[:, -1].astype(np.int32)
        if len(missed := np.flatnonzero(differs)):
            numbers[missed] = self.of_texts(cells_of(cells[missed]))
            # One cell to a slot, so that its words and its number stay together.
            taken, first = np.unique(places[missed], return_index=True)
            self._slots[taken, :-1], self._slots[taken, -1] = words[missed[first]], numbers[missed[first]]
        return numbers

    def _places(self, words: NDArray[np.uint64]) -> NDArray[np.int64]:
        mixed = words[:, 0] * _MIXER
        for word in range(1, words.shape[1]):
            mixed ^= mixed >> np.uint64(32)
            mixed += words[:, word]
            mixed *= _MIXER
        mixed >>= np.uint64(65 - len(self._slots).bit_length())
        return mixed.view(np.int64)

    def _make_room(self, cell_bytes: int) -> None:
        """A cache that is too small or too narrow is started anew."""
        slot_count, width = self._slots.shape
        wanted = 2 ** min(_MOST_SLOT_BITS, (_SLOTS_PER_TEXT * len(self.numbers)).bit_length())
        needed = 1 + -(-cell_bytes // _WORD)
        if wanted > slot_count or needed > width:
            self._slots = np.zeros((wanted, max(width, needed)), np.uint64)
