"""The nodes of a recorded run, read from its columns, which outlast the SUIDs of a session."""

from typing import Any, NamedTuple

from cytomine.cytoscape.client import Client
from cytomine.cytoscape.history.recorded import RecordedRun
from cytomine.cytoscape.pull import pull_nodes


class Member(NamedTuple):
    suid: int
    name: str
    label: str
    cells: dict[str, Any]
    """By the run's field. Empty cells are left out."""


def members_of(client: Client, run: RecordedRun, network: int) -> list[Member]:
    """The nodes of the network that have a role, by label."""
    nodes = pull_nodes(client, network)
    columns = {f: nodes.node_columns[name] for f, name in run.run.fields_among(nodes.node_columns).items()}
    members = [
        Member(
            nodes.keys[node],  # type: ignore[arg-type]
            nodes.names[node],
            nodes.label(node),
            {field: cells[node] for field, cells in columns.items() if cells[node] not in (None, "", [])},
        )
        for node, role in enumerate(columns.get("role", ()))
        if role
    ]
    return sorted(members, key=lambda member: member.label.casefold())


def in_pattern(member: Member, pattern: int, run: RecordedRun) -> bool:
    """Certain for the patterns that the record lists: the first ones, and the one that is open."""
    is_open = pattern == run.record.get("shown") and member.cells.get("emphasis") == "shown"
    return is_open or pattern in member.cells.get("patterns", ())
