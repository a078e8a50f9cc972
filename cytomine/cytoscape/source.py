"""A network that a run has analysed, and the run's columns in it."""

import pickle
from collections.abc import Iterable, Mapping

from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.runs import Record, Run
from cytomine.cytoscape.tables import Cells, Kind, RemoteTable, network_row
from cytomine.cytoscape.upload import Placement
from cytomine.errors import CytoscapeError, counted


class RunColumns:
    """The columns of one run in one network. A failed run puts them back."""

    def __init__(self, client: Client, changes: Changes, run: Run, suid: int, title: str) -> None:
        self._client, self._changes, self._run = client, changes, run
        self.suid, self.title = suid, title

    def replace(self, kind: Kind, columns: Mapping[str, Cells]) -> None:
        """Make these the run's only columns in a table, and read them back."""
        run, table = self._run, RemoteTable(self._client, self.suid, kind)
        present = table.columns()
        # Packed, as the cells of every network are held until the whole run is written.
        earlier = pickle.dumps(run.read(table, present))
        self._changes.on_failure(
            lambda: run.write(table, table.columns(), pickle.loads(earlier)),
            f"delete the columns that start with {run.column('')!r} from",
            self.title,
        )
        run.write(table, present, columns)
        table.verify(columns)

    def amend_record(self, fields: Record) -> None:
        table = RemoteTable(self._client, self.suid, "network")
        self.replace("network", self._run.read(table, table.columns()) | self._run.record(self.suid, fields))

    def clear(self) -> None:
        for kind in ("node", "edge", "network"):
            self.replace(kind, {})


class Source(RunColumns):
    """A network that is analysed. Constructing it only reads the session."""

    def __init__(self, client: Client, changes: Changes, run: Run, suid: int, title: str) -> None:
        super().__init__(client, changes, run, suid, title)
        self.view = networks.first_view(client, suid)
        self.row = network_row(client, suid)
        """Its row of the network table, as it was before the run."""

    def check_unchanged(self, placement: Placement, answer: Iterable[int]) -> tuple[list[int], list[int]]:
        """Compare the network with the one that was analysed, and return its present nodes and edges."""
        nodes, edges = (self._client.get(list, "networks", self.suid, kind) for kind in ("nodes", "edges"))
        now = {*nodes, *edges}
        if gone := set(answer) - now:
            raise CytoscapeError(
                f"{self.title!r} was edited after it was read, and has lost "
                f"{counted(len(gone), 'part')} of the answer. Run the analysis again."
            )
        if now != {*placement.nodes, *placement.edges}:
            self._changes.warnings.append(
                f"{self.title!r} was edited after it was read, so a better answer may exist now."
            )
        return nodes, edges

    def style_before(self, worn: str) -> str | None:
        """What removing the run puts back: the style that is worn, unless it is this run's own."""
        earlier = self._run.record_in(self.row)
        return earlier.get("before") if earlier.get("highlight") == worn else worn


def title_of(suid: int, analysed_as: str, titles: Mapping[int, str]) -> str:
    """The present title of a network that was analysed."""
    if suid not in titles:
        raise CytoscapeError(
            f"The network {analysed_as!r} is no longer open in Cytoscape. "
            "Open it, and run the analysis again."
        )
    return titles[suid]


def chosen_everywhere(chosen: Cells, edges: Iterable[int]) -> Cells:
    """`chosen` is never empty: it is false where a run has not set it."""
    return chosen._replace(values=dict.fromkeys(edges, False) | dict(chosen.values))
