"""One job, wherever it runs, and what passes between the caller and a worker."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from cytomine.errors import CytomineError
from cytomine.solvers.budget import Budget, OutOfTime

Task = Callable[[Any, Any, Budget], Any]


class Failure(NamedTuple):
    """A job that raised, or that killed its worker again and again."""

    message: str


def attempt(task: Task, shared: object, job: object, budget: Budget) -> Any:
    """The job's result, or a Failure that reads the same in any process."""
    try:
        return task(shared, job, budget)
    except CytomineError as error:
        return Failure(str(error))
    except OutOfTime:
        return Failure("The time ran out before there was an answer. Raise --time-limit.")
    except MemoryError:
        return Failure("Out of memory. Use fewer --workers, or a smaller network.")
    except (Exception, SystemExit) as error:
        return unexpected(error)


def unexpected(error: BaseException) -> Failure:
    return Failure(f"An unexpected error, which is a fault in cytomine: {described(error)}")


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


class Order(NamedTuple):
    jobs: bytes
    """A packed list."""
    seconds_left: float
    seconds_enough: float
    """After this long the worker starts no more of these jobs, and leaves the rest to others."""


class Done(NamedTuple):
    results: list[bytes]
    """Of the order's first jobs. Each is pickled alone, so that one that cannot be read spoils no other."""
    seconds_each: float


class Compiling(NamedTuple):
    is_over: bool
    is_kept: bool = True
    """Whether the worker can save its kernels."""


class Lost(Exception):
    """The worker has ended, or did not start. The message says how."""


class Withdrawn(Exception):
    """The worker gives its order up, through no fault of the jobs."""


class Worker(Protocol):
    """One thread starts it, asks it and releases it. Any thread may stop it."""

    def start(self) -> None:
        """Return once it holds the shared data, or raise Lost."""

    def ask(self, order: Order | None) -> Done | Compiling:
        """Give an order, or None to go on waiting for the last. May raise Lost or Withdrawn."""

    def stop(self) -> None:
        """End it at once, even amid a job."""

    def release(self) -> None:
        """Stop it, and free what it held."""
