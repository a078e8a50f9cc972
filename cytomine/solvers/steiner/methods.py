"""The entry point: a Steiner tree by the method of a given name."""

from functools import cache

from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph, Report, Solution, report_nothing
from cytomine.solvers.steiner import solve as auto
from cytomine.solvers.steiner.reductions import apply
from cytomine.solvers.steiner.reductions.apply import Rules


def solve_by(
    method: str,
    rules: Rules,
    graph: Graph,
    is_terminal: Mask,
    budget: Budget,
    report: Report = report_nothing,
) -> Solution:
    """One tree over the terminals of each component. `rules` is None for those that pay with this method.

    Dreyfus and Wagner's method may raise TooManyTerminals.
    """
    if method == "auto":
        return auto.solve(graph, is_terminal, budget, report, rules)
    from cytomine.solvers.steiner.named import solve as named  # Most runs are spared the import.

    return named.solve_by(method, rules, graph, is_terminal, budget, report)


@cache
def warm_up(method: str, rules: Rules) -> None:
    """Call every kernel once that `solve_by` will, so that none is compiled within the time limit."""
    if method == "auto":
        apply.warm_up(rules)
        auto.warm_up()
        return
    from cytomine.solvers.steiner.named import solve as named

    named.warm_up(method, rules)
