"""How a run is recorded in a session's own tables."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cytomine.cytoscape.tables import Cells, RemoteTable
from cytomine.errors import CytoscapeError, InputError
from cytomine.result import Tree

NAMESPACE = "cytomine::"
FORMAT = 1
"""The version of the record in the network table."""

_LONGEST_NAME = 60


def check_run_name(name: str) -> None:
    """Refuse a name that cannot be part of the name of a column and of a style."""
    if not isinstance(name, str) or not name.strip():
        raise InputError("The name of a run cannot be empty. Give one such as 'steiner'.")
    if len(name) > _LONGEST_NAME:
        raise InputError(f"The name of the run is too long. Use at most {_LONGEST_NAME} characters.")
    # cyREST puts style titles into JSON unescaped, and py4cytoscape cannot address a slash.
    if name != name.strip() or not name.isprintable() or any(bad in name for bad in ("/", "\\", '"', "::")):
        raise InputError(
            f"{name!r} cannot name a run. Leave out slashes, double quotes, '::', "
            "control characters and spaces at either end."
        )


@dataclass(frozen=True)
class Run:
    """The columns `cytomine::<name> <field>`. A field is one word, so that names may hold spaces."""

    name: str

    def column(self, field: str) -> str:
        return f"{NAMESPACE}{self.name} {field}"

    def owns(self, column: str) -> bool:
        # Cytoscape ignores the case of column names.
        return column.lower().rpartition(" ")[0] == f"{NAMESPACE}{self.name}".lower()

    def record_in(self, row: Mapping[str, Any]) -> dict[str, Any]:
        """This run's fields in a row of the network table."""
        record = records_in(row).get(self.name.lower(), {})
        if isinstance(record.get("format"), int) and record["format"] > FORMAT:
            raise CytoscapeError(
                f"The run {self.name!r} in this network was written by a newer cytomine. "
                "Upgrade cytomine, or give this run another name."
            )
        return record

    def write(self, table: RemoteTable, columns: Mapping[str, Cells]) -> None:
        """Make these the only columns of the run in the table."""
        kept = set()
        for name, old in table.columns().items():
            new = columns.get(name)
            # A column is made anew, so that no stale cell is left, unless its one cell is overwritten.
            if table.kind == "network" and new and new.values and new._replace(values={}) == old:
                kept.add(name)
            elif self.owns(name):
                table.delete(name)
        table.create({name: cells for name, cells in columns.items() if name not in kept})
        table.fill(columns)

    def read(self, table: RemoteTable) -> dict[str, Cells]:
        columns = {name: cells for name, cells in table.columns().items() if self.owns(name)}
        return {name: columns[name]._replace(values=values) for name, values in table.read(columns).items()}


def records_in(row: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The fields of every run in a row of the network table, by the run's name in lower case."""
    records: dict[str, dict[str, Any]] = {}
    for column, value in row.items():
        name, _, field = column.removeprefix(NAMESPACE).rpartition(" ")
        if column.startswith(NAMESPACE) and name and value is not None:
            records.setdefault(name.lower(), {})[field] = value
    return records


def is_answer(network: int, row: Mapping[str, Any]) -> bool:
    """Whether a run made the network that has this row in its network table."""
    return any(record.get("subnetwork.SUID") == network for record in records_in(row).values())


def describe(tree: Tree, network: int, subnetwork: int) -> dict[str, tuple[str, Any]]:
    """The type and value of each field of a run's record."""
    answer = tree.to_dict()
    extras: dict[str, Any] = {
        field: list(map(_in_brief, answer.get(field, ()))) for field in ("curve", "modules")
    }
    extras["fit"] = answer.get("fit")
    return {
        "format": ("Integer", FORMAT),
        "analysis": ("String", tree.analysis),
        "method": ("String", tree.method),
        "parameters": ("String", _as_json(answer["parameters"])),
        "status": ("String", tree.status),
        "objective": ("Double", _finite(tree.objective)),
        "bound": ("Double", _finite(tree.bound)),
        **{field: ("String", _as_json(value)) for field, value in extras.items() if value},
        # SUIDs change when a session is reopened; Cytoscape then updates columns named *.SUID.
        "network.SUID": ("Long", network),
        "subnetwork.SUID": ("Long", subnetwork),
    }


def _in_brief(outcome: Mapping[str, Any]) -> dict[str, Any]:
    """One tree of several, with names for its nodes: SUIDs in a text would not outlast the session."""
    kept = {
        field: outcome[field] for field in ("k", "rank", "status", "objective", "bound") if field in outcome
    }
    return {**kept, "nodes": [node["name"] for node in outcome["nodes"]]}


def _as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)


def _finite(number: float | None) -> float | None:
    return float(number) if number is not None and math.isfinite(number) else None
