"""The cases of the reference suite, in a form that favours no tool."""

import csv
import math
import pickle
import shlex
from pathlib import Path
from typing import Any, NamedTuple

_FILE_FLAGS = ("--terminals", "--node-table")


class Case(NamedTuple):
    name: str
    analysis: str
    network: Path
    flags: dict[str, str]
    optimum: float

    @property
    def words(self) -> list[str]:
        return [self.analysis, str(self.network), *(word for pair in self.flags.items() for word in pair)]

    @property
    def options(self) -> dict[str, Any]:
        """The flags, as Python's functions take them."""
        named = {flag[2:].replace("-", "_"): value for flag, value in self.flags.items()}
        return {name: float(value) if name == "hub_penalty" else value for name, value in named.items()}


class Problem(NamedTuple):
    """A simple graph. A tree pays for its edges and nodes, and a score or prize is a negative cost."""

    edge_cost: dict[tuple[str, str], float]
    node_cost: dict[str, float]
    terminals: list[str]
    rows: int
    """The edges in its file."""

    def value(self, nodes: set[str], edges: list[tuple[str, str]]) -> float:
        """What cytomine would report as the objective."""
        if not {*self.terminals, *(end for edge in edges for end in edge)} <= nodes:
            raise ValueError("the answer lacks a terminal or the end of an edge")
        costs = [self.edge_cost[min(edge), max(edge)] for edge in edges]
        return math.fsum([*costs, *map(self.node_cost.__getitem__, nodes)]) * (1 if self.terminals else -1)


def suite(data: Path) -> list[Case]:
    """Its Steiner trees and modules, but for those whose costs come from p-values."""
    cases = []
    with (data / "suite" / "interactomes.tsv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            analysis, network, *words = shlex.split(row["arguments"])
            if analysis in ("steiner", "module") and "pvalue" not in row["arguments"]:
                pairs = zip(words[::2], words[1::2], strict=True)
                flags = {flag: str(data / word) if flag in _FILE_FLAGS else word for flag, word in pairs}
                cases.append(Case(row["id"], analysis, data / network, flags, float(row["expected"])))
    return cases


def save_problem(case: Case, path: Path) -> int:
    """Returns the number of edges in the case's file."""
    problem = _problem(case)
    path.write_bytes(pickle.dumps(problem))
    return problem.rows


def load_problem(path: Path) -> Problem:
    problem: Problem = pickle.loads(path.read_bytes())
    return problem


def _problem(case: Case) -> Problem:
    import cytomine  # The process that starts the others stays small without it.

    network, options = cytomine.read_network(case.network), case.options
    costs = [0.0] * network.edge_count
    if "edge_cost" in options:
        costs = list(map(float, network.edge_columns[options["edge_cost"]]))
    elif "confidence" in options:
        costs = [-math.log(float(score) / 1000) for score in network.edge_columns[options["confidence"]]]
    edge_cost: dict[tuple[str, str], float] = {}
    degree = dict.fromkeys(network.names, 0)
    for source, target, cost in zip(network.sources, network.targets, costs, strict=True):
        a, b = sorted((network.names[source], network.names[target]))
        if a != b:
            for end in (a, b) if (a, b) not in edge_cost else ():
                degree[end] += 1
            edge_cost[a, b] = min(cost, edge_cost.get((a, b), math.inf))
    if case.analysis == "module":
        return Problem(edge_cost, _negated_scores(case, list(degree)), [], network.edge_count)
    each, penalty = 0.0 if any(costs) else 1.0, options.get("hub_penalty", 0.0)
    node_cost = {name: each + penalty * math.log(max(count, 1)) for name, count in degree.items()}
    genes = Path(options["terminals"]).read_text(encoding="utf-8").split()
    return Problem(edge_cost, node_cost, [gene for gene in genes if gene in degree], network.edge_count)


def _negated_scores(case: Case, names: list[str]) -> dict[str, float]:
    options = case.options
    with Path(options["node_table"]).open(encoding="utf-8") as table:
        rows = csv.DictReader(table, delimiter="\t")
        scores = {row["name"]: float(row[options.get("prize") or options["score"]]) for row in rows}
    return {name: -scores.get(name, 0.0) for name in names}
