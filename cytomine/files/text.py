"""The one place where a file becomes text, whatever its encoding and line endings."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from cytomine.errors import InputError
from cytomine.files.documents import table_of_document
from cytomine.files.encoding import declared_encoding, wide_encoding
from cytomine.files.foreign import misplaced_gene_sets, network_markup, refuse_foreign_text, starts_as_gmt
from cytomine.files.source import FilePath, Source, reading
from cytomine.files.unpacking import is_document, read_bytes

_HEAD_CHARACTERS = 8192
_BLOCK_CHARACTERS = 2**16
_LOOK_ALIKES = {
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", ""),
    **dict.fromkeys("\xa0\u202f\udca0", " "),  # The last is the undecoded no-break space of a code page.
    **dict.fromkeys("\u2028\x85", "\n"),
}
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*[mK]")
_UNDECODED = re.compile("[\udc80-\udcff]")


@dataclass
class Text:
    """A file's content, in which every line ends in a line feed, and what reading it has had to guess."""

    source: Source
    content: str

    @property
    def path(self) -> Path:
        return self.source.path

    @property
    def warnings(self) -> list[str]:
        return self.source.warnings

    @property
    def head(self) -> str:
        """Enough of the content to tell its format."""
        return self.content[:_HEAD_CHARACTERS]

    def lines(self, start: int = 0) -> Iterator[tuple[int, str]]:
        """Each line from this offset on, with its own offset."""
        for offset, block in self.blocks(start):
            yield from lines_of(offset, block)

    def blocks(self, start: int) -> Iterator[tuple[int, str]]:
        """Runs of whole lines with their offsets, small enough for their cells to stay in the cache."""
        while start < len(self.content):
            end = self.content.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(self.content)
            yield start, self.content[start:end]
            start = end

    def error(self, message: str, offset: int | None = None) -> InputError:
        return InputError(self._placed(str(self.path), message, offset))

    def warn(self, message: str, offset: int | None = None) -> None:
        self.warnings.append(self._placed(self.source.title, message, offset))

    def _placed(self, name: str, message: str, offset: int | None) -> str:
        if offset is None:
            return f"{name} {message}"
        # A carriage return stands for a line break inside a quoted cell.
        line = 1 + self.content.count("\n", 0, offset) + self.content.count("\r", 0, offset)
        return f"{name}, line {line}: {message}"


@contextmanager
def opened(path: FilePath, *, may_be_gene_sets: bool = False) -> Iterator[Text]:
    """The text of a table or list, for a reader to work on."""
    with reading(path) as source:
        text = text_of([read_bytes(source)], source, may_be_gene_sets=may_be_gene_sets)
        if markup := network_markup(text.head):
            raise text.error(f"is a network in {markup}, not a table or list. Check the order of the files.")
        yield text


def text_of(
    data: list[bytes], source: Source, *, of_edges: bool = False, may_be_gene_sets: bool = False
) -> Text:
    """Takes the bytes out of the list, so that a large file is not held twice."""
    if is_document(data[0]):
        data.append(table_of_document(data.pop(), source, of_edges=of_edges))
    text = _checked(Text(source, _tidy(_decode(data.pop(), source.path))))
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


def _checked(text: Text) -> Text:
    if text.content.isspace():
        raise text.error("is empty. Check that it was saved or downloaded whole.")
    refuse_foreign_text(text.head, text.path)
    if (zero := text.content.find("\0")) >= 0:
        raise text.error("holds a zero byte, so it is damaged or not text. Save it again as text.", zero)
    if not text.content.isascii() and (undecoded := _UNDECODED.search(text.content)):
        for byte in range(0x80, 0x100):
            letter = bytes([byte]).decode("cp1252", "ignore") or chr(byte)
            text.content = text.content.replace(chr(0xDC00 + byte), letter)
        seen = excerpt(text.content[max(0, undecoded.start() - 10) : undecoded.end() + 10])
        text.warn(
            f"this is not UTF-8, and was read as Windows-1252 ({seen}). If that is wrong, save it as UTF-8.",
            undecoded.start(),
        )
    return text


def _decode(data: bytes, path: Path) -> str:
    encoding = wide_encoding(data)
    if not encoding:
        if declared := declared_encoding(data):
            with suppress(LookupError, UnicodeDecodeError):  # A false declaration counts as none.
                return data.decode(declared)
        return data.decode("utf-8", "surrogateescape")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            f"{path} starts as {encoding.upper()} but breaks off at byte {error.start:,}. Save it as UTF-8."
        ) from None


def _tidy(content: str) -> str:
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not content.isascii():
        for character, plain in _LOOK_ALIKES.items():
            content = content.replace(character, plain)
        content = unicodedata.normalize("NFC", content)
    if "\x1b" in content:
        content = _COLOUR_CODE.sub("", content)
    content = content.removesuffix("\x1a")  # The end-of-file mark of DOS.
    return content if content.endswith("\n") else content + "\n"
