import subprocess
import sys

ONLY_FOR_OTHER_QUESTIONS = [
    "analyses.conserved",
    "analyses.genes.selection",
    "analyses.groups.matching",
    "analyses.ktree",
    "analyses.mixture",
    "analyses.module",
    "analyses.patterns",
    "inputs.conserved",
    "inputs.groups",
]


def test_a_steiner_tree_imports_nothing_that_only_other_questions_need():
    code = "import sys, cytomine.cli.commands, cytomine.analyses.steiner; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "cytomine.asking" in loaded
    assert [name for name in ONLY_FOR_OTHER_QUESTIONS if f"cytomine.{name}" in loaded] == []
