"""Routes about visual styles, and about applying styles and layouts."""

from contextlib import contextmanager
from itertools import count

from tests.standin.commands import LAYOUTS
from tests.standin.lexicon import KINDS, RANGES, Style
from tests.standin.routing import Answer, RefusalError, route


@contextmanager
def _refusing_with(message):
    try:
        yield
    except (LookupError, TypeError, ValueError):
        raise RefusalError(500, "styles", 7, message) from None


@route("GET", "styles")
@route("GET", "apply/styles")
def titles(session, call):
    return list(session.styles)


@route("POST", "styles")
def create_style(session, call):
    with _refusing_with("Could not create new Visual Style."):
        style = Style(call.body["title"])
        style.set_defaults(call.body.get("defaults", []))
        style.add_mappings(call.body.get("mappings", []))
    if style.title in session.styles:
        style.title = next(title for n in count() if (title := f"{style.title}_{n}") not in session.styles)
    session.styles[style.title] = style
    return Answer(201, f'{{"title": "{style.title}"}}')  # Unescaped, as in cyREST.


@route("GET", "styles/visualproperties/*/values")
def allowed_values(session, call, name):
    return {"visualProperty": name, "values": RANGES[KINDS[name]].split()}


@route("GET", "styles/*")
def whole_style(session, call, title):
    return session.style(title).describe()


@route("DELETE", "styles/*")
def delete_style(session, call, title):
    style = session.style(title)
    if title == "default":
        raise ValueError("Cannot remove default visual style.")
    del session.styles[title]
    for network in session.networks.values():
        if network.view and network.view.style is style:
            network.view.style = session.styles["default"]


@route("GET", "styles/*/defaults")
def defaults(session, call, title):
    return {"defaults": session.style(title).describe()["defaults"]}


@route("PUT", "styles/*/defaults")
def set_defaults(session, call, title):
    with _refusing_with("Could not update default values."):
        session.style(title).set_defaults(call.body)


@route("GET", "styles/*/mappings")
def mappings(session, call, title):
    return list(session.style(title).mappings.values())


@route("POST", "styles/*/mappings")
def add_mappings(session, call, title):
    with _refusing_with("Could not create new Mapping."):
        session.style(title).add_mappings(call.body)
    return Answer(201)


@route("PUT", "styles/*/mappings/*")
def replace_mapping(session, call, title, name):
    with _refusing_with("Could not update Mapping."):
        session.style(title).add_mappings(call.body)


@route("DELETE", "styles/*/mappings/*")
def delete_mapping(session, call, title, name):
    if session.style(title).mappings.pop(name, None) is None:
        raise RefusalError(404, "styles", 2, f"Could not find mapping for: {name}")


@route("GET", "styles/*/dependencies")
def dependencies(session, call, title):
    items = session.style(title).dependencies.items()
    return [{"visualPropertyDependency": name, "enabled": enabled} for name, enabled in items]


@route("PUT", "styles/*/dependencies")
def set_dependencies(session, call, title):
    known = session.style(title).dependencies
    for item in call.body:
        if item["visualPropertyDependency"] in known:
            known[item["visualPropertyDependency"]] = item["enabled"] in (True, "true")
    return Answer(204)


@route("GET", "apply/styles/*/#")
def apply_style(session, call, title, suid):
    view = session.network(suid, "apply").view
    if title not in session.styles:
        raise RefusalError(404, "apply", 3, f"Visual Style does not exist: {title}")
    if view is None:
        raise RefusalError(404, "apply", 2, f"Network view does not exist for the network with SUID: {suid}")
    view.style = session.styles[title]
    # cyREST makes the style current, and Desktop then puts it on the current view as well.
    if session.current_view:
        session.current_view.style = view.style
    return {"message": "Visual Style applied."}


@route("GET", "apply/layouts")
def layouts(session, call):
    return LAYOUTS
