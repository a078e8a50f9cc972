"""Putting a run's styles into the session and onto views."""

from collections.abc import Mapping
from typing import Any

from cytomine.cytoscape.client import Client, RefusalError, unreadable
from cytomine.cytoscape.networks import first_view, free_title, make_current
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.runs import records_in
from cytomine.cytoscape.styles import TITLE_PREFIX, Style
from cytomine.errors import CytoscapeError


class Painter:
    """Changes to styles, each with its undoing."""

    def __init__(self, client: Client, changes: Changes) -> None:
        self._client = client
        self._changes = changes

    def titles(self) -> list[str]:
        return self._client.get(list, "apply", "styles")

    def base_style(self, network: int, view: int, row: Mapping[str, Any]) -> tuple[str, Style]:
        """The user's style for a view: the one it wears, or the one beneath an earlier highlight."""
        document = self._worn(network, view)
        for record in records_in(row).values():
            if record.get("highlight") == document["title"] and record.get("base") in self.titles():
                with self._changes.optional(f"The style {record['base']!r} could not be read again."):
                    document = self._client.get(dict, "styles", record["base"])
                break
        title, style = document["title"], self._with_dependencies(document)
        return title, style.without_runs() if title.startswith(TITLE_PREFIX) else style

    def keep_look(self, network: int, network_title: str) -> None:
        """See to it that the network wears its present style again if the run fails."""
        view = first_view(self._client, network)
        if view is None:
            return
        title = self._worn(network, view)["title"]

        def restore() -> None:
            if self._worn(network, view)["title"] != title:
                self.apply(title, network, view)

        self._changes.on_failure(restore, f"choose the style {title!r} for {network_title!r}")

    def remove(self, title: str) -> None:
        style = self._with_dependencies(self._client.get(dict, "styles", title))

        def restore() -> None:
            if title not in self.titles():
                self._client.send("POST", "styles", body=style.to_cyrest(title))
                self._send_dependencies(title, style)

        self._changes.on_failure(restore, f"repeat the earlier run, whose style {title!r} was removed")
        self._client.send("DELETE", "styles", title)

    def add(self, wanted_title: str, style: Style, plainer: Style | None = None) -> str:
        """Add `style`, or `plainer` if Cytoscape refuses it, and return its title."""
        title = free_title(wanted_title, self.titles())

        def remove() -> None:
            if title in self.titles():
                self._client.send("DELETE", "styles", title)

        self._changes.on_failure(remove, f"remove the style {title!r} in the Style panel")
        try:
            self._client.send("POST", "styles", body=style.to_cyrest(title))
        except RefusalError as refusal:
            if plainer is None or title in self.titles():
                raise
            style = plainer
            self._client.send("POST", "styles", body=style.to_cyrest(title))
            self._changes.warnings.append(f"Your style could not be copied; a plain one is used. {refusal}")
        with self._changes.optional(f"Node sizes and arrow colours may be off in the style {title!r}."):
            self._send_dependencies(title, style)
        return title

    def apply(self, title: str, network: int, view: int) -> None:
        # Desktop also gives an applied style to the current view, whichever network that shows.
        # That view follows the current network only when the UI thread gets to it, so set it here.
        self._client.command("view", "set current", view=f"SUID:{view}")
        make_current(self._client, network)
        self._client.send("GET", "apply", "styles", title, network)
        if self._worn(network, view)["title"] != title:
            raise CytoscapeError(f"Cytoscape did not apply the style {title!r}. Try again.")

    def _worn(self, network: int, view: int) -> dict[str, Any]:
        document = self._client.get(dict, "networks", network, "views", view, "currentStyle")
        if not isinstance(document.get("title"), str):
            raise unreadable("currentStyle")
        return document

    def _with_dependencies(self, document: dict[str, Any]) -> Style:
        title, dependencies = document["title"], []
        with self._changes.optional(f"Node sizes and arrow colours may differ from those of {title!r}."):
            dependencies = self._client.get(list, "styles", title, "dependencies")
        return Style.from_cyrest(document, dependencies)

    def _send_dependencies(self, title: str, style: Style) -> None:
        body = [{"visualPropertyDependency": name, "enabled": on} for name, on in style.dependencies.items()]
        if body:
            self._client.send("PUT", "styles", title, "dependencies", body=body)
