"""One run from the click to the columns: read, search, write."""

import math
import secrets
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from threading import Event, Lock
from typing import Any, Literal

from cytomine.analyses.options import QUESTIONS, Options
from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape.client import Client, RefusalError
from cytomine.cytoscape.desktop import Cytoscape, connect
from cytomine.cytoscape.edits import edits_since_pull
from cytomine.cytoscape.history.recorded import RecordedRun, read_history, run_of, unused_name
from cytomine.cytoscape.networks import open_networks
from cytomine.cytoscape.source import title_of
from cytomine.cytoscape.transport import NoReplyError
from cytomine.errors import CytoscapeError, InputError
from cytomine.files.results import Result
from cytomine.network import Network
from cytomine.panel.failures import explained
from cytomine.panel.labels import in_panel_words
from cytomine.panel.memory import Memory, networks_of
from cytomine.progress import Watch
from cytomine.repeating import ask, pull_for
from cytomine.result import gap

Stage = Literal["waiting", "reading", "searching", "writing", "done", "stopped", "failed"]
_ENDS = ("done", "stopped", "failed")
_TOO_SHORT_FOR_AN_EDIT = 0.5
"""Seconds of search after which the cells that it used are read again."""


@dataclass(frozen=True, kw_only=True)
class Task:
    networks: Mapping[int, str]
    options: Callable[[Sequence[Network]], Options]
    files: Mapping[str, Any]
    name: str
    """A number is added if a run has it already."""
    replaces: RecordedRun | None = None
    needs_proof: bool = False
    """Whether the run that it replaces has one."""
    shown_k: object = None
    result: Result | None = None
    """If it has only to be written."""


class Job:
    """`turn` is held by whoever changes the session."""

    def __init__(self, task: Task, desktop: Cytoscape, turn: Lock, memory: Memory) -> None:
        self.task, self._desktop, self._turn, self._memory = task, desktop, turn, memory
        self.watch = Watch()
        self.stage: Stage = "waiting"
        self.unwritten = task.result
        """An answer that is not, or not yet, in Cytoscape."""
        self._id, self._since, self._time_limit = secrets.token_hex(8), time.monotonic(), math.inf
        self._outcome: dict[str, Any] = {}
        self.ended = Event()

    @property
    def is_over(self) -> bool:
        return self.stage in _ENDS

    def run(self) -> None:
        try:
            with self.watch.watching():
                if self.unwritten is None:  # A result with no pattern is false.
                    self.unwritten = self._search()
                self._write(self.unwritten)
        except KeyboardInterrupt:  # How a search ends that was stopped before it had any answer.
            self._enter("stopped")
        except Exception as error:
            cause = self._plainest(error)
            may_pass = any(isinstance(one, NoReplyError | RefusalError) for one in (cause, cause.__cause__))
            self._outcome = explained(cause) | {"can_rewrite": may_pass}
            self._enter("failed")
        self.ended.set()

    def state(self) -> dict[str, Any]:
        stage, standing, news = self.stage, self.watch.standing, in_panel_words(self.watch.news)
        best, bound = (n if math.isfinite(n) else None for n in (standing or (math.inf, math.inf))[:2])
        return {
            "id": self._id,
            "stage": stage,
            "is_over": stage in _ENDS,
            "is_stopping": self.watch.is_stopped,
            "seconds": time.monotonic() - self._since,
            "time_limit": self._time_limit if math.isfinite(self._time_limit) else None,
            "best": best,
            "bound": bound,
            "gap": None if best is None or bound is None else gap(best, bound),
            "subject": standing.subject.strip(", ") if standing else "",
            "news": news[:1].upper() + news[1:],
            "has_unwritten": stage == "failed" and self.unwritten is not None,
            **self._outcome,
        }

    def _enter(self, stage: Stage) -> None:
        self._since, self.watch.news = time.monotonic(), ""
        self.stage = stage

    def _search(self) -> Result:
        self._enter("reading")
        networks = pull_for(connect(self._desktop), self.task.networks)
        if self.watch.is_stopped:
            raise KeyboardInterrupt
        options = self.task.options(networks)
        self._time_limit = getattr(options, "time_limit", math.inf)
        self._enter("searching")
        result = ask(networks, options, self.task.shown_k)
        if self.task.replaces is None:
            return result
        if not _is_worthy(result, self.task):
            if self.watch.is_stopped:
                raise KeyboardInterrupt
            raise InputError("This time the search ended otherwise, so the run is left as it was. Repeat it.")
        # It was asked again with the genes that had matched, so only the record tells of the others.
        return _with_warnings(result, map(str, self.task.replaces.parsed("warnings", list)))

    def _write(self, result: Result) -> None:
        task = self.task
        is_fresh = task.result is None and time.monotonic() - self._since < _TOO_SHORT_FOR_AN_EDIT
        self._enter("writing")
        with self._turn:
            client = connect(self._desktop)
            titles = self._titles(client)
            result = result if is_fresh else _with_edits_noted(client, result)
            old = task.replaces  # It may have been removed meanwhile, and must not come back.
            name = run_of(client, old.name, old.time).name if old else unused_name(client, task.name, titles)
            shown = result.shown if isinstance(result, Patterns) else None
            annotation = self._desktop.annotate(result, name=name, pattern=shown)
            first = dict([next(iter(titles.items()))])
            run = next(run for run in read_history(client, first).runs if run.name.lower() == name.lower())
        self._memory.keep(run, result, task.files)
        self._outcome = {
            "run": {"name": run.name, "time": run.time},
            "notes": _not_in(run, annotation.warnings),
        }
        self.unwritten = None
        self._enter("done")

    def _titles(self, client: Client) -> dict[int, str]:
        present = open_networks(client)
        return {suid: title_of(suid, title, present) for suid, title in self.task.networks.items()}

    def _plainest(self, error: Exception) -> Exception:
        """A request about a network that was closed is refused in Cytoscape's own words."""
        if isinstance(error, CytoscapeError):
            try:
                present = open_networks(connect(self._desktop))
            except CytoscapeError:
                return error
            for suid, title in self.task.networks.items():
                if suid not in present:
                    return CytoscapeError(f"The network {title!r} was closed during the run.")
        return error


def _is_worthy(result: Result, task: Task) -> bool:
    """Whether a question that was solved again may take the place of its run."""
    if isinstance(result, Patterns):
        return not result.interrupted
    if task.shown_k is not None and result.parameters.get("shown_k") != task.shown_k:
        return False
    return result.status == "optimal" if task.needs_proof else not result.interrupted


def _with_edits_noted(client: Client, result: Result) -> Result:
    kinds = {o.name: o.metadata["description"].kind for o in fields(QUESTIONS[result.analysis])}
    nodes, edges = (
        [column for name, column in result.parameters.items() if column and kinds.get(name) == kind]
        for kind in ("node column", "edge column")
    )
    notes = [
        note for network in networks_of(result) for note in edits_since_pull(client, network, nodes, edges)
    ]
    return _with_warnings(result, notes)


def _with_warnings(result: Result, more: Iterable[str]) -> Result:
    return replace(result, warnings=tuple(dict.fromkeys([*result.warnings, *more])))


def _not_in(run: RecordedRun, warnings: Sequence[str]) -> list[str]:
    recorded = run.parsed("warnings", list)
    return [in_panel_words(warning) for warning in warnings if warning not in recorded]
