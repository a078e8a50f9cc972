"""Run the solver of undirected Steiner trees several times within one time limit."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from cytomine.analyses.connecting import Connector
from cytomine.analyses.options import SteinerOptions
from cytomine.analyses.running import Progress
from cytomine.analyses.study import Study
from cytomine.solvers.arrays import Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Graph, Solution
from cytomine.solvers.steiner.methods import warm_up


class Search:
    """A `subject` tells the searches apart in reports of progress."""

    def __init__(self, study: Study, options: SteinerOptions, progress: Progress) -> None:
        self._study, self._options, self._progress = study, options, progress

    def as_asked(self, graph: Graph, is_terminal: Mask, budget: Budget, subject: str = "") -> Solution:
        connector = Connector(graph, self._options.method, self._options.rules)
        return connector.solve(is_terminal, budget, partial(self._progress, subject=subject))

    def exactly(self, budget: Budget, subject: str) -> Solution:
        """The study's own question, by the best method."""
        report = partial(self._progress, subject=subject)
        return Connector(self._study.graph).solve(self._study.is_required, budget, report)


@contextmanager
def searching(study: Study, options: SteinerOptions) -> Iterator[Search]:
    def load_kernels() -> None:
        warm_up(options.method, options.rules)
        warm_up("auto", None)

    with study.solving(load_kernels) as progress:
        yield Search(study, options, progress)
