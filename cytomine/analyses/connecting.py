"""Steiner trees in one weighed graph, for any list of terminals. Arrays only, so workers can use it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cytomine.errors import InputError
from cytomine.solvers.arrays import Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Graph, Report, Solution, report_nothing
from cytomine.solvers.steiner.names import EXACT_METHODS, TooManyTerminals

if TYPE_CHECKING:
    from cytomine.result import Tree
    from cytomine.solvers.alternatives.space import Space


@dataclass(frozen=True)
class Connector:
    """Each method imports what it needs: numba takes a while, so bad input is refused before it is loaded."""

    graph: Graph
    method: str = "auto"
    rules: tuple[str, ...] | None = None
    root: int | None = None
    """With a root, the graph's edges are arcs, and the root must reach every terminal."""

    @property
    def is_exact(self) -> bool:
        return self.method in EXACT_METHODS

    def parts(self) -> Ints:
        """A label for each node: its component, or whether the root reaches it."""
        count, u, v = self.graph.node_count, self.graph.u, self.graph.v
        if self.root is None:
            return component_labels(count, u, v)
        return reached_from(self.root, count, u, v).astype(np.int32)

    def warm_up(self) -> None:
        if self.root is None:
            from cytomine.solvers.steiner import methods

            methods.warm_up(self.method, self.rules)
        else:
            from cytomine.solvers.steiner.directed import solve as directed

            directed.warm_up()

    def solve(self, is_terminal: Mask, budget: Budget, report: Report = report_nothing) -> Solution:
        if self.root is not None:
            from cytomine.solvers.steiner.directed.solve import solve_directed

            return solve_directed(*self.graph, is_terminal, self.root, budget, report)
        from cytomine.solvers.steiner.methods import solve_by

        try:
            return solve_by(self.method, self.rules, self.graph, is_terminal, budget, report)
        except TooManyTerminals as excess:
            raise InputError(
                f"--method {self.method} has room for {excess.most:,} terminals in this network, but "
                f"{excess.count:,} are left after the reductions. Leave out --method to use auto, which is "
                "exact too."
            ) from None

    def space(self, is_terminal: Mask) -> "Space":
        """All trees over these terminals, for an examination."""
        from cytomine.solvers.alternatives.steiner import Arborescences, SteinerTrees

        if self.root is None:
            return SteinerTrees(self.graph, is_terminal)
        return Arborescences(self.graph, is_terminal, self.root)


def time_for_alternatives(budget: Budget, permutations: int) -> Budget:
    """Random lists come after them, and are left at least half."""
    return budget.share(0.5) if permutations else budget


def reached_from(root: int, node_count: int, tail: Ints, head: Ints) -> Mask:
    order = np.argsort(tail, kind="stable")
    starts, heads = np.searchsorted(tail[order], np.arange(node_count + 1)).tolist(), head[order].tolist()
    seen, waiting = {root}, [root]
    for node in waiting:
        fresh = [other for other in heads[starts[node] : starts[node + 1]] if other not in seen]
        seen.update(fresh)
        waiting += fresh
    return np.isin(np.arange(node_count), waiting)


class Posed(NamedTuple):
    """One list of terminals, and the way back from arrays to the network."""

    connector: Connector
    is_terminal: Mask
    name: "Callable[[Solution], Tree]"


def load_kernels_of_hard_trees() -> None:
    """A run loads these only once its instance has turned out hard."""
    from cytomine.analyses.running import running
    from cytomine.solvers.steiner.hard.stages import warm_up

    with running(lambda: warm_up(None), Budget()):
        pass
