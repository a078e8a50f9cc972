import pytest

from cytomine.files.folders import files_at


@pytest.mark.parametrize("ending", ["", "*", "*.xlsx"])
def test_a_folder_with_brackets_and_an_open_workbook(tmp_path, ending):
    folder = tmp_path / "screen [2]"
    folder.mkdir()
    for name in ("fly.xlsx", "worm.xlsx", "~$fly.xlsx", "Thumbs.db", ".DS_Store"):
        (folder / name).touch()
    assert files_at(folder / ending) == [str(folder / "fly.xlsx"), str(folder / "worm.xlsx")]


def test_brackets_in_a_wildcard_still_choose_letters(tmp_path):
    for name in ("a1.sif", "b1.sif", "c1.sif"):
        (tmp_path / name).touch()
    assert files_at(tmp_path / "[ac]*") == [str(tmp_path / "a1.sif"), str(tmp_path / "c1.sif")]
