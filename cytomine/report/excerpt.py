"""What a figure shows of a scene that is more than anyone can read."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from cytomine.report.scene import Edge, Scene

MOST_NEIGHBOURS = 40
MOST_OTHER_EDGES = 1000
MOST_PATTERN_NODES, MOST_PATTERN_EDGES = 320, 700

Pair = tuple[int, int]


def excerpt_of(scene: Scene, *, is_pattern: bool) -> tuple[Scene, list[str]]:
    """And a remark on each thing that is left out. The nodes of a tree keep their ids."""
    remarks = []
    if is_pattern:
        pairs = [(edge.source, edge.target) for edge in scene.edges]
        if len(scene.nodes) <= MOST_PATTERN_NODES and len(pairs) <= MOST_PATTERN_EDGES:
            return scene, []
        core = core_of(pairs, MOST_PATTERN_NODES // 2, MOST_PATTERN_EDGES // 2)
        part = _among(scene, {end for pair in core for end in pair}, scene.edges)
        nodes, edges = f"{len(part.nodes):,} of {len(scene.nodes):,}", f"{len(core):,} of {len(pairs):,}"
        return part, [f"Only the best-connected part is drawn: {nodes} nodes, {edges} edges."]
    kept = [node.id for node in scene.nodes if node.role != "neighbour"]
    neighbours = range(len(kept), len(scene.nodes))
    if len(neighbours) > MOST_NEIGHBOURS:
        remarks.append(
            f"Of {len(neighbours):,} neighbours, the {MOST_NEIGHBOURS} with most contacts are drawn."
        )
    part = _among(scene, {*kept, *neighbours[:MOST_NEIGHBOURS]}, scene.edges)
    for link in ("induced", "neighbour"):
        if (count := sum(edge.link == link for edge in part.edges)) > MOST_OTHER_EDGES:
            remarks.append(f"The {count:,} {link} edges are too many to draw.")
            edges_left = [edge for edge in part.edges if edge.link != link]
            part = _among(part, kept if link == "neighbour" else range(len(part.nodes)), edges_left)
    return part, remarks


def _among(scene: Scene, nodes: Collection[int], edges: Sequence[Edge]) -> Scene:
    ids = {old: new for new, old in enumerate(sorted(nodes))}
    inner = (edge for edge in edges if edge.source in ids and edge.target in ids)
    return Scene(
        [scene.nodes[old]._replace(id=new) for old, new in ids.items()],
        [e._replace(id=id, source=ids[e.source], target=ids[e.target]) for id, e in enumerate(inner)],
        {name: [ids[member] for member in members] for name, members in scene.complexes.items()},
    )


def core_of(pairs: Sequence[Pair], most_groups: int, most_pairs: int) -> list[Pair]:
    """As much of a pattern as fits: from its busiest group on, always the group with most edges to those."""
    touching: dict[int, list[Pair]] = defaultdict(list)
    for pair in pairs:
        for group in set(pair):
            touching[group].append(pair)
    kept: set[int] = set()
    core: list[Pair] = []
    ties: Counter[int] = Counter()
    queue = [min((0, -len(edges), group) for group, edges in touching.items())]
    while queue and len(kept) < most_groups:
        group = heapq.heappop(queue)[2]
        if group in kept:
            continue
        kept.add(group)
        gained = [pair for pair in touching[group] if kept.issuperset(pair)]
        if len(core) + len(gained) > most_pairs:
            break
        core += gained
        for other in (end for pair in touching[group] for end in pair if end not in kept):
            ties[other] += 1
            heapq.heappush(queue, (-ties[other], -len(touching[other]), other))
    return sorted(core)
