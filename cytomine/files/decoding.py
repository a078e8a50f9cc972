"""From a file's bytes to runs of tidy lines, whatever its encoding and line endings."""

from __future__ import annotations

import codecs
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cytomine.errors import InputError
from cytomine.files.encoding import declared_encoding, wide_encoding
from cytomine.regexes import lazy_regex

_LOOK_ALIKES = {
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", ""),
    **dict.fromkeys("\xa0\u202f\udca0", " "),  # The last is the undecoded no-break space of a code page.
}
_RARE_BREAK = lazy_regex("[\u2028\x85]")
_MOST_LINES_IN_A_CELL = 20
# Not the last letter of an escape in JSON. Sorting a pile of accents takes quadratic time, hence the bound.
_ACCENTED = lazy_regex(r"(?:[A-Za-z](?<!\\.)(?<!\\u....))?[^\0-\x7f]{1,256}")
_COLOUR_CODE = lazy_regex(r"\x1b\[[\d;]*[mK]")
_UNDECODED = lazy_regex("[\udc80-\udcff]")
_WINDOWS_LETTERS = {
    chr(0xDC00 + byte): bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0x100)
}


class Guess(NamedTuple):
    """The first byte that is not UTF-8."""

    offset: int
    around: str


def decode(chunks: list[bytes], path: Path) -> tuple[list[str], Guess | None]:
    """Empties the list as it goes. There is at least one run, and each ends in a line feed."""
    runs: list[str] = []
    guess = None
    for run in map(_tidy, _whole_lines(_decoded(chunks, path))):
        if not run.isascii() and (undecoded := _UNDECODED.search(run)):
            run, at = _UNDECODED.sub(lambda byte: _WINDOWS_LETTERS[byte[0]], run), undecoded.start()
            guess = guess or Guess(sum(map(len, runs)) + at, run[max(0, at - 10) : at + 11])
        runs.append(run)
    last = runs.pop().removesuffix("\x1a")  # The end-of-file mark of DOS.
    if last or not runs:
        runs.append(last if last.endswith("\n") else last + "\n")
    return runs, guess


def composed(text: str) -> str:
    """With accents joined to their letters (NFC), and never to the `>` or `=` of a format's syntax."""
    if unicodedata.is_normalized("NFC", text):
        return text
    return _ACCENTED.sub(lambda letters: unicodedata.normalize("NFC", letters[0]), text)


def _decoded(chunks: list[bytes], path: Path) -> Iterator[str]:
    wide = wide_encoding(chunks[0])
    if not wide and (declared := declared_encoding(chunks[0])):
        with suppress(LookupError, UnicodeDecodeError):  # A false declaration counts as none.
            return iter([b"".join(chunks).decode(declared)])
    return _as(wide or "utf-8", "strict" if wide else "surrogateescape", chunks, path)


def _as(encoding: str, errors: str, chunks: list[bytes], path: Path) -> Iterator[str]:
    decoder, done = codecs.getincrementaldecoder(encoding)(errors), 0
    chunks.reverse()
    while chunks:
        done += len(chunks[-1])
        try:
            yield decoder.decode(chunks.pop(), final=not chunks)
        except UnicodeDecodeError as error:
            place = done - len(error.object) + error.start
            raise InputError(
                f"{path} starts as {encoding.upper()} but breaks off at byte {place:,}. Save it as UTF-8."
            ) from None


def _whole_lines(texts: Iterable[str]) -> Iterator[str]:
    """Cut after line feeds. The last run is what follows the last of them, and may be empty."""
    held: list[str] = []
    for text in texts:
        if end := text.rfind("\n") + 1:
            yield "".join([*held, text[:end]])
            held = []
        held.append(text[end:])
    yield "".join(held)


def _with_line_feeds(run: str) -> str:
    data = np.frombuffer(run.encode(errors="surrogatepass") + b" ", np.uint8)
    if not ((data[:-1] == ord("\r")) & (data[1:] != ord("\n"))).any():
        return run.replace("\r", "")  # Far quicker than replacing two characters.
    return run.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _without_rare_breaks(line: str) -> str:
    """They end rows if they divide the line into rows of a usual width. Else they were pasted into a cell."""
    pieces = _RARE_BREAK.split(line)
    if len(pieces) > 1 and (mark := next((mark for mark in "\t;,|" if mark in line), None)):
        widths = Counter(piece.count(mark) for piece in pieces if mark in piece)
        if len(pieces) <= _MOST_LINES_IN_A_CELL and max(widths.values()) <= len(pieces) / 2:
            return " ".join(pieces)
    return "\n".join(pieces)


def _tidy(run: str) -> str:
    if "\r" in run:
        run = _with_line_feeds(run)
    if not run.isascii():
        for character, plain in _LOOK_ALIKES.items():
            run = run.replace(character, plain)
        if "\u2028" in run or "\x85" in run:
            run = "\n".join(map(_without_rare_breaks, run.split("\n")))
        run = composed(run)
    return _COLOUR_CODE.sub("", run) if "\x1b" in run else run
