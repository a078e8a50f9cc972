"""Small instances on which reduction rules have work to do, and their optima."""

import itertools
import random
from functools import cache

from tests.solvers import naive
from tests.solvers.instances import COSTS, Case

KINDS = {
    "edges": [("whole", "zero"), ("unit", "zero"), ("tenths", "zero"), ("mostly free", "zero")],
    "nodes": [("zero", "whole"), ("zero", "unit"), ("zero", "real"), ("zero", "mostly free")],
    "both": [("whole", "whole"), ("whole", "unit"), ("tenths", "tenths"), ("twelve orders", "mostly free")],
}


@cache
def with_optimum(kind, seed):
    """A random graph, some of whose edges get a node or two in the middle, or beside them."""
    r = random.Random(seed)
    count = r.randint(3, 7)
    pairs = list(itertools.combinations(range(count), 2))
    pairs = r.sample(pairs, r.randint(count - 1, min(len(pairs), 2 * count)))
    terminals = r.sample(range(count), r.randint(1, min(count, 5)))
    for a, b in r.choices(pairs[:2], k=r.randint(0, 2)):
        if (a, b) in pairs and r.random() < 0.5:
            pairs.remove((a, b))
        length = r.randint(1, 2) if count < 8 else 1
        pairs += itertools.pairwise([a, *range(count, count + length), b])
        count += length
    edge, node = (COSTS[name] for name in r.choice(KINDS[kind]))
    case = Case([(u, v, edge(r)) for u, v in pairs], {n: node(r) for n in range(count)}, terminals)
    return case, naive.steiner_cost(*case)


def drawn(edges, terminals, **node_cost):
    """From text such as "ab:2 bc", in which a node is a letter. What has no cost costs 0."""
    names = sorted(set(filter(str.isalpha, edges)))
    words = [(word + ":0").split(":") for word in edges.split()]
    return Case(
        [(names.index(u), names.index(v), float(cost)) for (u, v), cost, *_ in words],
        {number: float(node_cost.get(name, 0)) for number, name in enumerate(names)},
        [names.index(name) for name in terminals],
    )
