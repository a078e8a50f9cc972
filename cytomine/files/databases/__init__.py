"""The tables that STRING, BioGRID and the databases that use PSI-MITAB offer for download."""

from __future__ import annotations

import re
from importlib import import_module

from cytomine.files.delimited.sample import Sample
from cytomine.network import Network

# Only the reader whose words are in the first lines is imported, to have a closer look.
_HINTS = {
    "string_db": r"node1|string.?id",
    "biogrid": r"official.?symbol|physical|genetic",
    "mitab": r"\w:[\w\"]",
}


def read_download(sample: Sample) -> Network | None:
    """None unless the file is one of these."""
    head = sample.text.head
    for name, hint in _HINTS.items():
        if re.search(hint, head, re.IGNORECASE):
            module = import_module(f"{__name__}.{name}")
            if plan := module.recognise(sample):
                network: Network = module.read(plan)
                return network
    return None
