"""How a run is recorded in a session's own tables."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from cytomine.cytoscape.tables import Cells, RemoteTable
from cytomine.errors import CytoscapeError, InputError

NAMESPACE = "cytomine::"
FORMAT = 1
"""The version of the record in the network table."""

Record = dict[str, tuple[str, Any]]
"""The type and value of each field of a run's record."""

LONGEST_NAME = 60


def check_run_name(name: str) -> None:
    """Refuse a name that cannot be part of the name of a column and of a style."""
    if not isinstance(name, str) or not name.strip():
        raise InputError("The name of a run cannot be empty. Give one such as 'steiner'.")
    if len(name) > LONGEST_NAME:
        raise InputError(f"The name of the run is too long. Use at most {LONGEST_NAME} characters.")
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

    def columns(self, marks: Mapping[str, Cells], suids: Iterable[int]) -> dict[str, Cells]:
        """The cells of each field under its column's name, for these rows only."""
        rows = set(suids)
        return {
            self.column(field): cells._replace(values={s: v for s, v in cells.values.items() if s in rows})
            for field, cells in marks.items()
        }

    def record(self, network: int, fields: Record) -> dict[str, Cells]:
        return {
            self.column(field): Cells(kind, {} if value is None else {network: value})
            for field, (kind, value) in fields.items()
        }

    def owns(self, column: str) -> bool:
        # Cytoscape ignores the case of column names.
        return column.lower().rpartition(" ")[0] == f"{NAMESPACE}{self.name}".lower()

    def fields_among(self, columns: Iterable[str]) -> dict[str, str]:
        """The run's columns, by their fields."""
        return {run_and_field(column)[1]: column for column in columns if self.owns(column)}

    def record_in(self, row: Mapping[str, Any]) -> dict[str, Any]:
        """This run's fields in a row of the network table."""
        record = records_in(row).get(self.name.lower(), {})
        if isinstance(record.get("format"), int) and record["format"] > FORMAT:
            raise CytoscapeError(
                f"The run {self.name!r} in this network was written by a newer cytomine. "
                "Upgrade cytomine, or give this run another name."
            )
        return record

    def write(self, table: RemoteTable, present: Mapping[str, Cells], columns: Mapping[str, Cells]) -> None:
        """Make these the only columns of the run in the table, which has the columns `present`."""
        kept = set()
        for name, old in present.items():
            new = columns.get(name)
            # A column is made anew, so that no stale cell is left, unless its one cell is overwritten.
            if table.kind == "network" and new and new.values and new._replace(values={}) == old:
                kept.add(name)
            elif self.owns(name):
                table.delete(name)
        table.create({name: cells for name, cells in columns.items() if name not in kept})
        table.fill(columns)

    def read(self, table: RemoteTable, present: Mapping[str, Cells]) -> dict[str, Cells]:
        columns = {name: cells for name, cells in present.items() if self.owns(name)}
        return {name: columns[name]._replace(values=values) for name, values in table.read(columns).items()}


def run_and_field(column: str) -> tuple[str, str]:
    """The run's name is empty if the column belongs to none."""
    name, _, field = column.removeprefix(NAMESPACE).rpartition(" ")
    return name if column.startswith(NAMESPACE) else "", field


def records_in(row: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The fields of every run in a row of the network table, by the run's name in lower case."""
    records: dict[str, dict[str, Any]] = {}
    for column, value in row.items():
        name, field = run_and_field(column)
        if name and value is not None:
            records.setdefault(name.lower(), {})[field] = value
    return records


def is_answer(network: int, row: Mapping[str, Any]) -> bool:
    """Whether a run made the network that has this row in its network table."""
    return any(record.get("subnetwork.SUID") == network for record in records_in(row).values())
