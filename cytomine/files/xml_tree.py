"""A small XML file as a tree of elements and attributes."""

from __future__ import annotations

from dataclasses import dataclass, field

from cytomine.files.text import Text
from cytomine.files.xml_stream import XmlStream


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
    """The root element."""
    tree = _Tree(text)
    tree.read()
    return tree.open_elements[0].children[0]


class _Tree(XmlStream):
    most_depth = 32

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.open_elements = [Element("", {}, 0)]

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes, self.line)
        self.open_elements[-1].children.append(element)
        self.open_elements.append(element)

    def leave(self, tag: str, characters: str) -> None:
        self.open_elements.pop()
