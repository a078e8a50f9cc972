"""What the usual kinds of identifier look like."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from cytomine.regexes import lazy_regex

UNIPROT = r"[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2}"
ACCESSION = lazy_regex(rf"[A-Z]{{2}}_\d{{6,}}|ENS[A-Z]*[GTP]\d+|[A-Z]{{3}}\d{{5,}}|{UNIPROT}", re.IGNORECASE)
"""RefSeq, Ensembl, GenBank and UniProt. Only after these is `.2` a version: worm's F52C9.3 is a gene."""
ISOFORM = lazy_regex(rf"({UNIPROT})-(?:\d+|PRO_\d+)")
TAXON = lazy_regex(r"(\d{3,9})\.(?![eE][-+]?\d+$)(?=[A-Za-z])")
"""STRING's `9606.`"""

STRING_IDS = "STRING protein ids"
SYMBOLS = "gene symbols"

_KINDS = {
    STRING_IDS: TAXON.pattern + r"\S+",
    "Ensembl gene ids": r"ENS[A-Z]*G\d+\S*",
    "Ensembl transcript ids": r"ENS[A-Z]*T\d+\S*",
    "Ensembl protein ids": r"ENS[A-Z]*P\d+\S*",
    "UniProt accessions": rf"(?:{UNIPROT})(?:-\d+)?",
    "RefSeq accessions": r"[A-Z]{2}_\d{6,}\S*",
    "numbers such as Entrez ids": r"\d+(?:\.0+)?",
    "probe ids": r"\S+_at|ILMN_\d+|A_\d\d_P\d+",
    "systematic gene names": r"Y[A-P][LR]\d{3}[WC](?:-[A-Z])?|AT[1-5CM]G\d{5}|FBgn\d+|WBGene\d+|b\d{4}",
    SYMBOLS: r"(?!.*\d{4})[A-Za-z][\w.@()'-]{0,14}",
}
_DATABASE = r"(?:[A-Za-z][\w/ ]{0,30}:)?"
_MOST_JUDGED = 500


def kind_of(names: Iterable[object]) -> str | None:
    """The kind of most of the first names, in words. None if there is no such kind."""
    texts = list(islice(filter(None, map(str, names)), _MOST_JUDGED))
    kinds = Counter(
        next((kind for kind, shape in _KINDS.items() if re.fullmatch(f"{_DATABASE}(?:{shape})", text)), None)
        for text in texts
    )
    return next((kind for kind, count in kinds.items() if count > len(texts) / 2), None)
