"""The content of a request, each part checked as it is taken."""

import json
from typing import Any, TypeVar

from cytomine.errors import InputError

_T = TypeVar("_T")


class Asked:
    def __init__(self, content: object) -> None:
        if not isinstance(content, dict):
            raise _not_from_the_page("is no JSON object")
        self.fields: dict[str, Any] = content

    @classmethod
    def parse(cls, body: bytes) -> "Asked":
        try:
            content = json.loads(body)
            json.dumps(content, ensure_ascii=False, allow_nan=False).encode()  # Fails on half a character.
        except (RecursionError, ValueError):
            raise _not_from_the_page("is no JSON") from None
        return cls(content)

    def get(self, name: str, kind: type[_T], default: _T | None = None) -> _T:
        value = self.fields.get(name, default)
        if type(value) is not kind:
            raise _not_from_the_page(f"lacks a proper {name!r}")
        return value

    def listed(self, name: str, kind: type[_T]) -> list[_T]:
        items = self.get(name, list, [])
        if any(type(item) is not kind for item in items):
            raise _not_from_the_page(f"lacks a proper {name!r}")
        return items

    def chosen(self, name: str, choices: dict[str, _T]) -> _T:
        if (choice := self.get(name, str)) not in choices:
            raise _not_from_the_page(f"has an unknown {name!r}")
        return choices[choice]

    def part(self, name: str) -> "Asked":
        return Asked(self.get(name, dict, {}))


def _not_from_the_page(fault: str) -> InputError:
    return InputError(f"The request {fault}. Reload the page, and try again.")
