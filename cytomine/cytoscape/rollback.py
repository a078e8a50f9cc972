"""All or nothing, over an interface that has no transactions."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import TracebackType

from cytomine.cytoscape.client import Client, RefusalError
from cytomine.cytoscape.networks import make_current
from cytomine.cytoscape.transport import NoReplyError
from cytomine.errors import CytoscapeError, listing
from cytomine.progress import reporting


class Changes:
    """A block of changes to the session, undone in reverse if the block fails or is interrupted."""

    def __init__(self, client: Client, current_network: int | None) -> None:
        self._client = client
        self._current_network = current_network
        self._steps: list[tuple[Callable[[], object], str, str | None]] = []
        self.warnings: list[str] = []

    def on_failure(self, undo: Callable[[], object], by_hand: str, network: str | None = None) -> None:
        """Call before the change, as a request whose reply is lost may still take effect.

        `by_hand` tells the user what to do if `undo` fails too. It is followed by the title of each
        `network` for which it was given.
        """
        self._steps.append((undo, by_hand, network))

    @contextmanager
    def optional(self, consequence: str) -> Iterator[None]:
        """Steps that the answer can do without: a refusal is only a warning."""
        try:
            yield
        except NoReplyError:
            raise
        except CytoscapeError as error:
            self.warnings.append(f"{consequence} {error}")

    def __enter__(self) -> "Changes":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if error is None or not self._steps:
            return
        left = self._undo(wait=isinstance(error, KeyboardInterrupt))
        outcome = "The session is as it was."
        if left:
            outcome = f"Part of the run may be left in Cytoscape. To remove it: {'; '.join(left)}."
        if isinstance(error, KeyboardInterrupt):
            raise KeyboardInterrupt(outcome) from None
        if isinstance(error, RefusalError):
            outcome += " Try again; if it is refused again, Cytoscape's log says more."
        if isinstance(error, CytoscapeError) or left:
            raise CytoscapeError(f"{error} {outcome}") from error

    def _undo(self, *, wait: bool) -> list[str]:
        """Undo all that can be undone, and return what is left to do by hand."""
        failed = []
        try:
            if wait:
                self._client.settle()
            self._client.greet()
            for _ in reporting(range(len(self._steps)), "undid {} changes in Cytoscape."):
                try:
                    self._steps[-1][0]()
                except NoReplyError:
                    raise
                except CytoscapeError:
                    failed.append(self._steps[-1])
                self._steps.pop()
            if self._current_network is not None:
                make_current(self._client, self._current_network)
        except (CytoscapeError, KeyboardInterrupt):
            failed.extend(reversed(self._steps))
        left: dict[str, dict[str, None]] = {}
        for _, by_hand, network in failed:
            left.setdefault(by_hand, {}).update({} if network is None else {repr(network): None})
        return [f"{by_hand} {listing(titles)}".strip() for by_hand, titles in left.items()]
