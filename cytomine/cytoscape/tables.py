"""Reading and writing whole columns of a network's tables, always keyed by SUID."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from cytomine.cytoscape.client import Client, unreadable
from cytomine.errors import CytoscapeError

Kind = Literal["node", "edge", "network"]


class Cells(NamedTuple):
    """The content of one column."""

    type: str
    """As cyREST spells it: String, Boolean, Integer, Long or Double."""
    values: Mapping[int, Any]
    """By SUID. Empty cells are left out."""
    is_list: bool = False


@dataclass(frozen=True)
class RemoteTable:
    client: Client
    network: int
    kind: Kind

    @property
    def _path(self) -> tuple[object, ...]:
        return "networks", self.network, "tables", f"default{self.kind}"

    def columns(self) -> dict[str, Cells]:
        """Every column by name, with its type but without its values."""
        try:
            return {
                column["name"]: Cells(column.get("listType") or column["type"], {}, column["type"] == "List")
                for column in self.client.get(list, *self._path, "columns")
            }
        except (KeyError, TypeError):
            raise unreadable(f"the {self.kind} columns") from None

    def rows(self) -> dict[int, dict[str, Any]]:
        try:
            return {row["SUID"]: row for row in self.client.get(list, *self._path, "rows")}
        except (KeyError, TypeError):
            raise unreadable(f"the {self.kind} rows") from None

    def read_column(self, name: str) -> dict[int, Any] | None:
        """None if there is no such column."""
        column = self.columns().get(name)
        return None if column is None else self.read({name: column})[name]

    def read(self, wanted: Mapping[str, Cells]) -> dict[str, dict[int, Any]]:
        """The cells that are not empty, of each column."""
        names = list(wanted)
        if names and self.kind != "network" and not any(cells.is_list for cells in wanted.values()):
            suids = self.values("SUID")
            columns = {name: self.values(name) for name in names}
            # Values come without SUIDs, and cyREST skips empty lists; then only rows are safe.
            if all(len(values) == len(suids) for values in columns.values()):
                return {name: _filled(zip(suids, columns[name], strict=True)) for name in names}
        rows = self.rows() if names else {}
        return {name: _filled((suid, row.get(name)) for suid, row in rows.items()) for name in names}

    def create(self, columns: Mapping[str, Cells]) -> None:
        # Local, so that networks of one collection can each have a run of the same name.
        definitions = [
            {"name": name, "type": cells.type, "list": cells.is_list, "local": True}
            for name, cells in columns.items()
        ]
        if definitions:
            body = definitions if len(definitions) > 1 else definitions[0]
            self.client.send("POST", *self._path, "columns", body=body)

    def fill(self, columns: Mapping[str, Cells]) -> None:
        rows: dict[int, dict[str, Any]] = {}
        for name, cells in columns.items():
            for suid, value in cells.values.items():
                rows.setdefault(suid, {"SUID": suid})[name] = value
        if rows:
            body = {"key": "SUID", "dataKey": "SUID", "data": list(rows.values())}
            self.client.send("PUT", *self._path, body=body)

    def delete(self, name: str) -> None:
        self.client.send("DELETE", *self._path, "columns", name)

    def verify(self, columns: Mapping[str, Cells]) -> None:
        """Read back: cyREST reports success even for cells that it could not set."""
        wanted = {name: _filled(cells.values.items()) for name, cells in columns.items()}
        if self.kind == "edge" and columns:  # Its rows can be hundreds of megabytes.
            suids = self.values("SUID")
            kept = {name: _agree(self.values(name), suids, cells) for name, cells in wanted.items()}
        else:
            found = self.read(columns)
            kept = {name: found[name] == cells for name, cells in wanted.items()}
        for name, is_kept in kept.items():
            if not is_kept:
                raise CytoscapeError(
                    f"Cytoscape did not keep what was written to the {self.kind} column {name!r}. "
                    "Leave the network alone while the answer is written, and try again."
                )

    def values(self, name: str) -> list[Any]:
        return self.client.get_field(list, "values", *self._path, "columns", name)


def network_row(client: Client, network: int) -> dict[str, Any]:
    return RemoteTable(client, network, "network").rows().get(network, {})


def _agree(values: list[Any], suids: list[int], cells: Mapping[int, Any]) -> bool:
    """Whether a column's values are these cells. If it skips empty cells, only their order can tell."""
    if len(values) == len(suids):
        return _filled(zip(suids, values, strict=True)) == cells
    return len(values) == len(cells) and values == [cells[suid] for suid in suids if suid in cells]


def _filled(cells: Iterable[tuple[int, Any]]) -> dict[int, Any]:
    return {suid: value for suid, value in cells if value is not None and value != ""}
