"""Tell the user of identifiers that were repaired, that could not be, or that are of another kind."""

from collections.abc import Collection, Iterable, Mapping

from cytomine.analyses.genes.date_symbols import Gene, genes_of_date, genes_of_serial
from cytomine.analyses.genes.matching import Doubt, Match, NameIndex
from cytomine.analyses.genes.repairs import Trouble
from cytomine.errors import counted, listing
from cytomine.genes.accessions import STRING_IDS, SYMBOLS, TAXON, kind_of
from cytomine.network import Network
from cytomine.regexes import lazy_regex

_REPAIRS: dict[Trouble, str] = {
    "database": "Database prefixes were ignored",
    "taxon": "Taxon prefixes were ignored",
    "version": "Version suffixes were ignored",
    "isoform": "Isoform suffixes were ignored",
    "paired": "Symbols and identifiers that were written together were taken apart",
    "number": "Identifiers that were saved as floating-point or formatted numbers were repaired",
    "date": "Symbols that Excel turned into dates were repaired",
    "joined": "Nodes that stand for several genes were used",
}
_AS_TEXT = "Correct them, or export the data again and import that column into Excel as text."
_DOUBTS: dict[Trouble, tuple[str, str]] = {
    "date": ("Excel seems to have turned symbols into dates, and no node is certain", _AS_TEXT),
    "serial": ("Excel seems to have turned symbols into dates, and these into serial numbers", _AS_TEXT),
    "rounded": ("Excel seems to have turned identifiers into numbers, which have lost digits", _AS_TEXT),
    "shared": (
        "an alias or identifier that fits several genes is not certain",
        "Name the one that you mean.",
    ),
}
_MAY_BE_A_DATE = lazy_regex(r"\n(\d\d?[-/. ].{3,22}|\d{4}[-/.]\d.{2,16}|\w{3,5}\.?[-/ ]\d\d)(?=\n)")
_MAY_BE_A_SERIAL = lazy_regex(r"\n([34]\d{4})(?=\n)")
_STRING_RELEASE = lazy_regex(r"\bv(\d+\.\d)\b")
_LATEST_STRING = "12.0"


def repairs_made(matches: Mapping[str, Match], source: str) -> list[str]:
    """A message for each kind of repair, and one for synonyms."""
    repaired = sorted((name, match) for name, match in matches.items() if match.troubles)
    messages = []
    for trouble, words in _REPAIRS.items():
        if pairs := [f"{name} as {match.spelling}" for name, match in repaired if trouble in match.troubles]:
            shown = listing(pairs, 12 if trouble == "date" else 3)
            messages.append(f"{words} to match {counted(len(pairs), 'name')} in {source}: {shown}.")
    synonyms = [f"{name} as {m.spelling}" for name, m in matches.items() if m.is_synonym and not m.troubles]
    if synonyms:
        messages.append(
            f"Synonyms were used to match {counted(len(synonyms), 'name')} in {source}: "
            f"{listing(sorted(synonyms), 12)}. Check that they mean these genes."
        )
    return messages


def doubts_about(missing: Collection[str], total: int, index: NameIndex, source: str) -> list[str]:
    """A message for each kind of trouble among the names that were not found, of `total` in all."""
    doubts = {name: doubt for name in missing if (doubt := index.doubt(name))}
    numbers = [name for name in missing if name.removesuffix(".0").isdigit()]
    if 0 < len(numbers) <= total / 2 and not index.has_numbers:  # Or they are Entrez ids.
        for name in numbers:
            if genes := genes_of_serial(name):
                doubts[name] = Doubt("serial", [gene[0] for gene in genes])
    messages = []
    for trouble, (cause, remedy) in _DOUBTS.items():
        if shown := [_shown(name, d.meanings) for name, d in sorted(doubts.items()) if d.trouble == trouble]:
            messages.append(
                f"Left out {counted(len(shown), 'name')} in {source}, as {cause}: "
                f"{listing(shown, 12)}. {remedy}"
            )
    return messages


def _shown(name: str, meanings: list[str]) -> str:
    return f"{name} ({' or '.join(meanings[:4])}{' or others' * (len(meanings) > 4)})" if meanings else name


def warnings_about(network: Network) -> list[str]:
    """Those of its source, and any about its names."""
    return [*network.warnings, *_dates_in(network)]


def _dates_in(network: Network) -> list[str]:
    """A message if the network's own names have been through Excel."""
    column = network.symbol_column
    labels = [cell for cell in network.node_columns[column] if isinstance(cell, str)] if column else []
    lines = "\n".join(["", *network.names, *labels, ""])
    genes = {text: genes_of_date(text) for text in set(_MAY_BE_A_DATE.findall(lines))}
    genes |= _serials_in(network, lines)
    if not (shown := [_shown(text, [gene[0] for gene in own]) for text, own in sorted(genes.items()) if own]):
        return []
    return [
        f"Excel seems to have turned {counted(len(shown), 'symbol')} in {network.title} into dates: "
        f"{listing(shown, 12)}. Genes that got the same date are now one node. {_AS_TEXT}"
    ]


def _serials_in(network: Network, lines: str) -> dict[str, list[Gene]]:
    """Only if they are most of its numbers, and few of its names. Otherwise they are Entrez ids."""
    suspects = set(_MAY_BE_A_SERIAL.findall(lines))
    if not suspects or (numbers := sum(map(str.isdigit, network.names))) >= 2 * len(suspects):
        return {}
    serials = {text: genes for text in suspects if (genes := genes_of_serial(text))}
    return serials if numbers < 2 * len(serials) < network.node_count else {}


def remedy_for(given: Iterable[object], network: Network) -> str:
    """What to do if none of these names is in the network."""
    theirs, own = kind_of(given), kind_of(network.names)
    has_symbols = own == SYMBOLS or network.symbol_column is not None
    if theirs and (theirs == own or (theirs == SYMBOLS and has_symbols)):
        return f"Both sides have {theirs}, so check the spelling and the organism."
    kinds = f"The network has {own}" + (f", and these are {theirs}. " if theirs else ". ") if own else ""
    if own == STRING_IDS and (taxa := [m[1] for name in network.names[:50] if (m := TAXON.match(name))]):
        release = found[1] if (found := _STRING_RELEASE.search(network.title)) else _LATEST_STRING
        folder = f"protein.{'info' if theirs == SYMBOLS else 'aliases'}.v{release}"
        return (
            f"{kinds}Download https://stringdb-downloads.org/download/{folder}/{taxa[0]}.{folder}.txt.gz "
            "and give it with --aliases."
        )
    return (
        f"{kinds}Use the same kind of identifier on both sides, or give a table that holds both with "
        "--aliases, such as one from HGNC, BioMart, NCBI Gene or UniProt."
    )
