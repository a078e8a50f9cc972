"""The tables of what each node is worth, and of the next best answers."""

import math
import sys
from collections.abc import Iterator

from cytomine.errors import listing
from cytomine.report.markup import Markup, tag
from cytomine.report.numerals import figure_of
from cytomine.report.palette import colours
from cytomine.report.phrases import loss_heading, objective_noun
from cytomine.report.scene import Directory, Node, Scene, parts_of
from cytomine.report.sections.table import MOST_ROWS, Cell, Row, glyph, table
from cytomine.summaries.alternatives import differences, stand_ins_in_words
from cytomine.summaries.significance import per_cent
from cytomine.trust_cells import next_best_rows
from cytomine.wording import VERDICTS, Answer, amount, loss_in_words, loss_limits, next_best_of

_NAMES_IN_A_CELL = 20
_BAR = 48.0


def verdict_table(answer: Answer, scene: Scene, *, has_marks: bool, most: int = MOST_ROWS) -> Markup | None:
    """None if nothing is known of any node."""
    nodes = [node for node in scene.nodes if node.verdict or node.record.get("random_frequency") is not None]
    losses = {node.id: loss_limits(node.record)[0] for node in nodes if node.verdict}
    greatest = max((loss for loss in losses.values() if loss < math.inf), default=0)

    def order(node: Node) -> tuple[int, int, float, float, str]:
        verdict = VERDICTS.index(node.verdict) if node.verdict else 0
        share = 0 if node.verdict else node.record["random_frequency"]
        return node.rank or 0, verdict, -losses.get(node.id, 0), -share, node.label.casefold()

    def measured(words: str, value: float, full: float) -> Cell:
        bar = _bar(min(value / full, 1)) if has_marks and full else None
        return Cell([words, bar], min(value, sys.float_info.max))

    def row(node: Node) -> Row:
        record, share = node.record, node.record.get("random_frequency")
        cells = [
            node.label,
            node.rank if len(parts_of(answer)) > 1 else None,
            node.verdict and Cell([glyph(node.role, node.verdict) if has_marks else None, node.verdict]),
            node.verdict and measured(loss_in_words(record), losses[node.id], greatest),
            stand_ins_in_words(record, _NAMES_IN_A_CELL),
            None if share is None else measured(per_cent(share), share, 1),
            record.get("degree"),
        ]
        return Row(cells, [node.id])

    headings = ["Node", "Module", "Verdict", loss_heading(answer), "What can stand in"]
    headings += ["Connects random lists", "Partners in the network"]
    rows = map(row, sorted(nodes, key=order))
    return table("Node by node", headings, rows, len(nodes), most) if nodes else None


def _bar(share: float) -> Markup:
    bars = (("rule", _BAR), ("accent", share * _BAR))
    marks = (tag("rect", width=width, height=8, fill=colours()[colour]) for colour, width in bars)
    return tag("svg", marks, width=_BAR, height=8, class_="bar", aria_hidden="true")


def next_best_table(answer: Answer, scene: Scene, most: int = MOST_ROWS) -> Markup | None:
    """A row points at the nodes that its answer drops. None if there is no such answer."""
    directory, parts = Directory(scene.nodes), parts_of(answer)

    def rows() -> Iterator[Row]:
        for part in parts:
            for rival, other in zip(next_best_rows(part), next_best_of(part), strict=True):
                cells = [
                    rival["place"],
                    part["rank"] if len(parts) > 1 else None,
                    Cell(figure_of(rival["objective"]), rival["objective"]),
                    Cell(amount(rival["loss"]), rival["loss"]),
                    *(listing(rival[change], _NAMES_IN_A_CELL) for change in ("adds", "drops")),
                ]
                yield Row(cells, [*map(directory.node, differences(part, other)[1])])

    headings = ["Place", "Module", objective_noun(answer).capitalize(), "Worse by", "Adds", "Drops"]
    count = sum(len(next_best_of(part)) for part in parts)
    return table("Next best answers", headings, rows(), count, most) if count else None
