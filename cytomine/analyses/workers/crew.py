"""Run one task on many jobs, wherever the options say."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from cytomine.errors import CytomineError
from cytomine.solvers.budget import Budget

Shared = TypeVar("Shared")
Job = TypeVar("Job")
Result = TypeVar("Result")


class Failure(NamedTuple):
    """A job that raised, or that killed its worker again and again."""

    message: str


class Crew(NamedTuple):
    workers: int | None = None
    """None for all cores."""
    scheduler: str | None = None

    def run(
        self,
        task: Callable[[Shared, Job, Budget], Result],
        shared: Shared,
        jobs: Sequence[Job],
        budget: Budget,
    ) -> Iterator[tuple[int, Result | Failure]]:
        """Yield each job's position and result as it ends. Jobs start in order.

        `shared` goes to each worker once. A task's budget ends with this one. After that, no job starts and
        no result is yielded, since it may have been cut short.
        """
        for at, job in enumerate(jobs):
            result: Result | Failure
            try:
                result = task(shared, job, budget)
            except CytomineError as error:
                result = Failure(str(error))
            if not budget.seconds_left:
                return
            yield at, result
