"""The page's own files. They are read once, at the start, so no request ever leads to a path."""

from pathlib import Path
from typing import NamedTuple

from cytomine.looks import load_look
from cytomine.report.palette import colours

_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


class Asset(NamedTuple):
    type: str
    text: str


def load_assets() -> dict[str, Asset]:
    """By route."""
    files = (path for path in Path(__file__).with_name("page").iterdir() if path.suffix in _TYPES)
    assets = {path.name: Asset(_TYPES[path.suffix], path.read_text(encoding="utf-8")) for path in files}
    assets[""] = assets.pop("index.html")
    roles = load_look("answer")["role"]["values"]
    named = colours() | {role: look["NODE_FILL_COLOR"] for role, look in roles.items()}
    variables = "".join(f"--{name}:{colour};" for name, colour in named.items())
    return assets | {"colours.css": Asset(_TYPES[".css"], f":root{{{variables}}}")}
