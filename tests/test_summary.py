"""What is said about an answer, and while it is sought."""

import logging
import math
import time
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from cytomine.analyses import running
from cytomine.graphs import from_networkx
from cytomine.result import gap
from tests.cytoscape.examples import tree_of


def ktree(edges="AB BC", **fields):
    network = from_networkx(nx.Graph(edges.split()))
    tree = tree_of(network, range(network.edge_count))
    return replace(tree, **{"analysis": "ktree", "roles": ("member",) * network.node_count, **fields})


@pytest.mark.parametrize(
    ("objective", "bound", "share"),
    [(10, 8, 0.2), (8, 10, 0.2), (0, 0, 0), (0, 3, 1), (-10, -8, 0.2), (-1, 1, 2)],
)
def test_the_gap_is_finite_and_never_negative(objective, bound, share):
    assert gap(objective, bound) == share


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"ending": "time limit"}, "Stopped at the time limit"),
        ({"ending": "interrupt"}, "Interrupted"),
        ({"ending": "stall"}, "A longer --time-limit makes the search more patient"),
        ({"ending": "method", "method": "bonsai"}, "The method bonsai gives no proof"),
        ({"ending": "method", "risk": 0.001}, "missed a better tree is at most 0.001"),
        ({"ending": "method", "risk": 1.0}, "did not reach the error probability of 0.01"),
    ],
)
def test_the_verdict_says_why_there_is_no_proof(fields, reason):
    fields = {"parameters": {"error_probability": 0.01}, **fields}
    text = str(ktree(status="feasible", objective=-10, bound=-8, _network_scores=np.zeros(3), **fields))
    assert "Score -10, not proven optimal" in text and "scores at most -8 (gap 20%)" in text
    assert reason in text


@pytest.mark.parametrize(
    ("edges", "roles", "drawing"),
    [
        ("AB AC CD", ("member",) * 4, "B - A - C - D"),
        ("AB BC BD DE", ("member",) * 5, "B - (A, C, D - E)"),
        ("AB BC BD", ("root", "member", "member", "member"), "A - B - (C, D)"),
    ],
)
def test_a_shape_is_drawn(edges, roles, drawing):
    assert f"Its shape: {drawing}\n" in str(ktree(edges, roles=roles, parameters={"shape": "given"}))


@pytest.mark.parametrize(
    ("maximises", "cost", "bound", "words"),
    [
        (False, 10, 8, "best 10, bound 8, gap 20%"),
        (True, -8, -10, "best 8, bound 10, gap 20%"),
        (True, 0.0, -3, "best 0, bound 3, gap 100%"),
        (True, 2, -math.inf, "best -2. "),
        (False, math.inf, 1, "no tree yet"),
    ],
)
def test_progress(monkeypatch, caplog, maximises, cost, bound, words):
    report, now = running.Progress(maximises), time.monotonic()
    monkeypatch.setattr(time, "monotonic", lambda: now + 2)
    with caplog.at_level(logging.INFO, "cytomine"):
        report(cost, bound)
        report(cost, bound)
    (message,) = caplog.messages
    assert words in message


@pytest.mark.parametrize("status", ["optimal", "feasible"])
def test_only_a_curve_with_a_gap_warns_of_its_steps(status):
    curve = {2: ktree("AB", status=status, ending="time limit"), 3: ktree()}
    assert ("may come from the search" in str(ktree(curve=curve))) == (status == "feasible")
