"""What every analysis does before and after its solver: join, match and weigh; run; name the answer."""

import time
from collections.abc import Callable, Hashable, Sequence
from contextlib import AbstractContextManager
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from cytomine.analyses.matching import Required, match_roots, match_terminals
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import RootOptions, TreeOptions
from cytomine.analyses.weighing import weigh, with_table
from cytomine.errors import InputError, listing
from cytomine.network import Network, Table
from cytomine.result import Ending, Role, Tree
from cytomine.solvers.arrays import Ints, Mask, indices, mask_of
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.components import component_labels
from cytomine.solvers.graph.costed import Solution

if TYPE_CHECKING:
    from cytomine.analyses.running import Progress


class Study:
    """One question on one network. Its arrays number the nodes as solvers do."""

    def __init__(
        self, network: Network, wanted: Sequence[Hashable] | None, table: Table | None, options: TreeOptions
    ) -> None:
        self._started, self._options, self._table = time.monotonic(), options, table
        self.budget, self.notes = Budget(options.time_limit), Notes()
        if not network.node_count:
            raise InputError(f"{network.title} has no nodes. Choose another network.")
        self.notes.pass_on(network.warnings)
        self.network = network if table is None else with_table(network, table, options, self.notes)
        self._has_roots = isinstance(options, RootOptions)
        self._required = self._match(wanted)
        self._weights = weigh(self.network, table, options, self.notes)
        self.graph = self._weights.graph
        self.maximises = self._weights.scores is not None
        self.is_required = mask_of(self._weights.simple.position[self._required.nodes], network.node_count)
        """The terminals, or the roots."""

    @cached_property
    def components(self) -> Ints:
        return component_labels(self.graph.node_count, self.graph.u, self.graph.v)

    def in_solver_order(self, of_network_nodes: Mask) -> Mask:
        return of_network_nodes[self._weights.simple.nodes]

    def labels(self, nodes: Ints) -> list[str]:
        return [self.network.label(node) for node in self._weights.simple.nodes[nodes].tolist()]

    def roots(self) -> Ints:
        """The required nodes, which one tree must be able to hold."""
        roots = indices(self.is_required)
        apart = roots[self.components[roots] != self.components[roots[:1]]]
        if len(apart):
            raise self.root_error(
                f"No path leads from the root {self.labels(roots)[0]} to {listing(self.labels(apart))}, "
                "so no tree holds them all. Choose roots in one component of the network."
            )
        return roots

    def root_error(self, message: str) -> InputError:
        """A forgotten selection is the likeliest cause of roots that do not fit."""
        hint = " The roots are the nodes selected in Cytoscape; --unrooted ignores them."
        return InputError(message + hint * self._required.is_selection)

    def warn_if_no_score_is_positive(self, consequence: str) -> None:
        if self.graph.node_cost.min() >= 0:
            after = " after the hub penalty" if self._options.hub_penalty else ""
            remedy = " A higher --fdr lets more nodes score above 0." if self._weights.fit else ""
            self.notes.warn(f"No node has a positive score{after}, so {consequence}.{remedy}")

    def solving(self, warm_up: Callable[[], None]) -> "AbstractContextManager[Progress]":
        from cytomine.analyses.running import solving  # It imports numba, which bad input is spared.

        return solving(warm_up, self.budget, maximises=self.maximises)

    def tree(self, solution: Solution, **parameters: Any) -> Tree:
        """A solution in the network's own terms. `parameters` replace options of the same name."""
        weights, simple, options = self._weights, self._weights.simple, self._options
        sign = -1.0 if self.maximises else 1.0
        required = [self.network.names[node] for node in simple.nodes[self.is_required]]
        shows_induced = isinstance(options, RootOptions) and options.induced
        return Tree(
            network=self.network,
            node_indices=tuple(simple.nodes[solution.nodes].tolist()),
            roles=self._roles(solution),
            edge_indices=tuple(simple.network_edges(solution.edges)),
            induced_indices=tuple(simple.network_edges(self._induced(solution))) if shows_induced else None,
            network_scores=weights.scores,
            fit=weights.fit,
            analysis=options.analysis,
            method=options.method,
            parameters={
                "root" if self._has_roots else "terminals": required,
                "node_table": self._table and self._table.title,
                **options.to_dict(),
                **parameters,
            },
            status="optimal" if solution.is_optimal else "feasible",
            ending=self._ending(solution),
            risk=None if solution.is_optimal else solution.risk,
            objective=sign * solution.cost + 0.0,  # Turns -0.0 into 0.0.
            bound=sign * solution.bound + 0.0,
            seconds=time.monotonic() - self._started,
            measure=weights.measure,
            matched_columns=self._required.columns,
            uses_selection=self._required.is_selection,
            interrupted=self.budget.interrupted,
            warnings=tuple(self.notes.warnings),
        )

    def _match(self, wanted: Sequence[Hashable] | None) -> Required:
        if not isinstance(self._options, RootOptions):
            return match_terminals(self.network, wanted, self.notes)
        return Required([]) if self._options.unrooted else match_roots(self.network, wanted, self.notes)

    def _roles(self, solution: Solution) -> tuple[Role, ...]:
        is_required = self.is_required[solution.nodes]
        if not self._has_roots:
            return tuple(np.where(is_required, "terminal", "connector").tolist())
        only_links = np.zeros(len(solution.nodes), np.bool_)
        if (scores := self._weights.scores) is not None:
            ends = np.append(self.graph.u[solution.edges], self.graph.v[solution.edges])
            is_inner = np.bincount(ends, minlength=self.graph.node_count)[solution.nodes] > 1
            only_links = is_inner & (scores[self._weights.simple.nodes[solution.nodes]] <= 0)
        return tuple(np.select([is_required, only_links], ["root", "connector"], "member").tolist())

    def _induced(self, solution: Solution) -> Ints:
        is_inside = mask_of(solution.nodes, self.graph.node_count)
        is_among = is_inside[self.graph.u] & is_inside[self.graph.v]
        return indices(is_among & ~mask_of(solution.edges, len(is_among)))

    def _ending(self, solution: Solution) -> Ending | None:
        if solution.is_optimal:
            return None
        return "interrupt" if solution.ending == "time limit" and self.budget.interrupted else solution.ending
