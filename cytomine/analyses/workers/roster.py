"""Which jobs wait, and which are worked on."""

import heapq
import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

_LARGEST_CHUNK = 2_000
MOST_DEATHS = 3
"""A job is given up once this many workers have died of it."""


class Chunk(NamedTuple):
    positions: list[int]
    jobs: list[Any]


class Roster:
    """Hands jobs out in order, to any thread. Its memory grows only with the jobs that come back."""

    def __init__(self, jobs: Sequence[Any]) -> None:
        self._jobs, self._next = jobs, 0
        self._returned: list[int] = []
        self._deaths: dict[int, int] = {}
        """For each job that was with a worker when it died: how often it was the only one there."""
        self._lock = threading.Lock()

    @property
    def waiting(self) -> int:
        return len(self._jobs) - self._next + len(self._returned)

    def take(self, most: int) -> Chunk:
        """The first waiting jobs, if any. One under suspicion goes alone."""
        with self._lock:
            if not self._returned:
                first, self._next = self._next, min(len(self._jobs), self._next + min(most, _LARGEST_CHUNK))
                positions = list(range(first, self._next))
            else:
                positions = [heapq.heappop(self._returned)]
                if positions[0] not in self._deaths:
                    while self._returned and len(positions) < most and self._returned[0] not in self._deaths:
                        positions.append(heapq.heappop(self._returned))
            return Chunk(positions, [self._jobs[at] for at in positions])

    def give_back(self, positions: Sequence[int]) -> None:
        with self._lock:
            for at in positions:
                heapq.heappush(self._returned, at)

    def blame(self, positions: Sequence[int]) -> bool:
        """Their worker died. Give them back, or return True if this is one job that has killed too many."""
        with self._lock:
            for at in positions:
                self._deaths[at] = self._deaths.get(at, 0) + (len(positions) == 1)
            if self._deaths[positions[0]] >= MOST_DEATHS:
                return True
        self.give_back(positions)
        return False
