"""The words that people use in headers, in titles and as interaction types."""

from __future__ import annotations

import re
from collections.abc import Sequence

from cytomine.regexes import lazy_regex

_NODE = (
    "(official|hgnc|mgi|ensembl|entrez|ncbi|external|string|preferred|display|shared|systematic|common)*"
    "(gene|protein|prot|node|vertex|interactor|partner|participant|entity|item|symbol|name|label|id|"
    "identifier|uniprot|uniprotkb|entrez|ensembl|hgnc|accession|acc|orf|locus|probe|feature|transcript)+s?"
)
_NODE_WORD = lazy_regex(_NODE)
_NUMBERED_END = lazy_regex(rf"(?P<before>{_NODE}|v|x|col|column)(?P<end>[12ab])(?P<after>{_NODE})?")
_END_PAIRS = (
    ("source", "target"),
    ("src", "dst"),
    ("src", "tgt"),
    ("src", "dest"),
    ("source", "destination"),
    ("from", "to"),
    ("tail", "head"),
    ("bait", "prey"),
    ("tf", "target"),
    ("regulator", "target"),
    ("mirna", "target"),
    ("drug", "target"),
    ("kinase", "substrate"),
    ("ligand", "receptor"),
    ("parent", "child"),
    ("subject", "object"),
)
_ROLE_WORDS = {word for pair in _END_PAIRS for word in pair}
_ROLE = lazy_regex(rf"({_NODE})?(?P<role>{'|'.join(sorted(_ROLE_WORDS))})({_NODE})?")
_VALUE_WORD = lazy_regex(
    "(edge|node|combined|mi|shared|adj|adjusted|avg|log|log2|log10)*"
    "(weight|cost|score|confidence|conf|prize|probability|prob|distance|length|value|pvalue|pval|padj|"
    "qvalue|qval|fdr|fc|foldchange|basemean|correlation|interaction|interactiontype|type|relation|"
    "description|evidence|expression|rank|count|degree|suid|index|terminal|seed|hit|class|group|category)s?"
)
_MEASURE = lazy_regex(
    "(avg|ave|mean|adj)?(log2?|log10)?(fc|foldchange|basemean|pval(ue)?|padj|pvaladj|qval(ue)?|fdr|cpm|expr|score)"
)
_TITLE_WORD = lazy_regex(
    r"\b(genes|proteins|list|table|supplementary|export(ed)?|generated|created|report|results?|network|"
    r"interactions|terminals|seeds|hits|data|my|title)\b",
    re.IGNORECASE,
)
_INTERACTION = lazy_regex(
    "p[pdrmcg]|rc|cr|gl|mp|dp|gi|ppi|interacts?(with)?|interactions?|binds?(to)?|binding|physical|genetic|"
    "(up|down)?regulat(es|ion)|activat(es|ion)|inhibit(s|ion)|repress(es|ion)|phosphorylat(es|ion)|"
    "controls[a-z]+of|incomplexwith|catalysisprecedes|neighborof|reactswith|coexpression"
)
_GENE_COLUMNS = tuple(
    lazy_regex(pattern)
    for pattern in (
        "[a-z]*symbols?|[a-z]*genenames?|displayname|preferredname",
        "genes?",
        "(shared)?names?|labels?",
        _NODE,
        "terminals?|seeds?|hits?",
    )
)
_SYMBOLS_LIKE_HEADINGS = frozenset(
    spelling
    for symbol in ("SRC", "DST", "TF", "FC", "ID1", "ID2", "IDS", "IDS2", "ACC", "ACC1", "ACC2", "ACCS")
    for spelling in (symbol, symbol.capitalize())
)


def is_header_word(cell: str) -> bool:
    if cell in _SYMBOLS_LIKE_HEADINGS:
        return False
    word = plain(cell)
    return any(pattern.fullmatch(word) for pattern in (_NODE_WORD, _NUMBERED_END, _ROLE, _VALUE_WORD))


def is_measure(cell: str) -> bool:
    """Whether this heads the statistics of a table of differential expression."""
    return _MEASURE.fullmatch(plain(cell)) is not None


def is_interaction_type(cell: str) -> bool:
    return _INTERACTION.fullmatch(plain(cell)) is not None and not any(map(str.isdigit, cell))


def is_title(line: str) -> bool:
    """Whether these are words about the file rather than a name."""
    return line.endswith(":") or (" " in line and _TITLE_WORD.search(line) is not None)


def end_columns(header: Sequence[str]) -> tuple[int, int] | None:
    """The two columns that the header calls the ends of an edge, as `source` and `target` or `gene1` and
    `gene2` do. The leftmost such pair counts."""
    words = [plain(cell) for cell in header]
    roles: dict[str, int] = {}
    numbered: dict[str, int] = {}
    pairs = []
    for index, word in enumerate(words):
        if match := _ROLE.fullmatch(word):
            roles.setdefault(match["role"], index)
        if match := _NUMBERED_END.fullmatch(word):
            stem = f"{match['before']} {match['after']}"
            if match["end"] in "1a":
                numbered.setdefault(stem, index)
            elif stem in numbered:
                pairs.append((numbered[stem], index))
    pairs += [(roles[one], roles[other]) for one, other in _END_PAIRS if one in roles and other in roles]
    return min(pairs, key=max, default=None)


def gene_column(header: Sequence[str]) -> int | None:
    """The column that the header calls genes, symbols before other identifiers."""
    words = ["" if cell in _SYMBOLS_LIKE_HEADINGS else plain(cell) for cell in header]
    return next((i for kind in _GENE_COLUMNS for i, word in enumerate(words) if kind.fullmatch(word)), None)


def plain(cell: str, most: int = 60) -> str:
    # No header word is long, and the cut bounds the work of the patterns.
    return re.sub(r"[\W_]+", "", cell[:most].casefold())
