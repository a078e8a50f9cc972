"""The public functions: they take paths and graphs as users have them, and ask an analysis."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from cytomine.analyses.ktree import find_ktree
from cytomine.analyses.matching import split_names
from cytomine.analyses.module import find_modules
from cytomine.analyses.options import KTreeOptions, ModuleOptions, Names, Options, SteinerOptions
from cytomine.analyses.steiner import connect
from cytomine.analyses.study import Study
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
    terminals: Names | None = None,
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
    return _ask(SteinerOptions, **locals())


def cheapest_ktree(
    network: Network | networkx.Graph | FilePath,
    k: int | Iterable[int] | str | None = None,
    *,
    root: Names | None = None,
    unrooted: bool = False,
    at_least: Mapping[str, int] | None = None,
    shape: str | networkx.Graph | Iterable[tuple[Hashable, Hashable]] | None = None,
    edge_cost: str | None = None,
    confidence: str | None = None,
    node_table: FilePath | None = None,
    node_cost: str | None = None,
    node_pvalue: str | None = None,
    hub_penalty: float = 0.0,
    method: str = "auto",
    error_probability: float = 0.001,
    time_limit: float = 30.0,
    induced: bool = False,
) -> Tree:
    """Find the cheapest tree of exactly k nodes, such as the most reliable k proteins around a receptor.

    The network and the costs are as for `steiner_tree`. The problem is NP-hard. "auto" always gives a
    proven `bound`, and a proof where one is in reach; it stops by itself after a sixth of `time_limit`
    without progress, so `math.inf` runs to the proof.

    Args:
        k: The number of nodes, unless the shape fixes it. With several, such as `range(5, 31)`, the
            result is the tree of the largest, and its `curve` maps each k to its tree.
        root: One or more nodes that the tree must hold, given as terminals are. By default, the
            selection in Cytoscape or the roots of an STP file, if there are any.
        unrooted: Ignore that default.
        at_least: The least number of nodes of each type, as in `{"type=TF": 2}`.
        shape: "path", "star", arm lengths as in "star:2,2,3", a networkx tree, or pairs of nodes.
            The root is a path's end, a star's centre, or the first node of the first edge.
        method: "auto"; "tree-dp", exact on forests; "he-singh", "he-singh-at-least" and
            "shortest-paths", from He and Singh; or "colour-coding".
        error_probability: The chance that colour coding may miss the best tree.
        induced: Also report the other edges among the tree's nodes, as `induced_edges`.

    Raises:
        InputError: If a file, column, value or option cannot be used, or there is no such tree.

    >>> import networkx
    >>> graph = networkx.Graph()
    >>> graph.add_weighted_edges_from([("R", "a", 1), ("a", "b", 5), ("R", "c", 2), ("c", "d", 0.5)])
    >>> tree = cheapest_ktree(graph, 3, root="R", edge_cost="weight")
    >>> tree.nodes, tree.objective, tree.status
    (['R', 'c', 'd'], 2.5, 'optimal')
    """
    return _ask(KTreeOptions, **locals())


def heaviest_ktree(
    network: Network | networkx.Graph | FilePath,
    k: int | Iterable[int] | str | None = None,
    *,
    score: str | None = None,
    prize: str | None = None,
    pvalue: str | None = None,
    fdr: float | None = None,
    root: Names | None = None,
    unrooted: bool = False,
    at_least: Mapping[str, int] | None = None,
    shape: str | networkx.Graph | Iterable[tuple[Hashable, Hashable]] | None = None,
    edge_cost: str | None = None,
    confidence: str | None = None,
    node_table: FilePath | None = None,
    hub_penalty: float = 0.0,
    method: str = "auto",
    epsilon: float = 0.1,
    error_probability: float = 0.001,
    time_limit: float = 30.0,
    induced: bool = False,
) -> Tree:
    """Find the tree of at most k nodes with the highest score, less any edge costs and hub penalty.

    The scores are as for `active_module`, and all else is as for `cheapest_ktree`. With a shape, the
    tree has exactly the shape's nodes.

    Args:
        method: "auto"; "tree-dp", exact on forests; "bonsai"; or "colour-coding".
        epsilon: The tolerance of Bonsai's search.

    >>> import networkx
    >>> graph = networkx.path_graph("ABCD")
    >>> networkx.set_node_attributes(graph, {"A": 3, "B": -1, "C": 4, "D": 1}, "signal")
    >>> tree = heaviest_ktree(graph, 3, score="signal")
    >>> tree.nodes, tree.objective, tree.status
    (['A', 'B', 'C'], 6.0, 'optimal')
    """
    if score is None and prize is None and pvalue is None:
        raise InputError("heaviest_ktree needs a node column. Name it as score, prize, or pvalue with fdr.")
    return _ask(KTreeOptions, **locals())


def active_module(
    network: Network | networkx.Graph | FilePath,
    *,
    score: str | None = None,
    prize: str | None = None,
    pvalue: str | None = None,
    fdr: float | None = None,
    count: int = 1,
    root: Names | None = None,
    unrooted: bool = False,
    edge_cost: str | None = None,
    confidence: str | None = None,
    node_table: FilePath | None = None,
    hub_penalty: float = 0.0,
    method: str = "auto",
    time_limit: float = 30.0,
    induced: bool = False,
) -> Tree:
    """Find the connected nodes with the highest score, of any number, and prove that none score more.

    Edge costs and a hub penalty, given as for `steiner_tree`, are taken off the score; without them
    this is the maximum-weight connected subgraph, and with them the prize-collecting tree. Both are
    NP-hard. `root`, `unrooted` and `induced` are as for `cheapest_ktree`.

    Args:
        score: A node column of scores, of either sign. A missing one takes the worst.
        prize: A node column of prizes, 0 or more. A missing one is 0.
        pvalue: A node column of raw p-values, to be scored by a beta-uniform mixture (Dittrich and
            others 2008). It is fitted on every row of `node_table`, and reported as `fit`.
        fdr: The false discovery rate of the nodes that score above 0.
        count: How many modules to find. Each is the best among the nodes that the earlier ones left.
            The result is the first, which holds any roots, and its `modules` lists them all.

    Raises:
        InputError: If a file, column, value or option cannot be used, or p-values show no signal.

    >>> import networkx
    >>> graph = networkx.path_graph("ABCDE")
    >>> networkx.set_node_attributes(graph, {"A": 3, "B": -1, "C": 4, "D": -5, "E": 2}, "signal")
    >>> best = active_module(graph, score="signal", count=2)
    >>> [(module.nodes, module.objective) for module in best.modules]
    [(['A', 'B', 'C'], 6.0), (['E'], 2.0)]
    """
    return _ask(ModuleOptions, **locals())


def _ask(kind: type[Options], /, network: object, **given: Any) -> Tree:
    options = kind(**given)
    return analyse(_as_network(network), options)


def analyse(network: Network, options: Options) -> Tree:
    """Run the analysis whose options these are."""
    wanted = options.terminals if isinstance(options, SteinerOptions) else getattr(options, "root", None)
    study = Study(network, _as_names(wanted, network), _as_table(options.node_table), options)
    if isinstance(options, KTreeOptions):
        return find_ktree(study, options)
    if isinstance(options, ModuleOptions):
        return find_modules(study, options)
    return connect(study)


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


def _as_names(source: Names | None, network: Network) -> list[Hashable] | None:
    if source is None:
        return None
    if isinstance(source, os.PathLike):
        return list(read_names(source))
    if isinstance(source, str):
        return list(_names_in_text(source, network))
    if not isinstance(source, Iterable) or (isinstance(source, tuple | frozenset) and source in network.keys):
        return [source]
    try:
        return list(dict.fromkeys(source))
    except TypeError:
        raise InputError(
            "Terminals and roots must be a list of node names or keys, or a file's path."
        ) from None


def _names_in_text(text: str, network: Network) -> list[str]:
    """The text is a file's path, or the names themselves."""
    # os.path, unlike pathlib, takes a long list of names for no file rather than for an error.
    is_file = os.path.exists(text) and not os.path.isdir(text)  # noqa: PTH110, PTH112
    if is_file or (_LOOKS_LIKE_A_FILE.fullmatch(text) and text not in network.names):
        return read_names(text)
    return split_names(text, network)
