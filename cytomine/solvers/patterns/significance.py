"""How likely it is that random networks of the same degrees share a pattern (section 3.4 of the paper).

Everything is a natural logarithm: a pattern of 200 edges has a chance far below what a float can hold.
"""

import math
from typing import NamedTuple

import numpy as np

from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.compiler import subroutine
from cytomine.solvers.patterns.contraction import Contracted

_LEAST_SAFE = 1e-280
"""What underflow takes from a sum above this does not show."""


class Model(NamedTuple):
    """The log chance of the edge (u, v) in network r is `min(0, as_tail[u, r] + as_head[v, r])`."""

    as_tail: Floats
    as_head: Floats


def model_of(contracted: Contracted) -> Model:
    """d(u) d(v) / 2m; with directions, out(u) in(v) / m."""
    ends = np.maximum(1, contracted.edge_counts) * (1 if contracted.directed else 2)
    with np.errstate(divide="ignore"):
        return Model(np.log(contracted.out_degree), np.log(contracted.in_degree / ends))


def log_tests(node_counts: Ints, edge_counts: Ints, group_count: int, directed: bool) -> Floats:
    """The Bonferroni factor of patterns of these sizes.

    The search tests every connected edge set, not only those that it finds. Each of v nodes is a choice of
    the nodes, of one of their v^(v-2) trees, and of x more edges. The sizes share the error rate by the
    weights 1 / (v (v + 1) (x + 1) (x + 2)), whose sum is 1.
    """
    sizes, kind = np.unique(node_counts.astype(np.int64) << 32 | edge_counts, return_inverse=True)
    factors = np.empty(len(sizes))
    for at, size in enumerate(sizes.tolist()):
        nodes, edges = divmod(size, 1 << 32)
        extra = edges - (nodes - 1)
        places = nodes * nodes if directed else nodes * (nodes + 1) // 2
        factors[at] = (
            _log_choose(group_count, nodes)
            + (nodes - 2) * math.log(nodes)
            + (nodes - 1) * math.log(2) * directed
            + _log_choose(places - (nodes - 1), extra)
            + math.log(nodes * (nodes + 1) * (extra + 1) * (extra + 2))
        )
    return factors[kind]


def _log_choose(count: int, chosen: int) -> float:
    return math.lgamma(count + 1) - math.lgamma(chosen + 1) - math.lgamma(count - chosen + 1)


@subroutine
def log_tail(log_chances: Floats, least: int, scratch: Floats) -> float:
    """The chance that at least so many of these independent events happen.

    It is exact for any number of networks, where the paper turns to a normal approximation, which is far
    off in the tail. `scratch` has three rows, each longer than `log_chances`.
    """
    count, total = 0, 0.0
    for log_chance in log_chances:
        if log_chance > -np.inf:
            scratch[0, count] = log_chance
            total += log_chance
            count += 1
    if count == least:
        return total
    possible = scratch[0, :count]
    tail = _tilted_tail(possible, least, _quick_tilt(possible, least), scratch[1], scratch[2])
    if tail == -np.inf:
        tail = _tilted_tail(possible, least, _centring_tilt(possible, least), scratch[1], scratch[2])
    return min(0.0, tail)


@subroutine
def _tilted_tail(log_chances: Floats, least: int, tilt: float, ways: Floats, after: Floats) -> float:
    """With all odds raised by one factor, `least` events become likely, and plain floats will do.

    `ways[j]` is the raised chance of j events so far, and the last of them stands for `least` or more.
    Returns -inf if the tilt is so far off that this underflows, which takes several hundred networks.
    """
    count = len(log_chances)
    for events in range(least + 1):
        ways[events] = after[events] = 0.0
    ways[0], log_scale = 1.0, -least * tilt
    for at in range(count):
        excess = max(0.0, log_chances[at] + tilt)
        shrink = math.exp(-excess)
        hit, miss = math.exp(log_chances[at] + tilt - excess), -math.expm1(log_chances[at]) * shrink
        whole = hit + miss
        log_scale += excess + math.log(whole)
        hit, miss = hit / whole, miss / whole
        # Only those counts matter from which `least` can still be reached.
        low, high = max(1, least - (count - 1 - at)), min(at + 1, least - 1)
        fewer, same, updated = ways[low - 1 : high], ways[low : high + 1], after[low : high + 1]
        for place in range(len(updated)):
            updated[place] = fewer[place] * hit + same[place] * miss
        after[0] = ways[0] * miss
        after[least] = ways[least - 1] * hit + ways[least] * shrink / whole
        ways, after = after, ways
    return log_scale + math.log(ways[least]) if ways[least] > _LEAST_SAFE else -np.inf


@subroutine
def _quick_tilt(log_chances: Floats, least: int) -> float:
    """About what lifts the `least`-th largest chance to 1."""
    low = high = 0.0
    for log_chance in log_chances:
        high = max(high, -log_chance)
    while high - low > 0.25:
        middle, lifted = (low + high) / 2, 0
        for at in range(len(log_chances)):
            lifted += log_chances[at] >= -middle
        if lifted >= least:
            high = middle
        else:
            low = middle
    return low


@subroutine
def _centring_tilt(log_chances: Floats, least: int) -> float:
    """About what makes `least` the expected number of events.

    Missing it by 1/4 costs at most a factor of exp(events / 128), so nothing underflows.
    """
    low = high = 0.0
    for log_chance in log_chances:
        high = max(high, math.log(len(log_chances)) - log_chance)
    while high - low > 0.25:
        middle, expected = (low + high) / 2, 0.0
        for log_chance in log_chances:
            expected += 1 / (1 - math.expm1(log_chance) * math.exp(min(700.0, -log_chance - middle)))
        if expected >= least:
            high = middle
        else:
            low = middle
    return low
