"""The answer as SIF, with tabs, so that names may hold spaces."""

from typing import BinaryIO

from cytomine.files.results import Result
from cytomine.files.writers.cells import as_text
from cytomine.files.writers.graph import Graph, interaction_of


def write_sif(result: Result, stream: BinaryIO) -> None:
    graph = Graph(result)
    ids, lines = graph.ids, []
    for edge, (source, target) in zip(graph.scene.edges, graph.ends, strict=True):
        # SIF has nothing but the type to tell the answer's edges from those that are only shown beside it.
        kind = as_text(interaction_of(edge)) if edge.is_chosen else edge.link
        lines.append(f"{ids[source]}\t{kind}\t{ids[target]}\n")
    joined = {node for pair in graph.ends for node in pair}
    # A line without a tab would be divided at its spaces.
    lines += (name + "\t" * (" " in name) + "\n" for node, name in enumerate(ids) if node not in joined)
    stream.write("".join(lines).encode())
