"""Small questions that make each analysis import its modules and load its kernels."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from cytomine.analyses.options import ConservedOptions, KTreeOptions, ModuleOptions, SteinerOptions
from cytomine.network import Network
from cytomine.repeating import ask

_SIZE = 8


def chores() -> list[Callable[[], object]]:
    """The likeliest first."""
    ring, ends = _ring(), ["0", str(_SIZE // 2)]
    questions = [
        SteinerOptions(terminals=ends, alternatives=True),
        SteinerOptions(terminals=ends, confidence="confidence", alternatives=True),
        ModuleOptions(score="score", alternatives=True),
        KTreeOptions(k=(2, 3), confidence="confidence", alternatives=True),
        KTreeOptions(k=(2, 3), score="score"),
    ]
    return [
        *(partial(ask, [ring], options) for options in questions),
        partial(ask, [ring, replace(ring, title="other ring")], ConservedOptions()),
        _load_rarer_kernels,
    ]


def _load_rarer_kernels() -> None:
    from cytomine.analyses.connecting import load_kernels_of_hard_trees

    load_kernels_of_hard_trees()


def _ring() -> Network:
    nodes = np.arange(_SIZE, dtype=np.int32)
    names = list(map(str, range(_SIZE)))
    return Network(
        title="ring",
        names=names,
        keys=names,
        sources=nodes,
        targets=np.roll(nodes, 1),
        edge_keys=range(_SIZE),
        node_columns={"score": [(-1, 2)[node % 2] for node in range(_SIZE)]},
        edge_columns={"confidence": np.linspace(0.5, 0.9, _SIZE).tolist()},
    )
