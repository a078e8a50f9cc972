"""The ways to ask for a run: by the form, or by repeating, examining or picking from an earlier one."""

from dataclasses import replace
from functools import partial
from typing import Any

from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.history.recorded import RecordedRun
from cytomine.cytoscape.networks import open_networks
from cytomine.errors import InputError
from cytomine.files.results import Result
from cytomine.panel.asked import Asked
from cytomine.panel.job import Task
from cytomine.panel.memory import Memory, networks_of
from cytomine.panel.question import Question
from cytomine.panel.uploads import Uploads
from cytomine.repeating import check_repeatable, options_of
from cytomine.result import Tree, showing_size


def new_task(client: Client, asked: Asked, uploads: Uploads) -> Task:
    question, suids = Question(asked, uploads), set(asked.listed("networks", int))
    analysis, titles = question.options.analysis, open_networks(client)
    if suids - titles.keys():
        raise InputError("A network that you chose has been closed. Choose again.")
    if analysis == Patterns.analysis and len(suids) < 2:
        raise InputError("It takes two networks or more to share something. Open them, and tick them.")
    if analysis != Patterns.analysis and len(suids) != 1:
        raise InputError("There is no current network. Click one in Cytoscape's Network panel.")
    networks = {suid: titles[suid] for suid in sorted(suids)}
    return Task(networks=networks, options=question.on, files=question.files, name=analysis)


def repeating_task(run: RecordedRun, memory: Memory, **changes: Any) -> Task:
    files = memory.files(run)
    check_repeatable(run, files)
    return Task(
        networks=run.networks,
        options=partial(options_of, run, files=files, **changes),
        files=files,
        name=run.name,
        shown_k=run.parsed("parameters", dict).get("shown_k"),
    )


def examining_task(run: RecordedRun, memory: Memory) -> Task:
    """The same run with its alternatives."""
    return replace(repeating_task(run, memory, alternatives=True), replaces=run, needs_proof=True)


def picking_task(run: RecordedRun, asked: Asked, memory: Memory) -> Task:
    """Another k of a curve, or another pattern. It is solved again only if the result is not at hand."""
    number = asked.get("number", int)
    if run.has_patterns:
        count = run.record.get("listed_count", 0)
        if not 1 <= number <= count:
            raise InputError(f"There is no such pattern. Give a number from 1 to {count:,}.")
        task = repeating_task(run, memory, pattern=number)
    elif any(isinstance(point, dict) and point.get("k") == number for point in run.parsed("curve", list)):
        task = replace(repeating_task(run, memory), shown_k=number)
    else:
        raise InputError(f"This run has no tree for k = {number:,}. Pick a point of the curve.")
    return replace(task, replaces=run, result=_picked(memory.result(run.name, run.time), run, number))


def _picked(result: Result | None, run: RecordedRun, number: int) -> Result | None:
    """A session that was opened again has other SUIDs than the result."""
    if result is None or {network.suid for network in networks_of(result)} != run.networks.keys():
        return None
    return showing_size(result, number) if isinstance(result, Tree) else replace(result, shown=number)
