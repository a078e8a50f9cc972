"""The commands that cytomine and py4cytoscape send as JSON."""

import re
from functools import partial

from tests.standin.routing import RefusalError, route
from tests.standin.session import Network

LAYOUTS = ["force-directed", "force-directed-cl", "kamada-kawai", "hierarchical", "circular", "grid", "cose"]


@route("POST", "commands/*/*")
def run(session, call, namespace, verb):
    try:
        if namespace not in COMMANDS or namespace in session.missing_apps:
            raise ValueError(f"Failed to find command namespace: '{namespace}'")
        if verb not in COMMANDS[namespace]:
            raise ValueError(f"Failed to find command: '{verb}' (from namespace: {namespace})")
        # An argument that the command does not have is a TypeError, and so is refused.
        data = COMMANDS[namespace][verb](session, **(call.body or {}))
    except (TypeError, ValueError) as error:
        raise RefusalError(500, "handle-json-command", 2, str(error)) from None
    return {"data": {} if data is None else data, "errors": []}


def _network(session, text):
    found = session.current
    if text not in (None, "", "current"):
        named = (n for n in session.networks.values() if text.lower() in (f"suid:{n.suid}", n.title.lower()))
        found = next(named, None)
    if found is None:
        raise ValueError("Network must be specified")
    return found


def _viewed(session, text):
    for network in session.networks.values():
        if network.view and (
            text == f"SUID:{network.view.suid}" or (not text and network is session.current)
        ):
            return network
    raise ValueError("Network view must be specified")


def _elements(table, text):
    if text in ("all", "selected", "unselected"):
        return list(table.suids) if text == "all" else table.matching("selected", text == "selected")
    found = []
    for token in re.split(r"(?<!\\),", text) if text else ():
        name, value = token.strip().split(":", 1) if ":" in token else ("name", token.strip())
        if name.upper() == "SUID":
            found += [int(value)] if int(value) in table.suids else []
        elif column := table.column(name):
            wanted = value.replace("\\,", ",").lower()
            found += [suid for suid in table.suids if str(column.cells.get(suid, "")).lower() == wanted]
    return list(dict.fromkeys(found))


def get_attribute(session, network=None, namespace="default", columnList="SUID"):
    (row,) = _network(session, network).tables["network"].rows()
    return [{name: row.get(name) for name in columnList.split(",")}]


def set_current(session, network=None):
    session.current = _network(session, network)


def select(session, network=None, nodeList="", edgeList=""):
    tables = _network(session, network).tables
    found = {"node": _elements(tables["node"], nodeList), "edge": _elements(tables["edge"], edgeList)}
    for kind, suids in found.items():
        tables[kind].column("selected").cells |= dict.fromkeys(suids, True)
    return {"nodes": found["node"], "edges": found["edge"]}


def create(session, source=None, networkName=None, nodeList="", edgeList="", excludeEdges="false"):
    parent = _network(session, source)
    listed, edges = _elements(parent.tables["node"], nodeList), _elements(parent.tables["edge"], edgeList)
    if groups := parent.groups.intersection(listed):  # These bring all their edges, whatever is asked.
        edges = list(dict.fromkeys([*edges, *(e for e, ends in parent.ends.items() if groups & set(ends))]))
    nodes = list(dict.fromkeys([*listed, *(end for edge in edges for end in parent.ends[edge])]))
    if not nodes:
        raise ValueError("No nodes are selected.")
    if str(excludeEdges).lower() != "true":
        inside = set(listed)
        edges = list(dict.fromkeys([*edges, *(e for e, ends in parent.ends.items() if inside >= set(ends))]))
    child = Network(next(session.suids), parent.collection)
    child.ends = {edge: parent.ends[edge] for edge in edges}
    for kind, suids in (("node", nodes), ("edge", edges), ("network", [])):
        table = child.tables[kind]
        for column in parent.tables[kind].columns.values():
            copy = table.column(column.name) or table.create(
                column.name, column.type, column.is_list, local=True
            )
            if not column.shared:
                copy.cells |= {suid: column.cells[suid] for suid in suids if suid in column.cells}
        table.add_rows(suids)
    session.add(child, networkName or f"{parent.title}(1)")
    view = session.add_view(child, parent.view and parent.view.style)
    return {"network": child.suid, "view": view.suid}


def lay_out(name, session, network=None, networkSelected=None):
    view = _network(session, network or networkSelected).view
    if view is None:
        raise ValueError("Network view must be specified")
    view.layouts.append(name)


def set_current_view(session, view=None):
    session.current = _viewed(session, view)
    session.current_view = session.current.view


def fit_content(session, view=None):
    _viewed(session, view)


def fit_selected(session, view=None):
    network = _viewed(session, view)
    network.view.framed = network.tables["node"].matching("selected", True)


def show_page(session, url=None, text=None, id=None, title=None, iconId=None, focus=True, panel="Result"):
    """CyBrowser answers before the page loads. The stand-in never loads it."""
    session.pages[id] = {"id": id, "title": title or "CyBrowser", "url": url}
    return {"id": id}


def close_page(session, id=None):
    session.pages.pop(id, None)


def apply_style(session, styles):
    if session.current is None or session.current.view is None:
        raise ValueError("No network views selected.")
    if styles not in session.styles:
        raise ValueError(f"No such style: {styles}")
    session.current.view.style = session.styles[styles]
    return {"views": [session.current.view.suid]}


def set_sandbox(session, sandboxName=None, copySamples=True, reinitialize=True):
    """py4cytoscape asks for this on any port but 1234. The stand-in touches no file."""
    return {"sandboxPath": f"/filetransfer/{sandboxName}"}


COMMANDS = {
    "network": {
        "get attribute": get_attribute,
        "set current": set_current,
        "select": select,
        "create": create,
    },
    "layout": {name: partial(lay_out, name) for name in [*LAYOUTS, "apply preferred"]},
    "view": {"set current": set_current_view, "fit content": fit_content, "fit selected": fit_selected},
    "cybrowser": {"show": show_page, "close": close_page, "list": lambda session: [*session.pages.values()]},
    "annotation": {"list": lambda session, view: _viewed(session, view).view.annotations},
    "vizmap": {"apply": apply_style},
    "session": {"new": lambda session: session.clear()},
    "filetransfer": {"setSandbox": set_sandbox},
}
