"""Follow each page as its reader would: in order, on a copy of the examples, against the stand-in."""

import os
import re
import shlex
import shutil
import socket
from urllib.parse import urlsplit

import pytest

from cytomine.cli.main import main
from cytomine.cli.parser import build_parser, parse
from cytomine.cytoscape.address import DEFAULT_PORT
from tests.manual.pages import DOCS, PAGES, ROOT, flags_of, text_of

# The only commands that are not run. `.ci/run` runs the README's installs and its pytest.
INSTALLS = re.compile(r"python3 -m venv \.venv$|source \.venv/bin/activate$|pip install |pytest$")
MEASURES = re.compile(r"python (scripts/benchmark\w*\.py)")
BLOCKS_UNTIL_CTRL_C = re.compile(r"cytomine panel\b")

CLICKS = re.compile(r"# In Cytoscape, select (.*)\.")


def blocks_in(page):
    return re.findall(r"^ *```(\w*)\n(.*?)^ *```$", text_of(page), re.MULTILINE | re.DOTALL)


def shows(excerpt, output):
    """Whether these are the lines of the output, where a line `...` stands for any number of them."""
    lines = excerpt.splitlines(keepends=True)
    pattern = "".join(r"(?:.*\n)*" if line == "...\n" else re.escape(line) for line in lines)
    return re.fullmatch(pattern, output) is not None


class Reader:
    def __init__(self, bench):
        self._bench, self._names = bench, {}

    def python(self, code):
        exec(code, self._names)

    def sh(self, script):
        for line in script.replace("\\\n", "").splitlines():
            if clicks := CLICKS.fullmatch(line):
                self._select(re.split(", | and ", clicks[1]))
            for command in line.split(" && "):
                if words := shlex.split(command.removeprefix(".venv/bin/"), comments=True):
                    self._run(*words)

    def _run(self, program, *arguments):
        command = " ".join([program, *arguments])
        if INSTALLS.match(command):
            return
        if measures := MEASURES.match(command):
            assert (ROOT / measures[1]).is_file()
        elif BLOCKS_UNTIL_CTRL_C.match(command):
            parse(build_parser(), arguments)
        elif program == "cd":
            os.chdir(*arguments)
        else:
            assert program == "cytomine", f"No rule says how to run: {command}"
            address = ["--url", self._bench.url] if "--url" in flags_of(arguments[0]) else []
            assert main([*arguments, *address]) == 0, command

    def _select(self, genes):
        network = self._bench.current()
        suids = {row["name"]: row["SUID"] for row in self._bench.rows(network, "node")}
        self._bench.send("PUT", "networks", network, "nodes", "selected", body=[suids[g] for g in genes])


@pytest.fixture
def reader(standin_bench, monkeypatch):
    """Python's examples name no address, so the usual one leads to the stand-in, and no other anywhere."""
    standin, look_up = urlsplit(standin_bench.url), socket.getaddrinfo

    def to_the_standin(host, port, *arguments, **keywords):
        assert host == standin.hostname and port in (DEFAULT_PORT, standin.port)
        return look_up(host, standin.port, *arguments, **keywords)

    monkeypatch.setattr(socket, "getaddrinfo", to_the_standin)
    return Reader(standin_bench)


@pytest.mark.parametrize("page", list(filter(blocks_in, PAGES)), ids=lambda page: page.stem)
def test_the_examples_run_and_print_what_is_shown(page, reader, request, tmp_path, monkeypatch, capsys):
    if "import py4cytoscape" in text_of(page):
        request.getfixturevalue("p4c")
    examples = shutil.copytree(DOCS / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(examples if page.parent == DOCS else tmp_path)
    output = ""
    for language, block in blocks_in(page):
        if language == "text":
            assert shows(block, output), f"The page shows:\n{block}\nThe example printed:\n{output}"
        else:
            assert language in ("sh", "python"), f"This block is neither an example nor its output:\n{block}"
            getattr(reader, language)(block)
            output = capsys.readouterr().out or output


def test_an_excerpt_may_leave_out_only_what_it_marks():
    assert shows("a\n...\nd\n", "a\nb\nc\nd\n")
    assert not any(
        shows(excerpt, "a\nb\nc\n") for excerpt in ("a\nc\n", "a\nb\n", "...\nc\nb\n", "a\n.\nc\n")
    )
