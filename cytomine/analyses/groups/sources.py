"""The groups that the options name, as they were read. A run without any imports only this."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from cytomine.genes.groups import GeneGroups


class GroupSources(NamedTuple):
    groups: GeneGroups | None = None
    functions: GeneGroups | None = None
    catalogue: GeneGroups | None = None
