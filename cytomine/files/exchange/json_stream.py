"""JSON read one element at a time, since the whole as objects would take ten times its size."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from cytomine.errors import InputError
from cytomine.files.foreign import ABOVE_JSON
from cytomine.files.text import Text
from cytomine.progress import Pace

MOST_DEPTH = 128
MOST_ELEMENT_CHARACTERS = 64 * 2**20

_MARK = re.compile(r"\s*(\S?)")
_COMMA = re.compile(r"\s*,\s*")
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_ESCAPE = re.compile(
    r"\\(?:\\|ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}|(ud[89a-f][0-9a-f]{2}))", re.IGNORECASE
)
_CUT_SHORT = "the JSON stops before its end. Download or export it again."


class JsonStream:
    """After each step of `keys` or `steps`, the caller takes exactly one value, by any of the methods."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self._content = text.content
        if _SURROGATE.search(self._content):  # Half a character could never be printed or saved.
            self._content = _ESCAPE.sub(lambda match: r"\ufffd" if match[1] else match[0], self._content)
        # Not strict, because `Text` has made a line break of U+2028, which a string may hold.
        self._decode = json.JSONDecoder(strict=False).raw_decode
        self._start = self._window_start = self._next_report = 0
        self._at = len(re.findall(rf"\A{ABOVE_JSON}", text.head)[0])
        self._window = self._content[: 2 * MOST_ELEMENT_CHARACTERS]
        self._pace = Pace()

    def error(self, message: str) -> InputError:
        """About the value that was read last."""
        return self.text.error(message, self._start)

    def peek(self) -> str:
        """The next character that is no space. Empty at the end."""
        mark = _MARK.match(self._content, self._at)
        assert mark
        self._at = mark.start(1)
        return mark[1]

    def steps(self, brackets: str = "[]") -> Iterator[None]:
        self._take(brackets[0])
        if self.peek() == brackets[1]:
            self._at += 1
            return
        yield
        while self._take("," + brackets[1]) == ",":
            yield

    def keys(self) -> Iterator[str]:
        for _ in self.steps("{}"):
            if self.peek() != '"':
                self._take('"')
            key = self.value()
            self._take(":")
            yield key

    def objects(self, what: str) -> Iterator[dict[str, Any]]:
        """The items of a list. An object alone counts as a list of one, and null as an empty one."""
        for item in self._values():
            if isinstance(item, dict):
                yield item
            elif item is not None:
                raise self.error(f"{what} holds something other than objects in {{ }}. Export it again.")

    def skip(self) -> None:
        for _ in self._values():
            pass

    def _values(self) -> Iterator[Any]:
        if self.peek() != "[":
            yield self.value()
            return
        for _ in self.steps():
            yield self.value()
            while comma := _COMMA.match(self._content, self._at):  # The short way from one to the next.
                self._at = comma.end()
                yield self._decoded()

    def finish(self) -> None:
        if self.peek() and self._content[self._at : self._at + 80].rstrip() != "```":
            raise self.text.error("more follows the end of the JSON. Keep one network in a file.", self._at)

    def value(self) -> Any:
        self.peek()
        return self._decoded()

    def _decoded(self) -> Any:
        self._start = self._at
        if self._at > self._next_report:
            self._next_report = self._at + 2**20
            self._pace.report(f"read {self._at / len(self._content):.0%} of {self.text.path.name}.")
        # Only the end of a window can stop the decoder.
        if self._at - self._window_start > MOST_ELEMENT_CHARACTERS:
            self._window_start = self._at
            self._window = self._content[self._at : self._at + 2 * MOST_ELEMENT_CHARACTERS]
        start = self._at - self._window_start
        try:
            value, end = self._decode(self._window, start)
        except json.JSONDecodeError as fault:
            raise self._malformed(fault) from None
        except RecursionError:
            raise self._too_deep() from None
        except ValueError:
            raise self.error("a number here has thousands of digits. Mend it.") from None
        if end - start > 2 * MOST_DEPTH:
            self._check_limits(value, start, end)
        self._at += end - start
        return value

    def _take(self, expected: str) -> str:
        mark = self.peek()
        if not mark:
            raise self.text.error(_CUT_SHORT, self._at - 1)
        if mark not in expected:
            raise self._not_json(f"expected {' or '.join(expected)} but found {mark!r}", self._at)
        self._at += 1
        return mark

    def _check_limits(self, value: Any, start: int, end: int) -> None:
        if end - start > MOST_ELEMENT_CHARACTERS:
            raise self._too_large()
        if self._window.count("[", start, end) + self._window.count("{", start, end) <= MOST_DEPTH:
            return
        level = [value]
        for _ in range(MOST_DEPTH):
            inner = (
                one.values() if isinstance(one, dict) else one
                for one in level
                if isinstance(one, list | dict)
            )
            level = [item for items in inner for item in items if isinstance(item, list | dict)]
        if level:
            raise self._too_deep()

    def _malformed(self, fault: json.JSONDecodeError) -> InputError:
        at = self._window_start + fault.pos
        if fault.msg.startswith("Unterminated") or len(self._window) - fault.pos < 8:
            is_last = self._window_start + len(self._window) == len(self._content)
            return (
                self.text.error(_CUT_SHORT, min(at, len(self._content) - 1)) if is_last else self._too_large()
            )
        return self._not_json(fault.msg[0].lower() + fault.msg[1:], at)

    def _not_json(self, cause: str, at: int) -> InputError:
        column = at - self._content.rfind("\n", 0, at)  # Often the whole file is one line.
        return self.text.error(
            f"this is not valid JSON ({cause}, column {column:,}). Mend it, or export it again.", at
        )

    def _too_deep(self) -> InputError:
        return self.error(f"a value is nested deeper than the limit of {MOST_DEPTH}. Export it again.")

    def _too_large(self) -> InputError:
        limit = f"{MOST_ELEMENT_CHARACTERS / 2**20:g} MB"
        return self.error(
            f"a single element is larger than the limit of {limit}. Export it without that one."
        )
