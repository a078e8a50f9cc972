"""Say when identifiers do not match, which would otherwise look as if nothing were conserved."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from cytomine.analyses.notes import Notes
from cytomine.analyses.patterns.identifiers import identifier_columns
from cytomine.conservation.groups import Grouping, Membership
from cytomine.errors import InputError, listing

_FEW_MAPPED = 0.25
_FEW_SHARED = 0.1
_MOST_NAMED = 4


def check_mapped(grouping: Grouping, offered: str, remedy: str, notes: Notes) -> None:
    """`offered` is a sentence on what the source of the groups holds."""
    members = grouping.memberships
    empty = [member for member in members if not member.mapped]
    if empty and len(members) - len(empty) < 2:
        which = next(
            (f"only nodes of {m.network.title}" for m in members if m.mapped), "no node of any network"
        )
        raise InputError(
            f"Groups from {grouping.source} hold {which}, so there is nothing to compare. "
            f"{' '.join(map(_unmapped, empty[:3]))} {offered} {remedy}"
        )
    if thin := [member for member in members if member.mapped < _FEW_MAPPED * member.network.node_count]:
        thin.sort(key=lambda member: (member.mapped / member.network.node_count, member.network.title))
        counts = (f"{m.network.title} ({m.mapped:,} of {m.network.node_count:,})" for m in thin)
        notes.warn(
            f"Groups from {grouping.source} hold few or no nodes of {listing(counts, _MOST_NAMED)}, so "
            f"little can be found conserved there. {_unmapped(thin[0])} {offered} {remedy}"
        )


def _unmapped(member: Membership) -> str:
    mapped = set(member.nodes.tolist())
    shown = [
        f"{_first(texts)} (column {column.column!r})"
        for column in identifier_columns(member.network)[:3]
        if (texts := {text for node, text in column.pairs if node not in mapped})
    ]
    return f"In no group in {member.network.title}: {'; '.join(shown) or 'nodes without names'}."


def check_shared(grouping: Grouping, notes: Notes) -> None:
    """Warn of networks that have next to nothing in common with the others."""
    members = [member for member in grouping.memberships if member.mapped]
    if len(members) < 2:
        return
    held = [np.unique(member.groups) for member in members]
    holders = np.bincount(np.concatenate(held))
    sizes = sorted(map(len, held))
    noun = "groups" if grouping.source else "names"
    apart = []
    for member, groups in zip(members, held, strict=True):
        # A large network cannot share more than the others have.
        possible = min(len(groups), sizes[-2] if len(groups) == sizes[-1] else sizes[-1])
        if (shared := np.count_nonzero(holders[groups] > 1)) < _FEW_SHARED * possible:
            apart.append((member, f"{member.network.title} ({shared:,} of {len(groups):,})"))
    if apart:
        odd = apart[0][0]
        other = next(member for member in members if member is not odd)
        notes.warn(
            f"Few or none of the {noun} of {listing((count for _, count in apart), _MOST_NAMED)} are in "
            f"another network, so little can be found conserved there. {_contrast(grouping, odd, other)}"
        )
    elif len(members) > 3 and (camps := _camps(members, held, len(holders))):
        inside, outside = camps
        notes.warn(
            f"{listing((m.network.title for m in outside), _MOST_NAMED)} share few or no {noun} with "
            f"{listing((m.network.title for m in inside), _MOST_NAMED)}, so little can be found conserved "
            f"across the two sets. {_contrast(grouping, outside[0], inside[0])}"
        )


def _camps(
    members: Sequence[Membership], held: Sequence[NDArray[np.int32]], group_count: int
) -> tuple[list[Membership], list[Membership]] | None:
    """Networks that overlap the first, directly or not, and the rest: as two of human and two of mouse do."""
    reached = np.zeros(group_count, bool)
    reached[held[0]] = True
    outside = set(range(1, len(members)))
    while joining := [
        i for i in outside if reached[held[i]].sum() >= _FEW_SHARED * min(len(held[i]), reached.sum())
    ]:
        for index in joining:
            reached[held[index]] = True
        outside.difference_update(joining)
    inside = [member for index, member in enumerate(members) if index not in outside]
    return (inside, [members[index] for index in sorted(outside)]) if outside else None


def _contrast(grouping: Grouping, odd: Membership, other: Membership) -> str:
    own, theirs = ({grouping.names[group] for group in m.groups.tolist()} for m in (odd, other))
    spelled = {name.casefold(): name for name in sorted(set(grouping.names) - own, reverse=True)}
    alike = [name for name in own if name.casefold() in spelled]
    if len(alike) > _FEW_SHARED * min(len(own), len(theirs)):
        example = min(alike)
        remedy = "" if grouping.source else ", or give --orthologs if the species differ"
        return (
            f"{len(alike):,} differ only in letter case, as {example} and {spelled[example.casefold()]} do. "
            f"Write them alike{remedy}."
        )
    remedy = (
        "Use groups that span all the species, from one run or database."
        if grouping.source
        else "For different species give --orthologs or --ortholog-column; else use one kind of identifier."
    )
    return (
        f"{odd.network.title} has {_first(own - theirs)}; {other.network.title} has "
        f"{_first(theirs - own or theirs)}. {remedy}"
    )


def _first(texts: Iterable[str]) -> str:
    return ", ".join(text[:40] for text in sorted(texts)[:3])
