"""Run one task on many jobs, wherever the options say."""

import logging
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, NamedTuple, TypeVar

from cytomine.analyses.workers.cores import usable_cores
from cytomine.analyses.workers.jobs import Failure, Task, attempt
from cytomine.errors import counted
from cytomine.progress import log
from cytomine.solvers.budget import Budget

__all__ = ["Crew", "Failure"]

Shared = TypeVar("Shared")
Job = TypeVar("Job")
Result = TypeVar("Result")


class Crew(NamedTuple):
    workers: int | None = None
    """None for all cores, as far as they pay."""
    scheduler: str | None = None

    @classmethod
    def as_asked(cls, workers: int | None, scheduler: str | None) -> "Crew":
        """Raise InputError if the cluster cannot be used, before any long work."""
        if scheduler is not None:
            from cytomine.analyses.workers.cluster import check_cluster

            check_cluster(scheduler)
        if workers and workers > (cores := usable_cores()):  # More would only eat memory and time limits.
            log.warning("--workers is %d, but only %s can be used here.", workers, counted(cores, "core"))
            workers = cores
        return cls(workers, scheduler)

    def run(
        self,
        task: Callable[[Shared, Job, Budget], Result],
        shared: Shared,
        jobs: Sequence[Job],
        budget: Budget,
    ) -> Generator[tuple[int, Result | Failure], None, None]:
        """Yield each job's position and result as it ends. Jobs start in order.

        `shared` goes to each worker once. A task's budget ends with this one. After that, no job starts and
        no result is yielded, since it may have been cut short. Closing the generator ends the workers. A
        cluster that cannot be used, or goes away, raises InputError.
        """
        if not len(jobs) or not budget.seconds_left:
            return
        with _compiling_told_once(), closing(self._results(task, shared, jobs, budget)) as results:
            for finished in results:
                if not budget.seconds_left:
                    return
                yield finished
                if not budget.seconds_left:
                    return

    def _results(
        self, task: Task, shared: object, jobs: Sequence[Any], budget: Budget
    ) -> Generator[tuple[int, Any], None, None]:
        if self.scheduler is not None:
            from cytomine.analyses.workers.cluster import on_cluster

            return on_cluster(task, shared, jobs, budget, self.scheduler)
        if (self.workers or len(jobs)) > 1:
            from cytomine.analyses.workers.local import in_processes

            return in_processes(task, shared, jobs, budget, self.workers)
        return ((at, attempt(task, shared, job, budget)) for at, job in enumerate(jobs))


@contextmanager
def _compiling_told_once() -> Iterator[None]:
    """This process and each worker may find the same kernels missing."""
    told = 0

    def is_news(record: logging.LogRecord) -> bool:
        nonlocal told
        if not getattr(record, "is_compiling", False):
            return True
        told += 1
        return told == 1

    log.addFilter(is_news)
    try:
        yield
    finally:
        log.removeFilter(is_news)
