"""Chooses the reader for a network file by its content."""

from importlib import import_module
from typing import cast

from cytomine.files.databases import read_download
from cytomine.files.delimited.sample import Sample, take_sample
from cytomine.files.foreign import is_stp, network_markup
from cytomine.files.sif_evidence import is_sif
from cytomine.files.source import FilePath, Source, reading
from cytomine.files.text import Text, text_of
from cytomine.files.unpacking import is_document, is_session, read_chunks
from cytomine.network import Network

_MODULES = {
    "GML": "gml",
    "KGML": "kgml",
    "GraphML": "exchange.graphml",
    "XGMML": "exchange.xgmml",
    "Cytoscape.js JSON": "exchange.cyjs",
    "CX": "exchange.cx",
    "CX2": "exchange.cx2",
}


def read_network(path: FilePath) -> Network:
    """Read a network from a file, compressed or not.

    The formats are delimited edge lists, SIF, STRING's downloads, BioGRID TAB, PSI-MITAB, Cytoscape's
    exported tables, Excel, GraphML, XGMML, GML, Cytoscape.js JSON, CX, CX2, Cytoscape sessions, KGML, and
    STP or `.gr` instances. The format, encoding, separator and header are told from the content, and
    whatever had to be guessed is in the network's `warnings`. Every edge is kept, in the order of the
    file. A KGML map becomes a directed graph of its enzymes or gene products.

    Where a file holds several networks, organisms, sheets or files, a path `FILE#PART` chooses one by its
    name or its number from 1, as in `session.cys#2`. Networks and organisms are otherwise read together.

    Raises `InputError` if the file cannot be read, naming the line, the cause and the remedy.
    """
    with reading(path) as source:
        return source.label(_read(source))


def read_parts(path: FilePath) -> list[Network]:
    """The networks or organisms of a file, each alone, or else its one network. The file is read once."""
    with reading(path) as source:
        whole = _read(source)
        return source.read_apart() if len(source.networks) > 1 else [source.label(whole)]


def _read(source: Source) -> Network:
    data = read_chunks(source)
    if is_document(data[0]) and is_session(data[0]):
        from cytomine.files.exchange.session import read_session

        return read_session(data[0], source)
    return _read_text(text_of(data, source, of_edges=True))


def _read_text(text: Text) -> Network:
    # A format that gains a reader here leaves the refusals in `foreign`.
    if markup := network_markup(text.head):
        return _read_with(_MODULES[markup], text)
    if is_stp(text.head):
        return _read_with("stp", text)
    sample = take_sample(text)
    if (download := read_download(sample)) is not None:
        return download
    return _read_with("sif" if is_sif(sample) else "edge_list", sample)


def _read_with(module: str, content: Text | Sample) -> Network:
    """Each module has a function `read_<its name>`, and is imported only for a file of its format."""
    read = getattr(import_module(f"cytomine.files.{module}"), f"read_{module.rpartition('.')[2]}")
    return cast(Network, read(content))
