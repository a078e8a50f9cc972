"""Setting up and inspecting a session over HTTP alone, so that a real Desktop can take the same tests."""

from urllib.parse import quote

import requests


class Workbench:
    def __init__(self, url):
        self.url = url.rstrip("/")
        self._http = requests.Session()
        self._http.trust_env = False

    def close(self):
        self._http.close()

    def request(self, method, *path, body=None, query=None):
        url = "/".join([self.url, *(quote(str(segment), safe="") for segment in path)])
        return self._http.request(method, url, json=body, params=query, timeout=600)

    def send(self, method, *path, body=None, query=None):
        response = self.request(method, *path, body=body, query=query)
        assert response.ok, response.text
        return response.json() if response.content else None

    def get(self, *path):
        return self.send("GET", *path)

    def load(self, edges, *, title="test", nodes=None, select=(), view=True):
        """Make a network, and return its SUID.

        An edge is `(source, target)` or `(source, target, cells)`. `nodes` maps ids to their cells.
        A node is named by its id unless its cells say otherwise; the column `id` keeps the id.
        """
        nodes = {node: {} for edge in edges for node in edge[:2]} | (nodes or {})
        elements = {
            "nodes": [{"data": {"id": node, **cells}} for node, cells in nodes.items()],
            "edges": [{"data": {"source": u, "target": v, **dict(*cells)}} for u, v, *cells in edges],
        }
        document = {"data": {"name": title}, "elements": elements}
        suid = self.send("POST", "networks", body=document, query={"title": title})["networkSUID"]
        if not view:
            self.send("DELETE", "networks", suid, "views")
        if select:
            self.select(suid, select)
        return suid

    def select(self, network, ids):
        suids = self.node_suids(network)
        self.send("PUT", "networks", network, "nodes", "selected", body=[suids[node] for node in ids])

    def make_current(self, network):
        self.send("POST", "commands", "network", "set current", body={"network": f"SUID:{network}"})

    def current(self):
        response = self.request("GET", "networks", "currentNetwork")
        return response.json()["data"]["networkSUID"] if response.ok else None

    def rows(self, network, kind):
        return self.get("networks", network, "tables", f"default{kind}", "rows")

    def column_types(self, network, kind):
        columns = self.get("networks", network, "tables", f"default{kind}", "columns")
        return {column["name"]: column["type"] for column in columns}

    def node_suids(self, network):
        return {row["id"]: row["SUID"] for row in self.rows(network, "node")}

    def roles(self, network, run="steiner"):
        """The role of each node that has one, by its id."""
        column = f"cytomine::{run} role"
        return {row["id"]: row[column] for row in self.rows(network, "node") if column in row}

    def style_of(self, network):
        """The style of the network's view, or None."""
        views = self.request("GET", "networks", network, "views")
        return self.get("networks", network, "views", views.json()[0], "currentStyle") if views.ok else None

    def wear(self, network, style):
        """Add a style given in cyREST's form, apply it, and return its title."""
        title = self.send("POST", "styles", body=style)["title"]
        view = min(self.get("networks", network, "views"))
        self.send("POST", "commands", "view", "set current", body={"view": f"SUID:{view}"})
        self.make_current(network)
        self.get("apply", "styles", title, network)
        return title

    def state(self):
        """All that a run could change, as a value to compare."""
        kinds = ("node", "edge", "network")
        return {
            "current": self.current(),
            "styles": {
                title: (self.get("styles", title), self.get("styles", title, "dependencies"))
                for title in self.get("styles")
            },
            "networks": {
                suid: {
                    "style": (self.style_of(suid) or {}).get("title"),
                    **{kind: (self.column_types(suid, kind), self.rows(suid, kind)) for kind in kinds},
                }
                for suid in self.get("networks")
            },
        }
