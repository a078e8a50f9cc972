"""Share jobs among this machine's cores, starting workers only where they pay."""

import time
from collections.abc import Generator, Sequence
from functools import partial
from typing import Any

from cytomine.analyses.workers.cores import usable_cores
from cytomine.analyses.workers.jobs import Task, attempt
from cytomine.analyses.workers.packing import packed
from cytomine.analyses.workers.process import Process
from cytomine.analyses.workers.team import TICK, Team
from cytomine.progress import log
from cytomine.solvers.budget import Budget

_CHUNK_SECONDS = 0.05
_WORK_PER_WORKER = 1.5
"""The seconds of work that repay a worker's start, which takes about half of that."""
_LEAST_EVIDENCE = 0.25
"""The seconds of work from which the rest is foretold."""


def in_processes(
    task: Task, shared: object, jobs: Sequence[Any], budget: Budget, count: int | None
) -> Generator[tuple[int, Any], None, None]:
    """Without a count, this process takes jobs until a worker is ready. It also does if none will start."""
    team, forecast = Team(jobs, budget, _CHUNK_SECONDS), Forecast()
    recruit = partial(Process, packed((task, shared)))
    is_alone, is_working = False, count is None

    def hire_as_they_pay() -> None:
        hired, cores = 0, usable_cores()
        while not team.is_closed.wait(TICK):
            each = team.seconds_each if team.seconds_each and not is_working else forecast.seconds_each()
            # This process has one of the cores until it hands over.
            wanted = worth_hiring(team.roster.waiting, each, budget.seconds_left, cores) - is_working
            while hired < wanted:
                team.hire(recruit)
                hired += 1

    try:
        if count is None:
            team.in_background(hire_as_they_pay)
        else:
            for _ in range(min(count, len(jobs))):
                team.hire(recruit)
        while team.unfinished and budget.seconds_left:
            if team.complaint and not team.size and not is_alone:
                is_alone = True
                log.warning("No worker would start (%s), so this process works alone.", team.complaint)
            is_working = is_alone or (count is None and not team.has_started)
            if is_working and (chunk := team.roster.take(1)).positions:
                result = attempt(task, shared, chunk.jobs[0], budget)
                forecast.count_job()
                team.unfinished -= 1
                yield chunk.positions[0], result
            else:
                yield from team.results()
    finally:
        team.close()


def worth_hiring(waiting: int, seconds_each: float, seconds_left: float, cores: int) -> int:
    """How many processes should be at work, given that one is."""
    work = min(waiting * seconds_each, cores * seconds_left) if seconds_left > _WORK_PER_WORKER else 0
    return min(cores, 1 + waiting, 1 + int(work / _WORK_PER_WORKER))


class Forecast:
    """How long a job takes in this process. Another thread may ask, even amid a long job."""

    def __init__(self) -> None:
        self._since, self._done = time.monotonic(), 0

    def count_job(self) -> None:
        if not self._done:  # The first may have loaded the kernels.
            self._since = time.monotonic()
        self._done += 1

    def seconds_each(self) -> float:
        """0 while it is too early to tell."""
        seconds = time.monotonic() - self._since
        is_evident = seconds > (_LEAST_EVIDENCE if self._done else _WORK_PER_WORKER)
        return seconds / max(1, self._done) if is_evident else 0.0
