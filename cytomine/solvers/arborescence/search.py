import heapq
import itertools
import os
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arborescence.ascent import dual_ascent
from cytomine.solvers.arborescence.cuts import new_cuts
from cytomine.solvers.arborescence.elimination import promising_arcs
from cytomine.solvers.arborescence.heuristic import grow_tree
from cytomine.solvers.arborescence.problem import Incumbent, Problem
from cytomine.solvers.arborescence.relaxation import Relaxation, Relaxed
from cytomine.solvers.arborescence.separation import violated_cuts
from cytomine.solvers.arrays import Floats, Mask, indices
from cytomine.solvers.budget import Budget

DEBUG = os.environ.get("DBG")
def P(n,d): return float(os.environ.get(n,d))
EPS=P("EPS",0.01); FREE=P("FREE",1); EVERY=P("EVERY",3)

class Search:
    def __init__(self, problem: Problem, best: Incumbent, budget: Budget) -> None:
        least = np.full(problem.node_count, np.inf)
        np.minimum.at(least, problem.head, problem.cost)
        self.least = least
        least = np.where(problem.is_terminal, least, 0)
        self.offset = least.sum()
        problem = problem._replace(cost=problem.cost - least[problem.head])
        self.problem, self.best, self.budget = problem, best, budget
        self.lp = Relaxation(problem.cost, best.cost)
        self.usable = np.ones(len(problem.cost), np.bool_)
        self.solves = 0

    def run(self, may_restart: bool) -> Mask | None:
        problem, best = self.problem, self.best
        cuts = new_cuts(20000, 500_000)
        dual_ascent(problem, self.budget, cuts)
        self.lp.add(cuts, self.usable)
        if DEBUG: print("seed", cuts.filled, cuts.start[cuts.filled[0]])
        order = itertools.count()
        open_ = [(0.0, 0, self.usable, problem.is_terminal)]
        nodes = 0
        while open_:
            bound, _, allowed, required = heapq.heappop(open_)
            best.raise_bound(bound)
            if bound > best.cutoff:
                break
            nodes += 1
            allowed = allowed & self.usable
            relaxed = self.tighten(allowed, required, nodes == 1)
            if relaxed is None:
                continue
            if nodes == 1:
                allowed = self.usable
                problem = self.problem
            y = np.bincount(problem.head, relaxed.x, problem.node_count)
            free = (y > 1e-9) & ~required
            if not free.any():
                continue
            out = np.bincount(problem.tail, relaxed.x, problem.node_count)
            node = int(np.argmax(np.where(free, (np.minimum(y, 1 - y) + 1e-3) * (1+out), -1)))
            with_node = required.copy()
            with_node[node] = True
            bound = max(bound, relaxed.dual.bound)
            heapq.heappush(open_, (bound, -next(order), allowed & (problem.head != node) & (problem.tail != node), required))
            heapq.heappush(open_, (bound, -next(order), allowed, with_node))
            if DEBUG and nodes % 50 == 1: print("node", nodes, len(open_), open_[0][0], best.cost, self.solves, self.lp.iterations)
        if DEBUG: print("done", nodes, self.solves, self.lp.iterations)
        return None

    def tighten(self, allowed: Mask, required: Mask, is_root: bool) -> Relaxed | None:
        best = self.best
        slack = np.inf
        for round_ in itertools.count():
            problem = self.problem
            relaxed = self.lp.solve(allowed, required, self.budget)
            self.solves += 1
            if relaxed is None: return None
            relaxed = Relaxed(relaxed.x, relaxed.dual._replace(bound=relaxed.dual.bound + self.offset))
            if relaxed.dual.bound > best.cutoff:
                return None
            if is_root:
                best.raise_bound(relaxed.dual.bound)
            x = np.where(allowed & (problem.cost == 0), 1.0, relaxed.x) if FREE else relaxed.x
            tight = relaxed.dual.reduced <= 1e-9 * best.cost
            cuts = violated_cuts(problem, x + EPS * tight, indices(required), self.budget)
            creep = cuts.filled[0]
            if not cuts.filled[0]:
                cuts = violated_cuts(problem, x, indices(required), self.budget)
            if round_ % EVERY == 0 and is_root or not cuts.filled[0]:
                y = np.minimum(1, np.bincount(problem.head, x, problem.node_count))
                tree = grow_tree(problem, np.where(allowed, problem.cost * (1.001 - y[problem.head]), np.inf))
                if tree is None:
                    return None
                best.offer(tree)
                if not cuts.filled[0]:
                    y[problem.root] = 1
                    best.offer(y > 1e-9)
            if relaxed.dual.bound > best.cutoff:
                return None
            if best.cutoff - relaxed.dual.bound < 0.9 * slack or not cuts.filled[0]:
                slack = best.cutoff - relaxed.dual.bound
                allowed &= promising_arcs(problem, relaxed.dual, best.cutoff)
            if is_root:
                self.usable = allowed
            if DEBUG and is_root: print(" lp", round(relaxed.dual.bound, 4), round(best.cost, 4), "arcs", allowed.sum(), tight.sum(), "cuts", creep, cuts.filled, cuts.start[cuts.filled[0]], "rows", len(self.lp._target), "cols", len(self.lp._arcs), "it", self.lp.iterations, round(self.budget.seconds_left, 2))
            if not cuts.filled[0]:
                return relaxed
            self.lp.add(cuts, self.usable)
            if is_root and allowed.mean() < 0.7:
                self.lp.keep_arcs(allowed)
                self.problem = problem.keeping(allowed)
                best.narrow(self.problem)
                self.usable = allowed = allowed[allowed]

def branch_and_cut(problem, best, budget):
    Search(problem, best, budget).run(False)
