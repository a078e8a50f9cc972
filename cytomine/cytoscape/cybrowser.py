"""Docking a page in Cytoscape, through the CyBrowser app that Desktop bundles."""

from contextlib import suppress

from cytomine.cytoscape.client import Client, RefusalError
from cytomine.cytoscape.desktop import Cytoscape, connect
from cytomine.errors import CytoscapeError

_ID = "cytomine"


class Dock:
    """Leaving the block takes the page away, since it is dead without its server."""

    def __init__(self, desktop: Cytoscape, address: str) -> None:
        self._desktop, self._address = desktop, address
        self._is_shown = self._was_away = False

    def show(self) -> bool:
        """Whether CyBrowser took the page. It does not tell whether the page loads."""
        client = connect(self._desktop)
        try:
            if self._docked(client) is not None:  # Shown twice, it would be registered twice.
                client.command("cybrowser", "close", id=_ID)
            client.command("cybrowser", "show", id=_ID, title=_ID, url=self._address)
        except RefusalError:
            return False
        self._is_shown = True
        return True

    def restore(self) -> None:
        """Dock the page again in a Cytoscape that was restarted. Its apps start later than cyREST does."""
        if not self._is_shown:
            return
        try:
            client = connect(self._desktop)
            self._was_away = self._was_away and self._docked(client) is None and not self.show()
        except CytoscapeError:
            self._was_away = True

    def __enter__(self) -> "Dock":
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(CytoscapeError):
            # A panel that was started later has taken the place, and must keep it.
            if self._is_shown and self._docked(client := connect(self._desktop)) == self._address:
                client.command("cybrowser", "close", id=_ID)

    def _docked(self, client: Client) -> str | None:
        """The address of the page in our place."""
        pages = client.command("cybrowser", "list")
        ours = (
            p
            for p in (pages if isinstance(pages, list) else ())
            if isinstance(p, dict) and p.get("id") == _ID
        )
        return next((str(page.get("url")) for page in ours), None)
