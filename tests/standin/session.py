"""What a Cytoscape session holds: networks in collections, views and styles."""

from collections import defaultdict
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
    annotations: list = field(default_factory=list)
    framed: list = field(default_factory=list)
    """The nodes that were last zoomed to."""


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
        self.missing_apps = set()
        """By the namespace of their commands."""
        self.pages = {}
        """What CyBrowser shows, by id."""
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

    def reopen(self):
        """As after saving and opening: all has a new SUID, and only columns named *.SUID follow."""
        new = defaultdict(lambda: next(self.suids))
        networks = list(self.networks.values())
        for network in reversed(networks):
            network.suid = new[network.suid]
            network.ends = {new[edge]: (new[u], new[v]) for edge, (u, v) in network.ends.items()}
            network.positions = {new[node]: at for node, at in network.positions.items()}
            if view := network.view:
                view.suid, view.positions = new[view.suid], {new[n]: at for n, at in view.positions.items()}
        tables = [table for network in networks for table in network.tables.values()]
        for table in tables:
            table.suids = dict.fromkeys(new[suid] for suid in table.suids)
        for column in {id(c): c for table in tables for c in table.columns.values()}.values():
            follows = column.type == "Long" and (column.name == "SUID" or column.name.endswith(".SUID"))
            cells = ((new.get(row), new.get(cell) if follows else cell) for row, cell in column.cells.items())
            column.cells = {row: cell for row, cell in cells if None not in (row, cell)}
        self.networks = {network.suid: network for network in networks}

    def style(self, title):
        if title not in self.styles:
            raise RefusalError(404, "styles", 3, f"Could not find Visual Style: {title}")
        return self.styles[title]
