"""Taking a run's styles out of the session."""

from collections.abc import Collection, Mapping
from typing import Any

from cytomine.cytoscape import networks
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.painter import Painter
from cytomine.cytoscape.styles import TITLE_PREFIX
from cytomine.progress import reporting

Records = Mapping[int, Mapping[str, Any]]
"""A run's record in each network that holds one."""


def retire_styles(
    client: Client,
    painter: Painter,
    records: Records,
    titles: Mapping[int, str],
    *,
    leaving: Collection[int],
    repainted: Collection[int] = (),
    spared: Collection[str] = (),
) -> None:
    """A network that wears a highlight goes back to the style that it had, unless it is `leaving` the
    session or about to be `repainted`. The style of an answer stays if a network that stays needs it."""
    recorded = {record.get(field) for record in records.values() for field in ("highlight", "style")}
    staying = titles.keys() - set(leaving)
    recorded -= {
        record.get("style") for record in records.values() if record.get("subnetwork.SUID") in staying
    }
    if not any(recorded):
        return
    present = painter.titles()
    doomed = [t for t in present if t in recorded and t.startswith(TITLE_PREFIX) and t not in spared]
    usable = set(present) - set(doomed)
    # Any network may wear them: a user's subnetwork starts out in the style of its parent.
    for suid in reporting(titles.keys() - set(repainted), "checked the style of {} networks."):
        view = networks.first_view(client, suid)
        if view is None or (worn := painter.worn_title(suid, view)) not in doomed:
            continue
        painter.restore_on_failure(worn, suid, view, titles[suid])
        if suid in leaving:
            continue
        bases = [record.get("base") for record in records.values() if record.get("highlight") == worn]
        if not bases:
            doomed.remove(worn)
        elif back := next((t for t in (records.get(suid, {}).get("before"), *bases) if t in usable), None):
            painter.apply(back, suid, view)
    for title in doomed:
        painter.remove(title)
