"""Writing conserved patterns into Cytoscape: on every network, and one as a figure; all or nothing."""

from collections.abc import Mapping, Sequence
from functools import partial
from numbers import Integral

from cytomine.conservation.patterns import Patterns
from cytomine.cytoscape import networks, styles
from cytomine.cytoscape.annotation import Annotation, cleared_from
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.creation import create_network, verify_elements
from cytomine.cytoscape.earlier import Earlier
from cytomine.cytoscape.figure import Figure, draw
from cytomine.cytoscape.finishing import Step, deletions, finish
from cytomine.cytoscape.made import note_as_made
from cytomine.cytoscape.painter import Painter
from cytomine.cytoscape.pattern_marks import MOST_IDS, Marker
from cytomine.cytoscape.records import addresses, describe_patterns, held_patterns
from cytomine.cytoscape.rollback import Changes
from cytomine.cytoscape.runs import Record, Run
from cytomine.cytoscape.source import Source, chosen_everywhere, title_of
from cytomine.cytoscape.tables import RemoteTable
from cytomine.cytoscape.upload import Placement, place
from cytomine.errors import CytoscapeError, InputError, counted, listing
from cytomine.progress import reporting


def pattern_to_open(result: Patterns, wanted: object) -> int | None:
    if wanted is None:
        return result.shown
    if not len(result):
        raise InputError("No pattern was found, so there is none to open. Leave out pattern=.")
    if isinstance(wanted, bool) or not isinstance(wanted, Integral) or not 1 <= int(wanted) <= len(result):
        more = ", or list more of them with top=" if result.pattern_count > len(result) else ""
        raise InputError(f"No listed pattern has the id {wanted!r}. Give one from 1 to {len(result)}{more}.")
    return int(wanted)


def annotate_patterns(client: Client, result: Patterns, run: Run, shown: int | None) -> Annotation:
    figure = None if shown is None else draw(result._catalogue, shown - 1)
    client.allow_for(max(network.node_count + network.edge_count for network in result._networks))
    current = networks.current_network(client)
    with Changes(client, current) as changes:
        placements = [
            place(client, changes, network)
            for network in reporting(result._networks, "loaded {} networks into Cytoscape.")
        ]
        writer = _Writer(client, changes, result, run, placements)
        writer.write(shown, figure, current)
        cleared = writer.earlier.clear_other_networks()

    steps: list[Step] = deletions(client, writer.earlier.answers)
    in_front = writer.figure_suid or (None if current in writer.earlier.answers else current)
    if writer.figure_suid is not None:
        steps.append((writer.fit_figure, "The pattern may be out of sight; use View > Fit Content."))
    if in_front is not None:
        steps.append((partial(networks.make_current, client, in_front), "Click the network you want to see."))
    unfinished = finish(steps)
    return Annotation(
        network_suids=tuple(placement.network for placement in placements),
        subnetwork_suid=writer.figure_suid,
        warnings=(*changes.warnings, *unfinished),
        _summary="\n".join(writer.summary) + cleared_from(cleared),
    )


class _Writer:
    """One run on several networks. Constructing it only reads the session."""

    def __init__(
        self, client: Client, changes: Changes, result: Patterns, run: Run, placements: Sequence[Placement]
    ) -> None:
        self._client, self._changes, self._result, self._run = client, changes, result, run
        self._painter, self._placements = Painter(client, changes), placements
        self._titles = networks.open_networks(client)
        self._sources: list[Source] = []
        for network, placement in zip(result._networks, placements, strict=True):
            title = title_of(placement.network, network.title, self._titles)
            if any(source.suid == placement.network for source in self._sources):
                raise InputError(
                    f"The network {title!r} was analysed twice over, and can hold only one set of columns. "
                    "Run the analysis with each network once."
                )
            self._sources.append(Source(client, changes, run, placement.network, title))
        self.earlier = Earlier(client, changes, run, result.analysis, self._sources, self._titles)
        self.figure_suid: int | None = None
        self._figure_view: int | None = None
        self._records: dict[int, Record] = {source.suid: {} for source in self._sources}
        """The fields that differ from network to network."""
        self.summary: list[str] = []

    def write(self, shown: int | None, figure: Figure | None, current: int | None) -> None:
        self._paint(self._mark(shown))
        own: Record = {}
        if figure is not None:
            own["style"] = "String", self._open(figure, f"{self._run.name} - pattern {shown}")
        shared = describe_patterns(self._result, shown, self._changes.warnings) | own
        current = self.earlier.current_before(current)
        for source in reporting(self._sources, "recorded the run in {} networks."):
            record = shared | addresses(source.suid, self.figure_suid, current) | self._records[source.suid]
            source.replace("network", self._run.record(source.suid, record))
        if self.figure_suid is not None:
            table = RemoteTable(self._client, self.figure_suid, "network")
            columns = self._run.record(self.figure_suid, shared | addresses(None, self.figure_suid, current))
            table.create(columns)
            table.fill(columns)
            table.verify(columns)
            note_as_made(self._client, self.figure_suid, with_cells=True)

    def fit_figure(self) -> None:
        self._client.command("view", "fit content", view=f"SUID:{self._figure_view}")

    def _mark(self, shown: int | None) -> list[str]:
        """Write the columns of nodes and edges, and return their fields."""
        marker, run, is_cut = Marker(self._result, shown), self._run, False
        for position in reporting(range(len(self._sources)), "marked {} networks in Cytoscape."):
            source, placement = self._sources[position], self._placements[position]
            on_nodes, on_edges, held = marker.marks(position, placement)
            answer = [*on_nodes["role"].values, *on_edges["chosen"].values]
            nodes, edges = source.check_unchanged(placement, answer)
            on_edges["chosen"] = chosen_everywhere(on_edges["chosen"], edges)
            source.replace("node", run.columns(on_nodes, nodes))
            source.replace("edge", run.columns(on_edges, edges))
            self._records[source.suid]["held_count"] = "Long", held
            self._records[source.suid] |= held_patterns(self._result, shown, position)
            is_cut |= max(on_nodes["count"].values.values(), default=0) > MOST_IDS

        loaded = sum(placement.is_new for placement in self._placements)
        self.summary += [
            f"In Cytoscape, marked {counted(len(self._sources), 'network')}"
            f"{f' ({loaded:,} newly loaded)' if loaded else ''}: {_titles(self._sources)}.",
            f"Columns {run.column('…')!r}: {', '.join(on_nodes)} on nodes; {', '.join(on_edges)} on edges.",
        ]
        if is_cut:
            self.summary.append(f"'patterns' lists the first {MOST_IDS} ids; 'count' counts them all.")
        if "suggestion" in on_nodes:
            self.summary.append("'suggestion' holds guesses from orthologs, not findings.")
        return [*on_nodes, *on_edges]

    def _paint(self, fields: Sequence[str]) -> None:
        """Networks that wear one style share one highlight. With no pattern, it would only fade them."""
        painter = self._painter
        views = {s: s.view for s in self._sources if s.view is not None} if len(self._result) else {}
        worn = {source: painter.keep_look(source.suid, view, source.title) for source, view in views.items()}
        bases = {source: painter.base_style(style, source.row) for source, style in worn.items()}
        self.earlier.remove_styles(painter, [source.suid for source in views])
        highlights: dict[str, str] = {}
        for source, view in reporting(views.items(), "highlighted {} networks."):
            base, style = bases[source]
            if base not in highlights:
                highlights[base] = painter.add_highlight(self._run, base, style, fields, "name")
            painter.apply(highlights[base], source.suid, view)
            self._records[source.suid] |= {
                "base": ("String", base),
                "before": ("String", source.style_before(worn[source]["title"])),
                "highlight": ("String", highlights[base]),
            }
        self.summary += self._look(highlights)

    def _look(self, highlights: Mapping[str, str]) -> list[str]:
        if not len(self._result):
            return ["There is no pattern to highlight or to open."]
        lines = (
            [f"Highlighted with the style {listing(map(repr, highlights.values()))}."] if highlights else []
        )
        if unseen := [source for source in self._sources if source.view is None]:
            lines.append(f"There is no view to highlight of {_titles(unseen)}.")
        return lines

    def _open(self, figure: Figure, wanted_title: str) -> str:
        """Make the figure a network, and return the title of its style."""
        client = self._client
        title = networks.free_title(wanted_title, self.earlier.other_titles)
        suid = self.figure_suid = create_network(client, self._changes, self._titles, title, figure.elements)
        verify_elements(client, suid, title, figure.elements)
        view = self._figure_view = networks.await_view(client, suid)
        if view is None:  # A view made later would lack the positions.
            raise CytoscapeError(f"Cytoscape made no view of {title!r}. Try again.")
        look = styles.side_by_side(directed=self._result._catalogue.directed)
        style = self._painter.add(styles.style_title(self._run, "side by side"), look)
        self._painter.apply(style, suid, view)
        self.summary.append(
            " ".join(
                [f"The network {title!r} shows the pattern with its networks side by side.", *figure.cuts]
            )
        )
        return style


def _titles(sources: Sequence[Source]) -> str:
    return listing(repr(source.title) for source in sources)
