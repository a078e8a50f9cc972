"""The HTTP side of the stand-in."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

from tests.standin import commands, network_routes, style_routes, table_routes  # noqa: F401
from tests.standin.routing import Answer, Call, RefusalError, resolve, uncaught
from tests.standin.session import Session

HANG_UP = Answer(0)
"""The answer that closes the connection without a word."""


class StandIn(ThreadingHTTPServer):
    def __init__(self, port=0):
        super().__init__(("127.0.0.1", port), _Handler)
        self.session = Session()
        self.calls = []
        self.intercept = None
        """For faults: `intercept(call, serve)` returns the Answer, with or without calling `serve()`."""
        self._lock = threading.Lock()

    @property
    def url(self):
        return f"http://127.0.0.1:{self.server_port}/v1"

    def answer(self, call):
        with self._lock:
            self.calls.append(call._replace(body=None))
            if self.intercept is None:
                return self._serve(call)
            return self.intercept(call, lambda: self._serve(call))

    def _serve(self, call):
        found = resolve(call.method, call.path)
        if found is None:
            return Answer(404, "HTTP ERROR 404 Not Found\n")
        handler, arguments = found
        try:
            result = handler(self.session, call, *arguments)
        except RefusalError as refusal:
            return refusal.answer
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            return uncaught(error).answer
        return result if isinstance(result, Answer) else Answer(200, result)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def _handle(self):
        answer = self._answer(self.rfile.read(int(self.headers.get("Content-Length") or 0)))
        if answer is HANG_UP:
            self.close_connection = True
            return
        is_text = isinstance(answer.content, str | None)
        text = (answer.content or "") if is_text else json.dumps(answer.content, separators=(",", ":"))
        payload = text.encode()
        try:
            self.send_response(answer.status)
            self.send_header("Content-Type", "text/plain" if is_text else "application/json")
            self.send_header("Content-Length", str(len(payload)))
            self.end_headers()
            self.wfile.write(payload)
        except ConnectionError:
            self.close_connection = True

    do_GET = do_POST = do_PUT = do_DELETE = _handle

    def _answer(self, raw):
        url = urlsplit(self.path)
        version, *path = map(unquote, url.path.strip("/").split("/"))
        if version != "v1":
            return Answer(404, "HTTP ERROR 404 Not Found\n")
        if raw and self.headers.get_content_type() != "application/json":
            return Answer(415, "HTTP ERROR 415 Unsupported Media Type\n")
        try:
            body = json.loads(raw, parse_constant=_refuse_constant) if raw else None
        except ValueError as error:
            return uncaught(error).answer
        return self.server.answer(Call(self.command, tuple(path), dict(parse_qsl(url.query)), body))

    def log_message(self, *arguments):
        """Quiet: tests read `StandIn.calls` instead."""


def _refuse_constant(word):
    raise ValueError(f"Non-standard token '{word}'")
