"""Compiled kernels on disk. Whatever goes wrong there only means that a kernel is compiled again.

numba's own cache misses a change in a callee, runs damaged code, and writes an index apart from the code, so
that two processes can pair one signature with another's code. Here a file holds one kernel for one signature
and processor, behind a checksum, and appears whole or not at all.
"""

import hashlib
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
import platformdirs
from llvmlite.binding import address_of_symbol
from numba.core import caching, compiler, serialize

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_BYTES_OF_A_LARGE_KERNEL = 2**19


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """Takes the place of a dispatcher's own cache."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name, self._folder, self._source = function.__name__, _folder(), b""
        try:
            self._source = Path(function.__code__.co_filename).read_bytes()
        except OSError:  # Nothing would tell this release from the next.
            self._folder = None

    def load_overload(self, signature: Any, context: Any) -> Any:
        """None if the kernel has to be compiled."""
        if not (path := self._path(signature, context.codegen())):
            return None
        try:
            content = path.read_bytes()
        except OSError:
            return None
        checksum, pickled = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if checksum != _checksum(path, pickled):
            return None
        saved_signature, symbols, compiled = pickle.loads(pickled)
        if saved_signature != signature:  # Two named tuples may share a name, and so a file.
            return None
        # numba would always refresh, which imports all that it can compile and doubles the time to start.
        if not all(map(address_of_symbol, symbols)):
            context.refresh()
        return compiler.CompileResult._rebuild(context, *compiled)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        path = self._path(signature, compiled.codegen)
        if not path or compiled.library.has_dynamic_globals:  # Those are addresses in this process.
            return
        pickled = serialize.dumps((signature, _outside_symbols(compiled.library), compiled._reduce()))
        with suppress(OSError), _draft(path.parent, _checksum(path, pickled) + pickled) as draft:
            draft.replace(path)

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        digest = hashlib.sha256(self._source + repr((signature, codegen.magic_tuple())).encode())
        return self._folder and self._folder / f"{self._name}-{digest.hexdigest()[:16]}"


def writable_folder() -> Path | None:
    """Where a kernel that is compiled now will be kept. None if that cannot be written, or is full."""
    if folder := _folder():
        with suppress(OSError), _draft(folder, bytes(_BYTES_OF_A_LARGE_KERNEL)):
            return folder
    return None


@cache
def _folder() -> Path | None:
    """Its name hashes all that the code depends on. None for a user without a home."""
    versions = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__)
    digest = hashlib.sha256(repr(versions).encode())
    for source in sorted(Path(__file__).parent.rglob("*.py"), key=str):
        digest.update(source.read_bytes())
    chosen = os.environ.get("CYTOMINE_CACHE_DIR") or numba.config.CACHE_DIR
    try:
        place = Path(chosen or platformdirs.user_cache_dir("cytomine")).expanduser().absolute()
    except (RuntimeError, OSError):
        return None
    return place / f"kernels-{digest.hexdigest()[:16]}"


def _checksum(path: Path, pickled: bytes) -> bytes:
    """It covers the name, so that no file can stand in for another."""
    return hashlib.sha256(path.name.encode() + pickled).digest()


def _outside_symbols(library: Any) -> list[str]:
    """What the code needs of the process that loads it."""
    module = library._final_module
    names = (value.name for value in (*module.functions, *module.global_variables) if value.is_declaration)
    return [name for name in names if not name.startswith("llvm.")]


@contextmanager
def _draft(folder: Path, content: bytes) -> Iterator[Path]:
    """Not by `tempfile`, which on Windows keeps trying other names where it has no right to write."""
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f"{os.urandom(8).hex()}.tmp"
    try:
        draft.write_bytes(content)
        yield draft
    finally:
        draft.unlink(missing_ok=True)
