"""The form, derived from the descriptions that the command line is derived from."""

from dataclasses import Field, fields
from typing import Any

from cytomine.analyses.options import QUESTIONS, Options
from cytomine.analyses.options.fields import EXCLUSIVE
from cytomine.panel.labels import GROUP_TITLES, HINTS, LABELS, OFFERS, in_panel_words
from cytomine.panel.saving import FORMATS
from cytomine.panel.uploads import LARGEST_FILE

_REPLACED = ("node_table", "unrooted", "cutoff", "rank_by", "pattern")
"""Cytoscape imports tables, genes are chosen in a field of their own, and patterns in the result."""
_NEEDS = {"fdr": "pvalue", "next_best": "alternatives"}


def offered(kind: type[Options]) -> dict[str, Field[Any]]:
    """The workers are left out too: no request may name another machine."""
    return {
        option.name: option
        for option in fields(kind)
        if option.metadata["description"].group in GROUP_TITLES
        and option.name not in _REPLACED
        and (option.name, kind.analysis) != ("top", "steiner")
    }


def genes_option(analysis: str) -> str | None:
    """The one whose genes may come from the selection, a list or a column."""
    return next((name for name in ("terminals", "root") if name in OFFERS[analysis].main), None)


def describe_form() -> dict[str, Any]:
    return {
        "analyses": list(map(_described, QUESTIONS.values())),
        "exclusive": list(EXCLUSIVE),
        "formats": FORMATS,
        "largest_file": LARGEST_FILE,
    }


def _described(kind: type[Options]) -> dict[str, Any]:
    offer = OFFERS[kind.analysis]
    described = {name: _field(option, kind.analysis) for name, option in offered(kind).items()}
    main = [described.pop(name) for name in offer.main]
    groups = {title: [f for f in described.values() if f["group"] == g] for g, title in GROUP_TITLES.items()}
    return {
        "name": kind.analysis,
        "title": offer.title,
        "when": offer.when,
        "action": offer.action,
        "main": main,
        "more": [{"title": title, "fields": found} for title, found in groups.items() if found],
    }


def _field(option: Field[Any], analysis: str) -> dict[str, Any]:
    name, described, offer = option.name, option.metadata["description"], OFFERS[analysis]
    own = f"{analysis} {name}"
    told = in_panel_words(described.help.removesuffix("; may be repeated"))
    default = f"{option.default:g}" if isinstance(option.default, float) else option.default
    return {
        "name": name,
        "group": described.group,
        "kind": "genes" if name == genes_option(analysis) else described.kind,
        "label": LABELS[name],
        "hint": HINTS.get(own, HINTS.get(name, f"{told[0].upper()}{told[1:]}.")),
        "choices": described.choices,
        "holds": described.holds,
        "default": default,
        "preset": offer.presets.get(name),
        "takes_known_column": name == "confidence" and name in offer.main,
        "needs": _NEEDS.get(name),
    }
