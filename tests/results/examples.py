"""A small made-up result of every kind. `spell` gives each name, title and heading its spelling."""

from dataclasses import replace
from functools import cache

import networkx as nx
import pandas

import cytomine
from cytomine.graphs import from_networkx
from cytomine.trust import Significance

EXTENSIONS = ["json", "html", "svg", "xlsx", "tsv", "csv", "cx2", "graphml", "sif"]
EXAMINED = ["examined", "undecided", "examined directed", "examined curve", "examined modules"]
KINDS = [
    *("steiner", "forest", "directed", "alone", "curve", "modules", "twins"),
    *("conserved", "by name", "no pattern"),
    *EXAMINED,
]
_EDGES = ["AB9", "BC8", "CD9", "AC2", "DE7", "EF9", "BG5", "GD4", "FH9", "HI9", "IJ8"]
_SCORES = dict(zip("ABCDEFGHIJ", [3.5, -0.5, 2.0, -9.0, -9.0, 1.5, -4.0, -0.25, 2.0, -1.0], strict=True))


def _graph(spell):
    graph = nx.DiGraph(name=spell("toy"))
    for u, v, tenths in _EDGES:
        graph.add_edge(spell(u), spell(v), trust=int(tenths) / 10, interaction=spell("binds"))
    nx.set_node_attributes(graph, {spell(node): score for node, score in _SCORES.items()}, spell("fold"))
    return graph


def _steiner(spell, **options):
    a, c, d, f = map(spell, "ACDF")
    terminals = [a, c, d, f, spell("absent")]
    return cytomine.steiner_tree(_graph(spell), terminals, confidence="trust", **options)


def _modules(spell, **more):
    columns = {
        "gene": list(map(spell, _SCORES)),
        spell("note"): [spell("kinase"), *[""] * 9],
        "id": [f"00{number}" for number in range(10)],
        "change": ["-1,5", "NA", "2", *["0,25"] * 7],
    }
    options = {"score": spell("fold"), "count": 2, "hub_penalty": 0.125, "induced": True}
    return cytomine.active_module(_graph(spell), node_table=pandas.DataFrame(columns), **options, **more)


def _twins(spell):
    network = from_networkx(_graph(spell))
    names = [spell("A") if key == spell("C") else key for key in network.keys]
    catalogue = {spell("pair"): [spell("A"), spell("D")]}
    return cytomine.steiner_tree(replace(network, names=names), [spell("A"), spell("D")], catalogue=catalogue)


def _examined(spell):
    """G can stand in for C, which bears D's name. No tree does without D or E."""
    network = from_networkx(_graph(spell))
    renamed = {spell("C"): spell("D"), spell("A"): spell("Z")}  # In this order of names, C wins the tie.
    names = [renamed.get(key, key) for key in network.keys]
    tree = cytomine.steiner_tree(
        replace(network, names=names), [spell("B"), spell("F")], alternatives=True, induced=True
    )
    c, d, e = tree._alternatives.omissions
    counts = {"_uses": {c: 0, d: 3, e: 1}, "_draws": {e: 1}, "as_good": 1, "unproven": 0}
    chance = Significance(cost=3.0, random_costs=(4.0, 2.0, 5.0), _network=tree._network, **counts)
    return replace(tree, significance=chance)


def _undecided(spell):
    """Time ran out before C was decided, with bounds on the loss of D, and nothing known of E."""
    tree = cytomine.steiner_tree(
        _graph(spell), [spell("B"), spell("F")], confidence="trust", alternatives=True
    )
    (c, of_c), (d, _), (e, _) = tree._alternatives.omissions.items()
    unknown = replace(
        of_c, is_essential=None, loss=None, least_loss=0.0, _added_indices=(), _stand_in_indices=None
    )
    omissions = {
        c: replace(of_c, is_essential=None, loss=1.5, least_loss=0.0, _stand_in_indices=None),
        d: replace(unknown, is_essential=True, least_loss=0.25),
        e: unknown,
    }
    chance = Significance(cost=1.0, random_costs=(), as_good=0, unproven=0, _uses={}, _network=tree._network)
    alternatives = replace(tree._alternatives, omissions=omissions, next_best=(), is_finished=False)
    return replace(tree, _alternatives=alternatives, significance=chance)


def _conserved(spell):
    human = nx.Graph([(spell(u), spell(v)) for u, v in ("AB", "BC", "CD", "EF")])
    worm = nx.Graph([(spell(u), spell(v)) for u, v in ("ab", "bx", "xc", "ef")])
    human.nodes[spell("A")]["process"] = spell("repair")
    groups = {spell(name): spell(f"OG{name.upper()}") for name in "ABCDEFabcef"}
    networks = {spell("human"): human, spell("worm"): worm}
    return cytomine.conserved_patterns(
        networks, orthologs=groups, indirect=True, extract=True, transfer="process"
    )


@cache
def example(kind, spell=str):
    graph, (a, c, d, f) = _graph(spell), map(spell, "ACDF")
    one, two = spell("one"), spell("two")
    return {
        "steiner": lambda: _steiner(
            spell, functions={one: [a, c]}, catalogue={two: [d, f, c]}, neighbours=1, induced=True
        ),
        "forest": lambda: _steiner(spell, groups={"complex": {one: [a, f]}}),
        "directed": lambda: cytomine.steiner_tree(graph, [a, f], neighbours=2, root=c, directed_if="all"),
        "alone": lambda: cytomine.steiner_tree(graph, [a]),
        "curve": lambda: cytomine.heaviest_ktree(graph, range(1, 5), score=spell("fold")),
        "modules": lambda: _modules(spell),
        "twins": lambda: _twins(spell),
        "examined": lambda: _examined(spell),
        "undecided": lambda: _undecided(spell),
        "examined directed": lambda: cytomine.steiner_tree(
            graph, [f], root=a, directed_if="all", confidence="trust", alternatives=True
        ),
        "examined curve": lambda: cytomine.heaviest_ktree(
            graph, [1, 2], score=spell("fold"), alternatives=True, next_best=2
        ),
        "examined modules": lambda: _modules(spell, alternatives=True, next_best=2),
        "conserved": lambda: _conserved(spell),
        "by name": lambda: cytomine.conserved_patterns({one: graph, two: graph.subgraph([a, c, d]).copy()}),
        "no pattern": lambda: cytomine.conserved_patterns({one: graph, two: graph.reverse()}),
    }[kind]()


def saved(result, folder, extension, stem="answer"):
    path = folder / f"{stem}.{extension}"
    cytomine.write_result(result, path)
    return path
