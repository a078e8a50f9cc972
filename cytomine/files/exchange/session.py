"""Cytoscape's sessions: a zip archive with XGMML for the networks and, since version 3, tables beside it."""

from __future__ import annotations

import re
from pathlib import Path

from cytomine.errors import InputError, listing
from cytomine.files.archive import Archive
from cytomine.files.exchange.building import build_network, choose_networks
from cytomine.files.exchange.contents import Contents
from cytomine.files.exchange.records import Records
from cytomine.files.exchange.session_table import read_session_table
from cytomine.files.exchange.xgmml import CytoscapeXml, XgmmlReader
from cytomine.files.source import Source
from cytomine.files.text import Text, excerpt, text_of
from cytomine.network import Network
from cytomine.progress import reporting

_FOLDER = r"CytoscapeSession[^/]*/"
_NETWORKS = re.compile(_FOLDER + r"(?:networks/(\d{1,18})?)?[^/]*\.xgmml")
_VIEW = re.compile(_FOLDER + r"views/(\d+)-[^/]*\.xgmml")
_TABLE = re.compile(
    _FOLDER + r"tables/(\d+)-[^/]*/(SHARED|LOCAL)_ATTRS-org\.cytoscape\.model\.Cy(\w+)-[^/]*\.cytable"
)
_ANSWER_COLUMN = re.compile(r"cytomine::.* subnetwork\.SUID")


def read_session(data: bytes, source: Source) -> Network:
    archive = Archive(data, source.path)
    contents = Contents(by_cytoscape=True)
    # Members are in no order, but ids count up as networks are made.
    found = sorted((int(m[1] or 0), name) for name in archive.sizes if (m := _NETWORKS.fullmatch(name)))
    if not found:
        raise InputError(f"{source.path} is a Cytoscape session without a network. Save it with one open.")
    for _, name in reporting(found, "read {} collections of networks."):
        XgmmlReader(_text(archive, name, source), contents).read()
    tables = [table for name in sorted(archive.sizes) if (table := _TABLE.fullmatch(name))]
    _leave_out_answers(archive, [table[0] for table in tables if table[3] == "Network"], contents, source)
    choice = choose_networks(contents, source)
    wanted, collections = set(choice.scopes), {network.scopes[0] for network in contents.networks}
    records = {"Node": contents.nodes, "Edge": contents.edges}
    for table in reporting(tables, "read {} tables of the session."):
        name, (owner, reach, kind) = table[0], table.groups()
        # A collection has local tables too, which none of its networks shows.
        if kind in records and owner in wanted and (reach == "SHARED") == (owner in collections):
            read_session_table(archive.read(name), records[kind], owner, _member(source, name).path)
    views = {view[1]: name for name in sorted(archive.sizes)[::-1] if (view := _VIEW.fullmatch(name))}
    for owner, name in views.items():
        if owner in wanted:
            _ViewReader(_text(archive, name, source), contents, owner).read()
    return build_network(contents, source, choice)


def _leave_out_answers(archive: Archive, tables: list[str], contents: Contents, source: Source) -> None:
    """As in Cytoscape itself, the subnetworks and figures of earlier runs are not data."""
    records = Records()
    networks = {records.row(str(network.scopes[-1])): network for network in contents.networks}
    for name in tables:
        if b"cytomine::" in (data := archive.read(name)):
            read_session_table(data, records, None, _member(source, name).path)
    answers = [
        networks[row]
        for cells in records.cells.values()
        if _ANSWER_COLUMN.fullmatch(cells.name)
        for row, answer_id in zip(cells.rows, cells.values, strict=True)
        if networks[row].scopes[-1] == answer_id
    ]
    others = [network for network in contents.networks if network not in answers]
    if answers and any(network.nodes for network in others):
        contents.networks = others
        names = listing(dict.fromkeys(excerpt(network.name) for network in answers))
        source.warnings.append(
            f"{source.title} also holds answers of cytomine, which were left out: {names}."
        )


class _ViewReader(CytoscapeXml):
    def __init__(self, text: Text, contents: Contents, network_id: str) -> None:
        super().__init__(text)
        self._contents, self._network_id = contents, network_id
        self._node: int | None = None

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "graphics" and self._node is not None:
            self._contents.place(self._node, attributes.get("x"), attributes.get("y"), self._network_id)
        self._node = self._contents.nodes.row_of.get(attributes.get("cy:nodeId", ""))


def _member(source: Source, name: str) -> Source:
    """Lets a message name the member."""
    return Source(Path(f"{source.path} ({name.rpartition('/')[2]})"), warnings=source.warnings)


def _text(archive: Archive, name: str, source: Source) -> Text:
    return text_of([archive.read(name)], _member(source, name))
