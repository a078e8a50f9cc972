"""Run the solver of undirected Steiner trees, once or several times within one time limit."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from cytomine.analyses.options import SteinerOptions
from cytomine.analyses.running import Progress
from cytomine.analyses.study import Study
from cytomine.errors import InputError
from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph, Solution
from cytomine.solvers.steiner.methods import solve_by, warm_up
from cytomine.solvers.steiner.names import TooManyTerminals


class Search:
    """A `subject` tells the searches apart in reports of progress."""

    def __init__(self, study: Study, options: SteinerOptions, progress: Progress) -> None:
        self._study, self._options, self._progress = study, options, progress

    def as_asked(self, graph: Graph, is_terminal: Mask, budget: Budget, subject: str = "") -> Solution:
        method, rules = self._options.method, self._options.rules
        try:
            return solve_by(
                method, rules, graph, is_terminal, budget, partial(self._progress, subject=subject)
            )
        except TooManyTerminals as excess:
            raise InputError(
                f"--method {method} has room for {excess.most:,} terminals in this network, but "
                f"{excess.count:,} are left after the reductions. Leave out --method to use auto, which is "
                "exact too."
            ) from None

    def exactly(self, budget: Budget, subject: str) -> Solution:
        """The study's own question, by the best method."""
        report = partial(self._progress, subject=subject)
        return solve_by("auto", None, self._study.graph, self._study.is_required, budget, report)


@contextmanager
def searching(study: Study, options: SteinerOptions, *, also_exactly: bool = False) -> Iterator[Search]:
    def load_kernels() -> None:
        warm_up(options.method, options.rules)
        if also_exactly:
            warm_up("auto", None)

    with study.solving(load_kernels) as progress:
        yield Search(study, options, progress)
