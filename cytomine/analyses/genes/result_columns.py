"""The usual columns of tables from DESeq2, edgeR, limma and their like, and which end of one is the best."""

import re
from collections.abc import Collection, Iterable
from typing import Literal

import numpy as np

from cytomine.network import usual_columns
from cytomine.solvers.arrays import Floats

Order = Literal["lowest first", "highest first", "furthest from 0 first", "furthest from 1 first"]

ADJUSTED = (
    r"p ?(vals?|values?)? ?adj(ust(ed)?)?|adj(usted)? ?p( ?val(ue)?)?|fdr( [pq] ?val(ue)?)?|q ?val(ue)?s?"
)
RAW = r"p ?val(ue)?s?|p$"
FOLD_CHANGE = r"(avg )?(log ?2? ?)?(fold ?changes?|fc)|lfc(?! ?se)|log ?2? ?ratio"

_SIGNED_STATISTIC = re.compile(r"t|z( ?score)?|(wald |test |t )?stat(s|istic)?|beta|nes|difference")
_LOGARITHM = re.compile(r"\b(neg|minus)? ?(log|lfc)")


def columns_of_kind(kind: str, titles: Iterable[str]) -> list[str]:
    """Those with just such a name; or else those with more words, such as `padj_treated_vs_control`."""
    words = {title: _words(title) for title in titles}
    if kind != FOLD_CHANGE:
        words = {title: own for title, own in words.items() if not _LOGARITHM.search(own)}
    if kind == RAW:
        words = {title: own for title, own in words.items() if not _holds(ADJUSTED, own)}
    whole = [title for title, own in words.items() if re.fullmatch(kind, own)]
    return whole or [title for title, own in words.items() if _holds(kind, own)]


def column_like(wanted: str, titles: Collection[str]) -> str | None:
    """The column of this name, or the only one that differs in case, spaces, dots or underscores."""
    alike = usual_columns([wanted], titles)
    return wanted if wanted in alike else alike[0] if len(alike) == 1 else None


def natural_order(title: str, values: Floats) -> Order:
    words, given = _words(title), values[~np.isnan(values)]
    is_logarithm = _LOGARITHM.search(words) is not None
    if _holds(f"{ADJUSTED}|{RAW}|(neg|minus)? ?log ?(10)? ?(p|q|fdr|padj|pval(ue)?)", words):
        return "highest first" if is_logarithm and (given > 0).any() else "lowest first"
    if _holds("rank", words) or (words.endswith("sig") and ((given >= 0) & (given <= 1)).all()):
        return "lowest first"
    if _holds(FOLD_CHANGE, words):
        return "furthest from 0 first" if is_logarithm or (given <= 0).any() else "furthest from 1 first"
    return "furthest from 0 first" if _SIGNED_STATISTIC.fullmatch(words) else "highest first"


def sort_keys(values: Floats, order: Order) -> Floats:
    """The best is the lowest."""
    if order == "furthest from 1 first":
        values = np.log2(values)
    return values if order == "lowest first" else -values if order == "highest first" else -np.abs(values)


def _holds(pattern: str, words: str) -> bool:
    return re.search(rf"\b({pattern})\b", words) is not None


def _words(title: str) -> str:
    return re.sub(r"[\W_]+", " ", title[:200].casefold()).strip()
