"""Ctrl-C before there is any answer."""

import subprocess
import sys

import pytest

from cytomine.cli import parser
from cytomine.cli.main import main

LOST_IN_A_FINALISER = """
import signal, time
from cytomine.cli import main, parser

class Dropped:
    def __del__(self):
        raise KeyboardInterrupt

def build_parser():
    Dropped()
    for _ in range(3000):
        time.sleep(0.01)

signal.signal(signal.SIGINT, signal.default_int_handler)
parser.build_parser = build_parser
raise SystemExit(main.run())
"""


def interrupt():
    raise KeyboardInterrupt


def interrupt_an_import():
    raise ImportError from KeyboardInterrupt()


@pytest.mark.parametrize("mishap", [interrupt, interrupt_an_import])
def test_at_the_very_start_it_gives_no_traceback(monkeypatch, capsys, mishap):
    monkeypatch.setattr(parser, "build_parser", mishap)
    assert (main([]), capsys.readouterr().err) == (130, "Interrupted.\n")


def test_another_error_is_not_taken_for_it(monkeypatch):
    monkeypatch.setattr(parser, "build_parser", lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        main([])


def test_it_is_not_lost_in_a_finaliser():
    done = subprocess.run([sys.executable, "-c", LOST_IN_A_FINALISER], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "Interrupted.\n")
