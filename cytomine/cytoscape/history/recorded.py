"""Finding the runs of a session."""

import json
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.made import is_disposable
from cytomine.cytoscape.runs import FORMAT, LONGEST_NAME, Run, records_in, run_and_field
from cytomine.cytoscape.tables import network_row
from cytomine.errors import CytomineError, CytoscapeError, InputError, counted, listing
from cytomine.progress import reporting
from cytomine.result import gap
from cytomine.wording import shown_k


@dataclass(frozen=True)
class RecordedRun:
    name: str
    records: dict[int, dict[str, Any]]
    """By the SUID of each network that was analysed; or of the answer, if they have all been closed."""
    networks: dict[int, str]
    """The titles of those that are still open."""
    answer: int | None
    """The tree alone, or the pattern side by side, if it is still open."""

    @property
    def run(self) -> Run:
        return Run(self.name)

    @property
    def record(self) -> dict[str, Any]:
        return next(iter(self.records.values()))

    @property
    def time(self) -> str:
        """With the name, it tells the run from any other."""
        return str(self.record.get("time", ""))

    @property
    def is_newer(self) -> bool:
        """Whether a later version of cytomine wrote it, so that its fields may mean something else."""
        return bool(self.record["format"] > FORMAT)

    @property
    def has_patterns(self) -> bool:
        return self.record.get("analysis") == Patterns.analysis

    @property
    def shown_k(self) -> Any:
        """Of a range of sizes: the one that is painted."""
        curve = self.parsed("curve", list)
        with self.trusted():
            return shown_k({"parameters": self.parsed("parameters", dict), "curve": curve}) if curve else None

    def parsed(self, field: str, shape: type, network: int | None = None) -> Any:
        """A field that holds JSON. It is empty if its cell has been cleared or spoiled."""
        try:
            value = json.loads((self.record if network is None else self.records[network])[field])
            json.dumps(value, allow_nan=False)
        except (KeyError, RecursionError, TypeError, ValueError):
            return shape()
        return value if isinstance(value, shape) else shape()

    def in_brief(self) -> dict[str, Any]:
        """As `cytomine runs --json` lists it."""
        record = {} if self.is_newer else self.record
        objective, bound = record.get("objective"), record.get("bound")
        status = {True: "complete", False: "incomplete"}.get(record.get("complete", ""), record.get("status"))
        return {
            "name": self.name,
            "format": self.record["format"],
            "time": self.time,
            "networks": [{"title": title, "suid": suid} for suid, title in self.networks.items()],
            "analysis": record.get("analysis"),
            "headline": "Written by a newer cytomine" if self.is_newer else record.get("headline", ""),
            "status": status,
            "maximises": record.get("maximises"),
            "objective": objective,
            "bound": bound,
            "gap": gap(objective, bound) if type(objective) is type(bound) is float else None,
            "parameters": {} if self.is_newer else self.parsed("parameters", dict),
        }

    @contextmanager
    def trusted(self) -> Iterator[None]:
        """The block takes the record's fields to be as they were written, though a user can edit any cell."""
        try:
            yield
        except CytomineError:
            raise
        except (AttributeError, LookupError, TypeError, ValueError):
            raise InputError(
                f"The record of the run {self.name!r} has been edited in the network table. "
                "Remove the run, and ask its question anew."
            ) from None

    def require_known_format(self) -> None:
        if self.is_newer:
            raise CytoscapeError(f"The run {self.name!r} was written by a newer cytomine. Upgrade cytomine.")

    def require_networks(self) -> None:
        self.require_known_format()
        if not self.networks:
            raise InputError(
                f"The network of the run {self.name!r} has been closed, and only the answer is left. "
                "Open the network, and run the analysis again."
            )


class History(NamedTuple):
    runs: list[RecordedRun]
    """The latest last."""
    titles: Mapping[int, str]
    rows: Mapping[int, Mapping[str, Any]]
    """Each network's row of its network table, in which the runs were found."""


def read_history(client: Client, among: Mapping[int, str] | None = None) -> History:
    """Of all open networks, or of those with these SUIDs and titles."""
    titles = networks.open_networks(client) if among is None else among
    rows = {suid: network_row(client, suid) for suid in reporting(titles, "read the runs of {} networks.")}
    owned: dict[tuple[str, Any], dict[int, dict[str, Any]]] = {}
    answers: dict[tuple[str, Any], dict[str, Any]] = {}
    for suid, row in rows.items():
        for name, record in _named_records(row):
            if record.get("network.SUID") == suid:
                owned.setdefault((name, record.get("time", suid)), {})[suid] = record
            elif record.get("subnetwork.SUID") == suid:  # A clone has the record too, but is neither.
                answers[name, suid] = record
    runs = []
    for (name, _), records in owned.items():
        answer = next(iter(records.values())).get("subnetwork.SUID")
        is_open = answers.pop((name, answer), None) is not None
        runs.append(RecordedRun(name, records, {s: titles[s] for s in records}, answer if is_open else None))
    taken = {(run.name.lower(), suid) for run in runs for suid in run.networks}
    for (name, suid), record in answers.items():
        source = record.get("network.SUID", 0)
        if source not in titles and is_disposable(client, suid, rows[suid], None):
            runs.append(RecordedRun(name, {suid: record}, {}, suid))
        elif (name.lower(), source) not in taken and name.lower() in records_in(rows.get(source, {})):
            # Part of the network's own record has been deleted.
            runs.append(RecordedRun(name, {source: record}, {source: titles[source]}, suid))
    return History(sorted(runs, key=lambda run: run.time), titles, rows)


def run_of(client: Client, name: str, time: str) -> RecordedRun:
    """That very run, without reading the record of every network."""
    among = networks.open_networks(client, column=Run(name).column("time"), query=time) if time else {}
    for run in read_history(client, among).runs:
        if (run.name, run.time) == (name, time) and run.networks:
            return run
    return run_in(read_history(client), name, time)  # Only all records can tell that its networks are closed.


def run_in(history: History, name: str, time: str) -> RecordedRun:
    for run in history.runs:
        if (run.name, run.time) == (name, time):
            return run
    raise InputError(f"The run {name!r} is no longer in this session. Choose another from the history.")


def run_named(client: Client, name: str | None, runs: list[RecordedRun]) -> RecordedRun:
    """By default the latest. Of several of one name, that of the current network."""
    if not runs:
        raise InputError("No run is recorded there. Run an analysis first, such as cytomine steiner.")
    if name is None:
        return runs[-1]
    named = [run for run in runs if run.name.lower() == name.lower()]
    if not named:
        choices = listing(dict.fromkeys(repr(run.name) for run in runs), 20)
        raise InputError(f"There is no run {name!r}. Choose from: {choices}.")
    current = networks.current_network(client)
    here = [run for run in named if len(named) == 1 or current in (*run.networks, run.answer)]
    if not here:
        places = listing(repr(title) for run in named for title in run.networks.values())
        raise InputError(
            f"{counted(len(named), 'run')} are called {name!r}, on {places}. Name the network with --network."
        )
    return here[-1]


def _named_records(row: Mapping[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    records = records_in(row)
    for column, value in row.items():
        name, field = run_and_field(column)
        if name and field == "format" and type(value) is int:
            yield name, records[name.lower()]


def unused_name(client: Client, wanted: str, suids: Collection[int]) -> str:
    """A name under which a new run on these networks replaces none: `steiner`, `steiner 2`…"""
    # Patterns of one name replace each other wherever they are.
    among = networks.open_networks(client) if len(suids) > 1 else suids
    taken = [name for suid in among for name in records_in(network_row(client, suid))]
    stem = re.sub(r" \d+$", "", wanted)[: LONGEST_NAME - 5].strip()
    return wanted if wanted.lower() not in taken else networks.free_title(stem, taken)
