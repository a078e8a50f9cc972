"""Visual properties, the values that each takes, and styles made of them."""

import re
from dataclasses import dataclass, field

RANGES = {
    "SHAPE": "RECTANGLE ROUND_RECTANGLE TRIANGLE PARALLELOGRAM DIAMOND ELLIPSE HEXAGON OCTAGON VEE",
    "LINE": "SOLID DOT DASH_DOT EQUAL_DASH LONG_DASH ZIGZAG SINEWAVE VERTICAL_SLASH FORWARD_SLASH "
    "BACKWARD_SLASH PARALLEL_LINES CONTIGUOUS_ARROW SEPARATE_ARROW MARQUEE_DASH MARQUEE_EQUAL "
    "MARQUEE_DASH_DOT",
    "ARROW": "NONE T ARROW ARROW_SHORT CIRCLE OPEN_CIRCLE HALF_CIRCLE OPEN_HALF_CIRCLE SQUARE OPEN_SQUARE "
    "DELTA DELTA_SHORT_1 DELTA_SHORT_2 OPEN_DELTA CROSS_DELTA CROSS_OPEN_DELTA DIAMOND DIAMOND_SHORT_1 "
    "DIAMOND_SHORT_2 OPEN_DIAMOND HALF_TOP HALF_BOTTOM",
}
_SYNTAX = {
    **{kind: values.replace(" ", "|") for kind, values in RANGES.items()},
    "COLOUR": "#[0-9A-Fa-f]{6}",
    "NUMBER": r"-?\d+(\.\d+)?",
    "WHOLE": r"\d+(\.0)?",
    "FLAG": "True|False|true|false",
    "FONT": r".+,[a-zA-Z]+,\d+",
    "TEXT": "(?s).*",
}
_GRAPHICS = "org.cytoscape.cg.model.NullCustomGraphics,0,[ Remove Graphics ],"
_BY_KIND = {
    "SHAPE": {"NODE_SHAPE": "ROUND_RECTANGLE", "COMPOUND_NODE_SHAPE": "ROUND_RECTANGLE"},
    "LINE": {"EDGE_LINE_TYPE": "SOLID", "NODE_BORDER_STROKE": "SOLID"},
    "ARROW": {"EDGE_SOURCE_ARROW_SHAPE": "NONE", "EDGE_TARGET_ARROW_SHAPE": "NONE"},
    "COLOUR": {
        "NETWORK_BACKGROUND_PAINT": "#FFFFFF",
        "NODE_PAINT": "#1E90FF",
        "NODE_FILL_COLOR": "#89D0F5",
        "NODE_BORDER_PAINT": "#CCCCCC",
        "NODE_LABEL_COLOR": "#000000",
        "NODE_SELECTED_PAINT": "#FFFF00",
        "EDGE_PAINT": "#323232",
        "EDGE_LABEL_COLOR": "#000000",
        "EDGE_UNSELECTED_PAINT": "#404040",
        "EDGE_STROKE_UNSELECTED_PAINT": "#848484",
        **dict.fromkeys(["EDGE_SELECTED_PAINT", "EDGE_STROKE_SELECTED_PAINT"], "#FF0000"),
        **{f"EDGE_{end}_ARROW_SELECTED_PAINT": "#FFFF00" for end in ("SOURCE", "TARGET")},
        **{f"EDGE_{end}_ARROW_UNSELECTED_PAINT": "#000000" for end in ("SOURCE", "TARGET")},
    },
    "NUMBER": {
        "COMPOUND_NODE_PADDING": 10.0,
        "NETWORK_SCALE_FACTOR": 1.0,
        "NODE_SIZE": 35.0,
        "NODE_WIDTH": 75.0,
        "NODE_HEIGHT": 35.0,
        "NODE_BORDER_WIDTH": 0.0,
        "EDGE_WIDTH": 2.0,
        **dict.fromkeys(["NODE_LABEL_WIDTH", "EDGE_LABEL_WIDTH"], 200.0),
        **{f"EDGE_{end}_ARROW_SIZE": 6.0 for end in ("SOURCE", "TARGET")},
        **{f"{what}_{axis}_LOCATION": 0.0 for what in ("NODE", "NETWORK_CENTER") for axis in "XYZ"},
    },
    "WHOLE": {
        "NODE_LABEL_FONT_SIZE": 12,
        "EDGE_LABEL_FONT_SIZE": 10,
        **{
            f"{what}_TRANSPARENCY": 255
            for what in ("NODE", "NODE_BORDER", "NODE_LABEL", "EDGE", "EDGE_LABEL")
        },
    },
    "FLAG": {
        **dict.fromkeys(["NODE_VISIBLE", "EDGE_VISIBLE", "EDGE_CURVED"], True),
        **dict.fromkeys(["NODE_SELECTED", "EDGE_SELECTED"], False),
    },
    "FONT": {"NODE_LABEL_FONT_FACE": "SansSerif,plain,12", "EDGE_LABEL_FONT_FACE": "Dialog,plain,10"},
    "TEXT": {
        **dict.fromkeys(["NODE_LABEL", "EDGE_LABEL", "NODE_TOOLTIP", "EDGE_TOOLTIP", "EDGE_BEND"], ""),
        "NETWORK_TITLE": "",
        "NODE_LABEL_POSITION": "C,C,c,0.00,0.00",
        **{f"NODE_CUSTOMGRAPHICS_{slot}": _GRAPHICS for slot in range(1, 10)},
        **{name: f"DefaultVisualizableVisualProperty(id={name})" for name in ("NODE", "EDGE", "NETWORK")},
        "DING_RENDERING_ENGINE_ROOT": "NullDataTypeImpl",
    },
}
KINDS = {name: kind for kind, defaults in _BY_KIND.items() for name in defaults}
DEFAULTS = {name: value for defaults in _BY_KIND.values() for name, value in defaults.items()}
_COLUMN_TYPES = {"String", "Boolean", "Integer", "Long", "Float", "Double", "Number"}


def parse_value(name, value):
    kind, text = KINDS[name], str(value)
    if not re.fullmatch(_SYNTAX[kind], text) or (name.endswith("TRANSPARENCY") and float(text) > 255):
        raise ValueError(f"{text!r} is no value of {name}")
    if kind in ("NUMBER", "WHOLE"):
        return type(DEFAULTS[name])(float(text))
    return text.lower() == "true" if kind == "FLAG" else text


@dataclass
class Style:
    title: str
    defaults: dict = field(default_factory=lambda: dict(DEFAULTS))
    mappings: dict = field(default_factory=dict)
    dependencies: dict = field(
        default_factory=lambda: {
            "arrowColorMatchesEdge": False,
            "nodeCustomGraphicsSizeSync": True,
            "nodeSizeLocked": True,
        }
    )

    def set_defaults(self, items):
        self.defaults |= {i["visualProperty"]: parse_value(i["visualProperty"], i["value"]) for i in items}

    def add_mappings(self, mappings):
        for mapping in mappings:
            _check_mapping(mapping)
        self.mappings |= {mapping["visualProperty"]: mapping for mapping in mappings}

    def describe(self):
        defaults = [{"visualProperty": name, "value": value} for name, value in sorted(self.defaults.items())]
        return {"title": self.title, "defaults": defaults, "mappings": list(self.mappings.values())}


def default_style():
    label = {
        "mappingType": "passthrough",
        "mappingColumn": "name",
        "mappingColumnType": "String",
        "visualProperty": "NODE_LABEL",
    }
    style = Style("default", mappings={"NODE_LABEL": label})
    style.dependencies["nodeSizeLocked"] = False
    return style


def _check_mapping(mapping):
    name, kind, column_type = mapping["visualProperty"], mapping["mappingType"], mapping["mappingColumnType"]
    if name not in KINDS or column_type not in _COLUMN_TYPES or not isinstance(mapping["mappingColumn"], str):
        raise ValueError(f"cannot map {column_type} to {name}")
    if kind == "discrete":
        for pair in mapping["map"]:
            if not (isinstance(pair["key"], str) and isinstance(pair["value"], str)):
                raise TypeError("the keys and values of a discrete mapping must be text")
            parse_value(name, pair["value"])
    elif kind == "continuous" and column_type not in ("String", "Boolean"):
        for point in mapping["points"]:
            for side in ("lesser", "equal", "greater"):
                parse_value(name, point[side])
    elif kind != "passthrough":
        raise ValueError(f"no {kind} mapping of {column_type}")
