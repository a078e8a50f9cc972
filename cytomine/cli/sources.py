"""Tell whether a NETWORK argument means a file or a network in Cytoscape."""

from __future__ import annotations

import os.path
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cytomine.analyses.genes.required import nothing_selected
from cytomine.errors import CytoscapeError, InputError
from cytomine.files import read_network
from cytomine.files.source import is_file
from cytomine.network import Network

if TYPE_CHECKING:
    from cytomine.cytoscape import Cytoscape

_IN_CYTOSCAPE = "cytoscape:"
_START_OF_A_PATH = re.compile(r"~|(\.{0,2}|[A-Za-z]:)[/\\]")
_HAS_EXTENSION = re.compile(r".+\.[A-Za-z]\w{0,7}(#.*)?")


def desktop_at(url: str | None) -> Cytoscape:
    from cytomine.cytoscape import Cytoscape  # Runs on files are spared the import of requests.

    return Cytoscape() if url is None else Cytoscape(url)


def load_network(argument: str | None, url: str | None, *, needs_selection: bool = False) -> Network:
    if argument is None:
        return _pull(None, url, needs_selection)
    title = _title_in_cytoscape(argument, url)
    return read_network(argument) if title is None else _pull(title or None, url, needs_selection)


def networks_or_paths(arguments: Sequence[str], url: str | None) -> list[Network | str]:
    """The networks in Cytoscape are pulled, and paths are left as they are. No argument is a wildcard."""
    if not arguments:
        return [*desktop_at(url).pull_all()]
    titles = [_title_in_cytoscape(text, url) for text in arguments]
    named = [title for title in titles if title]
    pulled = iter(desktop_at(url).pull_all(named) if named else ())
    return [
        text if title is None else next(pulled) if title else desktop_at(url).pull()
        for text, title in zip(arguments, titles, strict=True)
    ]


def _title_in_cytoscape(argument: str, url: str | None) -> str | None:
    """None for a file, which wins over a network of its name; empty for the current network."""
    if argument.startswith(_IN_CYTOSCAPE):
        return argument.removeprefix(_IN_CYTOSCAPE)
    if _is_path(argument):
        return None
    # Cytoscape names an imported network after its file, so an extension alone settles nothing.
    from cytomine.cytoscape.desktop import connect
    from cytomine.cytoscape.networks import find_network

    try:
        find_network(connect(desktop_at(url)), argument)
    except (CytoscapeError, InputError) as error:
        if _HAS_EXTENSION.fullmatch(argument):
            also = f" {error}" if isinstance(error, InputError) else ""
            raise InputError(
                f"There is no file {argument}. Check its name and the current folder.{also}"
            ) from None
        raise type(error)(f"There is no file {argument!r}. {error}") from None
    return argument


def _is_path(text: str) -> bool:
    # os.path, unlike pathlib, answers False for text that cannot be a path.
    is_here = os.path.lexists(text) or is_file(text) or os.path.isdir(os.path.dirname(text))  # noqa: PTH112, PTH120
    return is_here or bool(_START_OF_A_PATH.match(text))


def _pull(wanted: str | None, url: str | None, needs_selection: bool) -> Network:
    from cytomine.cytoscape.desktop import connect
    from cytomine.cytoscape.networks import count_selected, find_network
    from cytomine.cytoscape.pull import pull_network

    client = connect(desktop_at(url))
    suid, title = find_network(client, wanted)
    if needs_selection and not count_selected(client, suid):
        raise nothing_selected("the current network" if wanted is None else wanted)
    return pull_network(client, suid, title)
