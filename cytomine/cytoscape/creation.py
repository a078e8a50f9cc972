"""Making networks in Cytoscape: from elements, or as part of another. A failed run takes them away again."""

import time
from collections import Counter
from collections.abc import Iterable
from typing import Any

from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client, unreadable
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.tables import RemoteTable
from cytomine.errors import CytoscapeError


def create_network(
    client: Client, changes: Changes, before: dict[int, str], title: str, elements: dict[str, Any]
) -> int:
    """Make a network of Cytoscape.js elements. `before` has the networks that are open."""
    changes.on_failure(
        lambda: _delete_new_networks(client, before, title),
        "destroy the newest network called",
        title,
    )
    # A collection whose name exists would be joined, and would share its columns with ours.
    query = {"title": title, "collection": f"{title} ({time.strftime('%Y-%m-%d %H:%M:%S')})"}
    reply = client.send("POST", "networks", query=query, body={"data": {"name": title}, "elements": elements})
    if not isinstance(reply, dict) or "networkSUID" not in reply:
        raise unreadable("POST networks")
    return int(reply["networkSUID"])


def verify_elements(client: Client, suid: int, title: str, elements: dict[str, Any]) -> None:
    """Read back every cell that the elements of a new network carried."""
    for kind in ("node", "edge"):
        sent = [element["data"] for element in elements[f"{kind}s"]]
        names = sorted(set().union(*sent))
        rows = RemoteTable(client, suid, kind).rows().values()
        wanted, found = (Counter(tuple(map(row.get, names)) for row in side) for side in (sent, rows))
        if wanted != found:
            raise CytoscapeError(f"Cytoscape loaded only part of {title!r}. Try again.")


def create_subnetwork(
    client: Client, changes: Changes, source: int, title: str, nodes: Iterable[int], edges: Iterable[int]
) -> int:
    """A subnetwork of exactly these nodes and edges. The user's selection plays no part."""
    wanted = {"node": set(nodes), "edge": set(edges)}
    before = networks.open_networks(client)
    changes.on_failure(
        lambda: _delete_new_networks(client, before, title), f"destroy the newest network {title!r}"
    )
    lists = {
        f"{kind}List": ",".join(f"SUID:{suid}" for suid in sorted(suids))
        for kind, suids in wanted.items()
        if suids
    }
    made = client.command(
        "network", "create", source=f"SUID:{source}", networkName=title, excludeEdges="true", **lists
    )
    if not isinstance(made, dict) or "network" not in made:
        raise unreadable("network create")
    subnetwork = int(made["network"])
    found = {kind: set(client.get(list, "networks", subnetwork, f"{kind}s")) for kind in wanted}
    # Given a group's node, Desktop adds the group's outer edges and collapses it, whatever is asked.
    for kind, suids in wanted.items():
        if not suids <= found[kind]:
            raise CytoscapeError(
                f"The subnetwork that Cytoscape made does not hold the answer's {kind}s. "
                "Deselect any expanded group, leave the network alone while the answer is written, "
                "and try again."
            )
    if found != wanted:
        changes.warnings.append(
            f"{title!r} holds more than the answer, as Cytoscape adds the neighbours of a collapsed group. "
            "The added nodes have no role, and the added edges are not chosen."
        )
    if "view" not in made and networks.first_view(client, subnetwork) is None:
        client.send("POST", "networks", subnetwork, "views")
    return subnetwork


def _delete_new_networks(client: Client, before: dict[int, str], title: str) -> None:
    """Delete what a request for a network of that title made, even if its reply was lost."""
    for suid, found in networks.open_networks(client).items():
        if suid not in before and found.startswith(title):
            client.send("DELETE", "networks", suid)
