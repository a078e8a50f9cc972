"""A small network, and trees in it that need no solver."""

from cytomine import Cytoscape, Tree

EDGES = [("A", "X"), ("X", "B"), ("A", "Y"), ("Y", "B"), ("B", "C")]
ROLE, CHOSEN = "cytomine::steiner role", "cytomine::steiner chosen"


def tree_of(network, edges, terminals=None):
    """The tree of the edges at these positions. By default its leaves are the terminals."""
    ends = [int(side[edge]) for edge in edges for side in (network.sources, network.targets)]
    terminals = [node for node in ends if ends.count(node) == 1] if terminals is None else terminals
    nodes = tuple(sorted({*ends, *terminals}))
    return Tree(
        _network=network,
        _node_indices=nodes,
        roles=tuple("terminal" if node in terminals else "connector" for node in nodes),
        _edge_indices=tuple(edges),
        analysis="steiner",
        method="given",
        parameters={"hub_penalty": 0.5},
        status="optimal",
        objective=len(nodes),
        bound=len(nodes),
        seconds=0.0,
    )


def path_through(bench, suid, via):
    """The tree A - via - B of the network with that SUID, freshly pulled."""
    network = Cytoscape(bench.url).pull(suid)
    middle = network.names.index(via)
    edges = [e for e in range(network.edge_count) if middle in (network.sources[e], network.targets[e])]
    return tree_of(network, edges)


def run(bench, suid, via="X", **options):
    return Cytoscape(bench.url).annotate(path_through(bench, suid, via), **options)


def mappings_of(style):
    return {mapping["visualProperty"]: mapping for mapping in style["mappings"]}
