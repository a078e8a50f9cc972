"""What a Cytoscape session holds: networks in collections, views and styles."""

from dataclasses import dataclass, field
from itertools import count

from tests.standin.lexicon import Style, default_style
from tests.standin.routing import RefusalError
from tests.standin.table import Table

_COMMON = ["shared name", "name", "selected"]
_BUILT_IN = {"node": _COMMON, "edge": [*_COMMON, "shared interaction", "interaction"], "network": _COMMON}


@dataclass
class View:
    suid: int
    style: Style
    positions: dict = field(default_factory=dict)
    layouts: list = field(default_factory=list)
    """The names of the layouts applied so far. They move nothing."""


class Network:
    def __init__(self, suid, collection):
        self.suid = suid
        self.collection = collection
        self.tables = {kind: Table(collection.setdefault(kind, []), _BUILT_IN[kind]) for kind in _BUILT_IN}
        self.tables["network"].add_rows([suid])
        self.ends = {}
        """The source and target of each edge."""
        self.positions = {}
        """Those that came with the nodes. Only the view that is made on loading has them."""
        self.view = None
        self.groups = set()
        """The nodes that stand for a collapsed group."""

    @property
    def title(self):
        return self.tables["network"].column("name").cells.get(self.suid)

    def remove(self, nodes=(), edges=()):
        for edge in {*edges, *(edge for edge, ends in self.ends.items() if set(ends) & set(nodes))}:
            del self.ends[edge], self.tables["edge"].suids[edge]
        for node in nodes:
            del self.tables["node"].suids[node]


class Session:
    def __init__(self):
        self.suids = count(101)
        self.has_filetransfer = True
        self.clear()

    def clear(self):
        self.networks = {}
        self.collections = {}
        self.styles = {"default": default_style()}
        self.current = None
        self.current_view = None
        """Desktop's UI thread makes this follow `current` some time later; here it never catches up."""

    def network(self, suid, resource="networks"):
        if suid not in self.networks:
            raise RefusalError(404, resource, 1, f"Could not find Network with SUID: {suid}")
        return self.networks[suid]

    def add(self, network, title):
        network.tables["network"].write(network.suid, {"name": title, "shared name": title})
        self.networks[network.suid] = self.current = network

    def add_view(self, network, style=None):
        network.view = self.current_view = View(next(self.suids), style or self.styles["default"])
        return network.view

    def destroy(self, network):
        del self.networks[network.suid]
        for table in network.tables.values():
            table.siblings.remove(table)
        if self.current is network:
            self.current = None

    def style(self, title):
        if title not in self.styles:
            raise RefusalError(404, "styles", 3, f"Could not find Visual Style: {title}")
        return self.styles[title]
