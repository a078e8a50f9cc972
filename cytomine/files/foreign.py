"""Formats that are not tables, recognised so that they are read or refused by name and never misread."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NoReturn

from cytomine.errors import InputError
from cytomine.files.encoding import wide_encoding

SAVE_AS_TEXT = "Save the table as CSV or tab-separated text."
_OPEN = "Import it in Cytoscape{}, and export it from there as CX or GraphML."
_NETWORK = "For a network, give GraphML, XGMML, CX, Cytoscape.js JSON or a table of edges."
_UNPACK = "Unpack it and give the file inside."
_TEXT = "Give a text file: SIF, STP, a delimited table or a list of names."
_PROLOG = r"(?:<\?[^>]*>\s*|<!--(?:(?!-->)[\s\S])*-->\s*)*"


def _root(tag: str) -> str:
    """The pattern of XML whose outermost element this is."""
    return rf"\A{_PROLOG}<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?{tag}[\s>/]"


# (pattern, what it is, remedy); the first match counts.
_BINARY = (
    (rb".{257}ustar[\x00 ]", "a tar archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a", "a zstd, 7z or RAR archive", _UNPACK),
    (rb"RD[XA][23]\n|X\n\x00\x00\x00", "an R data file", "Write it out in R with write.csv."),
    (rb"%PDF-", "a PDF document", _TEXT),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "an image", _TEXT),
    (rb"\x89HDF|PAR1\x15|ARROW1\x00|SQLite format 3", "an HDF5, Parquet, Arrow or SQLite file", SAVE_AS_TEXT),
)
_XML = (
    (_root("entrySet"), "PSI-MI XML", "Download the same interactions as PSI-MITAB."),
    (_root("RDF") + r"(?s:.*)biopax", "BioPAX", _OPEN.format("")),
    (_root("sbml"), "SBML", _OPEN.format(" with the app cy3sbml")),
    (_root("sbgn"), "SBGN-ML", _NETWORK),
    (_root("Pathway") + r"(?s:.*)GPML", "WikiPathways' GPML", _OPEN.format(" with the app WikiPathways")),
    (_root("gexf"), "GEXF", "Export it from Gephi, or write it with networkx, as GraphML."),
    (_root("vizmap"), "a file of Cytoscape styles", "It holds no network: export the network itself."),
    (r"\A(?=<)(?s:.*)<(!doctype html|html)", "an HTML page", "If it was a download, fetch it again."),
    (rf"{_root('Workbook')}|\A<table[\s>]", "a table in XML or HTML", "Open it, and save it as xlsx or CSV."),
    (r"\A<(\?xml|!--|!doctype|[\w:]+(\s+[\w:]+=|>\s*<))", "XML of an unknown kind", _NETWORK),
)
_BRACED = (
    (r"\A\{\\rtf", "rich text (RTF)", "Save it as plain text."),
    (r'\A\{\s*"errorCode"\s*:', "an error message from NDEx", "Download the network again."),
    (
        r'\A[\[{](?s:.*)"selector"\s*:',
        "a Cytoscape.js style",
        "It holds no network: export the network itself.",
    ),
    (r'\A\{(?s:.*)"(multigraph|links)"\s*:', "node-link JSON", "Write it with networkx.write_graphml."),
    (r'\A(\{\s*["}]|\[\s*[\[{])', "JSON of an unknown kind", _NETWORK),
)
_OTHER = (
    (r"\Aversion \S+git-lfs", "a pointer of Git LFS", "Fetch the file itself with git lfs pull."),
    (r"\A40[34]:? (not found|forbidden)\s*\Z", "a web server's error", "Download the file again."),
    (r"^(strict )?(di)?graph\b[^\n{]{0,200}\n?\{\s", "Graphviz DOT", _TEXT),
    (r"^[ \t]*graph\s*\[", "GML below other text", "Start the lines above 'graph [' with #."),
    (r"^\*vertices\s+\d", "a Pajek network", _TEXT),
    (r"^\S+ \S+ \{'[^'\n]*': ", "a networkx edge list with dictionaries", "Use write_weighted_edgelist."),
    (r"\A%%MatrixMarket", "a Matrix Market file", _TEXT),
    (r"\ALEDA\.GRAPH", "a LEDA graph", _TEXT),
    (r"^p (edge|sp|tw|col) \d+ \d+$", "a DIMACS graph without STP's sections", _TEXT),
)
_BY_FIRST_CHARACTER = {"<": _XML, "{": _BRACED, "[": _BRACED}
"""Compiling all the patterns would take longer than reading a small file."""
_LINKED_GENE_SET = re.compile(r"[^\t\n]+\thttps?://[^\t\n]+(\t[^\t\n]+){3}", re.IGNORECASE)
ABOVE_JSON = r"(?:\s*(?:#|//|```)[^\n]*\n)*\s*"
"""Comments, or the fence of a block that was pasted from Markdown."""
_ELEMENTS = r'\[\s*\{[^{}]*"(data|position)"\s*:\s*\{'
_CYJS = (
    _ELEMENTS,
    r'\{\s*"(nodes|edges)"\s*:\s*' + _ELEMENTS,
    r'\{(?!\s*"format"\s*:).*"elements"\s*:\s*[\[{]',
    # The network's own attributes, or a style, may stand before its elements and fill the head.
    r'\{\s*"(format_version|generated_by|data|style)"\s*:.{8000}',
)
# (name, a character that it cannot lack, pattern)
_MARKUPS = (
    # A browser puts a sentence of its own above the XML that it shows.
    *(
        (name, "<", r"[^<]{0,300}" + _root(tag).removeprefix(r"\A"))
        for name, tag in (("KGML", "pathway"), ("GraphML", "graphml"), ("XGMML", "graph"))
    ),
    ("CX2", "{", ABOVE_JSON + r'\[\s*\{[^{}]*"CXVersion"\s*:\s*"?2'),
    ("Cytoscape.js JSON", "{", rf"(?s){ABOVE_JSON}({'|'.join(_CYJS)})"),
    ("CX", "{", "(?s)" + ABOVE_JSON + r'\[\s*\{.*"(numberVerification|metaData|@id|po)"\s*:'),
    ("GML", "[", r'(?i)(\s|#.*\n|[a-z]\w*\s+("[^"]*"|[-+.\d]+\s))*graph\s*(#.*\n\s*)?\['),
)
_STP = re.compile(r'^[ \t"]*(33D32945\b|section[ \t]+(graph|comments?)[ \t"]*$)', re.I | re.M)
_RESULT = re.compile(r'\s*\{\s*("format"\s*:\s*\d[^{\[]*)?"analysis"\s*:\s*"')
_CONTROL_BYTES = bytes([*range(9), *range(14, 26), *range(28, 32)])


def refuse_binary(head: bytes, path: Path) -> None:
    """Raise unless these first bytes can start a text."""
    for pattern, kind, remedy in _BINARY:
        if re.match(pattern, head, re.DOTALL):
            refuse(path, kind, remedy)
    controls = len(head) - len(head.translate(None, _CONTROL_BYTES))
    if controls > 1 + 0.02 * len(head) and not wide_encoding(head):
        refuse(path, "a binary file", _TEXT)


def network_markup(head: str) -> str | None:
    """The name of the network format that is no table, if these are the first lines of one."""
    return next((name for name, mark, pattern in _MARKUPS if mark in head and re.match(pattern, head)), None)


def is_stp(head: str) -> bool:
    return _STP.search(head) is not None


def refuse_foreign_text(head: str, path: Path) -> None:
    """Raise if these first lines are those of a format that has no reader."""
    if network_markup(head):
        return
    if _RESULT.match(head):
        raise InputError(
            f"{path} is a result of cytomine, not a network, table or list. "
            "To use an answer as a network, write it with --out as GraphML, CX2 or SIF."
        )
    head = head.lstrip()
    for pattern, kind, remedy in (*_BY_FIRST_CHARACTER.get(head[:1], ()), *_OTHER):
        if re.search(pattern, head, re.IGNORECASE | re.MULTILINE):
            refuse(path, kind, remedy)


def starts_as_gmt(head: str) -> bool:
    """MSigDB describes each set by its address."""
    return _LINKED_GENE_SET.match(head.lstrip()) is not None


def misplaced_gene_sets(path: Path) -> InputError:
    return InputError(
        f"{path} is GMT or a like collection of gene sets, not a network, table or list. "
        "Check the order of the files. To connect one set, give --terminals FILE#SET. "
        "To connect each, give the file to cytomine batch with --sets."
    )


def refuse(path: Path, kind: str, remedy: str) -> NoReturn:
    raise InputError(f"{path} is {kind}, which cytomine does not read. {remedy}")
