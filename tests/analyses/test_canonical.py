import math
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cytomine.analyses import canonical
from cytomine.network import Network

NAMES = "dbaec"
NODES = st.integers(0, len(NAMES) - 1)


@pytest.mark.parametrize("key_bits", [63, 0], ids=["rows in the keys", "too many for that"])
@given(st.lists(st.tuples(NODES, NODES, st.sampled_from([0, 1, 2, math.inf]))), st.sets(NODES, max_size=2))
def test_the_simple_graph_has_the_cheapest_row_of_each_pair(key_bits, rows, forbidden):
    sources, targets, costs = np.array(rows, float).reshape(-1, 3).T
    ends = {"sources": sources.astype(np.int32), "targets": targets.astype(np.int32)}
    network = Network(title="", names=NAMES, keys=NAMES, edge_keys=range(len(rows)), **ends)
    with mock.patch.object(canonical, "_KEY_BITS", key_bits):
        simple = canonical.SimpleGraph(network, costs, sorted(forbidden))

    choices = {}
    for row, (a, b, cost) in enumerate(rows):
        if a != b:
            choices.setdefault("".join(sorted(NAMES[a] + NAMES[b])), []).append((cost, NAMES[a], row))
    names = sorted(name for node, name in enumerate(NAMES) if node not in forbidden)
    best = {pair: min(own) for pair, own in sorted(choices.items()) if set(pair) <= set(names)}
    best = {pair: choice for pair, choice in best.items() if choice[0] < math.inf}
    assert [NAMES[node] for node in simple.nodes] == names
    assert [names[a] + names[b] for a, b in zip(simple.u, simple.v, strict=True)] == list(best)
    assert simple.edge_cost.tolist() == [cost for cost, _, _ in best.values()]
    assert simple.network_edges(np.arange(len(best))) == [row for _, _, row in best.values()]
    assert simple.neighbour_counts.tolist() == [sum(name in pair for pair in choices) for name in names]
