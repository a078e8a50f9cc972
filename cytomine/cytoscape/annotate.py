"""Writing an answer into Cytoscape: columns, a subnetwork, styles and a record, all or nothing."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

from cytomine.cytoscape import networks, styles
from cytomine.cytoscape.annotation import Annotation
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.marks import edge_marks, node_marks, parts_of
from cytomine.cytoscape.painter import Painter
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.runs import NAMESPACE, Run, describe
from cytomine.cytoscape.subnetwork import create_subnetwork, earlier_subnetwork
from cytomine.cytoscape.tables import Cells, Kind, RemoteTable, network_row
from cytomine.cytoscape.transport import NoReplyError
from cytomine.cytoscape.upload import Placement, upload
from cytomine.errors import CytoscapeError, counted, listing
from cytomine.result import Tree

_LABEL = f"{NAMESPACE}label"

_Step = tuple[Callable[[], object], str]
"""Something to do, and what to tell the user if it is not done."""


class _Shown(NamedTuple):
    """A network as the user sees it."""

    suid: int
    title: str
    view: int | None


def annotate_tree(client: Client, tree: Tree, run: Run) -> Annotation:
    network = tree.network
    client.allow_for(network.node_count + network.edge_count)
    current = networks.current_network(client)
    with Changes(client, current) as changes:
        if network.suid is None:
            placement = upload(client, changes, network)
        else:
            placement = Placement(network.suid, network.keys, network.edge_keys)
        writer = _Writer(client, changes, tree, run, placement)
        answer, highlight = writer.write()

    source = writer.source
    if network.suid is None:
        in_front = answer.suid if source.view is None else source.suid
    else:  # The user's network stays current, so that the next run finds the same selection.
        in_front = source.suid if current is None or current == writer.earlier_answer else current
    unfinished = _finish(_last_steps(client, answer, writer.earlier_answer, in_front))

    look = "It has no view to highlight." if highlight is None else f"Its style is now {highlight!r}."
    on_nodes, on_edges = (
        listing(repr(run.column(field)) for field in fields)
        for fields in (writer.node_marks, writer.edge_marks)
    )
    return Annotation(
        network_suid=source.suid,
        subnetwork_suid=answer.suid,
        warnings=(*changes.warnings, *unfinished),
        _summary=(
            f"In Cytoscape, {'loaded' if placement.is_new else 'marked'} {source.title!r}. {look}\n"
            f"Columns: {on_nodes} on nodes; {on_edges} on edges.\n"
            f"The answer alone is the network {answer.title!r}."
        ),
    )


class _Writer:
    """One run on one network. Constructing it only reads the session."""

    def __init__(self, client: Client, changes: Changes, tree: Tree, run: Run, placement: Placement) -> None:
        self._client, self._changes, self._tree, self._run = client, changes, tree, run
        self._painter = Painter(client, changes)
        self._titles = networks.open_networks(client)
        suid = placement.network
        if suid not in self._titles:
            raise CytoscapeError(
                f"The network {tree.network.title!r} is no longer open in Cytoscape. "
                "Open it, and run the analysis again."
            )
        self.source = _Shown(suid, self._titles[suid], networks.first_view(client, suid))
        self.node_marks, self.edge_marks = node_marks(tree, placement), edge_marks(tree, placement)
        self._nodes, self._edges = (
            list(self.node_marks["role"].values),
            list(self.edge_marks["chosen"].values),
        )
        self._node_indices = [node for part in parts_of(tree) for node in part.node_indices]
        self._all_nodes, self._all_edges = self._check_unchanged(placement)
        self._row = network_row(client, suid)
        record = run.record_in(self._row)
        # A subnetwork or a clone carries the record of a run whose styles belong to another network.
        self._earlier = record if record.get("network.SUID") == suid else {}
        self.earlier_answer = earlier_subnetwork(client, run, suid, self._earlier, self._titles)

    def write(self) -> tuple[_Shown, str | None]:
        """Write the run, and return its subnetwork and the title of its highlight."""
        source = self.source
        everywhere = dict.fromkeys(self._all_edges, False) | dict(self.edge_marks["chosen"].values)
        self._replace("node", self._columns(self.node_marks, self._all_nodes))
        self._replace(
            "edge",
            self._columns({**self.edge_marks, "chosen": Cells("Boolean", everywhere)}, self._all_edges),
        )

        answer = self._open_answer()
        label_column, labels = self._labels(answer)
        self._complete(answer, "node", self._columns(self.node_marks, self._nodes) | labels)
        self._complete(answer, "edge", self._columns(self.edge_marks, self._edges))

        titles = self._paint(answer, label_column)
        fields = describe(self._tree, source.suid, answer.suid)
        fields.update((field, ("String", title)) for field, title in titles.items())
        self._replace("network", self._record(source, fields))
        self._complete(answer, "network", self._record(answer, fields))
        return answer, titles.get("highlight")

    def _check_unchanged(self, placement: Placement) -> tuple[list[int], list[int]]:
        """Compare the network with the one that was solved, and return its present nodes and edges."""
        nodes, edges = (self._client.get(list, "networks", placement.network, k) for k in ("nodes", "edges"))
        now = {*nodes, *edges}
        if gone := {*self._nodes, *self._edges} - now:
            raise CytoscapeError(
                f"{self.source.title!r} was edited after it was read, and has lost "
                f"{counted(len(gone), 'part')} of the answer. Run the analysis again."
            )
        if now != {*placement.nodes, *placement.edges}:
            self._changes.warnings.append(
                f"{self.source.title!r} was edited after it was read, so a better answer may exist now."
            )
        return nodes, edges

    def _columns(self, marks: Mapping[str, Cells], suids: Iterable[int]) -> dict[str, Cells]:
        """The marks under the run's column names, for these rows only."""
        rows = set(suids)
        return {
            self._run.column(field): cells._replace(
                values={s: v for s, v in cells.values.items() if s in rows}
            )
            for field, cells in marks.items()
        }

    def _replace(self, kind: Kind, columns: Mapping[str, Cells]) -> None:
        table = RemoteTable(self._client, self.source.suid, kind)
        self._changes.on_failure(
            partial(self._run.write, table, self._run.read(table)),
            f"delete the columns of {self.source.title!r} that start with {self._run.column('')!r}",
        )
        self._run.write(table, columns)
        table.verify(columns)

    def _complete(self, answer: _Shown, kind: Kind, columns: Mapping[str, Cells]) -> None:
        """Write to the subnetwork, which has inherited some of its source's columns."""
        table = RemoteTable(self._client, answer.suid, kind)
        inherited = {name.lower() for name in table.columns()}
        table.create({name: cells for name, cells in columns.items() if name.lower() not in inherited})
        table.fill(columns)

    def _open_answer(self) -> _Shown:
        others = [title for suid, title in self._titles.items() if suid != self.earlier_answer]
        title = networks.free_title(f"{self.source.title} - {self._run.name}".strip(), others)
        suid = create_subnetwork(
            self._client, self._changes, self.source.suid, title, self._nodes, self._edges
        )
        return _Shown(suid, title, networks.await_view(self._client, suid))

    def _labels(self, answer: _Shown) -> tuple[str, dict[str, Cells]]:
        """The column that labels the answer's nodes, with its cells if no column of the user's does."""
        network, nodes = self._tree.network, self._node_indices
        labels = [network.label(node) for node in nodes]
        symbols = network.symbol_column
        # The symbols may have come from a file, so Cytoscape's column of that name may lack them.
        table = RemoteTable(self._client, answer.suid, "node")
        if symbols is not None and symbols in table.columns():
            theirs = table.read([symbols])[symbols]
            if labels == [theirs.get(suid) for suid in self._nodes]:
                return symbols, {}
        if labels == [network.names[node] for node in nodes]:
            return "name", {}
        return _LABEL, {_LABEL: Cells("String", dict(zip(self._nodes, labels, strict=True)))}

    def _paint(self, answer: _Shown, label_column: str) -> dict[str, str]:
        """Replace the run's styles, and return their titles by the field that records each."""
        painter, run, source = self._painter, self._run, self.source
        base = None if source.view is None else painter.base_style(source.suid, source.view, self._row)
        painter.keep_look(source.suid, source.title)
        if self.earlier_answer is not None:
            painter.keep_look(self.earlier_answer, self._titles[self.earlier_answer])
        earlier = (self._earlier.get("highlight"), self._earlier.get("style"))
        for title in painter.titles():
            if title in earlier and title.startswith(styles.TITLE_PREFIX):
                painter.remove(title)

        fields = [*self.node_marks, *self.edge_marks]
        alone = styles.standalone(run, fields, label_column)
        titles = {"style": painter.add(styles.style_title(run, source.title, " alone"), alone)}
        if answer.view is not None:
            painter.apply(titles["style"], answer.suid, answer.view)
        if base is not None and source.view is not None:
            titles["base"], beneath = base
            plain = styles.highlight(
                styles.standalone(run, fields, "name" if label_column == _LABEL else label_column),
                run,
                fields,
            )
            title = painter.add(
                styles.style_title(run, source.title), styles.highlight(beneath, run, fields), plain
            )
            painter.apply(title, source.suid, source.view)
            titles["highlight"] = title
        return titles

    def _record(self, network: _Shown, fields: Mapping[str, tuple[str, Any]]) -> dict[str, Cells]:
        return {
            self._run.column(field): Cells(kind, {} if value is None else {network.suid: value})
            for field, (kind, value) in fields.items()
        }


def _last_steps(client: Client, answer: _Shown, earlier_answer: int | None, in_front: int) -> list[_Step]:
    """What follows once the answer is whole: it either cannot be undone or need not be."""
    steps: list[_Step] = []
    if earlier_answer is not None:
        left = f"The earlier run's subnetwork (SUID {earlier_answer}) is left; destroy it by hand."
        steps.append((partial(client.send, "DELETE", "networks", earlier_answer), left))
    steps.append(
        (partial(_lay_out, client, answer), f"{answer.title!r} is not laid out; use the Layout menu.")
    )
    steps.append(
        (partial(networks.make_current, client, in_front), "Click your network before the next run.")
    )
    return steps


def _lay_out(client: Client, answer: _Shown) -> None:
    if answer.view is None:
        raise CytoscapeError("Cytoscape made no view of it.")
    networks.lay_out(client, answer.suid, answer.view)


def _finish(steps: list[_Step]) -> list[str]:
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
            raise KeyboardInterrupt(f"The answer is in Cytoscape. {undone}") from None
    return warnings
