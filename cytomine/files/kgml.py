"""KEGG's pathway maps, as directed graphs with a node for each box of an enzyme or gene product."""

from __future__ import annotations

import re

import numpy as np

from cytomine.files.delimited.numbering import distinct_labels
from cytomine.files.kgml_links import Link, Linking, accessions
from cytomine.files.text import Text, excerpt
from cytomine.files.xml_stream import offset_of_line
from cytomine.files.xml_tree import Element, parse_xml
from cytomine.network import Column, Network

_REFERENCE_MAPS = ("ko", "ec", "rn", "map", "ot")
_BOX_TYPES = ("gene", "ortholog", "enzyme", "reaction")


def read_kgml(text: Text) -> Network:
    pathway = parse_xml(text)
    entries = _entries(text, pathway)
    boxes = _boxes(text, pathway, entries)
    linking = Linking(text, pathway, entries, boxes)
    links = linking.links()
    if not links:
        text.warn("has no reaction or relation that links two of its boxes, so it has no edges.")
    labels = [_labels(box) for box in boxes]
    symbols = [of_box[0] for of_box in labels]
    names = distinct_labels(symbols, [box["id"] for box in boxes])
    columns: dict[str, Column] = {
        "symbol": symbols,
        "alias": [of_box[1:] for of_box in labels],
        "kegg ids": [box["name"].split() for box in boxes],
        "reactions": linking.reactions,
        "x": [_drawn(box, "x") for box in boxes],
        "y": [_drawn(box, "y") for box in boxes],
    }
    if _needs_places(links, linking.reactions):
        places = (_place(pathway, box) for box in boxes)
        columns["box"] = [ids or place for ids, place in zip(linking.reactions, places, strict=True)]
    return Network(
        title=text.path.name,
        names=names,
        keys=names,
        sources=np.array([link.source for link in links], np.int32),
        targets=np.array([link.target for link in links], np.int32),
        edge_keys=range(len(links)),
        node_columns=columns,
        edge_columns={
            "interaction": [link.interaction for link in links],
            "compounds": [link.compounds for link in links],
        },
        _group_column="box" if "box" in columns else "reactions",
        _identifier_column="kegg ids",
        directed=True,
    )


def _entries(text: Text, pathway: Element) -> dict[str, Element]:
    entries: dict[str, Element] = {}
    for entry in pathway.all("entry"):
        if not entry["id"] or entry["id"] in entries:
            cause = f"repeats the id {excerpt(entry['id'])}" if entry["id"] else "has no id"
            offset = offset_of_line(text, entry.line)
            raise text.error(f"this entry {cause}. Give each entry an id of its own.", offset)
        entries[entry["id"]] = entry
    return entries


def _boxes(text: Text, pathway: Element, entries: dict[str, Element]) -> list[Element]:
    """An organism's map also draws the enzymes that the organism lacks, as entries of other types."""
    boxes = [entry for entry in entries.values() if entry["type"] in _BOX_TYPES]
    genes = [box for box in boxes if box["type"] == "gene"]
    is_reference = pathway["org"] in _REFERENCE_MAPS if pathway["org"] else not genes
    if not boxes:
        raise text.error("has no entry for a gene or enzyme. Give a KGML map that has some.")
    if not is_reference and not genes:
        raise text.error(f"has no gene of {excerpt(pathway['org'])}, which lacks this pathway. Leave it out.")
    return boxes if is_reference else genes


def _drawn(box: Element, attribute: str) -> str:
    return next((graphics[attribute] for graphics in box.all("graphics")), "")


def _labels(box: Element) -> list[str]:
    """What the box is called, best first. KEGG draws `LPD1, HPD1...` or `ADE5,7; a description`."""
    drawn = re.split(r",\s", _drawn(box, "name").removesuffix("...").partition(";")[0])
    labels = [*map(str.strip, drawn), *accessions(box["name"]), *box["name"].split()]
    return list(dict.fromkeys(filter(None, labels))) or [box["id"]]


def _needs_places(links: list[Link], reactions: list[list[str]]) -> bool:
    return not any(reactions) or not all(reactions[link.source] and reactions[link.target] for link in links)


def _place(pathway: Element, box: Element) -> list[str]:
    """All organisms share one drawing. Unlike an entry's id, a place seldom passes to other genes."""
    x, y = _drawn(box, "x"), _drawn(box, "y")
    return [f"map{pathway['number']}@{x}/{y}"] if x and y else []
