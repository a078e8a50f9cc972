"""The address of cyREST, from what a user may type."""

import ipaddress
import re
from urllib.parse import urlsplit

from cytomine.errors import InputError

DEFAULT_PORT = 1234
DEFAULT_URL = f"http://127.0.0.1:{DEFAULT_PORT}/v1"

_HOST = re.compile(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?|[0-9a-f:.]*:[0-9a-f:.]*")


def base_url(url: str) -> str:
    """The full base of cyREST. The scheme and `/v1` may be left out, and with the scheme the port."""
    problem = InputError(f"{url!r} is not an address of Cytoscape. Give one such as {DEFAULT_URL}.")
    if not isinstance(url, str):
        raise problem
    text = url.strip()
    if text.isdecimal():
        text = f"127.0.0.1:{text}"
    has_scheme = "://" in text
    try:
        parts = urlsplit(text if has_scheme else f"http://{text}")
        port = parts.port
    except ValueError:
        raise problem from None
    if parts.scheme not in ("http", "https") or not _HOST.fullmatch(parts.hostname or "") or port == 0:
        raise problem
    if parts.query or parts.fragment or "@" in parts.netloc or re.search(r"\s", text):
        raise problem
    host = parts.netloc.rstrip(":") + ("" if port or has_scheme else f":{DEFAULT_PORT}")
    return f"{parts.scheme}://{host}{parts.path.rstrip('/').removesuffix('/v1')}/v1"


def is_loopback(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
