"""The public functions: they take paths and graphs as users have them, and ask an analysis."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from cytomine.analyses.options import (
    AliasSource,
    BatchOptions,
    ConservedOptions,
    GeneSets,
    KTreeOptions,
    ModuleOptions,
    Names,
    OrthologSource,
    OwnGroups,
    SteinerOptions,
    TableSource,
    TreeOptions,
)
from cytomine.asking import analyse, compare
from cytomine.conservation.patterns import Patterns
from cytomine.errors import InputError
from cytomine.files.source import FilePath
from cytomine.inputs.networks import as_network
from cytomine.network import Network
from cytomine.result import Tree

if TYPE_CHECKING:
    import networkx

    from cytomine.batch import Batch


def steiner_tree(
    network: Network | networkx.Graph | FilePath,
    terminals: Names | None = None,
    *,
    cutoff: str | float | None = None,
    top: int | None = None,
    rank_by: str | None = None,
    forbid: Names | None = None,
    root: Names | None = None,
    directed: bool = False,
    directed_if: str | None = None,
    groups: OwnGroups | None = None,
    functions: GeneSets | None = None,
    function_column: str | None = None,
    catalogue: GeneSets | None = None,
    contract: Iterable[Hashable] | Hashable | None = None,
    edge_cost: str | None = None,
    confidence: str | None = None,
    node_table: TableSource | None = None,
    aliases: AliasSource | None = None,
    node_cost: str | None = None,
    node_pvalue: str | None = None,
    hub_penalty: float = 0.0,
    method: str = "auto",
    reductions: str | Iterable[str] = "auto",
    time_limit: float = 30.0,
    alternatives: bool = False,
    next_best: int = 5,
    permutations: int = 0,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    induced: bool = False,
    neighbours: int | None = None,
) -> Tree:
    """Find the cheapest tree that connects the terminals, and prove that none is cheaper.

    A tree costs the sum of its nodes and edges. With no cost option each node costs 1, so the tree
    has the fewest connectors. The problem is NP-hard, but on an interactome the proof is usually in
    reach. At the time limit or Ctrl-C, the best tree so far is returned with `status == "feasible"` and a
    proven `bound`.

    The method is dual ascent (Wong 1984), then branch and cut on what that leaves.

    Args:
        network: From `read_network` or `Cytoscape.pull`; or any networkx graph; or a file's path.
        terminals: Node keys or names; names in one string; a file of names, or a gene set as in
            "sets.gmt#NAME"; or a table, as a file or a DataFrame. By default, the selection in Cytoscape
            or the terminals of an STP file.
        cutoff: Take only the table's rows that pass, as in "padj<0.05, |log2FoldChange|>1". A number is a
            limit on the adjusted p-value. Without `terminals`, it applies to the node columns.
        top: Take only this many of the table's best genes.
        rank_by: The column that says which are best; by default the p-values.
        forbid: Nodes that the tree must not use, given as terminals are.
        root: Where a directed tree starts; otherwise one more terminal.
        directed: Reach every terminal from the root, along the edges that have a direction and either
            way along the others. `arcs` and `to_networkx` then say how the tree runs.
        directed_if: Which edges have a direction, as in "interaction=pd,activates", or "all". By
            default the network's format or columns say. It implies `directed`.
        groups: Your own complexes and function groups: a file, or a mapping such as
            `{"complex": {"SAGA": genes}, "function": {"vacuole": genes}}`. The terminals of a complex
            count as one node, and those of a function are joined by a tree of their own first (Betzler
            2006). **This gives up the proof**, and complexes may leave a forest whose `bound` is None.
        functions: More function groups: a file such as a GMT, or a mapping from names to genes.
        function_column: A node column of function groups, in place of `functions`.
        catalogue: Known complexes, as a file (CORUM, GMT) or a mapping. Those that the tree touches are
            reported as `complexes`.
        contract: The catalogue's complexes to treat as your own: "all", or names or ids.
        edge_cost: An edge column of costs, 0 or more. Nodes then cost 0 unless told otherwise.
        confidence: An edge column of probabilities c, from 0 to 1 or to 1000. An edge costs -ln(c).
            "auto" takes the format's usual column, such as STRING's combined_score.
        node_table: A file or DataFrame of more node columns, joined by name.
        aliases: One or more tables of other names for the nodes, such as STRING's protein.info.
        node_cost: A node column of costs, 0 or more.
        node_pvalue: A node column of p-values. A node costs -ln(1 - p).
        hub_penalty: Adds this times ln(number of distinct neighbours) to each node's cost.
        method: "auto", which is exact; "dreyfus-wagner", exact for few terminals; or the approximations
            "klein-ravi" and "mehlhorn".
        reductions: The rules that shrink the network first: "auto", "all", "none", or their names.
        time_limit: In seconds, for the tree and its checks together; `math.inf` for none.
        alternatives: Also solve without each connector. The result's `essential` then says which are in
            every optimal tree, and `without` what each is worth and what can stand in for it.
        next_best: How many of the next best trees `alternatives` lists, as the result's `next_best`.
        permutations: Compare the terminals with this many random lists of the same degrees. The result's
            `significance` has the p-value, and how often each connector serves random lists too.
        seed: Of those lists.
        workers: How many processes share them. By default, one for each core.
        scheduler: The address of a Dask cluster that takes their place.
        induced: Also report the other edges among the tree's nodes, as `induced_edges`.
        neighbours: Also report the nodes that interact with at least this many nodes of the tree.

    Raises:
        InputError: If a file, column, value or option cannot be used, or no terminal is found.

    >>> import networkx
    >>> graph = networkx.Graph([("A", "hub"), ("B", "hub"), ("C", "hub"), ("A", "x"), ("x", "B")])
    >>> tree = steiner_tree(graph, ["A", "B", "C"])
    >>> tree.connectors, tree.objective, tree.status
    (['hub'], 4.0, 'optimal')
    >>> steiner_tree(graph, "B", root="A", directed=True, forbid="hub").arcs
    [('A', 'x'), ('x', 'B')]
    """
    return _ask(SteinerOptions, **locals())


def steiner_batch(
    network: Network | networkx.Graph | FilePath,
    sets: GeneSets,
    *,
    forbid: Names | None = None,
    root: Names | None = None,
    directed: bool = False,
    directed_if: str | None = None,
    edge_cost: str | None = None,
    confidence: str | None = None,
    node_table: TableSource | None = None,
    aliases: AliasSource | None = None,
    node_cost: str | None = None,
    node_pvalue: str | None = None,
    hub_penalty: float = 0.0,
    method: str = "auto",
    reductions: str | Iterable[str] = "auto",
    time_limit: float = 30.0,
    alternatives: bool = False,
    next_best: int = 5,
    permutations: int = 0,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    induced: bool = False,
) -> Batch:
    """Find the tree of `steiner_tree` for each of many gene sets, on all cores.

    The result's `rows` are a table with a row for each set, and its `trees` map each name to a `Tree`. A set
    that cannot be connected gets a row that says why. Ctrl-C returns the table so far, with `interrupted`
    set. After that or a crash, the same call resumes from a journal in the user's cache folder.

    The options that are not listed below are as for `steiner_tree`, and apply to every set.

    Args:
        sets: A file, such as a GMT or a table of sets and genes; or a mapping from names to genes.
        time_limit: In seconds, for each set.
        workers: How many processes share the sets. By default, one for each core.

    Raises:
        InputError: If a file, column, value or option cannot be used, or no set can be connected.

    >>> import networkx
    >>> batch = steiner_batch(networkx.path_graph("ABCDE"), {"near": "A,C", "far": "A,E", "lost": "X"})
    >>> [(row["name"], row["status"], row["connectors"]) for row in batch.rows]
    [('near', 'optimal', ['B']), ('far', 'optimal', ['B', 'C', 'D']), ('lost', 'error', None)]
    >>> batch.trees["near"].edges
    [('A', 'B'), ('B', 'C')]
    """
    return _ask_of_sets(**locals())


def cheapest_ktree(
    network: Network | networkx.Graph | FilePath,
    k: int | Iterable[int] | str | None = None,
    *,
    root: Names | None = None,
    unrooted: bool = False,
    forbid: Names | None = None,
    at_least: Mapping[str, int] | None = None,
    shape: str | networkx.Graph | Iterable[tuple[Hashable, Hashable]] | None = None,
    edge_cost: str | None = None,
    confidence: str | None = None,
    node_table: TableSource | None = None,
    aliases: AliasSource | None = None,
    node_cost: str | None = None,
    node_pvalue: str | None = None,
    hub_penalty: float = 0.0,
    method: str = "auto",
    error_probability: float = 0.001,
    time_limit: float = 30.0,
    alternatives: bool = False,
    next_best: int = 5,
    induced: bool = False,
) -> Tree:
    """Find the cheapest tree of exactly k nodes, such as the most reliable k proteins around a receptor.

    The network, the costs, `forbid`, `alternatives` and `next_best` are as for `steiner_tree`. The problem is
    NP-hard. "auto" always gives a proven `bound`, and a proof where one is in reach; it stops by itself after
    a sixth of `time_limit` without progress, so `math.inf` runs to the proof.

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
    forbid: Names | None = None,
    at_least: Mapping[str, int] | None = None,
    shape: str | networkx.Graph | Iterable[tuple[Hashable, Hashable]] | None = None,
    edge_cost: str | None = None,
    confidence: str | None = None,
    node_table: TableSource | None = None,
    aliases: AliasSource | None = None,
    hub_penalty: float = 0.0,
    method: str = "auto",
    epsilon: float = 0.1,
    error_probability: float = 0.001,
    time_limit: float = 30.0,
    alternatives: bool = False,
    next_best: int = 5,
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
    forbid: Names | None = None,
    edge_cost: str | None = None,
    confidence: str | None = None,
    node_table: TableSource | None = None,
    aliases: AliasSource | None = None,
    hub_penalty: float = 0.0,
    method: str = "auto",
    time_limit: float = 30.0,
    alternatives: bool = False,
    next_best: int = 5,
    induced: bool = False,
) -> Tree:
    """Find the connected nodes with the highest score, of any number, and prove that none score more.

    Edge costs and a hub penalty, given as for `steiner_tree`, are taken off the score; without them
    this is the maximum-weight connected subgraph, and with them the prize-collecting tree. Both are
    NP-hard. The options that are not listed below are as for `cheapest_ktree`.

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


def conserved_patterns(
    networks: Iterable[Network | networkx.Graph | FilePath]
    | Mapping[str, Network | networkx.Graph | FilePath]
    | FilePath,
    *,
    min_support: int | float | str | None = None,
    min_edges: int = 1,
    maximal: bool = False,
    indirect: bool = False,
    directed: bool | None = None,
    orthologs: OrthologSource | None = None,
    ortholog_column: str | None = None,
    ortholog_level: str | None = None,
    node_table: TableSource | None = None,
    aliases: AliasSource | None = None,
    method: str = "auto",
    time_limit: float = 30.0,
    top: int = 1000,
    pattern: int = 1,
    extract: bool = False,
    transfer: str | None = None,
) -> Patterns:
    """Find the connected sets of interactions that several networks share, the most significant first.

    The method is MULE (Koyutürk and others 2006): orthologs are contracted to one node, and every closed
    pattern is listed, that is, one to which no edge can be added without losing a network. Their number
    can grow exponentially as the support falls. At the time limit or Ctrl-C, those found so far are
    returned with `complete == False` and a `suggested_support`.

    Args:
        networks: Two or more, each as for `steiner_tree`; or a mapping from titles to them; or a folder.
        min_support: How many networks must hold a pattern: an int is a count, and a float a share.
            By default half of them, and at least 2.
        min_edges: Leave out smaller patterns.
        maximal: Only patterns that are part of no other.
        indirect: Two proteins also interact if one protein joins them.
        directed: Whether an edge's direction counts. By default, if every network is known to have them.
        orthologs: One or more files from OrthoFinder, OrthoMCL, eggNOG-mapper or HomoloGene, or of two
            columns; or a mapping from each protein to its group or groups. By default, equal names are
            the same node.
        ortholog_column: A node column of groups, in place of `orthologs`.
        ortholog_level: eggNOG's taxonomic level, by taxid or name.
        node_table: A file or DataFrame of more node columns, joined to each network by name.
        aliases: One or more tables of other names for the nodes, such as one for each species.
        method: "auto" or "mule", which are the same.
        top: How many patterns to list; 0 for all.
        pattern: The id of the one that the summary and Cytoscape show in full.
        extract: Also find what the networks share of each listed pattern protein for protein.
        transfer: A node column of annotations, to be suggested for the orthologs in a pattern.

    Raises:
        InputError: If a file, column or option cannot be used, or the orthologs match no network.

    >>> from networkx import path_graph
    >>> graphs = {"yeast": path_graph("abcd"), "worm": path_graph("abc"), "fly": path_graph("bcd")}
    >>> found = conserved_patterns(graphs, min_support=2)
    >>> for pattern in sorted(found, key=lambda pattern: pattern.edges):
    ...     print(pattern.edges, pattern.networks)
    [('a', 'b'), ('b', 'c')] ['yeast', 'worm']
    [('b', 'c')] ['yeast', 'worm', 'fly']
    [('b', 'c'), ('c', 'd')] ['yeast', 'fly']
    """
    return _ask_of_several(**locals())


def _ask_of_sets(network: object, **given: Any) -> Batch:
    from cytomine.batch_asking import batch_of

    options = BatchOptions(**given)
    with batch_of(as_network(network), options) as batch:
        return batch


def _ask_of_several(networks: object, **given: Any) -> Patterns:
    return compare(networks, ConservedOptions(**given))


def _ask(kind: type[TreeOptions], /, network: object, **given: Any) -> Tree:
    options = kind(**given)
    return analyse(as_network(network), options)
