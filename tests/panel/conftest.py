import threading
from contextlib import ExitStack

import pytest
import requests

from cytomine import Cytoscape
from cytomine.panel import job
from cytomine.panel.server import serving


class Panel:
    """The server, asked as the page asks it."""

    def __init__(self, address, stop):
        self.address, self.stop = address, stop
        self.http = requests.Session()
        self.http.trust_env = False

    def post(self, route, /, **content):
        return self.http.post(self.address + route, json=content)

    def ask(self, route, /, **content):
        response = self.post(route, **content)
        assert response.ok, response.text
        return response.json()

    def refusal(self, route, /, **content):
        response = self.post(route, **content)
        assert response.status_code == 400, response.text
        return response.json()["error"]

    def outcome(self):
        while not (state := self.ask("job")["job"])["is_over"]:
            pass
        return state

    def start(self, analysis, *networks, **values):
        self.ask("start", analysis=analysis, networks=networks, values=values)

    def run(self, analysis, *networks, **values):
        """The run as the Answer tab gets it."""
        self.start(analysis, *networks, **values)
        return self.answer()

    def answer(self):
        state = self.outcome()
        assert state["stage"] == "done", state
        return self.ask("run", **state["run"])


@pytest.fixture
def panel(standin):
    with ExitStack() as stack:
        panel = Panel(stack.enter_context(serving(Cytoscape(standin.url), warms_up=False)), stack.close)
        stack.callback(panel.http.close)
        yield panel


class Gate:
    def __init__(self):
        self.reached, self.opened = threading.Event(), threading.Event()


@pytest.fixture
def gate(panel, monkeypatch):
    """Holds a run between its search and its writing, as a long search would."""
    gate, ask = Gate(), job.ask

    def slow_ask(*question):
        result = ask(*question)
        gate.reached.set()
        gate.opened.wait()
        return result

    monkeypatch.setattr(job, "ask", slow_ask)
    monkeypatch.setattr(job, "_TOO_SHORT_FOR_AN_EDIT", 0)
    yield gate
    gate.opened.set()
