import errno
import io
import sys

import pytest

from cytomine.cli.output import print_table, say
from cytomine.errors import InputError


def test_a_table_is_redirected_as_it_would_be_saved(monkeypatch):
    as_on_windows = io.TextIOWrapper(io.BytesIO(), "cp1252", "backslashreplace", newline="\r\n")
    monkeypatch.setattr(sys, "stdout", as_on_windows)
    print_table("name\nNF-κB é\n")
    assert as_on_windows.buffer.getvalue() == "name\nNF-κB é\n".encode()


@pytest.mark.parametrize(("platform", "ending"), [("win32", BrokenPipeError), ("linux", InputError)])
def test_on_windows_an_invalid_argument_is_a_closed_pipe(tmp_path, monkeypatch, platform, ending):
    class Closed(io.FileIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    with Closed(tmp_path / "pipe", "w") as pipe, monkeypatch.context() as patch, pytest.raises(ending):
        patch.setattr(sys, "stdout", pipe)
        patch.setattr(sys, "platform", platform)
        say("answer", stdout_is_json=False)
