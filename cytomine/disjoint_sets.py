"""Union-find in plain Python, for the edges of one answer."""

from collections.abc import Hashable


class DisjointSets:
    def __init__(self) -> None:
        self._above: dict[Hashable, Hashable] = {}

    def join(self, one: Hashable, other: Hashable) -> bool:
        """Whether they were apart."""
        one, other = self._top(one), self._top(other)
        if one == other:
            return False
        self._above[one] = other
        return True

    def _top(self, item: Hashable) -> Hashable:
        above = self._above
        while item in above:
            above[item] = above.get(above[item], above[item])
            item = above[item]
        return item
