import inspect
import itertools
import math
from dataclasses import fields

import networkx as nx
import numpy as np
import pytest

from cytomine import (
    InputError,
    active_module,
    cheapest_ktree,
    conserved_patterns,
    heaviest_ktree,
    steiner_tree,
)
from cytomine.analyses.options import ConservedOptions, KTreeOptions, ModuleOptions, SteinerOptions


@pytest.mark.parametrize(
    ("function", "kind", "left_out"),
    [
        (steiner_tree, SteinerOptions, ()),
        (cheapest_ktree, KTreeOptions, ("score", "prize", "pvalue", "fdr", "epsilon")),
        (heaviest_ktree, KTreeOptions, ("node_cost", "node_pvalue")),
        (active_module, ModuleOptions, ()),
        (conserved_patterns, ConservedOptions, ()),
    ],
)
def test_each_function_and_its_described_options_agree(function, kind, left_out):
    _, *parameters = inspect.signature(function).parameters.values()
    described = {option.name: option.default for option in fields(kind) if option.name not in left_out}
    assert {parameter.name: parameter.default for parameter in parameters} == described


@pytest.mark.parametrize(
    ("given", "k"),
    [
        *((one, 7) for one in (7, 7.0, np.int64(7), np.array(7), "7", " 7 ")),
        *((several, (3, 4, 5)) for several in ("3-5", "3..5", "3:5", "5, 3-4", range(3, 6), np.arange(3, 6))),
        ("20,5,10,5", (5, 10, 20)),
        ([4], (4,)),
    ],
)
def test_sizes(given, k):
    assert KTreeOptions(k=given).k == k


@pytest.mark.parametrize(
    ("shape", "k", "parents"),
    [
        ("path", 4, [-1, 0, 1, 2]),
        ("Path", 1, [-1]),
        ("star", 4, [-1, 0, 0, 0]),
        ("star:1, 2", None, [-1, 0, 1, 0]),
        ("r-b, c-b, b-d, r-a", 5, [-1, 0, 0, 2, 2]),
        ([("x", (1, 2)), ((1, 2), 7)], None, [-1, 0, 1]),
        (nx.star_graph(2), None, [-1, 0, 0]),
        (nx.MultiGraph(nx.star_graph(2)), None, [-1, 0, 0]),
    ],
)
def test_shapes(shape, k, parents):
    options = KTreeOptions(shape=shape, k=k)
    assert (options.parents(), options.k) == (parents, len(parents))


def test_quotas_read_alike_typed_and_as_a_mapping():
    quotas = {"go::term=GO:0003700": 2, "type=a=b": 1}
    typed = ["1:type = a=b", "2:go::term=GO:0003700", "1:go::term=GO:0003700"]
    assert (
        KTreeOptions(k=5, at_least=iter(typed)).at_least
        == KTreeOptions(k=5, at_least=quotas).at_least
        == quotas
    )


def test_colour_coding_has_both_spellings():
    assert KTreeOptions(k=3, method="Color-Coding").method == "colour-coding"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(
            ({"k": k}, "whole number")
            for k in (0, -2, "-2", "0-5", 2.5, "2.5", math.inf, math.nan, True, "ten", b"3")
        ),
        ({"k": None}, "size of the tree is missing"),
        ({"k": []}, "no size"),
        ({"k": "9-5"}, "Write 5-9"),
        ({"k": "1-99999999999"}, "more than 200 sizes"),
        ({"k": itertools.count(1)}, "more than 200 sizes"),
        ({"score": "s", "node_cost": "c"}, "--score and --node-cost both weigh the nodes"),
        ({"score": "s", "prize": "c"}, "Give one of them"),
        ({"pvalue": "p"}, "needs --fdr"),
        ({"fdr": 0.1}, "--pvalue alone"),
        *(({"pvalue": "p", "fdr": fdr}, "above 0 and below 1") for fdr in (0, 1, 5, math.nan)),
        ({"root": 0, "unrooted": True}, "contradict"),
        ({"induced": "yes"}, "True or False"),
        ({"induced": np.array([1, 2])}, "True or False"),
        ({"hub_penalty": 10**400}, "finite number"),
        ({"shape": nx.Graph({"a": ["b"], "c": []}), "k": None}, "a node without an edge"),
        ({"epsilon": 0}, "above 0"),
        ({"error_probability": 1}, "below 1"),
        ({"at_least": ["type=TF"]}, "such as 2:type=TF"),
        ({"at_least": {"TF": 2}}, "Write {'type=TF': 2}"),
        ({"at_least": {"type=TF": 0}}, "whole number"),
        ({"at_least": {"type=a": 7, "type=b": 8}}, "at most 64"),
        ({"shape": "path", "at_least": {"type=TF": 1}}, "cannot be combined"),
        ({"shape": "ring"}, "Give path, star"),
        ({"shape": "star:0,2"}, "Give path, star"),
        ({"shape": 5}, "Give path, star"),
        ({"shape": "path", "k": None}, "needs a size"),
        ({"shape": "path", "k": "3-5"}, "one size"),
        ({"shape": "path", "k": 31}, "limit is 30"),
        ({"shape": "star:99999999999", "k": None}, "limit is 30"),
        ({"shape": "star:1,1"}, "has 3 nodes, but -k is 5"),
        *(({"shape": shape}, "not a tree") for shape in ("a-b,b-c,c-a", "a-b,c-d", "a-a", "a-b,b-a")),
        ({"method": "bonsai"}, "needs --score"),
        ({"method": "he-singh", "score": "s"}, "takes no scores"),
        ({"method": "tree-dp", "shape": "path"}, "cannot follow a --shape"),
        ({"method": "colour-coding", "at_least": {"type=TF": 1}}, "cannot meet the quotas"),
        ({"method": "magic"}, "Choose from: auto, tree-dp"),
    ],
)
def test_bad_options_of_a_ktree(options, message):
    with pytest.raises(InputError, match=message):
        KTreeOptions(**{"k": 5, **options})
