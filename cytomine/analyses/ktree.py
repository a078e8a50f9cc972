"""Find the cheapest tree of k nodes, or the heaviest of at most k."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from cytomine.analyses.options import KTreeOptions
from cytomine.analyses.quotas import nodes_of_type
from cytomine.analyses.study import Study
from cytomine.errors import InputError, counted, listing
from cytomine.result import Tree
from cytomine.solvers.arrays import Ints, Mask
from cytomine.solvers.budget import Budget
from cytomine.solvers.graph.costed import Solution
from cytomine.solvers.ktree.question import Method, NoTree, Question, Quota

if TYPE_CHECKING:
    from cytomine.analyses.running import Progress
    from cytomine.trust import Alternatives


def find_ktree(study: Study, options: KTreeOptions, first_k: int | None = None) -> Tree:
    """The best tree; of a range of sizes, that of the largest, which also carries the others."""
    assert options.k is not None
    roots = study.roots()
    shape = None if options.shape is None else np.array(options.parents(), np.int32)
    method = Method(options.method, shape, options.epsilon, options.error_probability)
    _check_method(study, roots, method)
    quotas = {
        node_type: Quota(study.in_solver_order(nodes_of_type(study.network, node_type)), least)
        for node_type, least in (options.at_least or {}).items()
    }
    allows_fewer = study.maximises and shape is None
    room = _Room(study, roots, quotas, allows_fewer)
    if shape is not None and len(shape) > room.most:
        raise study.root_error(f"The shape has {len(shape)} nodes, but {room.limit}. Give a smaller one.")
    sizes = room.fitting(options.k if isinstance(options.k, tuple) else [options.k])
    if (column := study.network._score_column) is not None and not study.maximises:
        study.notes.warn(
            f"This is the cheapest tree, which ignores the file's column {column!r}. "
            f"For the heaviest, add --score {column}."
        )
    if allows_fewer:
        study.warn_if_no_score_is_positive("the tree holds no more than it must")
    elif all((costs == costs[:1]).all() for costs in (study.graph.edge_cost, study.graph.node_cost)):
        study.notes.warn(
            "Every tree of the same size is equally good here, so this one is arbitrary. "
            "Say what makes a tree good with --confidence, --edge-cost, --node-cost or --score."
        )

    # "At most k" is the same question for every k from the size of the component on.
    distinct = sorted({min(k, room.most) for k in sizes})
    question = Question(study.graph, distinct[-1], roots, allows_fewer, tuple(quotas.values()))
    _check_size(question, method)
    # numba takes a while to import, so bad input is refused before it is.
    from cytomine.solvers.ktree.solve import warm_up

    with study.solving(partial(warm_up, question, method)) as report:
        budget = study.time_to_solve(len(distinct))
        found = _solve(study, question, distinct, method, budget, report)
        when = "" if budget.seconds_left else " before the search was stopped"
        checked = _alternatives(study, question, method, found, first_k) if options.alternatives else {}

    def named(k: int, /, **parameters: int) -> Tree:
        size = min(k, room.most)
        return replace(study.tree(found[size], **parameters), _alternatives=checked.get(size))

    if not isinstance(options.k, tuple):
        return named(options.k)
    solved = [k for k in sizes if min(k, room.most) in found]
    if unsolved := [k for k in sizes if k not in solved]:
        study.notes.warn(f"No tree was found for k = {_spans(unsolved)}{when}.")
    return replace(named(solved[-1]), curve={k: named(k, k=k) for k in solved})


class _Room:
    """The sizes of tree that the roots, the quotas and the network's components leave possible."""

    def __init__(self, study: Study, roots: Ints, quotas: Mapping[str, Quota], allows_fewer: bool) -> None:
        self._study, self._roots, self._quotas, self._allows_fewer = study, roots, quotas, allows_fewer
        sizes = self._count(np.ones(study.graph.node_count, np.bool_))
        place = "the largest component of the network"
        if len(roots):
            sizes[np.arange(len(sizes)) != study.components[roots[0]]] = 0
            place = f"the component of {listing(study.labels(roots), 3)}"
        elif quotas:
            place = "the largest component that can meet --at-least"
        for node_type, quota in quotas.items():
            members = self._count(quota.members) * (sizes > 0)
            sizes[members < quota.least] = 0
            if not sizes.any():
                raise study.root_error(
                    f"--at-least asks for {counted(quota.least, 'node')} with {node_type}, but a tree "
                    f"{'from the roots ' if len(roots) else ''}can reach only {members.max()}. Ask for fewer."
                )
        self.most = int(sizes.max())
        place += ", without the forbidden nodes," * bool(study.forbidden)
        self.limit = f"{place} has only {counted(self.most, 'node')}"

    def fitting(self, sizes: Sequence[int]) -> list[int]:
        """Those sizes that are possible. It is an error if none is."""
        blocked: dict[tuple[str, str], list[int]] = {}
        for k in sizes:
            if obstacle := self._obstacle(k):
                blocked.setdefault(obstacle, []).append(k)
        possible = [k for k in sizes if not self._obstacle(k)]
        for (cause, remedy), skipped in blocked.items():
            if not possible:
                raise self._study.root_error(f"-k is {_spans(skipped)}, but {cause}. Give {remedy}.")
            self._study.notes.warn(f"Skipped k = {_spans(skipped)}: {cause}.")
        return possible

    def _obstacle(self, k: int) -> tuple[str, str] | None:
        """Why no tree has this size, and what to give instead."""
        if k > self.most and not self._allows_fewer:
            return self.limit, "a smaller k"
        if k < len(self._roots):
            return f"there are {len(self._roots):,} roots", "a larger k, or fewer roots"
        for node_type, quota in self._quotas.items():
            if k < (needed := quota.least + int((~quota.members[self._roots]).sum())):
                with_roots = ", with the roots," if needed > quota.least else ""
                return f"the quota of {node_type}{with_roots} takes {needed} nodes", "a larger k"
        return None

    def _count(self, nodes: Mask) -> Ints:
        """How many of the nodes each component has."""
        return np.bincount(self._study.components[nodes], minlength=len(nodes)).astype(np.int32)


def _spans(sizes: Sequence[int]) -> str:
    """Rising sizes for a message: `2, 5-30`."""
    firsts, lasts = ([k for k in sizes if k + step not in sizes] for step in (-1, 1))
    return listing(a if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True))


def _check_method(study: Study, roots: Ints, method: Method) -> None:
    if method.shape is not None and len(roots) > 1:
        raise study.root_error(f"A shape takes at most one root, but there are {len(roots):,}. Keep one.")
    if method.name == "tree-dp":
        components = study.components
        inside = components == components[roots[0]] if len(roots) else components >= 0
        if inside[study.graph.u].sum() > inside.sum() - len(np.unique(components[inside])):
            where = "the component of the roots" if len(roots) else study.network.title
            raise InputError(
                f"--method tree-dp needs a network without cycles, but {where} has some. "
                "Leave out --method to use auto."
            )


def _check_size(question: Question, method: Method) -> None:
    if method.name == "colour-coding":
        from cytomine.solvers.ktree.colour_coding import MOST_NODES

        if question.k > MOST_NODES:
            raise InputError(
                f"--method colour-coding finds trees of at most {MOST_NODES} nodes, not {question.k}. "
                "Give a smaller k, or leave out --method to use auto."
            )


def _solve(
    study: Study, question: Question, sizes: Sequence[int], method: Method, budget: Budget, report: "Progress"
) -> dict[int, Solution]:
    """The solution of each size that has one. It is an error if none has."""
    from cytomine.solvers.ktree.curve import solve_range
    from cytomine.solvers.ktree.solve import solve

    if len(sizes) > 1:
        solutions = solve_range(question, sizes, method, budget, report.about(", k = {}"))
        if found := {k: one for k, one in zip(sizes, solutions, strict=True) if one is not None}:
            return found
    # A smaller tree would grow into one of the largest size, so that size settles a range without any.
    try:
        return {question.k: solve(question, method, study.budget, report)}
    except NoTree as failure:
        raise _no_tree(study, question, method, failure.is_proven) from None


def _alternatives(
    study: Study, question: Question, method: Method, found: Mapping[int, Solution], first_k: int | None
) -> dict[int, "Alternatives"]:
    """First the size whose tree is the answer; then from the smallest, the quickest."""
    from cytomine.analyses.alternatives import Examined, alternatives_to_each
    from cytomine.solvers.alternatives.ktree import trees_of

    def of_size(k: int) -> Examined:
        return Examined(
            trees_of(question._replace(k=k), method, found[k]), found[k], partial(study.tree, k=k)
        )

    first = first_k if first_k is not None and first_k in found else max(found)
    return alternatives_to_each(study, "k =", [first, *sorted(found.keys() - {first})], of_size)


def _no_tree(study: Study, question: Question, method: Method, is_proven: bool) -> BaseException:
    if study.budget.interrupted and not is_proven:
        return KeyboardInterrupt("No tree had been found yet.")
    demands = {
        "holds the root" + "s" * (len(question.roots) > 1): len(question.roots),
        "meets the quotas": question.quotas,
        "has that shape": method.shape is not None,
    }
    which = " and ".join(demand for demand, applies in demands.items() if applies)
    size = ("at most " if question.allows_fewer else "") + counted(question.k, "node")
    tree = f"tree of {size}" + (f" that {which}" if which else "")
    fewer = "lower quotas" if question.quotas else "fewer roots"
    remedy = "another shape" if method.shape is not None else f"a larger k or {fewer}"
    if is_proven:
        return study.root_error(f"There is no {tree}. Try {remedy}.")
    patience = "a longer --time-limit" if method.name == "auto" else "--method auto"
    return study.root_error(f"Found no {tree}, though there may be one. Try {patience}, or {remedy}.")
