"""What the page can ask for."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cytomine.cytoscape.client import Client
from cytomine.cytoscape.desktop import Cytoscape, connect
from cytomine.cytoscape.history.comparison import compare_runs
from cytomine.cytoscape.history.recorded import RecordedRun, read_history, run_in, run_of
from cytomine.cytoscape.history.removal import remove_run
from cytomine.cytoscape.history.showing import bring_forward, select_and_zoom, select_pattern, show_again
from cytomine.cytoscape.networks import current_among, open_networks
from cytomine.cytoscape.pull import pull_nodes
from cytomine.errors import CytoscapeError, InputError
from cytomine.files.results import Result
from cytomine.panel import views
from cytomine.panel.asked import Asked
from cytomine.panel.columns import describe_columns
from cytomine.panel.form import describe_form
from cytomine.panel.genes import preview
from cytomine.panel.job import Job, Task
from cytomine.panel.labels import in_panel_words
from cytomine.panel.memory import Memory
from cytomine.panel.overview import overview, stamp_of
from cytomine.panel.saving import FORMATS, as_download, save_in_downloads
from cytomine.panel.tasks import examining_task, new_task, picking_task, repeating_task
from cytomine.panel.uploads import Uploads
from cytomine.panel.warming import chores
from cytomine.panel.worker import Worker

Reply = dict[str, Any]
_SECONDS_BETWEEN_REPORTS = 0.25


class Routes:
    def __init__(self, desktop: Cytoscape, *, warms_up: bool) -> None:
        self._desktop, self._turn = desktop, threading.Lock()
        self._memory, self._uploads = Memory(), Uploads()
        self._worker = Worker(chores() if warms_up else ())
        self.actions: dict[str, Callable[[Asked], Reply]] = {
            "form": lambda _: describe_form(),
            "session": self._session,
            "columns": lambda asked: describe_columns(connect(desktop), asked.listed("networks", int)),
            "genes": lambda asked: preview(asked.part("genes"), pull_nodes(*self._network(asked))),
            "upload": self._uploads.receive,
            "start": lambda asked: self._begin(new_task(connect(desktop), asked, self._uploads)),
            "repeat": lambda asked: self._begin(repeating_task(self._run(asked)[1], self._memory)),
            "examine": lambda asked: self._begin(examining_task(self._run(asked)[1], self._memory)),
            "pick": lambda asked: self._begin(picking_task(self._run(asked)[1], asked, self._memory)),
            "rewrite": self._rewrite,
            "job": self._job,
            "stop": self._stop,
            "runs": lambda _: {"runs": list(map(views.in_history, read_history(connect(desktop)).runs))},
            "run": self._view,
            "compare": self._compare,
            "save": lambda asked: {"path": str(save_in_downloads(*self._to_save(asked)))},
            "show": self._in_turn(lambda asked: {"notes": _notes(show_again(*self._run(asked)))}),
            "remove": self._in_turn(self._remove),
            "select": self._in_turn(self._select),
            "open": self._in_turn(self._open),
        }

    def download(self, asked: Asked) -> tuple[str, bytes]:
        return as_download(*self._to_save(asked))

    def close(self) -> None:
        try:
            self._worker.close()
        finally:
            self._uploads.close()

    def _in_turn(self, action: Callable[[Asked], Reply]) -> Callable[[Asked], Reply]:
        def act(asked: Asked) -> Reply:
            with self._turn:
                return action(asked)

        return act

    def _network(self, asked: Asked) -> tuple[Client, int, str]:
        suid, client = asked.get("network", int), connect(self._desktop)
        if (title := open_networks(client).get(suid)) is None:
            raise InputError("That network is no longer open. Click another in Cytoscape.")
        return client, suid, title

    def _run(self, asked: Asked) -> tuple[Client, RecordedRun]:
        name, time = asked.get("name", str), asked.get("time", str)
        client = connect(self._desktop)
        return client, run_of(client, name, time)

    def _session(self, _: Asked) -> Reply:
        """While a run is written the current network changes to and fro, which the page must not follow."""
        seen: Reply = {"is_busy": True}
        if not self._turn.locked():
            try:
                seen = overview(connect(self._desktop))
            except CytoscapeError:
                seen = {"is_away": True}
        job = self._worker.job
        if job and "networks" in seen and job.task.networks.keys() - {n["suid"] for n in seen["networks"]}:
            job.watch.stop()  # Its answer has nowhere to go.
        seen = {"is_busy": True} if self._turn.locked() else seen
        return seen | {"is_compiling": self._worker.is_compiling, "job": job and job.state()}

    def _begin(self, task: Task) -> Reply:
        job = Job(task, self._desktop, self._turn, self._memory)
        self._worker.start(job)
        return {"job": job.state()}

    def _job(self, _: Asked) -> Reply:
        """The reply waits a little for the end, so that the page learns of it at once."""
        if job := self._worker.job:
            job.ended.wait(_SECONDS_BETWEEN_REPORTS)
        return {"job": job and job.state()}

    def _stop(self, _: Asked) -> Reply:
        if job := self._worker.job:
            job.watch.stop()
        return {}

    def _unwritten(self) -> tuple[Task, Result]:
        job = self._worker.job
        if job is None or job.stage != "failed" or job.unwritten is None:
            raise InputError("No answer is waiting to be written. Run the analysis again.")
        return job.task, job.unwritten

    def _rewrite(self, _: Asked) -> Reply:
        task, result = self._unwritten()
        return self._begin(replace(task, result=result))

    def _view(self, asked: Asked) -> Reply:
        client, run = self._run(asked)
        with run.trusted():
            view = views.in_full(client, run)
        return view | {"can_save": self._memory.result(run.name, run.time) is not None}

    def _compare(self, asked: Asked) -> Reply:
        (client, first), (_, second) = self._run(asked.part("first")), self._run(asked.part("second"))
        comparison = compare_runs(client, first, second)
        return comparison | {"parameters": views.differences(comparison)}

    def _to_save(self, asked: Asked) -> tuple[Result, str, str]:
        """Without a run's name, it is the answer that could not be written."""
        extension = asked.chosen("format", {name: name for name in FORMATS})
        if "name" not in asked.fields:
            task, unwritten = self._unwritten()
            return unwritten, task.name, extension
        name = asked.get("name", str)
        if (result := self._memory.result(name, asked.get("time", str))) is None:
            raise InputError("The panel no longer has the whole of this run. Repeat it, and save that.")
        return result, name, extension

    def _remove(self, asked: Asked) -> Reply:
        name, time = asked.get("name", str), asked.get("time", str)
        history = read_history(client := connect(self._desktop))
        removal = remove_run(client, run_in(history, name, time), history)
        return {"notes": _notes([str(removal), *removal.warnings])}

    def _select(self, asked: Asked) -> Reply:
        if "pattern" in asked.fields:
            change = select_pattern(*self._run(asked), asked.get("pattern", int))
        else:
            client = connect(self._desktop)
            network = current_among(client, asked.listed("networks", int))
            change = select_and_zoom(client, network, asked.listed("nodes", int), asked.listed("around", int))
        stamps = {"before_stamp": stamp_of(change.before), "stamp": stamp_of(change.after)}
        return {"network": change.network, "before": change.before, **stamps}

    def _open(self, asked: Asked) -> Reply:
        bring_forward(*self._network(asked)[:2])
        return {}


def _notes(messages: list[str]) -> list[str]:
    return list(map(in_panel_words, messages))
