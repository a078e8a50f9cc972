"""Visit every node with a kernel, a bounded amount of work at a time."""

from collections.abc import Callable

from cytomine.solvers.budget import Budget

WORK_PER_CALL = 3_000_000
"""About how many edges a kernel may look at before it returns."""


def sweep(visit_from: Callable[[int], int], node_count: int, budget: Budget) -> None:
    """`visit_from` takes the first node that is still to be visited, and returns the next such."""
    node = 0
    while node < node_count and budget.seconds_left:
        node = visit_from(node)
