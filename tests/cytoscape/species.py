"""Three small species, and slow ways to tell what their patterns should have written."""

from itertools import combinations

from cytomine import Cytoscape, conserved_patterns

# A node's group is its letter. A-B is in all three, A-B-C in two, and D-E in another two.
SPECIES = {
    "yeast": [("yA", "yB"), ("yB", "yC"), ("yC", "yX"), ("yB", "yA")],
    "fly": [("fA1", "fB"), ("fA2", "fB"), ("fB", "fC"), ("fD", "fE"), ("fA3", "fE")],
    "human": [("hA", "hB"), ("hD", "hE"), ("hC", "hY")],
}


def column(field, run="conserved"):
    return f"cytomine::{run} {field}"


def load_species(bench, species=SPECIES, **options):
    suids = {}
    for title, edges in species.items():
        nodes = {node: {"family": node[1], "symbol": node.upper()} for edge in edges for node in edge}
        suids[title] = bench.load(edges, title=title, nodes=nodes, **options)
    return suids


def mine(bench, networks=None, **options):
    pulled = Cytoscape(bench.url).pull_all(networks)
    return conserved_patterns(pulled, **{"ortholog_column": "family", "min_support": 2, **options})


def paint(bench, networks=None, **options):
    return Cytoscape(bench.url).annotate(mine(bench, networks), **options)


def cells(bench, suid, field, kind="node", key="name"):
    return {row[key]: row[column(field)] for row in bench.rows(suid, kind) if column(field) in row}


def our_columns(bench, suid):
    kinds = ("node", "edge", "network")
    return {
        name for kind in kinds for name in bench.column_types(suid, kind) if name.startswith("cytomine::")
    }


def check_columns(bench, result, shown):
    """Compare the tables of pulled, undirected networks with each pattern's own account of its proteins."""
    for network in result._networks:
        between, expected, members = {}, {}, set()
        for u, v, edge in zip(network.sources, network.targets, network.edge_keys, strict=True):
            between.setdefault(frozenset((network.keys[u], network.keys[v])), []).append(edge)
        for pattern in (pattern for pattern in result if network.title in pattern.networks):
            _, direct, indirect = pattern.occurrence(network.title)
            hops = [*direct, *(hop for u, via, v in indirect for hop in ((u, via), (via, v)))]
            members.update(end for link in (*direct, *indirect) for end in (link[0], link[-1]))
            for suid in {suid for hop in hops for suid in (*hop, *between[frozenset(hop)])}:
                expected.setdefault(suid, []).append(pattern)
        for kind in ("node", "edge"):
            for row in bench.rows(network.suid, kind):
                patterns = expected.get(row["SUID"], [])
                ids = [pattern.id for pattern in patterns]
                wanted = {"chosen": bool(ids)} if kind == "edge" else {}
                if ids:
                    wanted |= {
                        "patterns": ids[:20],
                        "count": len(ids),
                        "support": max(pattern.support for pattern in patterns),
                        "significance": round(-min(pattern.log10_adjusted_p for pattern in patterns), 3),
                        "emphasis": "shown" if shown in ids else "listed",
                    }
                    if kind == "node":
                        wanted["role"] = "member" if row["SUID"] in members else "connector"
                ours = {name.split()[-1]: cell for name, cell in row.items() if name.startswith(column(""))}
                assert {field: cell for field, cell in ours.items() if field != "group"} == wanted


def figure_of(bench, annotation):
    """The cells of the figure's nodes with their `x` and `y`, and of its edges with their two `ends`."""
    suid = annotation.subnetwork_suid
    elements = bench.get("networks", suid, "views", bench.get("networks", suid, "views")[0])["elements"]
    nodes = {node["data"]["id"]: node["data"] | node["position"] for node in elements["nodes"]}
    edges = [edge["data"] for edge in elements["edges"]]
    return list(nodes.values()), [e | {"ends": (nodes[e["source"]], nodes[e["target"]])} for e in edges]


def of_kind(nodes, kind):
    return [node for node in nodes if node["kind"] == kind]


def check_geometry(nodes):
    """No two boxes overlap, and each group is centred at the same offset from the title of every panel."""
    for a, b in combinations(nodes, 2):
        apart = (
            abs(a[at] - b[at]) >= (a[size] + b[size]) / 2 for at, size in (("x", "width"), ("y", "height"))
        )
        assert any(apart), (a, b)
    titles = {node["network"]: node for node in of_kind(nodes, "title")}
    stacks, offsets = {}, {}
    for node in (node for node in nodes if "group" in node):
        stacks.setdefault((node["network"], node["group"]), []).append(node)
    for (network, group), stack in stacks.items():
        (x,) = {node["x"] for node in stack}
        y = sum(node["y"] for node in stack) / len(stack)
        offset = round(x - titles[network]["x"], 3), round(y - titles[network]["y"], 3)
        assert offsets.setdefault(group, offset) == offset
        assert abs(offset[0]) < titles[network]["width"] / 2
