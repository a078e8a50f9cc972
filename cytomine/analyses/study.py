"""What every analysis does before and after its solver: join, match and weigh; run; name the answer."""

import copy
import time
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from cytomine.analyses.genes.aliased import alias_titles
from cytomine.analyses.genes.required import (
    Joined,
    Named,
    Required,
    match_forbidden,
    match_roots,
    match_terminals,
)
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import BatchOptions, RootOptions, SteinerOptions, TreeOptions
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
        self, network: Network, named: Named, table: Table | None, options: TreeOptions, notes: Notes
    ) -> None:
        self._started, self.options, self._table = time.monotonic(), options, table
        self.budget, self.notes = Budget(options.time_limit), notes
        notes.pass_on(options.without_effect())
        if not network.node_count:
            raise InputError(f"{network.title} has no nodes. Choose another network.")
        self._has_roots = isinstance(options, RootOptions)
        with self.budget.paused():
            self.network = network if table is None else with_table(network, table, options, self.notes)
            self._terminals, self._roots = self._match(named, Joined(table, network) if table else None)
            self.forbidden = match_forbidden(self.network, named.forbidden, self.notes)
            """As the network numbers them. The graph lacks them."""
        self._refuse_contradictions()
        self._weights = weigh(self.network, table, self.forbidden, options, self.notes)
        self.simple, self.graph = self._weights.simple, self._weights.graph
        self.edge_costs, self.measure = self._weights.edge_costs, self._weights.measure
        self.maximises = self._weights.scores is not None
        self._mark_required()
        if network._cost_column and network.directed and not getattr(options, "directed", False):
            self.notes.warn(
                f"{network.title} has arcs. Only cytomine steiner --directed heeds their direction."
            )

    def with_notes(self, notes: Notes) -> "Study":
        other = copy.copy(self)
        other.notes = notes
        return other

    def of_set(self, terminals: Required, options: SteinerOptions, notes: Notes) -> "Study":
        """From a batch's study, that of one set. All that is as large as the network is shared."""
        one = self.with_notes(notes)
        one._terminals, one.options = terminals, options
        one.components, one.components_if_allowed = self.components, self.components_if_allowed
        one._refuse_contradictions()
        one._mark_required()
        return one

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @cached_property
    def components(self) -> Ints:
        return component_labels(self.graph.node_count, self.graph.u, self.graph.v)

    @cached_property
    def components_if_allowed(self) -> Ints:
        """As `components`, were no node forbidden."""
        if not self.forbidden:
            return self.components
        network, usable = self.network, np.isfinite(self.edge_costs)
        whole = component_labels(network.node_count, network.sources[usable], network.targets[usable])
        return whole[self.simple.nodes]

    def in_solver_order(self, of_network_nodes: Mask) -> Mask:
        return of_network_nodes[self.simple.nodes]

    def labels(self, nodes: Ints) -> list[str]:
        return [self.network.label(node) for node in self.simple.nodes[nodes].tolist()]

    def roots(self) -> Ints:
        """The required nodes, which one tree must be able to hold."""
        roots = indices(self.is_root)
        apart = roots[self.components[roots] != self.components[roots[:1]]]
        if len(apart):
            raise self.root_error(
                f"No path leads from the root {self.labels(roots)[0]} to {listing(self.labels(apart))}, "
                "so no tree holds them all. Choose roots in one component of the network"
                + (", or forbid fewer nodes." if self.forbidden else ".")
            )
        return roots

    def root_error(self, message: str) -> InputError:
        """A forgotten selection is the likeliest cause of roots that do not fit."""
        hint = " The roots are the nodes selected in Cytoscape; --unrooted ignores them."
        return InputError(message + hint * self._roots.is_selection)

    def warn_if_no_score_is_positive(self, consequence: str) -> None:
        if self.graph.node_cost.min() >= 0:
            after = " after the hub penalty" if self.options.hub_penalty else ""
            remedy = " A higher --fdr lets more nodes score above 0." if self._weights.fit else ""
            self.notes.warn(f"No node has a positive score{after}, so {consequence}.{remedy}")

    def solving(self, warm_up: Callable[[], None]) -> "AbstractContextManager[Progress]":
        from cytomine.analyses.running import solving  # It imports numba, which bad input is spared.

        return solving(warm_up, self.budget, maximises=self.maximises)

    def time_to_solve(self, answer_count: int) -> Budget:
        """One hard answer of several must not take the time for the alternatives of the others."""
        return self.budget.share(0.6) if self.options.alternatives and answer_count > 1 else self.budget

    def tree(self, solution: Solution, **parameters: Any) -> Tree:
        """A solution in the network's own terms. `parameters` replace options of the same name."""
        weights, simple, options = self._weights, self.simple, self.options
        sign = -1.0 if self.maximises else 1.0
        terminals = {} if self._has_roots else {"terminals": self._names(self._terminals.nodes)}
        induced = tuple(simple.network_edges(self._induced(solution))) if options.induced else None
        return Tree(
            _network=self.network,
            _node_indices=tuple(simple.nodes[solution.nodes].tolist()),
            roles=self._roles(solution),
            _edge_indices=tuple(simple.network_edges(solution.edges)),
            _induced_indices=induced,
            _network_scores=weights.scores,
            fit=weights.fit,
            _particulars=weights.particulars,
            analysis=options.analysis,
            method=options.method,
            parameters={**terminals, **self.parameters(), **parameters},
            status="optimal" if solution.is_optimal else "feasible",
            ending=self.ending(solution),
            risk=None if solution.is_optimal else solution.risk,
            objective=sign * solution.cost + 0.0,  # Turns -0.0 into 0.0.
            bound=sign * solution.bound + 0.0,
            seconds=self.seconds,
            measure=weights.measure,
            matched_columns=tuple(dict.fromkeys(self._terminals.columns + self._roots.columns)),
            uses_selection=self._terminals.is_selection or self._roots.is_selection,
            interrupted=self.budget.interrupted,
            warnings=tuple(self.notes.warnings),
        )

    def parameters(self) -> dict[str, Any]:
        return {
            "root": self._names(self._roots.nodes),
            "forbid": self._names(self.forbidden),
            "node_table": self._table and self._table.title,
            "aliases": alias_titles([self.network]),
            **self.options.to_dict(),
            **self._terminals.parameters,
        }

    def _mark_required(self) -> None:
        self.is_terminal, self.is_root = (
            mask_of(self.simple.position[given.nodes], self.graph.node_count)
            for given in (self._terminals, self._roots)
        )
        self.is_required = self.is_terminal | self.is_root

    def _names(self, network_nodes: Iterable[int]) -> list[str]:
        return sorted(self.network.names[node] for node in network_nodes)

    def _match(self, named: Named, joined: Joined | None) -> tuple[Required, Required]:
        """The terminals and the roots."""
        network, notes, nothing = self.network, self.notes, Required([])
        if isinstance(self.options, RootOptions):
            return nothing, nothing if self.options.unrooted else match_roots(network, named.roots, notes)
        assert isinstance(self.options, SteinerOptions | BatchOptions)
        terminals = nothing
        if isinstance(self.options, SteinerOptions):
            terminals = match_terminals(network, named.terminals, joined, self.options, notes)
        is_directed = self.options.directed
        if named.roots is not None:
            return terminals, match_roots(network, named.roots, notes, "leave out --root", is_one=is_directed)
        if network._root is not None and is_directed:
            return terminals, Required([network._root])
        return terminals, nothing

    def _refuse_contradictions(self) -> None:
        for noun, given in (("root", self._roots), ("terminal", self._terminals)):
            if both := sorted(map(self.network.label, set(given.nodes) & set(self.forbidden))):
                remedy = "Take it out of " + ("the selection" if given.is_selection else f"the {noun}s")
                raise InputError(
                    f"A {noun} cannot be forbidden: {listing(both, 20)}. {remedy}, or out of --forbid."
                )

    def _roles(self, solution: Solution) -> tuple[Role, ...]:
        is_root, is_terminal = self.is_root[solution.nodes], self.is_terminal[solution.nodes]
        if not self._has_roots:
            return tuple(np.select([is_root, is_terminal], ["root", "terminal"], "connector").tolist())
        only_links = np.zeros(len(solution.nodes), np.bool_)
        if (scores := self._weights.scores) is not None:
            is_inner = self.graph.degrees(solution.edges)[solution.nodes] > 1
            only_links = is_inner & (scores[self.simple.nodes[solution.nodes]] <= 0)
        return tuple(np.select([is_root, only_links], ["root", "connector"], "member").tolist())

    def _induced(self, solution: Solution) -> Ints:
        is_inside = mask_of(solution.nodes, self.graph.node_count)
        is_among = is_inside[self.graph.u] & is_inside[self.graph.v]
        return indices(is_among & ~mask_of(solution.edges, len(is_among)))

    def ending(self, solution: Solution) -> Ending | None:
        if solution.is_optimal:
            return None
        return "interrupt" if solution.ending == "time limit" and self.budget.interrupted else solution.ending
