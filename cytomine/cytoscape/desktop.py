"""The handle on a running Cytoscape."""

from collections.abc import Iterable
from typing import Literal

from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape.address import DEFAULT_URL, base_url
from cytomine.cytoscape.annotate_patterns import annotate_patterns, pattern_to_open
from cytomine.cytoscape.annotate_tree import annotate_tree
from cytomine.cytoscape.annotation import Annotation
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.networks import find_network
from cytomine.cytoscape.notebook import Py4cytoscapeTransport
from cytomine.cytoscape.pull import pull_network, pull_networks
from cytomine.cytoscape.runs import Run, check_run_name
from cytomine.cytoscape.transport import HttpTransport, Transport
from cytomine.errors import CytoscapeError, InputError
from cytomine.network import Network
from cytomine.result import Tree

_TRANSPORTS: dict[str, type[Transport]] = {"http": HttpTransport, "py4cytoscape": Py4cytoscapeTransport}


class Cytoscape:
    """Cytoscape Desktop, reached over cyREST. Nothing is contacted until a method is called.

    `transport="py4cytoscape"` sends every request through that library, which can reach your
    Desktop from a remote notebook. The network then crosses py4cytoscape's public relay.
    """

    def __init__(
        self, url: str = DEFAULT_URL, *, transport: Literal["http", "py4cytoscape"] = "http"
    ) -> None:
        if transport not in _TRANSPORTS:
            raise InputError(f"There is no transport {transport!r}. Use 'http' or 'py4cytoscape'.")
        self._transport = _TRANSPORTS[transport](base_url(url))

    def is_running(self) -> bool:
        """Whether Cytoscape answers at the address."""
        try:
            connect(self)
        except CytoscapeError:
            return False
        return True

    def pull(self, network: str | int | None = None) -> Network:
        """Read the current network, or the one with that title or SUID.

        Its node keys are SUIDs, and its selected nodes are the default terminals or roots.
        """
        client = connect(self)
        return pull_network(client, *find_network(client, network))

    def pull_all(self, networks: Iterable[str | int] | None = None) -> list[Network]:
        """Read the networks with these titles or SUIDs, or else all that are open, oldest first.

        "All" leaves out the answers that cytomine made, which would add to a pattern's support.
        """
        if networks is not None and (isinstance(networks, str) or not isinstance(networks, Iterable)):
            networks = [networks]
        return pull_networks(connect(self), networks)

    def annotate(
        self, result: Tree | Patterns, *, name: str | None = None, pattern: int | None = None
    ) -> Annotation:
        """Show a result in Cytoscape as columns, a highlight and a network of its own.

        Of conserved patterns, every network gets the columns and the highlight, and the one whose id is
        `pattern` (by default `result.shown`) opens with its networks side by side.

        A network that did not come from Cytoscape is loaded first. The run is named after the
        analysis unless you name it, and an earlier run of the same name is replaced. On failure the
        session is put back, or the error says what is left.
        """
        if not isinstance(result, Tree | Patterns):
            raise InputError(
                "annotate takes the result of an analysis such as steiner_tree or conserved_patterns, "
                f"not {type(result).__name__}."
            )
        name = result.analysis if name is None else name
        check_run_name(name)
        if isinstance(result, Patterns):
            shown = pattern_to_open(result, pattern)
            return annotate_patterns(connect(self), result, Run(name), shown)
        if pattern is not None:
            raise InputError("A tree has no patterns to choose from. Leave out pattern=.")
        return annotate_tree(connect(self), result, Run(name))

    def __repr__(self) -> str:
        return f"Cytoscape({self._transport.url!r})"


def connect(desktop: Cytoscape) -> Client:
    """Raises the error that says what to do, unless Cytoscape answers."""
    client = Client(desktop._transport)
    client.greet()
    return client
