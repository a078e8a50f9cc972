import pytest


@pytest.fixture
def save(tmp_path):
    """Writes text or bytes to a file, untouched, and gives its path."""

    def write(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
