from pathlib import Path

from cytomine.files.journal import Journal


def test_a_user_without_a_home_is_warned_once_and_goes_on(homeless):
    warnings = []
    journal = Journal("name", warnings.append)
    for key in "ab":
        journal.add(key, b"entry")
    journal.close()
    journal.remove()
    [warning] = warnings
    assert "without a home folder" in warning and "CYTOMINE_CACHE_DIR" in warning
    assert list(journal.entries) == ["a", "b"] and not journal.is_kept and not list(Path().iterdir())
