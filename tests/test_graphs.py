import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cytomine.graphs import from_networkx


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), st.integers())), st.sets(st.integers(0, 5)))
def test_the_edges_are_those_that_networkx_lists(kind, edges, shown):
    whole = kind()
    whole.add_weighted_edges_from(edges)
    for graph in (whole, whole.subgraph(shown)):
        network = from_networkx(graph)
        ends = ([network.keys[node] for node in nodes] for nodes in (network.sources, network.targets))
        found = zip(*ends, network.edge_columns.get("weight", []), strict=True)
        assert sorted(found) == sorted(graph.edges(data="weight"))
        assert list(network.keys) == list(graph)
