"""XML as a stream of tags. No entity is resolved and no DTD is fetched."""

from __future__ import annotations

import re
from collections.abc import Iterator
from xml.parsers import expat

from cytomine.errors import InputError
from cytomine.files.text import Text, excerpt
from cytomine.progress import Pace

MOST_TAG_BYTES = 32 * 2**20
"""Expat starts on an unfinished tag anew with every megabyte."""

_PIECE_CHARACTERS = 2**20
_SKIPPED_OR_ENTITY = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|(&(?!#|(?:amp|lt|gt|quot|apos);)[\w.:-]+;)", re.DOTALL
)
_ENDS_EARLY = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}


class XmlStream:
    """Calls `enter` and `leave` for each element, with its tag less any namespace prefix."""

    most_depth = 128

    def __init__(self, text: Text) -> None:
        self.text = text
        self._start = max(0, text.head.find("<"))
        self._lines_above = text.head.count("\n", 0, self._start)
        self._parser = expat.ParserCreate("utf-8")  # The text is decoded already, whatever it declares.
        self._characters: list[str] = []
        self._leading: list[str | None] = []
        self._has_doctype = False

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def leave(self, tag: str, characters: str) -> None:
        """`characters` is the element's text, up to its first child."""

    def mended(self, piece: str) -> str:
        """A piece of the text, which ends with a line or before a `<`, as the parser is to see it."""
        return piece

    @property
    def line(self) -> int:
        return self._lines_above + self._parser.CurrentLineNumber

    def error(self, message: str) -> InputError:
        return self.text.error(message, offset_of_line(self.text, self.line))

    def required(self, attributes: dict[str, str], name: str, tag: str) -> str:
        if value := attributes.get(name):
            return value
        raise self.error(f"this {tag} has no {name}. Add it, or remove the {tag}.")

    def read(self) -> None:
        """Whatever stands before the first `<` is skipped."""
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._enter, self._leave
        parser.CharacterDataHandler = self._characters.append
        parser.StartDoctypeDeclHandler = self._check_doctype
        try:
            self._feed()
        except expat.ExpatError as fault:
            if fault.code in _ENDS_EARLY:
                raise self.error("the XML stops before its end. Download it again.") from None
            cause = expat.ErrorString(fault.code)
            raise self.error(
                f"this is not well-formed XML ({cause}). Mend it, or download it again."
            ) from None
        finally:  # The handlers would keep the whole text alive in a cycle.
            parser.StartElementHandler = parser.EndElementHandler = parser.StartDoctypeDeclHandler = None
        if self._has_doctype:
            self._refuse_entities()

    def _feed(self) -> None:
        fed, pace = 0, Pace()
        for offset, piece in self._pieces():
            # The index is a C long, which has 32 bits on Windows.
            unfinished = (fed - self._parser.CurrentByteIndex) % 2**32 if fed else 0
            if max(unfinished, len(piece) - _PIECE_CHARACTERS) > MOST_TAG_BYTES:
                limit = f"{MOST_TAG_BYTES / 2**20:g} MB"
                raise self.text.error(f"has a tag or value longer than the limit of {limit}. Remove it.")
            is_last = offset + len(piece) == self.text.length
            data = self.mended(piece.rstrip() if is_last else piece).encode()
            self._parser.Parse(data, is_last)
            fed += len(data)
            pace.report(f"read {offset / self.text.length:.0%} of {self.text.path.name}.")

    def _pieces(self) -> Iterator[tuple[int, str]]:
        """With their offsets. The whole file may be one line."""
        for offset, block in self.text.blocks(self._start, characters=_PIECE_CHARACTERS):
            at = 0
            while (end := block.find("<", at + _PIECE_CHARACTERS)) >= 0:
                yield offset + at, block[at:end]
                at = end
            yield offset + at, block[at:]

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        leading, characters = self._leading, self._characters
        if len(leading) >= self.most_depth:
            raise self.error(
                f"elements are nested deeper than the limit of {self.most_depth}. Download it again."
            )
        if leading and leading[-1] is None:
            leading[-1] = "".join(characters)
        characters.clear()
        leading.append(None)
        self.enter(tag.rpartition(":")[2], attributes)

    def _leave(self, tag: str) -> None:
        leading = self._leading.pop()
        self.leave(tag.rpartition(":")[2], "".join(self._characters) if leading is None else leading)

    def _check_doctype(self, _name: str, _system: str | None, _public: str | None, has_rules: int) -> None:
        self._has_doctype = True
        if has_rules:
            raise self.error(
                "the DOCTYPE declares entities or rules of its own, which are not read. Remove it."
            )

    def _refuse_entities(self) -> None:
        """Expat drops an unknown entity from an attribute without a word if the file names a DTD."""
        for match in _SKIPPED_OR_ENTITY.finditer(self.text.content, self._start):
            if match[1]:
                message = f"the entity {excerpt(match[1])} is not defined. Write the character itself."
                raise self.text.error(message, match.start())


def offset_of_line(text: Text, line: int) -> int:
    return next((offset for number, (offset, _) in enumerate(text.lines(), 1) if number == line), 0)
