"""Find the nodes of the types that a tree must hold."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from cytomine.analyses.values import node_column
from cytomine.errors import InputError, listing
from cytomine.network import Network
from cytomine.solvers.arrays import Mask

_BETWEEN_TYPES = re.compile(r"[;,|]")


def nodes_of_type(network: Network, node_type: str) -> Mask:
    """The nodes for which `COLUMN=VALUE` holds, in any letter case. A cell may list several types."""
    name, _, value = node_type.partition("=")
    column = node_column(network, name)
    cells, wanted = network.node_columns[column], comparable(value)
    members = np.array([wanted in map(comparable, types_in(cell)) for cell in cells], np.bool_)
    if not members.any():
        present = Counter(sorted(text for cell in cells for text in set(types_in(cell))))
        commonest = listing((repr(text) for text, _ in present.most_common()), 12)
        raise InputError(
            f"No node has {value!r} in column {column!r}, so --at-least cannot be met. "
            + (f"Choose from: {commonest}." if present else "That column is empty; choose another.")
        )
    return members


def types_in(cell: Any) -> Iterator[str]:
    for item in cell if isinstance(cell, list | tuple | set | frozenset) else (cell,):
        if item is not None:
            yield from filter(None, map(str.strip, (str(item), *_BETWEEN_TYPES.split(str(item)))))


def comparable(text: str) -> str:
    with suppress(ValueError):
        return str(float(text))  # 1 is 1.0.
    return text.casefold()
