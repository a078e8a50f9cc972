import pytest

from cytomine.cli.parser import build_parser


@pytest.mark.parametrize(("command", "flag"), [("module", "--root"), ("steiner", "--terminals")])
def test_a_second_list_of_names_does_not_replace_the_first(command, flag, capsys):
    with pytest.raises(SystemExit, match="2"):
        build_parser().parse_args([command, flag, "A", flag, "B"])
    assert f"{flag} is given twice" in capsys.readouterr().err
