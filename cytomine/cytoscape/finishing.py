"""What follows once an answer is whole: it either cannot be undone or need not be."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from cytomine.cytoscape.client import Client
from cytomine.cytoscape.transport import NoReplyError
from cytomine.errors import CytoscapeError

Step = tuple[Callable[[], object], str]
"""Something to do, and what to tell the user if it is not done."""


def deletions(client: Client, earlier_answers: Iterable[int]) -> list[Step]:
    return [
        (
            partial(client.send, "DELETE", "networks", suid),
            f"The earlier run's subnetwork (SUID {suid}) is left; destroy it by hand.",
        )
        for suid in earlier_answers
    ]


def finish(steps: Sequence[Step], achieved: str = "The answer is in Cytoscape.") -> list[str]:
    """Take the steps, and return a warning for each that was not taken."""
    warnings: list[str] = []
    for position, (step, consequence) in enumerate(steps):
        undone = " ".join(text for _, text in steps[position:])
        try:
            step()
        except NoReplyError as error:
            return [*warnings, f"{undone} {error}"]
        except CytoscapeError as error:
            warnings.append(f"{consequence} {error}")
        except KeyboardInterrupt:
            raise KeyboardInterrupt(f"{achieved} {undone}") from None
    return warnings
