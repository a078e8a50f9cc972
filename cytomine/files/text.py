"""The one place where a file becomes text, whatever its encoding and line endings."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate

from cytomine.errors import InputError
from cytomine.files.decoding import decode
from cytomine.files.foreign import misplaced_gene_sets, network_markup, refuse_foreign_text, starts_as_gmt
from cytomine.files.source import FilePath, Source, reading
from cytomine.files.unpacking import is_document, is_session, read_chunks
from cytomine.progress import Pace

_HEAD_CHARACTERS = 8192
_BLOCK_CHARACTERS = 2**16
_LONG_BLOCK_CHARACTERS = 2**20


class Text:
    """A file's content, in which every line ends in a line feed, and what reading it has had to guess.

    It is kept in runs of whole lines. As one string it would be copied once more, and a single Greek
    letter would double its size.
    """

    def __init__(self, source: Source, runs: list[str]) -> None:
        self.source, self.path, self.warnings = source, source.path, source.warnings
        self._keep(runs)

    @property
    def content(self) -> str:
        if len(self.runs) > 1:
            self._keep(["".join(self.runs)])
        return self.runs[0]

    @content.setter
    def content(self, content: str) -> None:
        self._keep([content])

    @property
    def length(self) -> int:
        return self._starts[-1]

    @property
    def head(self) -> str:
        """Enough of the content to tell its format."""
        return "".join(run[:_HEAD_CHARACTERS] for run in self.runs[:2])[:_HEAD_CHARACTERS]

    def lines(self, start: int = 0) -> Iterator[tuple[int, str]]:
        """Each line from this offset on, with its own offset."""
        for offset, block in self.blocks(start):
            yield from lines_of(offset, block)

    def blocks(
        self, start: int, stop: int | None = None, *, characters: int = _BLOCK_CHARACTERS
    ) -> Iterator[tuple[int, str]]:
        """Whole lines with their offset, by default few enough for their cells to stay in the cache."""
        stop = self.length if stop is None else min(stop, self.length)
        while start < stop:
            index = bisect_right(self._starts, start) - 1
            run, at = self.runs[index], start - self._starts[index]
            block = run[at : run.find("\n", at + min(characters, stop - start) - 1) + 1 or len(run)]
            yield start, block
            start += len(block)

    def long_blocks(self, start: int) -> Iterator[tuple[int, str]]:
        """Blocks that are worth numpy's while, with word of the progress."""
        pace = Pace()
        for offset, block in self.blocks(start, characters=_LONG_BLOCK_CHARACTERS):
            pace.report(f"split {offset / self.length:.0%} of {self.source.title} into cells.")
            yield offset, block

    def find(self, character: str) -> int | None:
        places = ((start, run.find(character)) for start, run in zip(self._starts, self.runs, strict=False))
        return next((start + at for start, at in places if at >= 0), None)

    def error(self, message: str, offset: int | None = None) -> InputError:
        return InputError(self._placed("#".join([str(self.path), *self.source.chosen]), message, offset))

    def warn(self, message: str, offset: int | None = None) -> None:
        self.warnings.append(self._placed(self.source.title, message, offset))

    def _keep(self, runs: list[str]) -> None:
        self.runs, self._starts = runs, [0, *accumulate(map(len, runs))]

    def _placed(self, name: str, message: str, offset: int | None) -> str:
        if offset is None:
            return f"{name} {message}"
        # A carriage return stands for a line break inside a quoted cell.
        line = 1 + sum(
            run.count(ending, 0, max(0, offset - start))
            for start, run in zip(self._starts, self.runs, strict=False)
            for ending in "\n\r"
        )
        return f"{name}, line {line}: {message}"


@contextmanager
def opened(path: FilePath, *, may_be_gene_sets: bool = False) -> Iterator[Text]:
    """The text of a table or list, for a reader to work on."""
    with reading(path) as source:
        text = text_of(read_chunks(source), source, may_be_gene_sets=may_be_gene_sets)
        if markup := network_markup(text.head):
            raise text.error(f"is a network in {markup}, not a table or list. Check the order of the files.")
        yield text


def text_of(
    data: list[bytes], source: Source, *, of_edges: bool = False, may_be_gene_sets: bool = False
) -> Text:
    """Takes the chunks out of the list, so that a large file is not held twice."""
    if is_document(data[0]):
        data.append(_table_of_document(data.pop(), source, of_edges))
    runs, guessed = decode(data, source.path)
    text = Text(source, runs)
    _check(text)
    if guessed:
        text.warn(
            f"this is not UTF-8, and was read as Windows-1252 ({excerpt(guessed.around)}). "
            "If that is wrong, save it as UTF-8.",
            guessed.offset,
        )
    if not may_be_gene_sets and starts_as_gmt(text.head):
        raise misplaced_gene_sets(source.path)
    return text


def lines_of(offset: int, block: str) -> Iterator[tuple[int, str]]:
    """Each line of the block that starts at this offset, with its own offset."""
    for line in block[:-1].split("\n"):
        yield offset, line
        offset += len(line) + 1


def excerpt(words: str) -> str:
    """A piece of a file, quoted and short enough for a message."""
    words = " ".join(words[:200].split())
    return repr(words if len(words) <= 60 else words[:57] + "...")


def _table_of_document(data: bytes, source: Source, of_edges: bool) -> bytes:
    """The chosen table of a workbook, as tab-separated UTF-8. Each row is on the line of its number."""
    if is_session(data):
        raise InputError(
            f"{source.path} is a Cytoscape session, not a table or list. Check the order of the files."
        )
    from cytomine.files.workbooks.reading import table_of_workbook  # Other files are spared its imports.

    return table_of_workbook(data, source, of_edges=of_edges).encode(errors="replace")


def _check(text: Text) -> None:
    if all(map(str.isspace, text.runs)):
        raise text.error("is empty. Check that it was saved or downloaded whole.")
    refuse_foreign_text(text.head, text.path)
    if (zero := text.find("\0")) is not None:
        raise text.error("holds a zero byte, so it is damaged or not text. Save it again as text.", zero)
