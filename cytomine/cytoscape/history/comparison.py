"""What two runs share, and where they differ."""

from collections.abc import Callable, Hashable
from typing import Any

from cytomine.cytoscape.client import Client
from cytomine.cytoscape.history.members import Member, members_of
from cytomine.cytoscape.history.recorded import RecordedRun
from cytomine.errors import InputError

_KEYS: dict[str, Callable[[Member], Hashable]] = {
    "node": lambda member: member.suid,
    "label": lambda member: member.label.casefold(),
    "name": lambda member: member.name.casefold() or member.suid,
}


def compare_runs(client: Client, first: RecordedRun, second: RecordedRun) -> dict[str, Any]:
    """As `cytomine runs --compare --json` prints it.

    Across networks, nodes are matched by label or by name, whichever matches more.
    """
    if first == second:
        raise InputError(f"Both are the run {first.name!r}. Choose two different runs to compare.")
    members = [_members(client, run) for run in (first, second)]
    ways = ["node"] if first.networks.keys() == second.networks.keys() else ["label", "name"]
    keyed = {way: [{_KEYS[way](one): told for one, told in side} for side in members] for way in ways}
    way = max(ways, key=lambda way: len(keyed[way][0].keys() & keyed[way][1].keys()))
    ours, theirs = keyed[way]
    asked, also_asked = _asked(first), _asked(second)
    shared = [node for key, node in ours.items() if key in theirs]
    return {
        "runs": [first.in_brief(), second.in_brief()],
        "matched_by": way,
        "shared": shared,
        "only_first": [node for key, node in ours.items() if key not in theirs],
        "only_second": [node for key, node in theirs.items() if key not in ours],
        "jaccard": len(shared) / len(ours | theirs) if ours or theirs else None,
        "parameters": {
            name: [value, also_asked[name]]
            for name, value in asked.items()
            if name in also_asked and value != also_asked[name]
        },
    }


def _asked(run: RecordedRun) -> dict[str, Any]:
    asked: dict[str, Any] = run.parsed("parameters", dict)
    return asked if run.shown_k is None else asked | {"shown_k": run.shown_k}


def _members(client: Client, run: RecordedRun) -> list[tuple[Member, dict[str, Any]]]:
    run.require_networks()
    return [
        (
            member,
            {"label": member.label, "role": member.cells["role"], "suid": member.suid, "network": network},
        )
        for network in run.networks
        for member in members_of(client, run, network)
        if member.cells["role"] != "neighbour"
    ]
