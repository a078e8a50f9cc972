"""What `cytomine info` prints for a person."""

from typing import Any

from cytomine.errors import counted, listing


def info_text(info: dict[str, Any]) -> str:
    extras = [
        counted(info[key], noun)
        for key, noun in (("loops", "loop"), ("parallel_edges", "repeat"))
        if info[key]
    ]
    components = f"{info['components']:,}"
    if info["components"] > 1:
        components += f" (the largest has {counted(info['largest_component'], 'node')})"
    rows = {
        "Network": info["network"],
        "Nodes": f"{info['nodes']:,}"
        + (f" ({info['isolated_nodes']:,} isolated)" if info["isolated_nodes"] else ""),
        "Edges": f"{info['edges']:,}" + (f" (with {' and '.join(extras)})" if extras else ""),
        "Components": components,
        "Terminals": f"{info['terminals']:,}" if info["terminals"] else "",
        "Names like": listing(info["example_names"]),
        "Node columns": listing(info["node_columns"], 200) or "none",
        "Edge columns": listing(info["edge_columns"], 200) or "none",
    }
    return "\n".join(f"{label:<14}{value}" for label, value in rows.items() if value)
