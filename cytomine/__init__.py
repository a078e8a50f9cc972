"""Find the small part of an interaction network that matters, and prove it the best."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cytomine.errors import CytomineError, CytoscapeError, InputError

if TYPE_CHECKING:
    from cytomine.api import (
        active_module,
        cheapest_ktree,
        conserved_patterns,
        heaviest_ktree,
        steiner_batch,
        steiner_tree,
    )
    from cytomine.batch import Batch
    from cytomine.conservation.pattern import Pattern
    from cytomine.conservation.patterns import Patterns
    from cytomine.cytoscape import Cytoscape
    from cytomine.files import read_network, read_result, write_result
    from cytomine.network import Network
    from cytomine.result import Tree

__version__ = "0.1.0"
__all__ = [
    "Batch",
    "CytomineError",
    "Cytoscape",
    "CytoscapeError",
    "InputError",
    "Network",
    "Pattern",
    "Patterns",
    "Tree",
    "active_module",
    "cheapest_ktree",
    "conserved_patterns",
    "heaviest_ktree",
    "read_network",
    "read_result",
    "steiner_batch",
    "steiner_tree",
    "write_result",
]

# Imported on first use, so that `cytomine --help` loads neither numpy nor requests.
_HOMES = {
    "Batch": "cytomine.batch",
    "Cytoscape": "cytomine.cytoscape",
    "Network": "cytomine.network",
    "Pattern": "cytomine.conservation.pattern",
    "Patterns": "cytomine.conservation.patterns",
    "Tree": "cytomine.result",
    "active_module": "cytomine.api",
    "cheapest_ktree": "cytomine.api",
    "conserved_patterns": "cytomine.api",
    "heaviest_ktree": "cytomine.api",
    "read_network": "cytomine.files",
    "read_result": "cytomine.files",
    "steiner_batch": "cytomine.api",
    "steiner_tree": "cytomine.api",
    "write_result": "cytomine.files",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'cytomine' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
