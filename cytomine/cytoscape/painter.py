"""Putting a run's styles into the session and onto views."""

from collections.abc import Collection, Mapping
from typing import Any

from cytomine.cytoscape import styles
from cytomine.cytoscape.client import Client, RefusalError, unreadable
from cytomine.cytoscape.networks import free_title, make_current
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.runs import Run, records_in
from cytomine.cytoscape.styles import TITLE_PREFIX, Style
from cytomine.errors import CytoscapeError

Document = dict[str, Any]
"""A style as cyREST sends it."""


class Painter:
    """Changes to styles, each with its undoing."""

    def __init__(self, client: Client, changes: Changes) -> None:
        self._client = client
        self._changes = changes
        self._bases: dict[tuple[str, str | None], tuple[str, Style]] = {}

    def titles(self) -> list[str]:
        return self._client.get(list, "apply", "styles")

    def base_style(self, worn: Document, row: Mapping[str, Any]) -> tuple[str, Style]:
        """The user's style for a view: the one it wears, or the one beneath an earlier highlight."""
        records = records_in(row).values()
        beneath = next((r.get("base") for r in records if r.get("highlight") == worn["title"]), None)
        key = worn["title"], beneath
        if key not in self._bases:
            document = worn
            if beneath is not None and beneath in self.titles():
                with self._changes.optional(f"The style {beneath!r} could not be read again."):
                    document = self._client.get(dict, "styles", beneath)
            title, style = document["title"], self._with_dependencies(document)
            self._bases[key] = title, style.without_runs() if title.startswith(TITLE_PREFIX) else style
        return self._bases[key]

    def keep_look(self, network: int, view: int, network_title: str) -> Document:
        """See to it that the network wears its present style again if the run fails, and return that."""
        worn = self._worn(network, view)
        self.restore_on_failure(worn["title"], network, view, network_title)
        return worn

    def restore_on_failure(self, title: str, network: int, view: int, network_title: str) -> None:
        def restore() -> None:
            if self.worn_title(network, view) != title:
                self.apply(title, network, view)

        self._changes.on_failure(restore, f"choose the style {title!r} for", network_title)

    def worn_title(self, network: int, view: int) -> str:
        return str(self._worn(network, view)["title"])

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

    def add_highlight(
        self, run: Run, subject: str, base: Style, fields: Collection[str], label_column: str
    ) -> str:
        """Add the highlight of the run's `fields`, and return its title, which names the `subject`."""
        plain = styles.highlight(styles.standalone(run, fields, label_column), run, fields)
        return self.add(styles.style_title(run, subject), styles.highlight(base, run, fields), plain)

    def apply(self, title: str, network: int, view: int) -> None:
        # Desktop also gives an applied style to the current view, whichever network that shows.
        make_current(self._client, network, view)
        self._client.send("GET", "apply", "styles", title, network)
        if self.worn_title(network, view) != title:
            raise CytoscapeError(f"Cytoscape did not apply the style {title!r}. Try again.")

    def _worn(self, network: int, view: int) -> Document:
        document = self._client.get(dict, "networks", network, "views", view, "currentStyle")
        if not isinstance(document.get("title"), str):
            raise unreadable("currentStyle")
        return document

    def _with_dependencies(self, document: Document) -> Style:
        title, dependencies = document["title"], []
        with self._changes.optional(f"Node sizes and arrow colours may differ from those of {title!r}."):
            dependencies = self._client.get(list, "styles", title, "dependencies")
        return Style.from_cyrest(document, dependencies)

    def _send_dependencies(self, title: str, style: Style) -> None:
        body = [{"visualPropertyDependency": name, "enabled": on} for name, on in style.dependencies.items()]
        if body:
            self._client.send("PUT", "styles", title, "dependencies", body=body)
