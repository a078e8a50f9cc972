"""From a filled form to the options of an analysis."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from cytomine.analyses.options import QUESTIONS, ModuleOptions, Options, RootOptions
from cytomine.analyses.options.fields import FILE_KINDS
from cytomine.errors import InputError
from cytomine.genes.lists import GeneList
from cytomine.network import Network
from cytomine.panel.asked import Asked
from cytomine.panel.form import genes_option, offered
from cytomine.panel.genes import chosen_genes
from cytomine.panel.uploads import Uploads

_WHOLE_KINDS = ("count", "limit", "whole")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+")


class Question:
    """Constructing it checks all that can be checked without the network."""

    def __init__(self, asked: Asked, uploads: Uploads) -> None:
        kind, given = asked.chosen("analysis", QUESTIONS), asked.part("values")
        known, self._genes_option = offered(kind), genes_option(kind.analysis)
        if strangers := given.fields.keys() - known.keys():
            raise InputError(f"The form has no field {min(strangers)[:40]!r}. Reload the page.")
        self._genes = given.part(self._genes_option) if self._genes_option else None
        kinds = {name: known[name].metadata["description"].kind for name in given.fields}
        self.files: dict[str, Any] = {
            name: paths if kinds[name] == "files" else paths[0]
            for name in kinds
            if kinds[name] in FILE_KINDS and (paths := list(map(uploads.path, given.listed(name, str))))
        }
        typed = (n for n in kinds if kinds[n] not in FILE_KINDS and n != self._genes_option)
        self.options = kind(**{name: _value(given, name, kinds[name]) for name in typed}, **self.files)

    def on(self, networks: Sequence[Network]) -> Options:
        if isinstance(self.options, ModuleOptions) and not (
            self.options.has_scores or networks[0]._score_column
        ):
            raise InputError(
                "A module needs a value for each gene. Choose a column under --score or --pvalue."
            )
        if self._genes is None or self._genes_option is None:
            return self.options
        if isinstance(self.options, RootOptions) and self._genes.get("from", str, "none") == "none":
            return replace(self.options, unrooted=True)
        genes: dict[str, Any] = {self._genes_option: chosen_genes(self._genes, networks[0])}
        is_alone = genes.get("terminals", ()) is None and len(networks[0].terminals) == 1
        if is_alone and getattr(self.options, "root", None) is None:
            raise InputError("Only one gene is selected. Select two or more to connect.")
        return replace(self.options, **genes)


def _value(given: Asked, name: str, kind: str) -> Any:
    if kind in ("switch", "either"):
        return given.get(name, bool)
    text = given.get(name, str)
    if name in ("root", "forbid"):
        return GeneList(text=text)  # A plain text would be tried as a path.
    if kind == "quotas":
        return [line for line in text.splitlines() if line.strip()]
    if kind in ("number", "fraction", *_WHOLE_KINDS):
        return _number(text.strip(), is_whole=kind in _WHOLE_KINDS)
    return text


def _number(text: str, *, is_whole: bool) -> int | float | str:
    """What is none stays text, which the options refuse in their own words. So does 1,000 if it may be 1."""
    if _THOUSANDS.fullmatch(text):
        return int(text[:40].replace(",", "")) if is_whole else text
    for convert in (int, float):
        with suppress(ValueError):
            return convert(text.replace(",", "."))
    return text
