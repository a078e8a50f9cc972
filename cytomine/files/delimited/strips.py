"""Splits a run of plain lines with numpy, and makes no Python object for a cell.

A strip is one column of such a run: an array of UTF-8 cells of one width, not yet trimmed.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from cytomine.files.delimited.cells import COMMENT_MARKS, SPACES, trimmed

Strip = NDArray[np.bytes_]
Places = NDArray[np.intp]

WIDEST_CELL = 64
_MOST_PADDING = 4
"""Strips may take this many times the room of their text."""
_PROBED_CHARACTERS = 2**14
_LINE_FEED, _QUOTE = b'\n"'

# Lines that start otherwise may be comments or empty.
_STARTS_A_ROW = np.zeros(256, np.bool_)
_STARTS_A_ROW[0x21:0x7F] = True
_STARTS_A_ROW[[ord(mark[0]) for mark in COMMENT_MARKS]] = False


def split_strips(block: str, separator: str, width: int) -> list[Strip] | None:
    """None unless every line is a row of this width, with short cells and quotes only around whole cells."""
    if not separator.isascii() or (separator == SPACES and ("#" in block or not block.isascii())):
        return None
    probe = block[:_PROBED_CHARACTERS].replace("\n", separator).split(separator)
    if width > len(probe) or max(map(len, probe)) > WIDEST_CELL + len('""'):
        return None  # Wide tables fail here, before the whole block is searched.
    data = np.frombuffer(block.encode() + bytes(WIDEST_CELL), np.uint8)
    ends = _cell_ends(data[:-WIDEST_CELL], separator, width)
    if ends is None:
        return None
    starts = np.concatenate([[0], ends[:-1] + 1])
    lengths = ends - starts
    if separator == SPACES and not lengths.all():
        return None
    if '"' in block:
        is_quoted = (data[starts] == _QUOTE) & (data[ends - 1] == _QUOTE) & (lengths > 1)
        if "\\" in block or np.count_nonzero(data == _QUOTE) != 2 * np.count_nonzero(is_quoted):
            return None
        starts, lengths = starts + is_quoted, lengths - 2 * is_quoted
    if not (lengths[::width].all() and _STARTS_A_ROW[data[starts[::width]]].all()):
        return None
    longest = [max(1, int(lengths[column::width].max())) for column in range(width)]
    if max(longest) > WIDEST_CELL or sum(longest) * len(ends) > _MOST_PADDING * len(block) * width:
        return None
    return [_cut(data, starts[at::width], lengths[at::width], longest[at]) for at in range(width)]


def cells_of(strip: Strip) -> list[str]:
    joined = b"\0".join(strip.tolist()).decode()
    return trimmed(joined.split("\0"), joined)


def is_filled(strip: Strip) -> bool:
    """True only if no cell is blank."""
    return bool(_STARTS_A_ROW[strip.view(np.uint8)[:: strip.itemsize]].all())


def _cell_ends(data: NDArray[np.uint8], separator: str, width: int) -> Places | None:
    """Where each cell stops, if every line has as many."""
    mark = ord(separator)
    if separator in "\t ":  # One comparison is enough: any other control character fails the test below.
        ends = np.flatnonzero(data <= max(mark, _LINE_FEED))
    else:
        ends = np.flatnonzero((data == mark) | (data == _LINE_FEED))
    row = bytes([mark] * (width - 1) + [_LINE_FEED])
    return ends if data[ends].tobytes() == row * (len(ends) // width) else None


def _cut(data: NDArray[np.uint8], starts: Places, lengths: Places, longest: int) -> Strip:
    windows: Strip = np.ndarray((len(data) - longest,), f"S{longest}", data, strides=(1,))
    strip = windows[starts]
    if lengths.min() < longest:
        strip.view(np.uint8)[:] &= _masks(longest)[lengths].view(np.uint8)
    return strip


@cache
def _masks(longest: int) -> Strip:
    """Each keeps as many bytes as its index says."""
    return np.array([b"\xff" * length for length in range(longest + 1)], f"S{longest}")
