import pytest

from cytomine.cli.parser import build_parser


@pytest.mark.parametrize(
    ("command", "flag"),
    [
        ("module", "--root"),
        ("module", "--node-table"),
        ("steiner", "--terminals"),
        ("steiner", "--groups"),
        ("steiner", "--directed-if"),
        ("steiner", "--reductions"),
        ("steiner", "--cutoff"),
    ],
)
def test_a_second_list_or_file_does_not_replace_the_first(command, flag, capsys):
    with pytest.raises(SystemExit, match="2"):
        build_parser().parse_args([command, flag, "A", flag, "B"])
    assert f"{flag} is given twice" in capsys.readouterr().err
