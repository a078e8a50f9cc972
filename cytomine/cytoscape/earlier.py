"""What earlier runs of a name have left in the session, and its removal."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.made import is_disposable
from cytomine.cytoscape.painter import Painter
from cytomine.cytoscape.retirement import retire_styles
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.runs import Run
from cytomine.cytoscape.source import RunColumns, Source
from cytomine.cytoscape.tables import network_row
from cytomine.progress import reporting


class Earlier:
    """The runs that a new run on `sources` replaces. Constructing it only reads the session.

    A tree belongs to one network. Patterns belong to the session, since their ids mean the same in every
    network: new patterns replace them wherever they are, and so does a tree on any one of their networks.
    """

    def __init__(
        self,
        client: Client,
        changes: Changes,
        run: Run,
        analysis: str,
        sources: Sequence[Source],
        titles: Mapping[int, str],
    ) -> None:
        self._client, self._changes, self._run, self._titles = client, changes, run, titles
        self._sources = {source.suid for source in sources}
        self._rows = {source.suid: source.row for source in sources}
        self._records = {suid: record for suid in self._sources if (record := self._own_record(suid))}
        self.answers = [
            answer for suid, record in self._records.items() if (answer := self._subnetwork(suid, record))
        ]
        """The networks that those runs made, and that are still ours to delete."""
        if Patterns.analysis in (analysis, *(record.get("analysis") for record in self._records.values())):
            self._find_patterns()
        self.other_titles = [title for suid, title in titles.items() if suid not in self.answers]

    def clear_other_networks(self) -> list[str]:
        """Take the columns from the networks that the new run does not cover, and return their titles."""
        others = sorted(self._records.keys() - self._sources - set(self.answers))
        for suid in reporting(others, "cleared the earlier run from {} other networks."):
            RunColumns(self._client, self._changes, self._run, suid, self._titles[suid]).clear()
        return [self._titles[suid] for suid in others]

    def remove_styles(self, painter: Painter, repainted: Collection[int]) -> None:
        """Networks that wear them go back to the user's style, unless they are about to be `repainted`."""
        retire_styles(
            self._client, painter, self._records, self._titles, leaving=self.answers, repainted=repainted
        )

    def current_before(self, current: int | None) -> int | None:
        """The network to go back to when the new run is removed."""
        if current not in self.answers:
            return current
        return next((record.get("current.SUID") for record in self._records.values()), None)

    def _find_patterns(self) -> None:
        query = {"column": self._run.column("analysis"), "query": Patterns.analysis}
        for suid in sorted(networks.open_networks(self._client, **query).keys() & self._titles.keys()):
            record = self._run.record_in(self._row(suid))
            if record.get("subnetwork.SUID") == suid and self._is_disposable(suid, None):
                self.answers.append(suid)
                self._records[suid] = record
            elif self._own_record(suid):
                self._records[suid] = record

    def _own_record(self, suid: int) -> dict[str, Any]:
        # A subnetwork or a clone carries the record of a run whose styles belong to another network.
        record = self._run.record_in(self._row(suid))
        return record if record.get("network.SUID") == suid else {}

    def _subnetwork(self, source: int, record: Mapping[str, Any]) -> int | None:
        suid: int | None = record.get("subnetwork.SUID")
        if suid is None or suid not in self._titles:
            return None
        points_back = self._run.record_in(self._row(suid)).get("network.SUID") == source
        return suid if points_back and self._is_disposable(suid, source) else None

    def _is_disposable(self, answer: int, parent: int | None) -> bool:
        return answer not in self._sources and is_disposable(self._client, answer, self._row(answer), parent)

    def _row(self, suid: int) -> dict[str, Any]:
        if suid not in self._rows:
            self._rows[suid] = network_row(self._client, suid)
        return self._rows[suid]
