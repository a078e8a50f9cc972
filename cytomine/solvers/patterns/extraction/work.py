"""How much search one pattern may have."""

from cytomine.solvers.budget import Budget

_STEPS_BETWEEN_CHECKS = 2000


class Work:
    """An allowance of steps. Once it is spent searches stop branching, and finish greedily."""

    def __init__(self, steps: int, budget: Budget) -> None:
        self._left = self._next_check = steps
        self._budget = budget

    @property
    def is_spent(self) -> bool:
        return self._left < 0

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left <= self._next_check:
            self._next_check = self._left - _STEPS_BETWEEN_CHECKS
            self.check()

    def check(self) -> None:
        self._budget.check()
