"""How files and tables spell a cell that has no value."""

GENE_LIKE_GAPS = frozenset({"na", "nan"})
"""Also genes: the fly's narrow abdomen and nanchung, and the influenza virus's neuraminidase."""

_GAPS = GENE_LIKE_GAPS | {
    *("", "-", "--", "---", "–", "—", "−", "－", ".", "?", "*", "n/a", "n.a.", "<na>", "null", "none", "nd"),
    *("#na", "#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!"),
}


def is_gap(text: str) -> bool:
    """Where names are expected, `GENE_LIKE_GAPS` need more evidence."""
    return text.strip().casefold() in _GAPS
