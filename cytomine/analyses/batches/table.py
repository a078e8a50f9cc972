"""A batch's rows. They come straight from the arrays, so no tree is named until it is asked for."""

from collections.abc import Sequence

import numpy as np

from cytomine.analyses.alternatives import shortfall
from cytomine.analyses.batches.matching import Entry
from cytomine.analyses.batches.outcomes import Outcome
from cytomine.analyses.batches.setting import Setting
from cytomine.analyses.chance.significance import significance_of
from cytomine.analyses.notes import Notes
from cytomine.batch import Row, columns_of
from cytomine.result import gap
from cytomine.solvers.arrays import Floats, Ints
from cytomine.solvers.budget import Budget


def first_row(entry: Entry, setting: Setting) -> Row:
    """What is known before the set is solved."""
    options = setting.options
    return dict.fromkeys(columns_of(options.alternatives, options.permutations)) | {
        "name": entry.name,
        "description": entry.description,
        "listed": entry.found + entry.missing,
        "found": entry.found,
        "missing": entry.missing,
        "status": "error" if entry.error else "unfinished",
        "warnings": list(entry.warnings),
        "error": entry.error,
    }


def fill_in(row: Row, job: Ints, outcome: Outcome, setting: Setting) -> None:
    def symbols(nodes: Ints | Sequence[int]) -> list[str]:
        return sorted(setting.study.labels(np.asarray(nodes, np.int32)), key=str.casefold)

    solution, examination, comparison, seconds = outcome
    connectors = symbols(np.setdiff1d(solution.nodes, job, assume_unique=True))
    row.update(
        status="optimal" if solution.is_optimal else "feasible",
        objective=float(solution.cost),
        bound=float(solution.bound),
        gap=gap(solution.cost, solution.bound),
        trees=len(solution.nodes) - len(solution.edges),
        connector_count=len(connectors),
        connectors=connectors,
        seconds=round(seconds, 3),
    )
    if examination:
        essential = symbols([one.node for one in examination.omissions if one.is_essential])
        undecided = symbols([one.node for one in examination.omissions if one.is_essential is None])
        row.update(essential_count=len(essential), essential=essential, undecided=undecided)
        row["warnings"] += filter(None, [shortfall(solution, examination, Budget())])
    if comparison:
        study = setting.study.with_notes(Notes(is_silent=True))
        significance = significance_of(study, comparison)
        row.update(permutations=significance.permutations, p_value=significance.p_value)
        row["warnings"] += study.notes.warnings


def adjust_p_values(rows: Sequence[Row]) -> None:
    """Unfinished sets count as tests with p = 1, so that finishing them can only lower the others."""
    tested = [row for row in rows if row.get("p_value") is not None]
    count = len(tested) + sum(row["status"] == "unfinished" for row in rows)
    adjusted = benjamini_hochberg(np.array([row["p_value"] for row in tested]), count)
    for row, value in zip(tested, adjusted.tolist(), strict=True):
        row["adjusted_p"] = value


def benjamini_hochberg(p_values: Floats, test_count: int) -> Floats:
    falling = np.argsort(p_values)[::-1]
    scaled = p_values[falling] * test_count / np.arange(len(p_values), 0, -1)
    adjusted = np.empty(len(p_values))
    adjusted[falling] = np.minimum(1.0, np.minimum.accumulate(scaled))
    return adjusted
