"""Chooses the reader for a network file by its content."""

from dataclasses import replace

from cytomine.files.edge_list import read_edge_list
from cytomine.files.foreign import network_markup
from cytomine.files.gml import read_gml
from cytomine.files.kgml import read_kgml
from cytomine.files.sample import take_sample
from cytomine.files.sif import read_sif
from cytomine.files.sif_evidence import is_sif
from cytomine.files.source import FilePath, Source, reading
from cytomine.files.stp import is_stp, read_stp
from cytomine.files.text import Text, text_of
from cytomine.files.unpacking import read_chunks
from cytomine.network import Network


def read_network(path: FilePath) -> Network:
    """Read SIF, GML, KGML, a delimited edge list, or an STP or `.gr` instance, compressed or not.

    The format, encoding, separator and header are told from the content, and whatever had to be
    guessed is in the network's `warnings`. Every edge is kept, in the order of the file. A KGML map
    becomes a directed graph of its enzymes or gene products.

    Raises `InputError` if the file cannot be read, naming the line, the cause and the remedy.
    """
    with reading(path) as source:
        network = _read(source)
        return replace(network, title=source.title, parts=source.networks, warnings=tuple(source.warnings))


def _read(source: Source) -> Network:
    data = read_chunks(source)
    return _read_text(text_of(data, source, of_edges=True))


def _read_text(text: Text) -> Network:
    # A format that gains a reader here leaves the refusals in `foreign`.
    if markup := network_markup(text.head):
        return read_kgml(text) if markup == "KGML" else read_gml(text)
    if is_stp(text):
        return read_stp(text)
    sample = take_sample(text)
    return read_sif(sample) if is_sif(sample) else read_edge_list(sample)
