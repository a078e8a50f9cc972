"""An answer as the text of JSON, in pieces, since a long list of patterns outgrows the memory."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, BinaryIO

from cytomine.result import Tree

if TYPE_CHECKING:
    from cytomine.batch import Batch
    from cytomine.conservation.patterns import Patterns

_ONE_TO_A_LINE = ("networks", "sharing", "suggestions", "patterns")
_MOST_INDENTED_NODES = 2000
"""Indenting takes Python several times as long."""
_TREES = ("curve", "modules")
_ROWS_OF_A_TREE = ("nodes", "edges", "induced_edges", "neighbours", "neighbour_edges", "next_best")


def write_json(result: Tree | Patterns | Batch, stream: BinaryIO) -> None:
    # A lone surrogate, as from an undecodable file name, becomes a JSON escape.
    pieces = json_pieces(result, ensure_ascii=False)
    stream.writelines(piece.encode("utf-8", "backslashreplace") for piece in pieces)


def json_pieces(result: Tree | Patterns | Batch, *, ensure_ascii: bool) -> Iterator[str]:
    encoder = partial(json.JSONEncoder, ensure_ascii=ensure_ascii, allow_nan=False, check_circular=False)
    encode = encoder(separators=(",", ":")).encode
    if isinstance(result, Tree):
        answer = result.to_dict()
        is_long = result._alternatives or max(len(answer["nodes"]), sum(result.curve)) > _MOST_INDENTED_NODES
        yield (_spread(answer, encode) if is_long else encoder(indent=2).encode(answer)) + "\n"
        return
    from cytomine.conservation.patterns import Patterns  # A tree is spared these imports.

    if isinstance(result, Patterns):
        yield from _pattern_pieces(result, encode)
    else:
        from cytomine.files.writers import batches

        yield from batches.json_pieces(result, encode)


def _pattern_pieces(result: Patterns, encode: Callable[[Any], str]) -> Iterator[str]:
    from cytomine.conservation.description import Rows, describe

    for place, (key, value) in enumerate(describe(result).items()):
        yield f"{',' if place else '{'}\n  {encode(key)}: "
        if key in _ONE_TO_A_LINE and len(value):
            rows = value.encoded(encode) if isinstance(value, Rows) else map(encode, value)
            for at, row in enumerate(rows):
                yield f"{',' if at else '['}\n    {row}"
            yield "\n  ]"
        else:
            yield encode([] if key in _ONE_TO_A_LINE else value)
    yield "\n}\n"


def _spread(record: dict[str, Any], encode: Callable[[Any], str], margin: str = "\n") -> str:
    """A node, edge or next best answer to a line. With each field on its own, half would be indentation."""
    inner, lines = margin + "  ", []
    for field, value in record.items():
        if field == "alternatives":
            text = _spread(value, encode, inner)
        elif field in (*_TREES, *_ROWS_OF_A_TREE) and value:
            rows = (_spread(row, encode, inner + "  ") if field in _TREES else encode(row) for row in value)
            text = "[" + ",".join(f"{inner}  {row}" for row in rows) + inner + "]"
        else:
            text = encode(value)
        lines.append(f"{inner}{encode(field)}: {text}")
    return "{" + ",".join(lines) + margin + "}"
