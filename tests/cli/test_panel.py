"""`cytomine panel`: where the page opens, and how the command ends."""

import signal
import subprocess
import sys

import pytest
import requests

from cytomine import Cytoscape
from cytomine.cli import panel
from cytomine.cli.main import main
from cytomine.cytoscape.cybrowser import Dock
from cytomine.panel import routes
from tests.panel.examples import hang_up


@pytest.fixture
def started(standin, monkeypatch, capsys):
    """Runs the command until its first pause. Gives its address, the docked pages and those in a browser."""
    docked, opened = [], []

    def interrupt(_):
        docked.extend(page["url"] for page in standin.session.pages.values())
        raise KeyboardInterrupt

    monkeypatch.setattr(routes, "chores", list)
    monkeypatch.setattr(panel, "sleep", interrupt)
    monkeypatch.setattr(panel, "open_in_browser", opened.append)

    def start(*flags):
        assert main(["panel", "--url", standin.url, *flags]) == 130
        return capsys.readouterr().out.strip(), docked, opened

    return start


def test_the_page_is_docked_and_taken_away_at_the_end(started, standin):
    address, docked, opened = started()
    assert (docked, opened, standin.session.pages) == ([address], [], {})


def test_without_cybrowser_the_browser_opens(started, standin):
    standin.session.missing_apps = {"cybrowser"}
    address, docked, opened = started()
    assert (docked, opened) == ([], [address])


def test_without_cytoscape_it_says_so(closed_url, capsys):
    assert main(["panel", "--url", closed_url]) == 3
    assert "Start Cytoscape" in capsys.readouterr().err


def test_the_page_comes_back_after_a_restart_but_not_after_the_user_closed_it(standin):
    session = standin.session
    with Dock(Cytoscape(standin.url), "first") as dock:
        assert dock.show()
        session.pages.clear()
        dock.restore()
        assert not session.pages
        for standin.intercept, session.missing_apps in (
            (hang_up, set()),
            (None, {"cybrowser"}),
            (None, set()),
        ):
            dock.restore()
        assert session.pages["cytomine"]["url"] == "first"
        Dock(Cytoscape(standin.url), "second").show()
    assert session.pages["cytomine"]["url"] == "second"


def test_no_open_prints_the_address_and_serves_until_stopped(standin):
    command = [sys.executable, "-m", "cytomine", "panel", "--no-open", "--url", standin.url]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        with requests.Session() as http:
            http.trust_env = False
            page = http.get(process.stdout.readline().strip())
        process.send_signal(signal.SIGTERM)
        rest, told = process.communicate()
    assert "<title>cytomine</title>" in page.text and not standin.session.pages
    assert (process.returncode, rest) == (130, "") and "Traceback" not in told
