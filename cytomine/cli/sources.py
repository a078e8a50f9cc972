"""Tell whether the NETWORK argument means a file or a network in Cytoscape."""

from __future__ import annotations

import os.path
import re
from typing import TYPE_CHECKING

from cytomine.analyses.matching import nothing_selected
from cytomine.errors import CytoscapeError, InputError
from cytomine.files import read_network
from cytomine.network import Network

if TYPE_CHECKING:
    from cytomine.cytoscape import Cytoscape

_IN_CYTOSCAPE = "cytoscape:"
_HAS_EXTENSION = re.compile(r".+\.[A-Za-z]\w{0,7}")


def desktop_at(url: str | None) -> Cytoscape:
    from cytomine.cytoscape import Cytoscape  # Runs on files are spared the import of requests.

    return Cytoscape() if url is None else Cytoscape(url)


def load_network(argument: str | None, url: str | None, *, needs_selection: bool = False) -> Network:
    """A file wins over a network of the same title, unless the argument starts with `cytoscape:`."""
    if argument is None:
        return _pull(None, url, needs_selection)
    if argument.startswith(_IN_CYTOSCAPE):
        return _pull(argument.removeprefix(_IN_CYTOSCAPE) or None, url, needs_selection)
    if _is_path(argument):
        return read_network(argument)
    # Cytoscape names an imported network after its file, so an extension alone settles nothing.
    from cytomine.cytoscape import require_network

    try:
        require_network(desktop_at(url), argument)
    except (CytoscapeError, InputError) as error:
        if _HAS_EXTENSION.fullmatch(argument):
            also = f" {error}" if isinstance(error, InputError) else ""
            raise InputError(
                f"There is no file {argument}. Check its name and the current folder.{also}"
            ) from None
        raise type(error)(f"There is no file {argument!r}. {error}") from None
    return _pull(argument, url, needs_selection)


def _is_path(text: str) -> bool:
    # os.path, unlike pathlib, answers False for text that cannot be a path.
    is_here = os.path.lexists(text) or os.path.isdir(os.path.dirname(text))  # noqa: PTH112, PTH120
    return is_here or text.startswith(("/", "\\", "./", "../", "~"))


def _pull(wanted: str | None, url: str | None, needs_selection: bool) -> Network:
    from cytomine.cytoscape import count_selected

    desktop = desktop_at(url)
    if needs_selection and not count_selected(desktop, wanted):
        raise nothing_selected("the current network" if wanted is None else wanted)
    return desktop.pull(wanted)
