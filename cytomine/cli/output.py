"""What goes where: the answer to stdout, and warnings and progress to stderr."""

from __future__ import annotations

import errno
import io
import json
import logging
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from cytomine.errors import InputError
from cytomine.files.json_text import json_pieces
from cytomine.files.results import Result
from cytomine.progress import log

if TYPE_CHECKING:
    from cytomine.batch import Batch

_BLOCK = 2**16


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        is_warning = record.levelno >= logging.WARNING and not getattr(record, "is_notice", False)
        return ("warning: " if is_warning else "") + record.getMessage()


@contextmanager
def messages_on_stderr() -> Iterator[None]:
    handler, level = logging.StreamHandler(sys.stderr), log.level
    handler.setFormatter(_Formatter())
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


def say(text: object, *, stdout_is_json: bool) -> None:
    if stdout_is_json:
        print(text, file=sys.stderr, flush=True)
    else:
        _print([f"{text}\n"])


def print_table(table: str) -> None:
    """As it would be saved, and not in the code page that Windows gives to pipes and files."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors, newline="\n")
    _print([table])


def print_json(answer: dict[str, Any]) -> None:
    _print([json.dumps(answer, indent=2, allow_nan=False) + "\n"])


def print_result(result: Result | Batch) -> None:
    _print(json_pieces(result, ensure_ascii=True))


def _blocks(pieces: Iterable[str]) -> Iterator[str]:
    """Where stdout has no buffer, as in many containers, each write is a system call."""
    block, size = [], 0
    for piece in pieces:
        block.append(piece)
        size += len(piece)
        if size >= _BLOCK:
            yield "".join(block)
            block, size = [], 0
    yield "".join(block)


def _print(pieces: Iterable[str]) -> None:
    try:
        for block in _blocks(pieces):
            print(block, end="")
        print(end="", flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python complains at exit.
        if isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL):
            raise BrokenPipeError from None  # Windows calls a closed pipe an invalid argument.
        raise InputError(f"Cannot print the answer: {error.strerror}. Send it to another place.") from None
