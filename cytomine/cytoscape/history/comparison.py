"""What two runs share, and where they differ."""

from collections.abc import Hashable
from typing import Any

from cytomine.cytoscape.client import Client
from cytomine.cytoscape.history.members import members_of
from cytomine.cytoscape.history.recorded import RecordedRun
from cytomine.errors import InputError


def compare_runs(client: Client, first: RecordedRun, second: RecordedRun) -> dict[str, Any]:
    """As `cytomine runs --compare --json` prints it. Across networks, nodes are compared by label."""
    if first == second:
        raise InputError(f"Both are the run {first.name!r}. Choose two different runs to compare.")
    by_suid = first.networks.keys() == second.networks.keys()
    ours, theirs = (_nodes(client, run, by_suid) for run in (first, second))
    briefs = [first.in_brief(), second.in_brief()]
    asked, also_asked = (brief["parameters"] for brief in briefs)
    shared = [node for key, node in ours.items() if key in theirs]
    return {
        "runs": briefs,
        "matched_by": "node" if by_suid else "label",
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


def _nodes(client: Client, run: RecordedRun, by_suid: bool) -> dict[Hashable, dict[str, Any]]:
    run.require_networks()
    return {
        member.suid if by_suid else member.label.casefold(): {
            "label": member.label,
            "role": member.cells["role"],
            "suid": member.suid,
            "network": network,
        }
        for network in run.networks
        for member in members_of(client, run, network)
    }
