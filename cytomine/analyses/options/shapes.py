"""The shapes that a tree can be asked to have: a path, a star, a star of paths, or any tree by its edges."""

from collections.abc import Hashable, Sequence
from typing import Any

from cytomine.errors import InputError
from cytomine.regexes import lazy_regex

MOST_NODES_IN_A_SHAPE = 30

_ARMS = lazy_regex(r"star\s*:\s*([1-9]\d{0,17}(?:\s*,\s*[1-9]\d{0,17})*)")
_EDGE = lazy_regex(r"\s*(\w+)\s*-\s*(\w+)\s*")
_REMEDY = "Give path, star, the lengths of arms as in star:2,2,3, or edges as in a-b,b-c,b-d."


def shape_text(shape: Any) -> str:
    """The shape as it would be typed. Python may also give a networkx tree, or pairs of nodes."""
    if isinstance(shape, str):
        return shape.strip().lower()
    numbers: dict[Hashable, int] = {}
    is_graph = hasattr(shape, "edges")
    edges = shape.edges() if is_graph else shape
    try:
        pairs = [[numbers.setdefault(end, len(numbers)) for end in (u, v)] for u, v in edges]
    except (TypeError, ValueError):
        raise InputError(f"--shape was given neither text nor pairs of nodes. {_REMEDY}") from None
    if is_graph and len(shape) > len(numbers):
        raise InputError("The shape has a node without an edge. Give a tree of two nodes or more.")
    return ",".join(f"{u}-{v}" for u, v in pairs)


def parents_of(shape: str, k: int | None) -> list[int]:
    """Each node's parent, parents first. Node 0 is a path's end, a star's centre, or the first named."""
    if shape in ("path", "star"):
        if k is None:
            raise InputError(f"--shape {shape} needs a size. Give the number of nodes with -k.")
        _check_size(k)
        return _star([k - 1] if shape == "path" else [1] * (k - 1))
    if arms := _ARMS.fullmatch(shape):
        lengths = sorted(map(int, arms[1].split(",")), reverse=True)
        _check_size(1 + sum(lengths))
        parents = _star(lengths)
    else:
        parents = _tree(shape)
    if k not in (None, len(parents)):
        raise InputError(f"The shape {shape} has {len(parents)} nodes, but -k is {k}. Leave out -k.")
    return parents


def _check_size(size: int) -> None:
    if size > MOST_NODES_IN_A_SHAPE:
        raise InputError(
            f"The shape has {size:,} nodes, and the limit is {MOST_NODES_IN_A_SHAPE}. "
            "Give a smaller one, or leave out --shape."
        )


def _star(arms: Sequence[int]) -> list[int]:
    parents = [-1]
    for length in filter(None, arms):
        parents += [0, *range(len(parents), len(parents) + length - 1)]
    return parents


def _tree(shape: str) -> list[int]:
    matches = [_EDGE.fullmatch(piece) for piece in shape.split(",")]
    edges = [match.groups() for match in matches if match]
    if len(edges) < len(matches):
        raise InputError(f"--shape is {shape!r}. {_REMEDY}")
    _check_size(len(edges) + 1)
    order, parents = [edges[0][0]], [-1]
    for position, node in enumerate(order):
        children = sorted({end for edge in edges if node in edge for end in edge}.difference(order))
        order += children
        parents += [position] * len(children)
    if len(order) != len(edges) + 1:
        raise InputError(
            f"The shape {shape} is not a tree. Its edges must hang together, with no cycle and no repeat."
        )
    return parents
