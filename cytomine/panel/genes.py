"""The genes of a question: the selection, a pasted list, or those that pass a test on a column."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from cytomine.analyses.columns import as_numbers
from cytomine.analyses.genes.listed import look_up
from cytomine.analyses.genes.matching import NameIndex
from cytomine.analyses.notes import Notes
from cytomine.analyses.values import node_column, node_values
from cytomine.errors import InputError
from cytomine.genes.lists import GeneList
from cytomine.network import Network
from cytomine.panel.asked import Asked
from cytomine.panel.labels import in_panel_words

_MOST_NAMES_SHOWN = 200
_Test = Callable[[Any, Any], Any]
_OF_NUMBERS: dict[str, _Test] = {
    "below": lambda numbers, limit: numbers < limit,
    "above": lambda numbers, limit: numbers > limit,
    "beyond": lambda numbers, limit: np.abs(numbers) > abs(limit),
    "equals": lambda numbers, limit: numbers == limit,
}
_OF_TEXTS: dict[str, _Test] = {
    "is": lambda texts, wanted: wanted in texts,
    "contains": lambda texts, wanted: any(wanted in text for text in texts),
    "filled": lambda texts, _: any(texts),
}


def chosen_genes(asked: Asked, network: Network) -> GeneList | None:
    """None for the selection."""
    source = asked.chosen("from", {name: name for name in ("selection", "list", "column")})
    if source == "selection":
        if not network.terminals:
            raise InputError(f"Nothing is selected in {network.title}. Select genes there, or paste a list.")
        return None
    if source == "list":
        if not (text := asked.get("text", str)).strip():
            raise InputError("The list of genes is empty. Paste or type their names.")
        return GeneList(text=text)
    if not (keys := _passing(asked, network)):
        raise InputError("No gene passes that test. Loosen it, or choose another column.")
    return GeneList(keys)


def preview(asked: Asked, network: Network) -> dict[str, Any]:
    """What a run would make of them."""
    genes, notes, index = chosen_genes(asked, network), Notes(is_silent=True), NameIndex(network)
    found, missing, doubts, _ = look_up(genes or GeneList(), index, "the list", notes)
    examples = [] if found else [f"The network has: {index.examples()}."]
    return {
        "found": len(found),
        "nodes": len({node for match in found.values() for node in match.nodes}),
        "missing_count": len(missing),
        "missing": missing[:_MOST_NAMES_SHOWN],
        "notes": list(map(in_panel_words, [*notes.warnings, *doubts, *examples])),
    }


def _passing(asked: Asked, network: Network) -> list[Hashable]:
    if not (column := asked.get("column", str)):
        raise InputError("Choose the column that marks the genes.")
    test, value = asked.chosen("test", _OF_NUMBERS | _OF_TEXTS), asked.get("value", str, "").strip()
    if not value and test is not _OF_TEXTS["filled"]:
        raise InputError("Give the value to compare the column with.")
    if test in _OF_NUMBERS.values():
        passes = test(node_values(network, column).numbers, _limit(value)).tolist()
    else:
        passes = [
            test(_texts(c), value.casefold()) for c in network.node_columns[node_column(network, column)]
        ]
    return [key for key, does_pass in zip(network.keys, passes, strict=True) if does_pass]


def _limit(text: str) -> float:
    try:
        (limit,) = as_numbers([text], "", str)
    except InputError:
        limit = np.nan
    if np.isnan(limit):
        raise InputError(f"{text[:40]!r} is not a plain number. Give one such as 0.05 or 1e-5.")
    return float(limit)


def _texts(cell: object) -> list[str]:
    items = cell if isinstance(cell, list) else [] if cell is None else [cell]
    return [str(item).strip().casefold() for item in items]
