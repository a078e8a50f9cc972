import re
from pathlib import Path

from cytomine.cli.parser import build_parser

MANUAL = (Path(__file__).parents[1] / "docs" / "steiner.md").read_text(encoding="utf-8")


def test_the_python_example_runs(capsys):
    (example,) = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    exec(example, {})
    assert "Added 1 connector: GRB2" in capsys.readouterr().out


def test_the_manual_has_exactly_the_flags_of_the_command():
    options = vars(build_parser().parse_args(["steiner"])).keys() - {"command", "network", "options"}
    assert set(re.findall(r"--[a-z][a-z-]+", MANUAL)) == {"--" + name.replace("_", "-") for name in options}
