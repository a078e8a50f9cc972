import pytest


@pytest.fixture
def save(tmp_path):
    def write(text, name="results.csv"):
        (tmp_path / name).write_text(text)
        return str(tmp_path / name)

    return write
