"""What surrounds a solver's run: compiling, the time limit, Ctrl-C and progress."""

import math
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from cytomine.progress import Pace, Standing, current_watch, log
from cytomine.result import gap
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.compiler import on_compilation
from cytomine.solvers.graph.costed import Report
from cytomine.solvers.kernel_cache import writable_folder


@contextmanager
def solving(warm_up: Callable[[], None], budget: Budget, *, maximises: bool) -> Iterator["Progress"]:
    """The block in which a solver of trees runs. It gives the solver's `Report`."""
    with running(warm_up, budget):
        yield Progress(maximises)


@contextmanager
def running(warm_up: Callable[[], None], budget: Budget) -> Iterator[None]:
    """Within the block the kernels are ready, and Ctrl-C ends the budget."""
    budget.load_with(partial(_load_aloud, budget=budget, subject="a further part of the solver"))
    if watch := current_watch.get():
        watch.stop_with(budget.interrupt)
    with _stopping_at_ctrl_c(budget):
        try:
            with budget.paused():
                _load_aloud(warm_up, budget, "the solver")
        except OutOfTime:  # There is no answer yet to return.
            raise KeyboardInterrupt from None
        yield


@contextmanager
def _stopping_at_ctrl_c(budget: Budget) -> Iterator[None]:
    """The first Ctrl-C ends the budget, so that the best answer is returned. A second one raises."""
    is_ours = threading.current_thread() is threading.main_thread()
    if not is_ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def interrupt(*_: object) -> None:
        if budget.interrupted:
            raise KeyboardInterrupt
        budget.interrupt()

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _load_aloud(warm_up: Callable[[], None], budget: Budget, subject: str) -> None:
    """Say so if they have to be compiled."""
    announced, watch = False, current_watch.get()

    def before_each() -> None:
        nonlocal announced
        if budget.interrupted:  # Here the compiler is safe to leave.
            raise OutOfTime
        if not announced:
            announced = True
            if watch:
                watch.news = f"compiling {subject}, which takes some seconds."
            else:
                announce_compiling(subject, is_kept=writable_folder() is not None)

    load_kernels(warm_up, before_each)
    if watch and announced:
        watch.news = ""


def announce_compiling(subject: str, is_kept: bool) -> None:
    log.warning(
        "Compiling %s, which takes some seconds. %s",
        subject,
        "This happens once."
        if is_kept
        else "To keep it for later runs, set CYTOMINE_CACHE_DIR to a folder that can be written.",
        extra={"is_notice": True, "is_compiling": True},
    )


def load_kernels(warm_up: Callable[[], None], before_compiling: Callable[[], None]) -> None:
    """Call back before each step of compiling a kernel that is not in the cache."""
    with on_compilation(before_compiling):
        warm_up()


class Progress:
    """Logs the best objective and the bound, or hands them to a `Watch`."""

    def __init__(self, maximises: bool) -> None:
        self._sign = -1.0 if maximises else 1.0
        self._pace, self._watch = Pace(), current_watch.get()

    def about(self, template: str) -> Callable[[int], Report]:
        """For one search of several, which the template names by a number."""
        return lambda number: partial(self, subject=template.format(number))

    def __call__(self, cost: float, bound: float, subject: str = "") -> None:
        best, limit = self._sign * cost + 0.0, self._sign * bound + 0.0
        if self._watch:
            self._watch.standing = Standing(best, limit, subject)
        if self._watch or not (seconds := self._pace.due()):
            return
        if not math.isfinite(best):
            log.info("%3.0f s%s: no tree yet.", seconds, subject)
            return
        proof = f", bound {limit:.8g}, gap {100 * gap(best, limit):.3g}%" if math.isfinite(limit) else ""
        log.info("%3.0f s%s: best %.8g%s. Ctrl-C keeps the best.", seconds, subject, best, proof)
