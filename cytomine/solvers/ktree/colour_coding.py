"""Colour coding (Alon, Yuster and Zwick 1995; for weighted trees, Betzler 2006, chapter 4).

Colour the nodes at random, and find the best tree in which no colour repeats. The optimum is such a tree
with a known chance, so enough colourings make it unlikely to be missed. More colours than nodes raise
that chance and the work per colouring (Hüffner, Wernicke and Zichner 2008); trial runs choose how many.
"""

import math
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Ints, indices
from cytomine.solvers.budget import Budget, OutOfTime
from cytomine.solvers.graph.costed import Graph, Subtree
from cytomine.solvers.ktree.bounds import entry_costs
from cytomine.solvers.ktree.colours import programme
from cytomine.solvers.ktree.colours.programme import MOST_COLOURS, Colouring, Limits
from cytomine.solvers.ktree.colours.recipes import recipe_for_shape, recipe_for_size
from cytomine.solvers.ktree.embedding.arcs import arcs_of
from cytomine.solvers.ktree.embedding.record import Record
from cytomine.solvers.ktree.question import Question

MOST_NODES = 20

_BEAMS = ((60, 32), (250, 32), (1000, 8), (None, 2), (None, 8), (None, 32))
"""Heuristic runs for a tree to prune by: how many of the most promising nodes, and how wide a beam."""
_COLOURS_PER_NODE = (1, 1.3, 1.7, 2.2, 3, 4.5, 8)
_TRIAL_LIMITS = Limits(*(limit // 4 for limit in Limits()[:3]))
"""Tight, so that the later colourings are all but sure to fit the real ones."""
_STEPS_TO_COLOUR = 20_000


class Sampled(NamedTuple):
    tree: Subtree | None
    risk: float
    """The most that the chance can be that a better tree was missed. 0 is a proof."""


def colour_coding(
    question: Question,
    budget: Budget,
    *,
    error_probability: float,
    shape: Ints | None = None,
    start: Subtree | None = None,
    seed: int = 0,
) -> Sampled:
    """The best tree, of the shape if there is one. `start` is a known answer. Quotas are not supported.

    The risk stays above the error probability, which must be above 0, if the budget ends first or if the
    table of a colouring would outgrow its fixed size.
    """
    if len(question.roots) > question.k:
        return Sampled(None, 0.0)
    record, risk = Record(question.graph), 1.0
    if start is not None:
        record.offer(start.nodes[0], start.edges)
    with suppress(OutOfTime):
        budget.check()
        sampler = _Sampler(question, shape, record, budget, seed)
        for node_count, beam in _BEAMS:
            sampler.skim(node_count, beam)
        colours = _thriftiest_count(sampler, error_probability)
        # Whether a colouring fits depends on its colours, so skipping one would bias those that count.
        # Hence the trials do not count, and the first that does not fit ends the run.
        while colours is not None and risk > error_probability and not sampler.is_proven:
            miss = sampler.chance_to_miss(colours)
            if not sampler.run(colours, Limits()):
                break
            risk *= miss
        if sampler.is_proven:
            risk = 0.0
    return Sampled(record.tree, risk)


@cache
def warm_up() -> None:
    """Call every kernel once, so that none is compiled or loaded in the middle of a search."""
    ends = np.arange(2, dtype=np.int32)
    question = Question(Graph(ends[:1], ends[1:], np.ones(1), np.ones(2)), 2, ends[:1])
    colour_coding(question, Budget(), error_probability=0.5)


def chance_of_a_clash(node_count: int, colours: int, size: int) -> float:
    """That `size` given nodes do not all differ in colour, if the colours are dealt evenly at random."""
    size = min(size, node_count)
    each, larger = divmod(node_count, colours)
    colourful = sum(
        math.comb(larger, n) * (each + 1) ** n * math.comb(colours - larger, size - n) * each ** (size - n)
        for n in range(size + 1)
    )
    groups = math.comb(node_count, size)
    return float((groups - colourful) / groups)


class _Sampler:
    """Runs the programme on one colouring after another. Its counts of colours leave out the roots' own."""

    def __init__(
        self, question: Question, shape: Ints | None, record: Record, budget: Budget, seed: int
    ) -> None:
        self._question, self._record, self._budget = question, record, budget
        self._arcs = arcs = arcs_of(question.graph)
        if shape is None:
            self._recipe = recipe_for_size(question, arcs, budget)
        else:
            self._recipe = recipe_for_shape(question, shape, arcs, budget)
        self._table = programme.new_table(self._recipe)
        self._random = np.random.default_rng(seed)
        self._entry = np.minimum(entry_costs(question.graph), 0 if question.allows_fewer else np.inf)
        self._least_floor = self._recipe.floor.min(axis=0)
        self._least_floor[question.roots] = np.inf
        self._bound = self._recipe.floor[self._recipe.is_answer].min()
        self._is_exhausted = False
        self._free_nodes = question.k - len(question.roots)
        self.fewest_colours = max(1, self._free_nodes)
        self.most_colours = MOST_COLOURS - len(question.roots)

    @property
    def is_proven(self) -> bool:
        return self._is_exhausted or self._bound >= self._record.cutoff

    @property
    def steps(self) -> int:
        """The work of the last run."""
        return _STEPS_TO_COLOUR + int(self._table.steps[0])

    def chance_to_miss(self, colours: int) -> float:
        """That the next run cannot see a given tree that is better than the best so far."""
        return chance_of_a_clash(len(self._hopeful_nodes()), colours, self._free_nodes)

    def run(self, colours: int, limits: Limits, most_steps: float = math.inf) -> bool:
        """Offer the best tree of a new colouring to the record. False if that was given up."""
        if self.is_proven:
            return True
        sees_all = self.chance_to_miss(colours) == 0
        is_done = self._fill(self._colouring(self._hopeful_nodes(), colours), limits, most_steps)
        self._is_exhausted = is_done and sees_all
        return is_done

    def skim(self, node_count: int | None, beam: int) -> None:
        if not self.is_proven:
            nodes = self._hopeful_nodes()
            nodes = nodes[np.argsort(self._least_floor[nodes], kind="stable")[:node_count]]
            self._fill(self._colouring(nodes, self.most_colours), Limits(beam=beam), math.inf)

    def _fill(self, colouring: Colouring, limits: Limits, most_steps: float) -> bool:
        arcs, table, record = self._arcs, self._table, self._record
        table.cursor[:], table.steps[:], outcome = 0, 0, programme.PAUSED
        while outcome != programme.FINISHED:
            self._budget.check()
            outcome = programme.advance(arcs, self._recipe, colouring, table, limits, record.cutoff)
            if outcome == programme.FOUND:
                piece, top = table.answer.tolist()
                record.offer(top, arcs.edge[programme.arcs_in(table.pieces, piece)])
            if outcome == programme.FULL or self.steps > most_steps:
                return False
        return True

    def _hopeful_nodes(self) -> Ints:
        """Those that can be in a better tree, but for the roots."""
        return indices(self._least_floor < self._record.cutoff)

    def _colouring(self, hopeful: Ints, colours: int) -> Colouring:
        graph, roots = self._question.graph, self._question.roots
        nodes = np.append(roots, self._random.permutation(hopeful))
        colour = np.append(np.arange(len(roots)), len(roots) + np.arange(len(hopeful)) % colours)
        of_node = np.zeros(graph.node_count, np.int64)
        of_node[nodes] = 1 << colour
        entry = np.full(len(roots) + colours, 0.0 if self._question.allows_fewer else np.inf)
        np.minimum.at(entry, colour, self._entry[nodes])
        order = np.argsort(entry, kind="stable")
        return Colouring(of_node, graph.node_cost, len(roots), 1 << order, entry[order])


def _thriftiest_count(sampler: _Sampler, error_probability: float) -> int | None:
    """The number of colours that takes the least work in all, by one trial of each. None if none fits."""
    counts = {min(round(ratio * sampler.fewest_colours), sampler.most_colours) for ratio in _COLOURS_PER_NODE}
    best, least_steps = None, math.inf
    for colours in sorted(counts):
        if sampler.is_proven:
            break
        miss = sampler.chance_to_miss(colours)
        runs = max(1, math.ceil(math.log(error_probability, miss))) if miss else 1
        if not sampler.run(colours, _TRIAL_LIMITS, 2 * least_steps / runs):
            break
        if runs * sampler.steps < least_steps:
            best, least_steps = colours, runs * sampler.steps
    return best
