"""Answers of real runs, of every kind that a report must show."""

import random
from functools import cache

import networkx

import cytomine
from cytomine.cli.demo import HITS, NETWORK

HOSTILE = [
    "<script>window.ran = 1</script>",
    '"><img src=x onerror="window.ran = 1">',
    "]]><!-- &amp;",
    "=1+1",
    "$x$ \\(y\\) $$",
    "Ω-кіназа Щит",
    "腫瘍タンパク質",
    "nul\0 bell\x07 lone\ud800 \uffff \u202eevil",
    "W" * 300,
]


def symbols(graph, seed=0):
    """Its nodes named as genes are."""
    chance = random.Random(seed)
    names = (
        "".join(chance.choices("ABCDGHIKLMPRSTW", k=chance.randint(2, 5))) + str(n) for n in range(len(graph))
    )
    return networkx.relabel_nodes(graph, dict(zip(graph, names, strict=True)))


def spanning(tree):
    """The answer that is this very tree or forest."""
    return cytomine.steiner_tree(tree, [node for node, degree in tree.degree if degree <= 1]).to_dict()


def _scored():
    graph = networkx.path_graph("ABCDEFG")
    networkx.set_node_attributes(graph, dict(zip(graph, (10, -1, 9.5, -99, 2, 3, -0.25), strict=True)), "s")
    return graph


def _mixture():
    graph, chance = symbols(networkx.path_graph(200)), random.Random(0)
    for place, node in enumerate(graph):
        graph.nodes[node]["p"] = chance.random() ** (20 if place % 50 < 8 else 1)
    return cytomine.active_module(graph, pvalue="p", fdr=0.01, count=3)


def _species(**options):
    networks, groups = [], {}
    for species in ("fly", "worm", "yeast"):
        graph = networkx.Graph(name=species)
        pairs = ["ab", "bc", "ca", "cd", "dd", "xy"] + ["yz"] * (species != "fly")
        graph.add_edges_from((f"{species}-{u}", f"{species}-{v}") for u, v in pairs)
        graph.nodes[f"{species}-a"]["go"] = "proteolysis" if species == "yeast" else None
        groups |= {node: node[-1].upper() for node in graph}
        networks.append(graph)
    return cytomine.conserved_patterns(networks, orthologs=groups, **options)


def _hostile():
    graph = networkx.path_graph(HOSTILE)
    graph.name = HOSTILE[0]
    networkx.set_edge_attributes(graph, 0.5, HOSTILE[1])
    networkx.set_edge_attributes(graph, HOSTILE[0], "interaction")
    groups = {"complex": {HOSTILE[0]: HOSTILE[:2]}}
    terminals = [*HOSTILE[:2], HOSTILE[-1], "</li><script>window.ran = 1</script>"]
    return cytomine.steiner_tree(
        graph, terminals, confidence=HOSTILE[1], groups=groups, catalogue={HOSTILE[1]: HOSTILE}
    )


def forked(middles=("b1", "b2", "b3"), **options):
    """From A to Z: `cut` is the only way on, any middle will do, and the detour around `near` is longer."""
    graph = networkx.Graph([("A", "cut"), ("cut", "B"), ("C", "near"), ("near", "Z")])
    networkx.add_path(graph, ["C", "far1", "far2", "Z"])
    graph.add_edges_from((end, middle) for middle in middles for end in "BC")
    return cytomine.steiner_tree(graph, list("ABCZ"), alternatives=True, **options)


def _demo(**options):
    return cytomine.steiner_tree(NETWORK, HITS, confidence="confidence", **options)


RUNS = {
    "demo": _demo,
    "around": lambda: cytomine.steiner_tree(
        NETWORK, [*HITS, "UBC", "MDM2"], neighbours=2, induced=True, hub_penalty=0.5
    ),
    "approximate": lambda: _demo(method="klein-ravi", reductions="none"),
    "directed": lambda: cytomine.steiner_tree(NETWORK, ["FOS", "MTOR"], root="EGFR", directed_if="all"),
    "groups": lambda: _demo(
        groups={"complex": {"AP": ["FOS", "MTOR"]}, "function": {"cycle": ["TP53", "CCND1"]}},
        catalogue={"Cyclin D–CDK4": ["CCND1", "CDK4", "absent"]},
    ),
    "forest": lambda: cytomine.steiner_tree(networkx.Graph(["ab", "bc", "de", "fg"]), list("acdef")),
    "alone": lambda: cytomine.steiner_tree(NETWORK, ["TP53"]),
    "curve": lambda: cytomine.cheapest_ktree(NETWORK, k=range(2, 9), root="EGFR", confidence="confidence"),
    "he-singh": lambda: cytomine.cheapest_ktree(
        NETWORK, k=[5, 20], confidence="confidence", method="he-singh"
    ),
    "modules": lambda: cytomine.active_module(_scored(), score="s", count=2),
    "mixture": _mixture,
    "forked": forked,
    "hostile alternatives": lambda: forked(HOSTILE[:5], permutations=3, workers=1),
    "trusted": lambda: _demo(alternatives=True, permutations=19, seed=7, workers=1),
    "next best": lambda: _demo(alternatives=True, next_best=1).next_best[0],
    "examined modules": lambda: cytomine.active_module(_scored(), score="s", count=2, alternatives=True),
    "examined curve": lambda: cytomine.cheapest_ktree(
        NETWORK, k=[2, 3], root="EGFR", confidence="confidence", alternatives=True
    ),
    "patterns": lambda: _species(min_support=2, pattern=2, transfer="go", extract=True),
    "no pattern": lambda: _species(min_edges=50),
    "hostile": _hostile,
    "hostile patterns": lambda: cytomine.conserved_patterns(
        [networkx.DiGraph(networkx.utils.pairwise(HOSTILE, cyclic=True), name=name) for name in HOSTILE[:2]]
    ),
}


@cache
def answer(name):
    if name == "large":
        return spanning(symbols(networkx.barabasi_albert_graph(300, 1, seed=1)))
    return RUNS[name]().to_dict()
