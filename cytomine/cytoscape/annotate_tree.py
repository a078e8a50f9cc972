"""Writing a tree into Cytoscape: columns, a subnetwork, styles and a record, all or nothing."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from cytomine.cytoscape import networks, styles
from cytomine.cytoscape.annotation import Annotation, cleared_from
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.creation import create_subnetwork
from cytomine.cytoscape.earlier import Earlier
from cytomine.cytoscape.finishing import deletions, finish
from cytomine.cytoscape.made import note_as_made
from cytomine.cytoscape.painter import Painter
from cytomine.cytoscape.records import addresses, describe_tree
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.runs import NAMESPACE, Run
from cytomine.cytoscape.source import Source, chosen_everywhere, title_of
from cytomine.cytoscape.tables import Cells, Kind, RemoteTable
from cytomine.cytoscape.tree_marks import edge_marks, labels_of, node_marks, part_alone
from cytomine.cytoscape.upload import Placement, place
from cytomine.errors import CytoscapeError
from cytomine.result import Tree

_LABEL = f"{NAMESPACE}label"
_LEGEND = "Essential nodes have a thick border. Replaceable ones are pale, with a thin border."


class _Shown(NamedTuple):
    """A network as the user sees it."""

    suid: int
    title: str
    view: int | None


def annotate_tree(client: Client, tree: Tree, run: Run) -> Annotation:
    network = tree._network
    client.allow_for(network.node_count + network.edge_count)
    current = networks.current_network(client)
    with Changes(client, current) as changes:
        placement = place(client, changes, network)
        writer = _Writer(client, changes, tree, run, placement)
        answer, highlight = writer.write(current)
        cleared = writer.earlier.clear_other_networks()

    source = writer.source
    if network.suid is None:
        in_front = answer.suid if source.view is None else source.suid
    else:  # The user's network stays current, so that the next run finds the same selection.
        in_front = source.suid if current is None or current in writer.earlier.answers else current
    unfinished = finish(
        [
            *deletions(client, writer.earlier.answers),
            (partial(_lay_out, client, answer), f"{answer.title!r} is not laid out; use the Layout menu."),
            (
                partial(note_as_made, client, answer.suid, with_cells=False),
                f"{answer.title!r} will stay when the run is replaced or removed.",
            ),
            (partial(networks.make_current, client, in_front), "Click your network before the next run."),
        ]
    )

    look = "It has no view to highlight." if highlight is None else f"Its style is now {highlight!r}."
    if highlight is not None and (verdicts := writer.node_marks.get("verdict")) and verdicts.values:
        look += f"\n{_LEGEND}"
    on_nodes, on_edges = (
        repr(run.column(first)) + f" (and likewise {', '.join(others)})" * bool(others)
        for first, *others in (writer.node_marks, writer.edge_marks)
    )
    return Annotation(
        network_suids=(source.suid,),
        subnetwork_suid=answer.suid,
        warnings=(*changes.warnings, *unfinished),
        _summary=(
            f"In Cytoscape, {'loaded' if placement.is_new else 'marked'} {source.title!r}. {look}\n"
            f"Columns: {on_nodes} on nodes; {on_edges} on edges.\n"
            f"The answer alone is the network {answer.title!r}.{cleared_from(cleared)}"
        ),
    )


class _Writer:
    """One run on one network. Constructing it only reads the session."""

    def __init__(self, client: Client, changes: Changes, tree: Tree, run: Run, placement: Placement) -> None:
        self._client, self._changes, self._tree, self._run = client, changes, tree, run
        self._painter = Painter(client, changes)
        titles, suid = networks.open_networks(client), placement.network
        self.source = Source(client, changes, run, suid, title_of(suid, tree._network.title, titles))
        self.node_marks, self.edge_marks = node_marks(tree, placement), edge_marks(tree, placement)
        self._node_indices, edge_indices, remarks = part_alone(tree)
        self._nodes = [placement.nodes[node] for node in self._node_indices]
        self._edges = [placement.edges[edge] for edge in edge_indices]
        changes.warnings.extend(remarks)
        self._all_nodes, self._all_edges = self.source.check_unchanged(placement, self._nodes + self._edges)
        self.earlier = Earlier(client, changes, run, tree.analysis, [self.source], titles)

    def write(self, current: int | None) -> tuple[_Shown, str | None]:
        """Write the run, and return its subnetwork and the title of its highlight."""
        source, run = self.source, self._run
        chosen = chosen_everywhere(self.edge_marks["chosen"], self._all_edges)
        source.replace("node", run.columns(self.node_marks, self._all_nodes))
        source.replace("edge", run.columns({**self.edge_marks, "chosen": chosen}, self._all_edges))

        answer = self._open_answer()
        label_column, labels = self._labels(answer)
        self._complete(answer, "node", run.columns(self.node_marks, self._nodes) | labels)
        self._complete(answer, "edge", run.columns(self.edge_marks, self._edges))

        titles = self._paint(answer, label_column)
        fields = describe_tree(self._tree, self._changes.warnings)
        fields |= addresses(source.suid, answer.suid, self.earlier.current_before(current))
        fields.update((field, ("String", title)) for field, title in titles.items())
        source.replace("network", run.record(source.suid, fields))
        table = RemoteTable(self._client, answer.suid, "network")  # It inherited the earlier run's columns.
        run.write(table, table.columns(), run.record(answer.suid, fields))
        return answer, titles.get("highlight")

    def _complete(self, answer: _Shown, kind: Kind, columns: Mapping[str, Cells]) -> None:
        """Write to the subnetwork, which has inherited some of its source's columns."""
        table = RemoteTable(self._client, answer.suid, kind)
        inherited = {name.lower() for name in table.columns()}
        table.create({name: cells for name, cells in columns.items() if name.lower() not in inherited})
        table.fill(columns)

    def _open_answer(self) -> _Shown:
        title = networks.free_title(
            f"{self.source.title} - {self._run.name}".strip(), self.earlier.other_titles
        )
        suid = create_subnetwork(
            self._client, self._changes, self.source.suid, title, self._nodes, self._edges
        )
        return _Shown(suid, title, networks.await_view(self._client, suid))

    def _labels(self, answer: _Shown) -> tuple[str, dict[str, Cells]]:
        """The column that labels the answer's nodes, with its cells if no column of the user's does."""
        network, nodes = self._tree._network, self._node_indices
        labels = labels_of(self._tree, nodes)
        symbols = network.symbol_column
        # The symbols may have come from a file, so Cytoscape's column of that name may lack them.
        if symbols is not None:
            theirs = RemoteTable(self._client, answer.suid, "node").read_column(symbols)
            if theirs is not None and labels == [theirs.get(suid) for suid in self._nodes]:
                return symbols, {}
        if labels == [network.names[node] for node in nodes]:
            return "name", {}
        return _LABEL, {_LABEL: Cells("String", dict(zip(self._nodes, labels, strict=True)))}

    def _paint(self, answer: _Shown, label_column: str) -> dict[str, str | None]:
        """Replace the run's styles, and return their titles by the field that records each."""
        painter, run, source = self._painter, self._run, self.source
        base = before = None
        if source.view is not None:
            worn = painter.keep_look(source.suid, source.view, source.title)
            base, before = painter.base_style(worn, source.row), source.style_before(worn["title"])
        self.earlier.remove_styles(painter, [source.suid])

        fields = [*self.node_marks, *self.edge_marks]
        alone = styles.standalone(run, fields, label_column)
        style = painter.add(styles.style_title(run, source.title, " alone"), alone)
        if answer.view is not None:
            painter.apply(style, answer.suid, answer.view)
        if base is None or source.view is None:
            return {"style": style}
        label = "name" if label_column == _LABEL else label_column
        highlight = painter.add_highlight(run, source.title, base[1], fields, label)
        painter.apply(highlight, source.suid, source.view)
        return {"style": style, "base": base[0], "before": before, "highlight": highlight}


def _lay_out(client: Client, answer: _Shown) -> None:
    if answer.view is None:
        raise CytoscapeError("Cytoscape made no view of it.")
    networks.lay_out(client, answer.suid, answer.view)
