"""Bringing a recorded run, or some of its nodes, back into view."""

from collections.abc import Collection
from typing import NamedTuple

from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.history.members import in_pattern, members_of
from cytomine.cytoscape.history.recorded import RecordedRun
from cytomine.cytoscape.painter import Painter
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.source import Source
from cytomine.cytoscape.tables import RemoteTable
from cytomine.errors import InputError
from cytomine.progress import reporting


class Reselection(NamedTuple):
    network: int
    before: list[int]
    after: list[int]


def show_again(client: Client, run: RecordedRun) -> list[str]:
    """Put its highlight back on its networks, and return any warnings. A deleted highlight is made anew."""
    run.require_known_format()
    current = networks.current_network(client)
    with Changes(client, current) as changes:
        painter = Painter(client, changes)
        for suid in reporting(run.networks, "highlighted {} networks."):
            source = Source(client, changes, run.run, suid, run.networks[suid])
            if source.view is not None and run.record.get("listed_count") != 0:
                _highlight(client, painter, run, source, source.view)
        choices = [run.answer, current] if run.has_patterns else [current]
        own = (suid for suid in [*choices, *run.records] if suid in (*run.records, run.answer) and suid)
        bring_forward(client, next(own))
    return changes.warnings


def bring_forward(client: Client, network: int) -> None:
    networks.make_current(client, network, networks.first_view(client, network))


def select_and_zoom(
    client: Client, network: int, nodes: Collection[int], around: Collection[int] = ()
) -> Reselection:
    """A lone node would fill the window, so the view also takes in its neighbours among `around`."""
    present = set(client.get(list, "networks", network, "nodes"))
    if not (wanted := sorted(present.intersection(nodes))):
        raise InputError("These nodes are no longer in the network. Repeat the run to bring it up to date.")
    before, framed = sorted(client.get(list, "networks", network, "nodes", "selected")), wanted
    if len(wanted) == 1:
        neighbours = client.get(list, "networks", network, "nodes", wanted[0], "neighbors")
        framed = sorted({*wanted, *(set(neighbours).intersection(around) or neighbours)})
    view = networks.first_view(client, network)
    networks.make_current(client, network, view)
    if client.get(list, "networks", network, "edges", "selected"):  # They would count in the zoom.
        client.send("PUT", "networks", network, "edges", "selected", body=[])
    client.send("PUT", "networks", network, "nodes", "selected", body=framed)
    if view is not None:
        client.command("view", "fit selected", view=f"SUID:{view}")
    if framed != wanted:
        client.send("PUT", "networks", network, "nodes", "selected", body=wanted)
    return Reselection(network, before, wanted)


def select_pattern(client: Client, run: RecordedRun, pattern: int) -> Reselection:
    """In the current network if that holds it, and else in the first that does."""
    run.require_networks()
    network = networks.current_among(
        client, [s for s in run.networks if pattern in run.parsed("held", list, s)]
    )
    members = members_of(client, run, network)
    return select_and_zoom(
        client, network, [member.suid for member in members if in_pattern(member, pattern, run)]
    )


def _highlight(client: Client, painter: Painter, run: RecordedRun, source: Source, view: int) -> None:
    worn = painter.keep_look(source.suid, view, source.title)
    title = run.records[source.suid].get("highlight")
    if worn["title"] == title:
        return
    fields = {"before": worn["title"]}
    if title not in painter.titles():
        fields["base"], beneath = painter.base_style(worn, source.row)
        tables = (RemoteTable(client, source.suid, kind) for kind in ("node", "edge"))
        marked = run.run.fields_among(name for table in tables for name in table.columns())
        title = fields["highlight"] = painter.add_highlight(run.run, source.title, beneath, marked, "name")
    painter.apply(str(title), source.suid, view)
    source.amend_record({field: ("String", value) for field, value in fields.items()})
