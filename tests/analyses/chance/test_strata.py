import gzip
import math
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

import cytomine
from cytomine.analyses.canonical import SimpleGraph
from cytomine.analyses.chance.strata import DegreeStrata


def nodes(*numbers):
    return np.array(numbers, np.int32)


@pytest.mark.parametrize(
    ("degrees", "strata"),
    [
        ([1, 2, 1, 3, 2], [2, 1, 2, 0, 1]),
        ([900, 100, 95, 91, 90], [0, 1, 1, 1, 2]),
        ([51] * 19 + [50, 50, 49], [0] * 21 + [1]),
        ([51] * 20 + [50], [0] * 20 + [1]),
    ],
    ids=["low degrees are exact", "hubs lie within a tenth", "a degree is never split", "enough of one"],
)
def test_strata(degrees, strata):
    assert DegreeStrata(np.array(degrees)).stratum.tolist() == strata


def test_a_draw_keeps_to_the_pool_and_the_degree():
    random = np.random.default_rng(0)
    degrees, pools = random.integers(0, 6, 200), random.integers(0, 3, 200)
    strata, like = DegreeStrata(degrees, pools), random.choice(200, 60, replace=False)
    for number in range(20):
        drawn = strata.draw(like, 0, number)
        assert len(set(drawn.tolist())) == 60
        assert sorted(10 * pools[drawn] + degrees[drawn]) == sorted(10 * pools[like] + degrees[like])


def test_every_matching_list_is_as_likely_and_the_real_one_too():
    strata, like = DegreeStrata(np.array([1, 1, 1, 1, 2, 2, 3])), nodes(0, 1, 4)
    seen = Counter(tuple(strata.draw(like, 0, number).tolist()) for number in range(2400))
    assert set(seen) == {(*pair, other) for pair in combinations(range(4), 2) for other in (4, 5)}
    assert sum((count - 200) ** 2 / 200 for count in seen.values()) < 31.3  # Chi-square(11) at 0.001.
    assert strata.freedom(like) == (12, 0.5)


def test_a_draw_depends_on_the_counts_the_seed_and_the_number_alone():
    strata = DegreeStrata(np.arange(1000) % 2)
    first = strata.draw(nodes(0, 1, 2), 5, 7).tolist()
    assert strata.draw(nodes(801, 44, 12), 5, 7).tolist() == first
    for seed, number in ((7, 5), (5, 8), (6, 7), (10**30, 7)):
        assert strata.draw(nodes(0, 1, 2), seed, number).tolist() != first


def test_no_nodes_and_very_many():
    strata = DegreeStrata(np.arange(8000) % 2)
    assert (strata.draw(nodes(), 0, 0).tolist(), strata.freedom(nodes())) == ([], (1, 1))
    assert strata.freedom(nodes(*range(4000))) == (math.inf, 0.5)


def test_the_hubs_of_disease_lists_are_matched(shared):
    network = cytomine.read_network(shared / "data/networks/robust_BioGRID_symbol.txt.gz")
    simple = SimpleGraph(network, np.zeros(network.edge_count))
    degrees, place = simple.neighbour_counts, dict(zip(network.names, simple.position, strict=True))
    strata = DegreeStrata(degrees)
    means = np.bincount(strata.stratum, degrees) / np.bincount(strata.stratum)
    with gzip.open(shared / "data/genesets/DisGeNET_genesets.txt.gz", "rt") as lines:
        lists = [
            list({place[gene] for gene in line.strip().split("\t")[1:] if gene in place}) for line in lines
        ]
    ratios = [means[strata.stratum[genes]].sum() / degrees[genes].sum() for genes in lists]
    assert ratios == pytest.approx([1] * 446, abs=0.02)
