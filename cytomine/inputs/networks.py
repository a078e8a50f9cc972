"""Turn a path or a graph into a `Network`."""

import os

from cytomine.errors import InputError
from cytomine.files import read_network
from cytomine.graphs import from_networkx
from cytomine.inputs.given import is_graph, is_pandas
from cytomine.network import Network


def as_network(source: object) -> Network:
    if isinstance(source, Network):
        return source
    if isinstance(source, str | os.PathLike):
        return read_network(source)
    if is_graph(source):
        return from_networkx(source)
    remedy = " networkx.from_pandas_edgelist makes a graph of it." if is_pandas(source, "DataFrame") else ""
    raise InputError(
        f"A value of type {type(source).__name__} is not a network. Give a networkx graph, a file's path, "
        f"or what read_network or Cytoscape.pull returns.{remedy}"
    )
