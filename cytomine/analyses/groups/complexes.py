"""A catalogue of complexes: those that the user wants contracted, and those that a tree touches."""

from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches

from cytomine.analyses.groups.matching import Placed, Placing
from cytomine.analyses.study import Study
from cytomine.errors import InputError, listing
from cytomine.findings import Complex, Touched
from cytomine.solvers.arrays import Ints

_MOST_PIECES_IN_A_NAME = 6


def to_contract(study: Study, catalogue: Placing, wanted: object) -> tuple[list[str], list[Placed]]:
    """What was asked for, as a list, and the complexes that it means."""
    called: dict[str, list[Placed]] = {}
    for one in catalogue.placed:
        for name in {_plain(name) for name in (one.group.id, one.group.name) if name}:
            called.setdefault(name, []).append(one)
    if isinstance(wanted, str):
        wanted = _split(wanted, called)
    names = sorted(set(map(str, wanted if isinstance(wanted, Iterable) else [wanted])))
    if wanted is True or list(map(_plain, names)) == ["all"]:
        return ["all"], catalogue.placed
    if not names:
        raise InputError("--contract names no complex. Give all, or names or ids with commas between them.")
    if missing := [name for name in names if _plain(name) not in called]:
        raise _not_listed(catalogue, missing)
    is_required = study.is_required
    if idle := [n for n in names if all(is_required[[*one.nodes]].sum() < 2 for one in called[_plain(n)])]:
        study.notes.warn(f"Not contracted, with fewer than two terminals: {listing(idle, 20)}.")
    return names, [one for name in names for one in called[_plain(name)]]


def _plain(name: str) -> str:
    return "".join(name.casefold().split())


def _split(text: str, called: Mapping[str, object]) -> Iterator[str]:
    """At commas, except those within a name, as in `Ribosome, cytoplasmic`."""
    pieces, at = text.split(","), 0
    while at < len(pieces):
        ends = range(min(len(pieces), at + _MOST_PIECES_IN_A_NAME), at, -1)
        end = next((end for end in ends if _plain(",".join(pieces[at:end])) in called), at + 1)
        if name := ",".join(pieces[at:end]).strip():
            yield name
        at = end


def _not_listed(catalogue: Placing, missing: list[str]) -> InputError:
    spelled = {one.group.name.casefold(): one.group.name for one in catalogue.placed}
    wanted = missing[0].casefold()
    alike = sorted(name for name in spelled if wanted in name) or get_close_matches(wanted, spelled)
    remedy = (
        f"Did you mean: {listing((repr(spelled[name]) for name in alike), 5)}?"
        if alike
        else "Run without --contract to see those that hold terminals."
    )
    organism = f" for {catalogue.organism}" if catalogue.organism else ""
    return InputError(f"{catalogue.source} has no complex {listing(map(repr, missing))}{organism}. {remedy}")


def touched_by(study: Study, catalogue: Placing, tree_nodes: Ints) -> Touched:
    """Those with the most terminals first, then those with the most nodes of the tree, then the smallest."""
    inside, keys = frozenset(tree_nodes.tolist()), study.network.keys
    found = []
    for group, nodes, _ in catalogue.placed:
        if shared := sorted(nodes & inside):
            members = study.simple.nodes[shared].tolist()
            terminals = [keys[m] for m, node in zip(members, shared, strict=True) if study.is_required[node]]
            in_tree = [keys[member] for member in members]
            found.append(
                Complex(group.name, group.id, len(group.members), in_tree, terminals, tuple(members))
            )
    found.sort(key=lambda one: (-len(one.terminals), -len(one.in_tree), one.size, one.name, one.id or ""))
    return Touched(catalogue.source, catalogue.organism, len(catalogue.placed), tuple(found))
