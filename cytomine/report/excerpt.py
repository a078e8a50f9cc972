"""What a figure shows of a scene that is more than anyone can read."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from cytomine.report.layout.trees import Rooted, adjacency
from cytomine.report.scene import Edge, Scene

MOST_NODES, TRUNK_NODES = 700, 200
MOST_NEIGHBOURS = 40
MOST_OTHER_EDGES = 1000
MOST_PATTERN_NODES, MOST_PATTERN_EDGES = 320, 700

Pair = tuple[int, int]


def excerpt_of(scene: Scene, *, is_pattern: bool) -> tuple[Scene, list[str]]:
    """And a remark on each thing that is left out."""
    remarks = []
    for cut in (_core,) if is_pattern else (_trunk, _closest_neighbours, _without_thickets):
        if shown := cut(scene):
            scene = shown[0]
            remarks.append(shown[1])
    return scene, remarks


def _core(scene: Scene) -> tuple[Scene, str] | None:
    pairs = [(edge.source, edge.target) for edge in scene.edges]
    if len(scene.nodes) <= MOST_PATTERN_NODES and len(pairs) <= MOST_PATTERN_EDGES:
        return None
    core = core_of(pairs, MOST_PATTERN_NODES // 2, MOST_PATTERN_EDGES // 2)
    part = _among(scene, {end for pair in core for end in pair}, scene.edges)
    nodes, edges = f"{len(part.nodes):,} of {len(scene.nodes):,}", f"{len(core):,} of {len(pairs):,}"
    return part, f"Only the best-connected part is drawn: {nodes} nodes, {edges} edges."


def _trunk(scene: Scene) -> tuple[Scene, str] | None:
    """The nodes from which the most others hang, seen from the root or else the middle of each tree."""
    own = [node for node in scene.nodes if node.role != "neighbour"]
    if len(own) + len(scene.complexes) <= MOST_NODES:
        return None
    neighbours = adjacency(len(own), np.array([edge.pair for edge in scene.edges if edge.is_chosen], np.intp))
    sizes: dict[int, int] = {}
    children: dict[int, list[int]] = {}
    for node in sorted(own, key=lambda node: node.role != "root"):
        if node.id not in sizes:
            tree = (
                Rooted(neighbours, node.id)
                if node.role == "root"
                else Rooted.at_centroid(neighbours, node.id)
            )
            sizes |= tree.size
            children |= tree.children
    kept = set(sorted(sorted(sizes), key=lambda node: -sizes[node])[:TRUNK_NODES])
    nodes = [node._replace(hidden=sum(sizes[c] for c in children[node.id] if c not in kept)) for node in own]
    remark = (
        f"Only the {len(kept)} most central of {len(own):,} nodes are drawn; +N counts those beyond a node."
    )
    return _among(Scene(nodes, ()), kept, scene.edges), remark


def _closest_neighbours(scene: Scene) -> tuple[Scene, str] | None:
    count = sum(node.role == "neighbour" for node in scene.nodes)
    if count <= MOST_NEIGHBOURS:
        return None
    part = _among(scene, range(len(scene.nodes) - count + MOST_NEIGHBOURS), scene.edges)
    return part, f"Of {count:,} neighbours, the {MOST_NEIGHBOURS} with the most contacts are drawn."


def _without_thickets(scene: Scene) -> tuple[Scene, str] | None:
    count = sum(not edge.is_chosen for edge in scene.edges)
    if count <= MOST_OTHER_EDGES:
        return None
    own = [node.id for node in scene.nodes if node.role != "neighbour"]
    part = _among(scene, own, [edge for edge in scene.edges if edge.is_chosen])
    return part, "Only the answer itself is drawn: the other edges around it are too many."


def _among(scene: Scene, nodes: Collection[int], edges: Sequence[Edge]) -> Scene:
    """It must keep the members of the scene's complexes."""
    ids = {old: new for new, old in enumerate(sorted(nodes))}
    inner = (edge for edge in edges if edge.source in ids and edge.target in ids)
    return Scene(
        [scene.nodes[old]._replace(id=new) for old, new in ids.items()],
        [edge._replace(source=ids[edge.source], target=ids[edge.target]) for edge in inner],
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
