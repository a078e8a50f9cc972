"""What CX and CX2 share: a list of aspects, each in any number of fragments and in any order."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from cytomine.files.exchange.contents import Contents
from cytomine.files.exchange.json_stream import JsonStream
from cytomine.files.exchange.values import as_text
from cytomine.files.text import Text, excerpt

Element = dict[str, Any]


class AspectReader:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.contents = Contents(by_cytoscape=True)
        self._stream = JsonStream(text)

    def read_aspects(self, handlers: Mapping[str, Callable[[Element], None]]) -> None:
        """Hand each element to the handler of its aspect. Other aspects are skipped."""
        stream, handlers = self._stream, {**handlers, "status": self._status}
        for _ in stream.steps():
            for aspect in stream.keys():  # noqa: SIM118
                if handle := handlers.get(aspect):
                    for element in stream.objects(f'the aspect "{aspect}"'):
                        handle(element)
                else:
                    stream.skip()
        stream.finish()
        self._refuse_missing_nodes()

    def required(self, element: Element, key: str, owner: str) -> str:
        if value := as_text(element.get(key)):
            return value
        raise self._stream.error(f'this {owner} has no "{key}". Add it, or export the network again.')

    def _status(self, status: Element) -> None:
        """A server that fails midway can say so only here, after what it has sent already."""
        message = " ".join(as_text(status.get("error")).split())[:300]
        if status.get("success") in (False, "false"):
            cause = f" ({message!r})" if message else ""
            raise self.text.error(f"is incomplete: its writer reported an error{cause}. Download it again.")
        if message:
            self.text.warn(f"carries a warning from its writer: {message!r}.")

    def _refuse_missing_nodes(self) -> None:
        """Nothing but a serial number is known of them."""
        contents = self.contents
        if missing := [row for row in set(contents.ends) if not contents.nodes.is_declared[row]]:
            node_id = excerpt(contents.node_ids[min(missing)])
            raise self.text.error(f"has an edge to {node_id}, which is no node's id. Export it again, whole.")
