"""XML as elements and attributes. No entity is resolved and no DTD is fetched."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from cytomine.errors import InputError
from cytomine.files.text import Text, excerpt

MOST_DEPTH = 32

_COMMENT_OR_ENTITY = re.compile(r"<!--.*?(?:-->|\Z)|(&(?!#|(?:amp|lt|gt|quot|apos);)[\w.:-]+;)", re.DOTALL)
_ENDS_EARLY = {
    expat.errors.codes[message]
    for message in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
}


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list[Element] = field(default_factory=list)

    def __getitem__(self, attribute: str) -> str:
        """Empty if it is absent."""
        return self.attributes.get(attribute, "").strip()

    def all(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]


def parse_xml(text: Text) -> Element:
    """The root element. Whatever stands before the first `<` is skipped."""
    start = text.content.index("<")
    lines_above = text.content.count("\n", 0, start)
    parser = expat.ParserCreate("utf-8")  # The text is decoded already, whatever it declares.
    open_elements = [Element("", {}, 0)]

    def error(message: str) -> InputError:
        return text.error(message, offset_of_line(text, lines_above + parser.CurrentLineNumber))

    def enter(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > MOST_DEPTH:
            raise error(f"elements are nested deeper than the limit of {MOST_DEPTH}. Download it again.")
        element = Element(tag, attributes, lines_above + parser.CurrentLineNumber)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def check_doctype(_name: str, _system: str | None, _public: str | None, has_declarations: int) -> None:
        if has_declarations:
            raise error("the DOCTYPE declares entities or rules of its own, which are not read. Remove it.")

    parser.StartElementHandler = enter
    parser.EndElementHandler = lambda _tag: open_elements.pop()
    parser.StartDoctypeDeclHandler = check_doctype
    try:
        parser.Parse(text.content[start:].rstrip(), True)
    except expat.ExpatError as fault:
        if fault.code in _ENDS_EARLY:
            raise error("the XML stops before its end. Download it again.") from None
        cause = expat.ErrorString(fault.code)
        raise error(f"this is not well-formed XML ({cause}). Mend it, or download it again.") from None
    _refuse_entities(text, start)
    return open_elements[0].children[0]


def offset_of_line(text: Text, line: int) -> int:
    return next((offset for number, (offset, _) in enumerate(text.lines(), 1) if number == line), 0)


def _refuse_entities(text: Text, start: int) -> None:
    """Expat drops an unknown entity from an attribute without a word if the file names a DTD."""
    for match in _COMMENT_OR_ENTITY.finditer(text.content, start):
        if match[1]:
            message = f"the entity {excerpt(match[1])} is not defined. Write the character itself."
            raise text.error(message, match.start())
