"""Asking the question of a recorded run again, of its networks as they are now."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import fields
from typing import Any

from cytomine.analyses.options import (
    QUESTIONS,
    ConservedOptions,
    Options,
    RootOptions,
    SteinerOptions,
    TreeOptions,
    flag,
)
from cytomine.analyses.options.fields import FILE_KINDS, INPUT_KINDS
from cytomine.asking import analyse, compare
from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.history.recorded import RecordedRun
from cytomine.cytoscape.pull import pull_each
from cytomine.errors import InputError, counted, listing
from cytomine.network import Network
from cytomine.result import Tree, showing_size

_GENES = ("terminals", "root", "forbid")


def pull_for(client: Client, titles: Mapping[int, str]) -> list[Network]:
    return pull_each(client, titles, keep_edge_cells=len(titles) == 1)


def ask(networks: Sequence[Network], options: Options, shown_k: object = None) -> Tree | Patterns:
    if isinstance(options, ConservedOptions):
        return compare(networks, options)
    assert isinstance(options, TreeOptions)
    k = shown_k if isinstance(shown_k, int) else None
    tree = analyse(networks[0], options, k)
    return showing_size(tree, k) if k is not None and k in tree.curve else tree


def check_repeatable(run: RecordedRun, files: Mapping[str, Any]) -> None:
    """`files` has the options that named files, if they are known: a record has only the files' names."""
    run.require_networks()
    asked = run.parsed("parameters", dict)
    with run.trusted():
        kind, _ = QUESTIONS[run.record["analysis"]], asked["method"]
    if (closed := len(run.parsed("networks", list)) - len(run.networks)) > 0:
        raise InputError(
            f"The run {run.name!r} covered {counted(closed, 'more network')}, now closed, so its question "
            "cannot be asked again. Run the analysis anew on those that are open."
        )
    needed = [
        f"{listing(titles if isinstance(titles, list) else [titles])} as {flag(option.name)}"
        for option in fields(kind)
        if option.metadata["description"].kind in FILE_KINDS
        and (titles := asked.get(option.name))
        and option.name not in files
    ]
    if needed:
        raise InputError(
            f"The run {run.name!r} read {listing(needed)}, and a session keeps no files. "
            "Run the analysis anew, and give them again."
        )


def options_of(
    run: RecordedRun, networks: Sequence[Network], files: Mapping[str, Any], **changes: Any
) -> Options:
    """The genes are the same as then, whatever is selected now, or passes a cut-off now."""
    kind, asked = QUESTIONS[run.record["analysis"]], run.parsed("parameters", dict)
    values: dict[str, Any] = {}
    for option in fields(kind):
        name, described = option.name, option.metadata["description"]
        if name in _GENES:
            with run.trusted():
                values[name] = _nodes_named(asked.get(name) or (), networks[0], run) or None
        elif name in asked and described.kind not in INPUT_KINDS:
            values[name] = math.inf if asked[name] is None and option.default is not None else asked[name]
    if kind is SteinerOptions:
        values |= dict.fromkeys(("cutoff", "top", "rank_by"))
    if issubclass(kind, RootOptions):
        values["unrooted"] = values["root"] is None
    if kind is ConservedOptions:
        values["pattern"] = run.record.get("shown") or 1
    if "catalogue" in files:
        values["contract"] = asked.get("contract") or None
    return kind(**{**values, **files, **changes})


def _nodes_named(names: Sequence[str], network: Network, run: RecordedRun) -> list[Hashable]:
    """Their keys. Of nodes that share a name, those to which the run gave a role."""
    nodes_of: dict[str, list[int]] = {str(name): [] for name in names}
    for node, name in enumerate(network.names):
        if name in nodes_of:
            nodes_of[name].append(node)
    roles = network.node_columns.get(run.run.column("role"), [None] * network.node_count)
    keys: list[Hashable] = []
    for name, nodes in nodes_of.items():
        marked = [node for node in nodes if roles[node] in ("terminal", "root")]
        keys += [network.keys[node] for node in marked or nodes] or [name]
    return keys
