"""Visual styles as values: ours from `styles/`, and ours laid over a user's."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from cytomine.cytoscape.runs import NAMESPACE, Run
from cytomine.looks import load_look

TITLE_PREFIX = "cytomine "
_SIZES = ("NODE_SIZE", "NODE_WIDTH", "NODE_HEIGHT")

# Defaults that cyREST lists but that are no part of a look: the camera, positions, the selection,
# and inner nodes of the lexicon, whose values are Java's toString.
_NOT_COPIED = re.compile(
    r"NODE|EDGE|NETWORK|DING_.*|NODE_CUSTOMPAINT_\d|NODE_[XYZ]_LOCATION|(NODE|EDGE)_SELECTED"
    r"|NETWORK_(CENTER_.*|SCALE_FACTOR|WIDTH|HEIGHT|DEPTH|SIZE|TITLE)"
)


@dataclass(frozen=True)
class Style:
    defaults: dict[str, Any] = field(default_factory=dict)
    """Values by visual property."""
    mappings: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Mappings in cyREST's form, by visual property."""
    dependencies: dict[str, bool] = field(default_factory=dict)

    @classmethod
    def from_cyrest(cls, document: dict[str, Any], dependencies: list[dict[str, Any]]) -> "Style":
        defaults = ((item["visualProperty"], item.get("value")) for item in document.get("defaults") or ())
        return cls(
            {
                name: value
                for name, value in defaults
                if value not in (None, "")
                and not _NOT_COPIED.fullmatch(name)
                and "NullCustomGraphics" not in str(value)
            },
            {
                mapping["visualProperty"]: mapping
                for mapping in document.get("mappings") or ()
                if mapping.get("mappingColumnType") != "List"  # cyREST lists these but cannot make them.
            },
            {item["visualPropertyDependency"]: item["enabled"] in (True, "true") for item in dependencies},
        )

    def to_cyrest(self, title: str) -> dict[str, Any]:
        return {
            "title": title,
            "defaults": [{"visualProperty": name, "value": value} for name, value in self.defaults.items()],
            "mappings": list(self.mappings.values()),
        }

    def without_runs(self) -> "Style":
        """The style less what it shows of earlier answers."""
        kept = {
            name: mapping
            for name, mapping in self.mappings.items()
            if mapping["mappingType"] == "passthrough" or not mapping["mappingColumn"].startswith(NAMESPACE)
        }
        return Style(self.defaults, kept, self.dependencies)


def highlight(base: Style, run: Run, fields: Collection[str]) -> Style:
    """The answer within the whole network, which otherwise looks as in `base`."""
    layer = load_look("highlight")
    if base.mappings.keys().isdisjoint(_SIZES):  # A size that shows the user's data stays.
        # Size alone is drawn however far a view is zoomed out, and whatever image covers the node.
        sizes = {name: float(base.defaults[name]) for name in _SIZES if name in base.defaults}
        for verdict, factor in layer["enlarges"].items():
            look = layer["columns"]["role_or_verdict"]["values"][verdict]
            look.update((name, round(factor * size, 1)) for name, size in sizes.items())
    return _overlay(base, layer, run, fields)


def standalone(run: Run, fields: Collection[str], label_column: str) -> Style:
    """The answer alone."""
    label = _mapping("passthrough", label_column, "String", "NODE_LABEL")
    return _overlay(Style(mappings={"NODE_LABEL": label}), load_look("subnetwork"), run, fields)


def side_by_side(*, directed: bool) -> Style:
    """The figure of a pattern."""
    layer = load_look("side_by_side")
    mappings = dict(_discrete_mappings(layer["columns"], str))
    for name, (column, column_type) in layer["passthrough"].items():
        mappings[name] = _mapping("passthrough", column, column_type, name)
    return Style(layer["defaults"] | (layer["directed"] if directed else {}), mappings, layer["dependencies"])


def group_colours() -> list[str]:
    """The values of the figure's column `colour` that tell groups apart."""
    return [value for value in load_look("side_by_side")["columns"]["colour"]["values"] if value != "plain"]


def style_title(run: Run, network_title: str, suffix: str = "") -> str:
    # Styles belong to the whole session, so the title names the network; and it goes into URLs.
    network = re.sub(r"[^\w .,+-]+", " ", network_title)[:40].strip()
    return f"{TITLE_PREFIX}{run.name}{suffix} ({network})"


def _overlay(base: Style, layer: dict[str, Any], run: Run, fields: Collection[str]) -> Style:
    spared = set(layer.get("yields", ())) & set(base.mappings)
    columns = load_look("answer") | layer.get("columns", {})
    written = {run_field: column for run_field, column in columns.items() if run_field in fields}
    ours = {name: mapping for name, mapping in _discrete_mappings(written, run.column) if name not in spared}
    return Style(
        {**base.defaults, **layer["defaults"]},
        {**base.mappings, **ours},
        {**base.dependencies, **layer.get("dependencies", {})},
    )


def _discrete_mappings(
    columns: dict[str, Any], name_of: Callable[[str], str]
) -> Iterator[tuple[str, dict[str, Any]]]:
    """The mappings that give each value its look. Of two for one visual property, the later counts."""
    for key, column in columns.items():
        looks = {value: {**column["all"], **look} for value, look in column["values"].items()}
        for name in dict.fromkeys(name for look in looks.values() for name in look):
            # cyREST reads keys and values only if they are JSON strings.
            pairs = [{"key": cell, "value": str(look[name])} for cell, look in looks.items() if name in look]
            yield name, {**_mapping("discrete", name_of(key), column["type"], name), "map": pairs}


def _mapping(kind: str, column: str, column_type: str, visual_property: str) -> dict[str, Any]:
    return {
        "mappingType": kind,
        "mappingColumn": column,
        "mappingColumnType": column_type,
        "visualProperty": visual_property,
    }
