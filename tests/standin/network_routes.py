"""Routes about the server, networks, their elements and their views."""

from functools import partial

from tests.standin import cyjs
from tests.standin.routing import Answer, RefusalError, route

_VIEW_THRESHOLD = 200_000


@route("GET", "")
def status(session, call):
    return {"allAppsStarted": True, "apiVersion": "v1", "numberOfCores": 1, "memoryStatus": {}}


@route("GET", "version")
def version(session, call):
    return {"apiVersion": "v1", "cytoscapeVersion": "3.10.3"}


@route("GET", "networks")
def network_suids(session, call):
    if not call.query:
        return list(session.networks)
    column, value = call.query["column"], call.query["query"]
    tables = {suid: network.tables["network"] for suid, network in session.networks.items()}
    return [suid for suid, table in tables.items() if table.column(column) and table.matching(column, value)]


@route("GET", "networks.names")
def network_names(session, call):
    return [{"SUID": suid, "name": session.networks[suid].title} for suid in network_suids(session, call)]


@route("GET", "networks/count")
def network_count(session, call):
    return {"count": len(session.networks)}


@route("GET", "networks/currentNetwork")
def current_network(session, call):
    if session.current is None:
        raise RefusalError(404, "networks", 1, "No current network available")
    return {"data": {"networkSUID": session.current.suid}, "errors": []}


@route("POST", "networks")
def create_network(session, call):
    session.current = None
    name = call.query.get("collection")
    try:
        if call.query.get("format", "json") not in ("json", "cyjs") or "source" in call.query:
            raise ValueError("the stand-in reads only Cytoscape.js JSON")
        network = cyjs.read(session, call.body, session.collections.get(name, {}))
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise RefusalError(412, "networks", 7, f"Could not parse the given network JSON: {error}") from None
    if name is not None:
        session.collections[name] = network.collection
    session.add(network, call.query.get("title") or network.title or name or "Network")
    if len(network.tables["node"].suids) + len(network.ends) < _VIEW_THRESHOLD:
        session.add_view(network).positions = network.positions
    return {"networkSUID": network.suid}


@route("GET", "networks/#")
def whole_network(session, call, suid):
    return cyjs.write(session.network(suid))


@route("DELETE", "networks/#")
def delete_network(session, call, suid):
    session.destroy(session.network(suid))


def elements(kind, session, call, suid):
    table = session.network(suid).tables[kind]
    return table.matching(call.query["column"], call.query["query"]) if call.query else list(table.suids)


def element_count(kind, session, call, suid):
    return {"count": len(session.network(suid).tables[kind].suids)}


def selection(kind, session, call, suid):
    return session.network(suid).tables[kind].matching("selected", True)


def select(kind, session, call, suid):
    table, wanted = session.network(suid).tables[kind], set(call.body)
    if unknown := wanted - table.suids.keys():
        raise RefusalError(500, "networks", 8, f"SUID {unknown.pop()} cannot be found in table.")
    table.column("selected").cells = {element: element in wanted for element in table.suids}
    return call.body


def delete_element(kind, session, call, suid, element):
    network = session.network(suid)
    if element not in network.tables[kind].suids:
        code = 3 if kind == "node" else 2
        raise RefusalError(404, "networks", code, f"Could not find {kind.title()} with SUID: {element}")
    network.remove(**{f"{kind}s": [element]})


for _kind in ("node", "edge"):
    route("GET", f"networks/#/{_kind}s")(partial(elements, _kind))
    route("GET", f"networks/#/{_kind}s/count")(partial(element_count, _kind))
    route("GET", f"networks/#/{_kind}s/selected")(partial(selection, _kind))
    route("PUT", f"networks/#/{_kind}s/selected")(partial(select, _kind))
    route("DELETE", f"networks/#/{_kind}s/#")(partial(delete_element, _kind))


@route("GET", "networks/#/nodes/#/neighbors")
def neighbours(session, call, suid, node):
    network = session.network(suid)
    if node not in network.tables["node"].suids:
        raise RefusalError(404, "networks", 3, f"Could not find Node with SUID: {node}")
    return [v if u == node else u for u, v in network.ends.values() if node in (u, v)]


@route("GET", "networks/#/views")
def views(session, call, suid):
    view = session.network(suid, "networks:views").view
    if view is None:
        raise RefusalError(404, "networks:views", 6, f"No Views Available for Network with SUID: {suid}")
    return [view.suid]


@route("POST", "networks/#/views")
def create_view(session, call, suid):
    return Answer(201, {"networkViewSUID": session.add_view(session.network(suid, "networks:views")).suid})


@route("DELETE", "networks/#/views")
def delete_views(session, call, suid):
    session.network(suid, "networks:views").view = None


@route("GET", "networks/#/views/#")
def whole_view(session, call, suid, view):
    if view not in views(session, call, suid):
        return {}
    return cyjs.write_view(session.networks[suid])


@route("GET", "networks/#/views/#/currentStyle")
def current_style(session, call, suid, view):
    if view not in views(session, call, suid):
        raise RefusalError(404, "networks:views", 2, f"Could not find view: {view}")
    return session.networks[suid].view.style.describe()
