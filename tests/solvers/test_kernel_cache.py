import errno
import shutil
from collections import namedtuple
from pathlib import Path

import numpy as np
import pytest

from cytomine.solvers import kernel_cache
from cytomine.solvers.compiler import kernel, on_compilation
from cytomine.solvers.kernel_cache import writable_folder

WHOLE, REAL = np.array([3, 4], np.int32), np.array([0.25, 0.5])
Pair = namedtuple("Pair", "first second")


class Elsewhere:
    Pair = namedtuple("Pair", "second first")
    Pair.__qualname__ = "Elsewhere.Pair"


def total(values):
    return values[0] + values[1]


def first(pair):
    return pair.first


def run(function, argument):
    """The result of a kernel that this process has not met, and whether it had to be compiled."""
    compiled = []
    with on_compilation(lambda: compiled.append(True)):
        return kernel(function)(argument), bool(compiled)


def fill_the_disk(monkeypatch):
    write = Path.write_bytes

    def write_half(path, content):
        write(path, content[: len(content) // 2])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_half)


@pytest.fixture
def unplaced(monkeypatch):
    """The folder is chosen anew each time."""
    monkeypatch.setattr(kernel_cache, "_folder", kernel_cache._folder.__wrapped__)


@pytest.fixture
def folder(unplaced, tmp_path, monkeypatch):
    monkeypatch.setenv("CYTOMINE_CACHE_DIR", str(tmp_path))
    return writable_folder()


def test_a_writer_amid_another_leaves_each_signature_its_own_code(folder, monkeypatch):
    replace = Path.replace

    def let_another_in(draft, target):
        monkeypatch.setattr(Path, "replace", replace)
        assert [run(total, values) for values in (REAL, WHOLE)] == [(0.75, True), (7, True)]
        replace(draft, target)

    monkeypatch.setattr(Path, "replace", let_another_in)
    assert run(total, WHOLE) == (7, True)
    assert [run(total, values) for values in (REAL, WHOLE)] == [(0.75, False), (7, False)]
    assert len(list(folder.iterdir())) == 2


def test_a_damaged_file_is_compiled_again_and_mended(folder):
    run(total, REAL)
    [other] = folder.iterdir()
    run(total, WHOLE)
    [file] = set(folder.iterdir()) - {other}
    sound = file.read_bytes()
    middle = len(sound) // 2
    flipped = sound[:middle] + bytes([sound[middle] ^ 1]) + sound[middle + 1 :]
    for damaged in (b"", sound[:middle], bytes(len(sound)), flipped, other.read_bytes()):
        file.write_bytes(damaged)
        assert [run(total, WHOLE) for _ in range(2)] == [(7, True), (7, False)]


def test_named_tuples_of_one_name_do_not_share_code(folder):
    assert run(first, Pair(1, 2)) == (1, True)
    assert run(first, Pair(1, 2)) == (1, False)
    assert run(first, Elsewhere.Pair(1, 2)) == (2, True)


def test_a_full_disk_is_still_read_and_keeps_no_draft(folder, monkeypatch):
    run(total, WHOLE)
    before = list(folder.iterdir())
    fill_the_disk(monkeypatch)
    assert writable_folder() is None
    assert [run(total, values) for values in (WHOLE, REAL)] == [(7, False), (0.75, True)]
    assert list(folder.iterdir()) == before


def test_the_folder_may_be_taken_away_amid_a_run(folder):
    compiled = kernel(total)
    shutil.rmtree(folder)
    assert compiled(WHOLE) == 7 and run(total, WHOLE) == (7, False)
    shutil.rmtree(folder)
    folder.touch()
    assert compiled(REAL) == 0.75 and writable_folder() is None


def test_the_compiler_is_started_only_for_code_that_needs_its_symbols(folder, monkeypatch):
    run(total, WHOLE)
    refreshed = []
    monkeypatch.setattr(kernel(total).targetctx, "refresh", lambda: refreshed.append(True))
    assert run(total, WHOLE) == (7, False) and not refreshed
    monkeypatch.setattr(kernel_cache, "address_of_symbol", lambda _: None)
    assert run(total, WHOLE) == (7, False) and refreshed


@pytest.mark.parametrize("library", ["numba", "llvmlite", "numpy"])
def test_another_release_of_a_library_has_another_folder(folder, monkeypatch, library):
    monkeypatch.setattr(f"{library}.__version__", "0.1")
    assert writable_folder() != folder


def test_a_user_without_a_home_has_no_cache(unplaced, homeless):
    assert writable_folder() is None and run(total, WHOLE) == (7, True)
    assert not list(Path().iterdir())
