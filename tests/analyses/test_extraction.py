"""Uncontracted patterns. A protein's capital letters are its groups: `AB1` is in A and in B."""

import random
import string

import numpy as np
import pytest

from cytomine.analyses.patterns import extraction
from cytomine.analyses.patterns.extraction import extract
from cytomine.conservation.groups import Grouping, Membership
from cytomine.conservation.links import Linker
from cytomine.conservation.pattern import Catalogue
from cytomine.network import Network
from cytomine.solvers.budget import Budget, OutOfTime

GROUPS = string.ascii_uppercase


def membership_of(text):
    ends = [name for edge in text.split() for name in edge.split("-")]
    names = list(dict.fromkeys(ends))
    sources, targets = np.array([names.index(end) for end in ends], np.int32).reshape(-1, 2).T
    network = Network(
        title=text, names=names, keys=names, sources=sources, targets=targets, edge_keys=range(len(sources))
    )
    pairs = [(node, GROUPS.index(c)) for node, name in enumerate(names) for c in name if c in GROUPS]
    nodes, groups = np.array(pairs, np.int32).T
    return Membership(network=network, nodes=nodes, groups=groups)


def catalogue_of(patterns, networks, directed=False, indirect=False):
    """Every network holds every pattern."""
    memberships = [membership_of(text) for text in networks]
    pairs = [[GROUPS.index(end) for end in edge.split("-")] for text in patterns for edge in text.split()]
    return Catalogue(
        grouping=Grouping(names=GROUPS, labels=GROUPS, memberships=memberships),
        linkers=[Linker(membership, directed=directed, indirect=indirect) for membership in memberships],
        directed=directed,
        indirect=indirect,
        pairs=np.array(pairs, np.int32),
        start=np.cumsum([0, *(len(text.split()) for text in patterns)]),
        edges=np.arange(len(pairs), dtype=np.int32),
        holders=np.packbits(np.ones((len(patterns), len(networks)), np.uint8), axis=1),
        support=np.full(len(patterns), len(networks), np.int32),
        log10_p=np.zeros(len(patterns)),
        log10_adjusted_p=np.zeros(len(patterns)),
        similar_to=np.full(len(patterns), -1, np.int32),
    )


def proteins_of(catalogue, found, network):
    """Each subgraph as the interactions of one network."""
    names = catalogue.linkers[network].network.names
    return [
        " ".join(sorted(f"{names[nodes[u]]}-{names[nodes[v]]}" for u, v in subgraph.edges))
        for subgraph in found.subgraphs
        for nodes in [subgraph.embeddings[network]]
    ]


@pytest.mark.parametrize(
    ("pattern", "networks", "options", "expected", "whole"),
    [
        ("A-B B-C", ["A1-B1 C1-B1 C1-D1", "A-B B-C"], {}, ["A1-B1 B1-C1"], True),
        ("A-B B-C", ["A1-B2 B2-C1 B1-D", "A-B B-C"], {}, ["A1-B2 B2-C1"], True),
        ("A-B B-C", ["A-B1 B2-C", "A-B B-C"], {}, ["A-B1", "B2-C"], False),
        ("A-B", ["A-B1 A-B2", "A-B1 A-B2 A-B3"], {}, ["A-B1 A-B2"], True),
        ("A-B A-C B-C", ["A1-B B-C C-A2", "A-B B-C C-A"], {}, ["A1-B B-C", "A2-C B-C"], False),
        ("A-A", ["A1-A1", "A1-A2"], {}, [], False),
        ("A-A A-B", ["A1-A1 A1-B", "A1-A2 A1-B"], {}, ["A1-B"], False),
        ("A-A", ["A1-A1", "A1-A2 A2-A2"], {}, ["A1-A1"], True),
        ("A-C B-C", ["AB-C", "AB-C"], {}, ["AB-C"], True),
        ("A-C B-C", ["A-C B-C", "AB-C"], {}, ["A-C", "B-C"], False),
        ("A-B B-A", ["A-B B-A", "A-B1 B2-A"], {"directed": True}, ["A-B", "B-A"], False),
        ("A-B B-C", ["A-x x-B1 B1-C B2-D", "A-B B-C"], {"indirect": True}, ["A-B1 B1-C"], True),
    ],
    ids=[
        "no paralogs",
        "an idle paralog",
        "joined by contraction alone",
        "larger than the contracted pattern",
        "a triangle that is a path",
        "a loop is no edge between paralogs",
        "the rest of a false loop",
        "a real loop",
        "a bifunctional protein",
        "one protein cannot stand for two",
        "directions through different paralogs",
        "an indirect link",
    ],
)
def test_the_proteins_that_all_networks_share(pattern, networks, options, expected, whole):
    catalogue = catalogue_of([pattern], networks, **options)
    found = extract(catalogue, Budget())[0]
    assert sorted(proteins_of(catalogue, found, 0)) == expected
    assert (found.complete, found.whole) == (True, whole)
    assert all(list(subgraph.embeddings) == [0, 1] for subgraph in found.subgraphs)


def test_a_node_keeps_the_groups_that_its_protein_has_everywhere():
    (subgraph,) = extract(catalogue_of(["A-C B-C"], ["ABD-C", "AB-C"]), Budget())[0].subgraphs
    assert [subgraph.groups_at(position) for position in range(2)] == [[0, 1], [2]]


def tangle(seed, paralogs, edges):
    rng = random.Random(seed)
    return " ".join("A{}-A{}".format(*rng.sample(range(paralogs), 2)) for _ in range(edges))


def test_the_order_of_rows_does_not_matter():
    networks = [tangle(seed, 6, 9) for seed in range(3)]
    answers = []
    for texts in (networks, [" ".join(reversed(text.split())) for text in networks]):
        catalogue = catalogue_of(["A-A"], texts)
        found = extract(catalogue, Budget())[0]
        assert found.complete
        answers.append([proteins_of(catalogue, found, network) for network in range(3)])
    assert answers[0] == answers[1]


def test_a_hopeless_row_keeps_its_best_and_lets_the_others_finish(monkeypatch):
    monkeypatch.setattr(extraction, "_MOST_STEPS", 100_000)
    networks = [tangle(seed, 30, 90) + " B1-C B2-C" for seed in range(2)]
    hard, easy = extract(catalogue_of(["A-A", "B-C"], networks), Budget()).values()
    assert (hard.complete, hard.whole, easy.complete) == (False, True, True)
    assert len(hard.subgraphs[0].edges) >= 30


class Countdown(Budget):
    def __init__(self, checks):
        super().__init__()
        self.checks = checks

    def check(self):
        self.checks -= 1
        if self.checks < 0:
            raise OutOfTime


def test_rows_that_the_budget_does_not_reach_are_absent():
    catalogue = catalogue_of(["B-C", "A-A", "C-D"], [tangle(seed, 30, 90) + " B-C C-D" for seed in range(2)])
    assert extract(catalogue, Budget(0)) == {}
    assert list(extract(catalogue, Countdown(10))) == [0]


def test_an_interrupt_during_a_later_attempt_keeps_the_earlier_one(monkeypatch):
    budget, attempt = Budget(), extraction._attempt

    def interrupting(catalogue, row, is_plain, steps, part):
        if steps:
            budget.interrupt()
        return attempt(catalogue, row, is_plain, steps, part)

    monkeypatch.setattr(extraction, "_attempt", interrupting)
    catalogue = catalogue_of(["A-A", "B-C"], [tangle(seed, 30, 90) + " B-C" for seed in range(2)])
    hard, easy = extract(catalogue, budget).values()
    assert (hard.complete, easy.complete) == (False, True)
    assert len(hard.subgraphs[0].edges) >= 30
