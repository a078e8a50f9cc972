"""The answer as a network of its own."""

from collections.abc import Iterable

from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client, unreadable
from cytomine.cytoscape.rollback import Changes
from cytomine.errors import CytoscapeError


def create_subnetwork(
    client: Client, changes: Changes, source: int, title: str, nodes: Iterable[int], edges: Iterable[int]
) -> int:
    """A subnetwork of exactly these nodes and edges. The user's selection plays no part."""
    wanted = {"node": set(nodes), "edge": set(edges)}
    before = networks.open_networks(client)
    changes.on_failure(
        lambda: networks.delete_new_networks(client, before, title), f"destroy the newest network {title!r}"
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
