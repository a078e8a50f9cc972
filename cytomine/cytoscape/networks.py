"""Which networks and views a session has, and which of them is current."""

import time
from collections.abc import Sequence
from numbers import Integral

from cytomine.cytoscape.client import Client, RefusalError, unreadable
from cytomine.errors import CytoscapeError, InputError, listing

_VIEW_SECONDS = 3.0
_POLL_SECONDS = 0.05


def open_networks(client: Client, **query: str) -> dict[int, str]:
    """The title of each network by its SUID, oldest first."""
    records = client.get(list, "networks.names", query=query or None)
    try:
        return dict(sorted((int(record["SUID"]), record.get("name") or "") for record in records))
    except (KeyError, TypeError, ValueError):
        raise unreadable("networks.names") from None


def require_open(client: Client) -> dict[int, str]:
    titles = open_networks(client)
    if not titles:
        raise CytoscapeError(
            "Cytoscape has no network open. Open or import one (File > Import > Network from File), "
            "then try again."
        )
    return titles


def current_network(client: Client) -> int | None:
    try:
        rows = client.command(
            "network", "get attribute", network="current", namespace="default", columnList="SUID"
        )
        return int(rows[0]["SUID"])
    except RefusalError:  # "No current network" is a plain status 500.
        return None
    except (LookupError, TypeError, ValueError):
        raise unreadable("network get attribute") from None


def current_among(client: Client, choices: Sequence[int]) -> int:
    """The current network if it is one of these, and else the first of them that is open."""
    current, present = current_network(client), open_networks(client)
    if not (open_ones := [suid for suid in choices if suid in present]):
        raise InputError("That network is no longer open. Open it, and run the analysis again.")
    return current if current is not None and current in open_ones else open_ones[0]


def size_of(client: Client, network: int) -> tuple[int, int]:
    """Its numbers of nodes and of edges."""
    nodes, edges = (
        client.get_field(int, "count", "networks", network, k, "count") for k in ("nodes", "edges")
    )
    return nodes, edges


def count_selected(client: Client, network: int) -> int:
    """How many nodes are selected, without the seconds that pulling a large network takes."""
    return len(client.get(list, "networks", network, "nodes", query={"column": "selected", "query": "true"}))


def make_current(client: Client, network: int, view: int | None = None) -> None:
    """The current view follows only when the UI thread gets to it, unless it is given."""
    if view is not None:
        client.command("view", "set current", view=f"SUID:{view}")
    client.command("network", "set current", network=f"SUID:{network}")


def find_network(client: Client, wanted: str | int | None) -> tuple[int, str]:
    """The SUID and title of the current network, or of the one with that title or SUID."""
    if isinstance(wanted, bool) or not isinstance(wanted, str | Integral | None):
        raise InputError(f"A network in Cytoscape is named by its title or its SUID, not by {wanted!r}.")
    titles = require_open(client)
    matches = _current_or_only(client, titles) if wanted is None else _matching(wanted, titles)
    if len(matches) == 1:
        return matches[0], titles[matches[0]]
    if matches:
        raise InputError(
            f"{len(matches)} networks in Cytoscape are called {wanted!r}. "
            f"Give the SUID of one of them ({listing(matches)}), or make it current and name none."
        )
    choices = listing((f"{title!r} (SUID {suid})" for suid, title in titles.items()), 20)
    if wanted is None:
        raise CytoscapeError(
            f"Cytoscape has no current network. Click one in its Network panel. Open networks: {choices}."
        )
    raise InputError(f"Cytoscape has no network {wanted!r}. Open networks: {choices}.")


def free_title(wanted: str, taken: list[str]) -> str:
    """`wanted`, numbered if need be so that it differs from all of `taken` in more than case."""
    used = {title.lower() for title in taken}
    candidates = [wanted, *(f"{wanted} {number}" for number in range(2, len(used) + 2))]
    return next(title for title in candidates if title.lower() not in used)


def first_view(client: Client, network: int) -> int | None:
    try:
        views: list[int] = client.get(list, "networks", network, "views")
    except RefusalError as refusal:
        if refusal.status == 404:
            return None
        raise
    return min(views, default=None)  # cyREST lists them in hash order, but styles the oldest.


def await_view(client: Client, network: int) -> int | None:
    """The view of a network just made: Desktop can answer before that view exists."""
    deadline = time.monotonic() + _VIEW_SECONDS
    while (view := first_view(client, network)) is None and time.monotonic() < deadline:
        time.sleep(_POLL_SECONDS)
    return view


def lay_out(client: Client, network: int, view: int) -> None:
    client.command("layout", "force-directed", network=f"SUID:{network}")
    client.command("view", "fit content", view=f"SUID:{view}")


def _current_or_only(client: Client, titles: dict[int, str]) -> list[int]:
    if len(titles) == 1:
        return list(titles)
    current = current_network(client)
    return [suid for suid in titles if suid == current]


def _matching(wanted: str | int, titles: dict[int, str]) -> list[int]:
    if not isinstance(wanted, str):
        return [suid for suid in titles if suid == wanted]
    return (
        [suid for suid, title in titles.items() if title == wanted]
        or [suid for suid in titles if wanted.strip().upper() in (str(suid), f"SUID:{suid}")]
        or [suid for suid, title in titles.items() if title.casefold() == wanted.casefold()]
    )
