"""The sheets of the next best answers and of the random lists."""

from collections.abc import Iterator, Sequence
from typing import Any

from cytomine.files.writers.sheets import Sheet, series_of
from cytomine.trust_cells import next_best_rows
from cytomine.wording import Answer, labels_of, next_best_of

_OF_A_RIVAL = ("place", "objective", "loss", "adds", "drops")


def trust_sheets(answer: Answer) -> Iterator[Sheet]:
    if "alternatives" in answer:
        series = series_of(answer)
        header = [*([series.heading] if series else []), *_OF_A_RIVAL, "nodes", "members"]
        trees = [([tree[series.number]], tree) for tree in series.trees] if series else [([], answer)]
        yield Sheet("Next best", header, ([*start, *row] for start, tree in trees for row in _rivals(tree)))
    if "significance" in answer:
        yield Sheet(
            "Random lists", ("list", "joining_cost"), enumerate(answer["significance"]["random_costs"], 1)
        )


def _rivals(best: Answer) -> Iterator[Sequence[Any]]:
    for row, other in zip(next_best_rows(best), next_best_of(best), strict=True):
        yield [*map(row.get, _OF_A_RIVAL), len(other["nodes"]), labels_of(other)]
