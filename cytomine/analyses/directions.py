"""Tell which edges of a network have a direction."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cytomine.analyses.columns import find_column
from cytomine.analyses.notes import Notes
from cytomine.analyses.quotas import comparable, types_in
from cytomine.errors import InputError, listing
from cytomine.gaps import is_gap
from cytomine.network import Column, Network

_FLAG_COLUMNS = ("directed", "isdirected", "consensusdirection", "direction", "directionality")
"""Best first: OmniPath has the second and third, and Reactome's functional interactions the fourth."""
_FLAGS = {
    **dict.fromkeys(("true", "t", "yes", "y", "1.0", "d", "directed", "->", "-|"), 1),
    **dict.fromkeys(("false", "f", "no", "n", "0.0", "u", "undirected"), 0),
    **dict.fromkeys(("-", "<->", "<-|", "|->", "|-|"), 0),
    **dict.fromkeys(("<-", "|-"), -1),
}
_TYPE_COLUMNS = ("interaction", "interactiontype", "sharedinteraction", "type", "relation", "effect")
_ONE_WAY = re.compile(
    r"pd|pr|rc|cr|proteindna|-+[>|]|(up|down)?regulat\w+|activat\w+|inhibit\w+|repress\w+|stimulat\w+|"
    r"(de)?(phosphoryl|ubiquitin|ubiquityl|methyl|acetyl|glycosyl)at\w+|expression|controls\w+|"
    r"catalysisprecedes|supplies|indirecteffect|statechange"
)
_BOTH_WAYS = re.compile(
    r"pp|ppi|pm|mp|gl|gi|proteinprotein|interacts?(with)?|binds?(to)?|binding|(binding|physical)?association|"
    r"dissociation|physical|genetic|complex|incomplexwith|neighborof|reactswith|coexpression"
)
_NO_TYPE = ("", "interacts with")
"""Cytoscape gives this to every edge of a table that has no column of types."""
_CHOOSE = "To choose, give --directed-if COLUMN=VALUE, or all."


class Senses(NamedTuple):
    of_edge: NDArray[np.int8]
    """1 if the edge runs only from its source to its target, -1 if only the other way, else 0."""
    reason: str
    """Completes "Took so many edges as directed"."""


def edge_senses(network: Network, condition: str | None, notes: Notes) -> Senses:
    senses = _by_default(network, notes) if condition is None else _by_condition(network, condition, notes)
    if network.directed is False and senses.of_edge.any():
        raise InputError(
            f"Some edges would be directed ({senses.reason}), but {network.title} is an undirected graph, in "
            "which the order of an edge's ends means nothing. Give it as a directed one, such as a DiGraph."
        )
    if network.edge_count and not senses.of_edge.any():
        notes.warn(f"No edge has a direction ({senses.reason}), so the tree may use each either way.")
    return senses


def _by_condition(network: Network, condition: str, notes: Notes) -> Senses:
    if condition == "all":
        return _alike(network, 1, "--directed-if all")
    name, _, values = condition.partition("=")
    column = find_column(name, network.edge_columns, "edge")
    cells, wanted = network.edge_columns[column], {_as_flag(value) for value in types_in(values)}
    senses = _read(cells, lambda text: any(_as_flag(value) in wanted for value in types_in(text)))
    present = sorted({value for text in set(_texts(cells)) for value in types_in(text)})
    choices = f"Choose from: {listing(map(repr, present), 12)}." if present else "Choose another column."
    if not senses.any():
        raise InputError(f"No edge has {values!r} in column {column!r}. {choices}")
    found = set(map(_as_flag, present))
    if unused := [
        value for value in map(str.strip, values.split(",")) if _as_flag(value) not in {*found, ""}
    ]:
        notes.warn(f"No edge has {listing(map(repr, unused))} in column {column!r}. {choices}")
    return Senses(senses, f"{column!r} is {values}")


def _by_default(network: Network, notes: Notes) -> Senses:
    if senses := _by_flags(network, notes) or _by_types(network, notes):
        return senses
    if network.directed is not None:
        return _alike(network, network.directed, f"the network is {'' if network.directed else 'un'}directed")
    notes.warn(
        f"{network.title} does not say which edges have a direction, so every edge runs from its source to "
        "its target only. If some run both ways, name the others with --directed-if COLUMN=VALUE; "
        "--directed-if all confirms that none does."
    )
    return _alike(network, 1, "nothing says otherwise")


def _by_flags(network: Network, notes: Notes) -> Senses | None:
    for column in _columns_called(network, _FLAG_COLUMNS):
        cells = network.edge_columns[column]
        flags = {text: _FLAGS.get(comparable(text)) for text in set(_texts(cells))}
        if odd := sorted(text for text, flag in flags.items() if flag is None and not is_gap(text)):
            notes.warn(f"Column {column!r} holds {odd[0]!r}, so it was not read as directions. {_CHOOSE}")
        elif given := set(flags.values()) - {None}:
            # An unmarked edge is as the network declares, unless the marks single out the directed ones.
            unmarked = int(bool(network.directed) and given != {1})
            senses = {text: unmarked if flag is None else flag for text, flag in flags.items()}
            return Senses(_read(cells, senses.__getitem__), f"by column {column!r}")
    for column, cells in network.edge_columns.items():  # Omics Integrator's column has no header.
        if len(cells) and all(text in ("U", "D") for text in _texts(cells)):
            return Senses(_read(cells, "D".__eq__), f"{column!r} is D")
    return None


def _by_types(network: Network, notes: Notes) -> Senses | None:
    for column in _columns_called(network, _TYPE_COLUMNS):
        cells = network.edge_columns[column]
        known = {text: _is_one_way(text) for text in sorted(set(_texts(cells)))}
        if all(one_way is None or text in _NO_TYPE for text, one_way in known.items()):
            continue
        if network.directed:
            if both_ways := [text for text, one_way in known.items() if one_way is False]:
                reason = f"the network is directed, except where {column!r} is {listing(both_ways)}"
                return Senses(1 - _read(cells, both_ways.__contains__), reason)
            return None
        if unknown := [text for text, one_way in known.items() if one_way is None and text]:
            notes.warn(
                f"Edges run both ways where {column!r} is {listing(map(repr, unknown))}, since that is not "
                f"known to have a direction. {_CHOOSE}"
            )
        directed = [text for text, one_way in known.items() if one_way]
        reason = f"{column!r} is {listing(directed)}" if directed else f"{column!r} is only {listing(known)}"
        return Senses(_read(cells, set(directed).__contains__), reason)
    return None


def _is_one_way(text: str) -> bool | None:
    """None if unknown. Of several types, as in KEGG's `activation, binding/association`, one way wins."""
    words = [value if _ONE_WAY.fullmatch(value) else _plain(value) for value in types_in(text)]
    if any(map(_ONE_WAY.fullmatch, words)):
        return True
    return False if any(map(_BOTH_WAYS.fullmatch, words)) else None


def _columns_called(network: Network, names: tuple[str, ...]) -> list[str]:
    return [column for name in names for column in sorted(network.edge_columns) if _plain(column) == name]


def _read(cells: Column, sense_of: Callable[[str], int]) -> NDArray[np.int8]:
    texts = list(_texts(cells))
    senses = {text: sense_of(text) for text in set(texts)}
    return np.fromiter(map(senses.__getitem__, texts), np.int8, len(texts))


def _texts(cells: Column) -> Iterator[str]:
    return (cell.strip() if isinstance(cell, str) else _text(cell) for cell in cells)


def _text(cell: Any) -> str:
    if isinstance(cell, list | tuple | set | frozenset):
        return ", ".join(sorted(map(str, cell)))
    return "" if cell is None else str(cell)


def _as_flag(value: str) -> str:
    """A column of 1 and 0 in a file may be one of true and false in Cytoscape."""
    return {"true": "1.0", "false": "0.0"}.get(value.casefold()) or comparable(value)


def _plain(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold())


def _alike(network: Network, sense: int, reason: str) -> Senses:
    return Senses(np.full(network.edge_count, sense, np.int8), reason)
