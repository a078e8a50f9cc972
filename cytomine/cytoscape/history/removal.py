"""Removing a run: its columns, its styles and the networks that it made; all or nothing."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.finishing import Step, finish
from cytomine.cytoscape.history.recorded import History, RecordedRun
from cytomine.cytoscape.history.showing import bring_forward
from cytomine.cytoscape.made import hand_over, is_as_made, is_disposable
from cytomine.cytoscape.painter import Painter
from cytomine.cytoscape.retirement import retire_styles
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.source import RunColumns
from cytomine.cytoscape.upload import is_loaded
from cytomine.errors import listing
from cytomine.progress import reporting


class Removal(NamedTuple):
    name: str
    cleared: list[str]
    """The titles of the networks that lost the run's columns."""
    closed: list[str]
    kept: list[str]
    """Networks that the run made, and that the user has worked on."""
    warnings: list[str]

    def __str__(self) -> str:
        where = f" from {listing(map(repr, self.cleared))}" if self.cleared else ""
        sentences = [f"Removed the run {self.name!r}{where}."]
        if self.closed:
            sentences.append(f"Closed {listing(map(repr, self.closed))}, which cytomine had made.")
        if self.kept:
            sentences.append(f"Kept {listing(map(repr, self.kept))}, since you have worked on it.")
        return " ".join(sentences)


def remove_run(client: Client, run: RecordedRun, history: History) -> Removal:
    """`history` is that of the whole session, and holds the run."""
    run.require_known_format()
    titles, current = history.titles, networks.current_network(client)
    others = [other for other in history.runs if other is not run]
    leaving = [*_answer_if_ours(client, run, history), *_loaded_only_for(client, run, others, history)]
    cleared = [suid for suid in run.networks if suid not in leaving]
    # The answer of a later run has inherited the columns.
    heirs = [
        answer
        for other in others
        if not other.has_patterns and not other.is_newer and other.networks.keys() & run.networks.keys()
        for answer in _answer_if_ours(client, other, history)
    ]
    with Changes(client, current) as changes:
        spared = [
            r.get(field, "") for o in others for r in o.records.values() for field in ("highlight", "style")
        ]
        retire_styles(client, Painter(client, changes), run.records, titles, leaving=leaving, spared=spared)
        for suid in reporting([*heirs, *cleared], "cleared the run from {} networks."):
            client.allow_for(sum(networks.size_of(client, suid)))
            RunColumns(client, changes, run.run, suid, titles[suid]).clear()

    closed: list[str] = []

    def close(suid: int) -> None:
        client.send("DELETE", "networks", suid)
        closed.append(titles[suid])

    steps: list[Step] = [(partial(close, s), f"{titles[s]!r} is left; destroy it by hand.") for s in leaving]
    staying = titles.keys() - set(leaving)
    kept = staying & {run.record.get("subnetwork.SUID", 0)}
    steps += [(partial(hand_over, client, s), f"{titles[s]!r} may be listed as a run.") for s in kept]
    if front := next((s for s in (current, run.record.get("current.SUID"), *cleared) if s in staying), None):
        steps.append((partial(bring_forward, client, front), "Click the network you want to see."))
    unfinished = finish(steps, "The run is removed.")
    return Removal(
        run.name,
        cleared=[titles[suid] for suid in cleared],
        closed=closed,
        kept=[titles[suid] for suid in kept],
        warnings=[*changes.warnings, *unfinished],
    )


def _answer_if_ours(client: Client, run: RecordedRun, history: History) -> Iterator[int]:
    parent = None if run.has_patterns else next(iter(run.networks), None)
    if run.answer is not None and is_disposable(client, run.answer, history.rows[run.answer], parent):
        yield run.answer


def _loaded_only_for(
    client: Client, run: RecordedRun, others: Sequence[RecordedRun], history: History
) -> Iterator[int]:
    """The networks that came from a file with this run, and that no one has used since."""
    in_use = {suid for other in others for suid in (*other.networks, other.answer)}
    for suid in run.networks:
        row = history.rows[suid]
        if suid not in in_use and is_loaded(row) and is_as_made(client, suid, row):
            yield suid
