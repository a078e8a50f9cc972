"""Who may ask. Any page in the user's browser can send requests here, and so can any local program."""

import hmac
from typing import NamedTuple

from werkzeug.exceptions import Forbidden
from werkzeug.wrappers import Request

LOOPBACK = "127.0.0.1"
LARGEST_REQUEST = 2**20

HEADERS = {
    # A page in CyBrowser can run any command of Cytoscape's, so no script but our files may run.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard(NamedTuple):
    port: int
    token: str

    @property
    def address(self) -> str:
        """The token is a folder, so that every relative address in the page carries it."""
        return f"http://{LOOPBACK}:{self.port}/{self.token}/"

    def admit(self, request: Request) -> str:
        """The route that the request asks for. Raises `Forbidden` unless it comes from our own page."""
        # Another site's name can be made to resolve to this machine, but it stays in the Host header.
        host = request.headers.get("Host", "").lower()
        if host not in (f"{LOOPBACK}:{self.port}", f"localhost:{self.port}"):
            raise Forbidden("The panel answers only at the address that cytomine panel printed.")
        # A browser names the origin of every request that another site could act through.
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise Forbidden("The panel answers only its own page.")
        token, _, route = request.path.removeprefix("/").partition("/")
        if not hmac.compare_digest(token.encode(errors="replace"), self.token.encode()):
            raise Forbidden("This address lacks the panel's key. Use the one that cytomine panel printed.")
        return route
