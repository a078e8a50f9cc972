"""Hand an answer over: printed, saved, painted."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import FrameType
from typing import TYPE_CHECKING, cast

from cytomine.analyses.notes import Notes
from cytomine.cli.output import print_result, say
from cytomine.errors import InputError
from cytomine.files import write_result
from cytomine.files.results import Result

if TYPE_CHECKING:
    from cytomine.batch import Batch
    from cytomine.cytoscape import Cytoscape


@contextmanager
def killing_as_ctrl_c() -> Iterator[None]:
    """A plain kill would leave the draft of a file, or half a run in Cytoscape. So it counts as Ctrl-C."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def interrupt(number: int, frame: FrameType | None) -> None:
        handler = signal.getsignal(signal.SIGINT)
        (handler if callable(handler) else signal.default_int_handler)(number, frame)

    numbers = [signal.SIGTERM]
    if sys.platform == "win32":
        numbers.append(signal.SIGBREAK)
    elif signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:  # A closed terminal, unless nohup says to go on.
        numbers.append(signal.SIGHUP)
    before = {number: signal.signal(number, interrupt) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@killing_as_ctrl_c()
def deliver(
    result: Result | Batch,
    out: Sequence[str | Path],
    desktop: Cytoscape | None,
    run: str,
    as_json: bool,
) -> None:
    """Each way of delivery is tried even if the one before fails, so that the answer is not lost."""
    try:
        if as_json:
            print_result(result)
        else:
            say(result, stdout_is_json=False)
    finally:
        try:
            _save(result, out, as_json)
        finally:
            if desktop is not None:
                annotation = desktop.annotate(cast(Result, result), name=run)
                Notes().pass_on(annotation.warnings)
                say(annotation, stdout_is_json=as_json)


def _save(result: Result | Batch, paths: Sequence[str | Path], as_json: bool) -> None:
    """JSON comes first: if the rest is interrupted, it can be made from that. A batch has its journal for
    that, and its tables take far less time."""
    failures: list[Exception] = []
    is_last = result.analysis == "batch"
    for path in sorted(dict.fromkeys(paths), key=lambda p: (Path(p).suffix.lower() == ".json") == is_last):
        try:
            write_result(result, path)
            say(f"Saved the answer as {path}", stdout_is_json=as_json)
        except Exception as failure:
            failures.append(failure)
    for other in failures:
        if not isinstance(other, InputError):
            raise other
    if failures:
        raise InputError("\n".join(map(str, failures)))
