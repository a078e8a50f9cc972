import json
import os
import subprocess
import sys

import pytest

from cytomine.cli.main import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, a real browser would open")


@pytest.fixture
def demo(closed_url, tmp_path, monkeypatch, capsys):
    """Runs it with no display, and gives its output and the processes that it started."""
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.delenv(name, raising=False)
    started, start = [], subprocess.Popen

    def record(command, **options):
        process = start(command, **options)
        started.extend([process] if "webbrowser" in command else [])
        return process

    monkeypatch.setattr("subprocess.Popen", record)

    def demo(*arguments):
        assert main(["demo", "--url", closed_url, *arguments]) == 0
        return capsys.readouterr().out, started

    return demo


@pytest.fixture
def seen(tmp_path, monkeypatch):
    """A browser that writes its address to this pipe, and so blocks until that is read."""
    os.mkfifo(tmp_path / "seen")
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{tmp_path}/seen"\n')
    browser.chmod(0o755)
    monkeypatch.setenv("BROWSER", str(browser))
    return tmp_path / "seen"


def test_without_a_display_the_report_is_only_saved(demo, tmp_path):
    out, started = demo()
    (saved,) = tmp_path.glob("*/demo.html")
    assert str(saved) in out and "Proven optimal" in saved.read_text(encoding="utf-8") and not started


def test_the_report_opens_in_the_users_browser_which_is_not_waited_for(demo, seen, tmp_path):
    _, (process,) = demo()
    assert process.poll() is None
    assert seen.read_text().strip() == next(tmp_path.glob("*/demo.html")).as_uri()
    process.wait(30)


def test_no_browser_opens_with_json_or_out(demo, seen, tmp_path):
    assert json.loads(demo("--json")[0])["status"] == "optimal"
    assert not demo("--out", str(tmp_path / "own.html"))[1] and (tmp_path / "own.html").is_file()


def test_a_browser_that_cannot_be_started_is_no_failure(demo, seen, monkeypatch):
    monkeypatch.setattr("sys.executable", "/no/such/python")
    out, started = demo()
    assert "demo.html" in out and not started
