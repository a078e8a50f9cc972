"""The tables that STRING, BioGRID and the databases that use PSI-MITAB offer for download."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from importlib import import_module

from cytomine.files.delimited.sample import Sample
from cytomine.network import Network

# Only the reader whose words are in the first lines is imported, to have a closer look.
_HINTS = {
    "string_db": r"node1|string.?id",
    "biogrid": r"official.?symbol|physical|genetic",
    "mitab": r"\w:[\w\"]",
}


def database_reader(sample: Sample) -> Callable[[], Network] | None:
    """What reads the file, if it is one of these."""
    head = sample.text.head
    for name, hint in _HINTS.items():
        if re.search(hint, head, re.IGNORECASE):
            module = import_module(f"{__name__}.{name}")
            if plan := module.recognise(sample):
                return partial(module.read, plan)
    return None
