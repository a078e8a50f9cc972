"""From names to a Network: nodes are numbered in the order in which they first appear."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count

import numpy as np
from numpy.typing import NDArray

from cytomine.files.text import Text
from cytomine.network import Column, Network


class Numbering:
    def __init__(self) -> None:
        self._numbers: defaultdict[str, int] = defaultdict(count().__next__)

    def number(self, names: Sequence[str]) -> NDArray[np.int32]:
        return np.fromiter(map(self._numbers.__getitem__, names), np.int32, len(names))

    def network(self, text: Text, ends: NDArray[np.int32], columns: Mapping[str, Column]) -> Network:
        """`ends` holds the source and then the target of each edge."""
        names = list(self._numbers)
        return Network(
            title=text.path.name,
            names=names,
            keys=names,
            sources=ends[0::2].copy(),
            targets=ends[1::2].copy(),
            edge_keys=range(len(ends) // 2),
            edge_columns=columns,
            warnings=tuple(text.warnings),
        )
