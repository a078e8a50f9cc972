"""From an HTTP request to a route, and from its outcome to a response."""

import json
from collections.abc import Iterable
from typing import Any

from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound, UnsupportedMediaType
from werkzeug.utils import redirect
from werkzeug.wrappers import Request, Response

from cytomine.errors import CytoscapeError, InputError
from cytomine.panel.asked import Asked
from cytomine.panel.assets import load_assets
from cytomine.panel.failures import explained
from cytomine.panel.guards import HEADERS, Guard
from cytomine.panel.routes import Routes


class App:
    """The page's files and saved results are fetched by GET. All else is JSON, by POST."""

    def __init__(self, guard: Guard, routes: Routes) -> None:
        self._guard, self._routes, self._assets = guard, routes, load_assets()

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        try:
            response = self._answer(Request(environ))
        except HTTPException as refusal:
            response = _as_json({"error": refusal.description}, refusal.code or 400)
        except Exception as error:
            status = (
                400 if isinstance(error, InputError) else 502 if isinstance(error, CytoscapeError) else 500
            )
            response = _as_json(explained(error), status)
        response.headers.update(HEADERS)
        return response(environ, start_response)

    def _answer(self, request: Request) -> Response:
        route = self._guard.admit(request)
        if action := self._routes.actions.get(route):
            if request.method != "POST":
                raise MethodNotAllowed
            if request.mimetype != "application/json":
                raise UnsupportedMediaType
            return _as_json(action(Asked.parse(request.get_data())))
        if route != "download" and route not in self._assets:
            raise NotFound
        if request.method not in ("GET", "HEAD"):
            raise MethodNotAllowed
        if route == "download":
            name, content = self._routes.download(Asked(request.args.to_dict()))
            headers = {"Content-Disposition": f'attachment; filename="{name}"'}
            return Response(content, mimetype="application/octet-stream", headers=headers)
        if not route and not request.path.endswith("/"):
            return redirect(f"/{self._guard.token}/")
        return Response(self._assets[route].text, mimetype=self._assets[route].type)


def _as_json(content: object, status: int = 200) -> Response:
    return Response(json.dumps(content, allow_nan=False), status, mimetype="application/json")
