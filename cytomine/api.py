"""The public functions: they take paths and graphs as users have them, and ask an analysis."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

from cytomine.analyses.matching import split_names
from cytomine.analyses.options import SteinerOptions
from cytomine.analyses.steiner import connect
from cytomine.errors import InputError
from cytomine.files import read_names, read_network, read_table
from cytomine.files.text import FilePath
from cytomine.graphs import from_networkx
from cytomine.network import Network, Table
from cytomine.result import Tree

if TYPE_CHECKING:
    import networkx

_LOOKS_LIKE_A_FILE = re.compile(
    r"[^,]*\.(txt|csv|tsv|tab|list|lst|gmt|xlsx?|gz)|[.~]{0,2}[/\\][^,]*", re.IGNORECASE
)


def steiner_tree(
    network: Network | networkx.Graph | FilePath,
    terminals: Iterable[Hashable] | FilePath | None = None,
    *,
    edge_cost: str | None = None,
    confidence: str | None = None,
    node_table: FilePath | None = None,
    node_cost: str | None = None,
    node_pvalue: str | None = None,
    hub_penalty: float = 0.0,
    method: str = "auto",
    time_limit: float = 30.0,
) -> Tree:
    """Find the cheapest tree that connects the terminals, and prove that none is cheaper.

    A tree costs the sum of its nodes and edges. With no cost option each node costs 1, so the tree
    has the fewest connectors. The problem is NP-hard, but an interactome with hundreds of terminals
    usually takes about a second. At the time limit or Ctrl-C, the best tree so far is returned with
    `status == "feasible"` and a proven `bound`.

    The method is dual ascent (Wong 1984), then branch and cut on what that leaves.

    Args:
        network: From `read_network` or `Cytoscape.pull`; or any networkx graph; or a file's path.
        terminals: Node keys or names, a file of names, or names and commas in one string. By
            default, the selection in Cytoscape or the terminals of an STP file.
        edge_cost: An edge column of costs, 0 or more. Nodes then cost 0 unless told otherwise.
        confidence: An edge column of probabilities c, from 0 to 1 or to 1000. An edge costs -ln(c).
        node_table: A file of more node columns, joined by name.
        node_cost: A node column of costs, 0 or more.
        node_pvalue: A node column of p-values. A node costs -ln(1 - p).
        hub_penalty: Adds this times ln(number of distinct neighbours) to each node's cost.
        method: "auto", the exact method.
        time_limit: In seconds; `math.inf` for none.

    Raises:
        InputError: If a file, column, value or option cannot be used, or no terminal is found.

    >>> import networkx
    >>> graph = networkx.Graph([("A", "hub"), ("B", "hub"), ("C", "hub"), ("A", "x"), ("x", "B")])
    >>> tree = steiner_tree(graph, ["A", "B", "C"])
    >>> tree.connectors, tree.objective, tree.status
    (['hub'], 4.0, 'optimal')
    """
    options = SteinerOptions(
        edge_cost=edge_cost,
        confidence=confidence,
        node_cost=node_cost,
        node_pvalue=node_pvalue,
        hub_penalty=hub_penalty,
        method=method,
        time_limit=time_limit,
    )
    network = _as_network(network)
    return connect(network, _as_names(terminals, network), _as_table(node_table), options)


def _as_network(source: object) -> Network:
    if isinstance(source, Network):
        return source
    if isinstance(source, str | os.PathLike):
        return read_network(source)
    # Whoever holds a graph has imported networkx already; others are spared the wait.
    if "networkx" in sys.modules and isinstance(source, sys.modules["networkx"].Graph):
        return from_networkx(source)
    raise InputError(
        f"A {type(source).__name__} is not a network. Give a networkx graph, a file's path, "
        "or what read_network or Cytoscape.pull returns."
    )


def _as_table(source: object) -> Table | None:
    if source is None:
        return None
    if isinstance(source, str | os.PathLike):
        return read_table(source)
    raise InputError(f"node_table was given a {type(source).__name__}. Give the path of a table file.")


def _as_names(source: Iterable[Hashable] | FilePath | None, network: Network) -> list[Hashable] | None:
    if source is None:
        return None
    if isinstance(source, os.PathLike):
        return list(read_names(source))
    if isinstance(source, str):
        return list(_names_in_text(source, network))
    try:
        return list(dict.fromkeys(source))
    except TypeError:
        raise InputError("The terminals must be a list of node names or keys, or a file's path.") from None


def _names_in_text(text: str, network: Network) -> list[str]:
    """The text is a file's path, or the names themselves."""
    # os.path, unlike pathlib, takes a long list of names for no file rather than for an error.
    is_file = os.path.exists(text) and not os.path.isdir(text)  # noqa: PTH110, PTH112
    if is_file or (_LOOKS_LIKE_A_FILE.fullmatch(text) and text not in network.names):
        return read_names(text)
    return split_names(text, network)
