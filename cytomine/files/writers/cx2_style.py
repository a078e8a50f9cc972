"""The look of `styles/`, which has Cytoscape Desktop's names, in the portable names of CX2."""

from collections.abc import Callable, Mapping
from typing import Any

from cytomine.files.writers.graph import Columns
from cytomine.looks import load_look

_STROKES = {"SOLID": "solid", "EQUAL_DASH": "dashed", "DOT": "dotted", "PARALLEL_LINES": "double"}
_EDGE_STROKES = _STROKES | {"PARALLEL_LINES": "solid"}
"""CX2 has no double line for an edge."""
_ARROWS = {"NONE": "none", "DELTA": "triangle"}
_UNMARKED = {
    "NODE_TRANSPARENCY": 255,
    "NODE_BORDER_STROKE": "SOLID",
    "NODE_LABEL_FONT_FACE": "SansSerif.plain,plain,12",
}
"""For terminals, which have no verdict to map these from. CX2 leaves an unset default to each program."""


def _opacity(transparency: int) -> float:
    return round(transparency / 255, 3)


def _font(font: str) -> dict[str, str]:
    """From the likes of `SansSerif.bold,bold,14`. Its size is a property of its own."""
    style = font.split(",")[1]
    return {
        "FONT_FAMILY": "sans-serif",
        "FONT_STYLE": "italic" if style == "italic" else "normal",
        "FONT_WEIGHT": "bold" if style == "bold" else "normal",
    }


_PORTABLE: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "NETWORK_BACKGROUND_PAINT": ("NETWORK_BACKGROUND_COLOR", str),
    "NODE_SHAPE": ("NODE_SHAPE", lambda shape: shape.lower().replace("_", "-")),
    "NODE_FILL_COLOR": ("NODE_BACKGROUND_COLOR", str),
    "NODE_TRANSPARENCY": ("NODE_BACKGROUND_OPACITY", _opacity),
    "NODE_WIDTH": ("NODE_WIDTH", float),
    "NODE_HEIGHT": ("NODE_HEIGHT", float),
    "NODE_BORDER_PAINT": ("NODE_BORDER_COLOR", str),
    "NODE_BORDER_STROKE": ("NODE_BORDER_STYLE", _STROKES.__getitem__),
    "NODE_BORDER_TRANSPARENCY": ("NODE_BORDER_OPACITY", _opacity),
    "NODE_BORDER_WIDTH": ("NODE_BORDER_WIDTH", float),
    "NODE_LABEL_COLOR": ("NODE_LABEL_COLOR", str),
    "NODE_LABEL_FONT_FACE": ("NODE_LABEL_FONT_FACE", _font),
    "NODE_LABEL_FONT_SIZE": ("NODE_LABEL_FONT_SIZE", int),
    "NODE_LABEL_TRANSPARENCY": ("NODE_LABEL_OPACITY", _opacity),
    "EDGE_STROKE_UNSELECTED_PAINT": ("EDGE_LINE_COLOR", str),
    "EDGE_LINE_TYPE": ("EDGE_LINE_STYLE", _EDGE_STROKES.__getitem__),
    "EDGE_TRANSPARENCY": ("EDGE_OPACITY", _opacity),
    "EDGE_WIDTH": ("EDGE_WIDTH", float),
    "EDGE_SOURCE_ARROW_SHAPE": ("EDGE_SOURCE_ARROW_SHAPE", _ARROWS.__getitem__),
    "EDGE_TARGET_ARROW_SHAPE": ("EDGE_TARGET_ARROW_SHAPE", _ARROWS.__getitem__),
}


def visual_properties(node_columns: Columns, edge_columns: Columns) -> dict[str, Any]:
    defaults = _portable(_UNMARKED | load_look("subnetwork")["defaults"])
    label = {"type": "PASSTHROUGH", "definition": {"attribute": "label", "type": "string"}}
    return {
        "default": {
            owner: {name: value for name, value in defaults.items() if name.startswith(owner.upper())}
            for owner in ("network", "node", "edge")
        },
        "nodeMapping": {"NODE_LABEL": label, **_mappings(node_columns)},
        "edgeMapping": _mappings(edge_columns),
    }


def editor_properties() -> dict[str, Any]:
    # Cytoscape writes them under "properties", and Cytoscape Web looks for them there.
    return {"properties": load_look("subnetwork")["dependencies"] | {"arrowColorMatchesEdge": True}}


def _mappings(columns: Columns) -> dict[str, Any]:
    """Of two columns that set one property, the later counts."""
    mappings: dict[str, Any] = {}
    for attribute, column in load_look("answer").items():
        if not columns.get(attribute):
            continue
        kind = column["type"].lower()
        maps: dict[str, list[Any]] = {}
        for cell, look in column["values"].items():
            for name, value in _portable(column["all"] | look).items():
                maps.setdefault(name, []).append(
                    {"v": cell == "true" if kind == "boolean" else cell, "vp": value}
                )
        for name, pairs in maps.items():
            mappings[name] = {
                "type": "DISCRETE",
                "definition": {"attribute": attribute, "type": kind, "map": pairs},
            }
    return mappings


def _portable(look: Mapping[str, Any]) -> dict[str, Any]:
    known = ((_PORTABLE[name], value) for name, value in look.items() if name in _PORTABLE)
    return {name: convert(value) for (name, convert), value in known}
