"""What earlier runs of a name have left in the session, and its removal."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.painter import Painter
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.runs import Run, records_in
from cytomine.cytoscape.source import Source
from cytomine.cytoscape.styles import TITLE_PREFIX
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
            Source(self._client, self._changes, self._run, suid, self._titles[suid]).clear()
        return [self._titles[suid] for suid in others]

    def remove_styles(self, painter: Painter, repainted: Collection[int]) -> None:
        """Networks that wear them go back to the user's style, unless they are about to be `repainted`."""
        recorded = [
            record.get(field) for record in self._records.values() for field in ("highlight", "style")
        ]
        if not any(recorded):
            return
        present = painter.titles()
        doomed = [title for title in present if title in recorded and title.startswith(TITLE_PREFIX)]
        # Any network may wear them: a user's subnetwork starts out in the style of its parent.
        for suid in reporting(self._titles.keys() - set(repainted), "checked the style of {} networks."):
            view = networks.first_view(self._client, suid)
            if view is None or (worn := painter.worn_title(suid, view)) not in doomed:
                continue
            painter.keep_look(suid, view, self._titles[suid])
            records = (self._run.record_in(self._row(suid)), *self._records.values())
            base = next((record.get("base") for record in records if record.get("highlight") == worn), None)
            if base in present and base not in doomed and suid not in self.answers:
                painter.apply(base, suid, view)
        for title in doomed:
            painter.remove(title)

    def _find_patterns(self) -> None:
        query = {"column": self._run.column("analysis"), "query": Patterns.analysis}
        for suid in sorted(networks.open_networks(self._client, **query).keys() & self._titles.keys()):
            record = self._run.record_in(self._row(suid))
            if record.get("subnetwork.SUID") == suid and self._is_disposable(suid):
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
        return suid if points_back and self._is_disposable(suid) else None

    def _is_disposable(self, answer: int) -> bool:
        """Once an answer has been analysed itself, it is one of the user's networks."""
        records = records_in(self._row(answer)).values()
        return answer not in self._sources and all(record.get("network.SUID") != answer for record in records)

    def _row(self, suid: int) -> dict[str, Any]:
        if suid not in self._rows:
            self._rows[suid] = network_row(self._client, suid)
        return self._rows[suid]
