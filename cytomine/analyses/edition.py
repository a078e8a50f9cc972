"""What tells one cytomine from another."""

import hashlib
from functools import cache
from pathlib import Path

from cytomine.result import VERSION


@cache
def edition() -> str:
    """The version, and a hash of the source: installs from git share a version, but may differ."""
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parents[1].rglob("*.py"), key=lambda path: path.parts):
        digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return f"{VERSION} ({digest.hexdigest()[:8]})"
