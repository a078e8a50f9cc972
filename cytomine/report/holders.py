"""Which networks hold which of the first patterns, as a matrix of dots."""

from collections.abc import Sequence

from cytomine.report.glyphs import Panel, xy
from cytomine.report.lettering import shortened, text_at, width_of
from cytomine.report.markup import Markup, tag
from cytomine.report.palette import colours, role_look
from cytomine.report.phrases import network_labels
from cytomine.wording import Answer

MOST_NETWORKS, MOST_PATTERNS = 24, 12
_CELL, _SIZE = 20.0, 11.5


def patterns_in_matrix(answer: Answer) -> list[Answer]:
    """Empty if it would be too large, or all dark."""
    count = len(answer["networks"])
    patterns = [p for p in answer["patterns"] if p["id"] <= MOST_PATTERNS or p["id"] == answer["shown"]]
    return patterns if count <= MOST_NETWORKS and any(p["support"] < count for p in patterns) else []


def holders_panel(answer: Answer) -> Panel | None:
    names, patterns = [network["name"] for network in answer["networks"]], patterns_in_matrix(answer)
    if not patterns:
        return None
    labels = [shortened(label, 190, _SIZE) for label in network_labels(answer).values()]
    left = max(width_of(label, _SIZE) for label in (*labels, "Pattern")) + 10
    edges = [f"{len(pattern['edges']):,}" for pattern in patterns]
    pitch = max(_CELL + 2, 6 + max(width_of(text, _SIZE) for text in (*edges, str(patterns[-1]["id"]))))
    rows = [1j * _CELL * (row + 0.5) for row in range(len(names) + 2)]
    content = [
        text_at(left - 8 + row, label, "end", "ink" if 0 < place <= len(names) else "muted", _SIZE)
        for place, (row, label) in enumerate(zip(rows, ["Pattern", *labels, "Edges"], strict=True))
    ]
    for place, (pattern, size) in enumerate(zip(patterns, edges, strict=True)):
        x, is_shown = left + pitch * (place + 0.5), pattern["id"] == answer["shown"]
        if is_shown:
            height, wash = _CELL * len(rows), colours()["found"]
            content.append(tag("rect", x=x - pitch / 2, width=pitch, height=height, rx=4, fill=wash))
        content += [
            text_at(x + rows[0], str(pattern["id"]), "middle", size=_SIZE, font_weight="bold"),
            *_dots([x + row for row in rows[1:-1]], [name in pattern["networks"] for name in names]),
            text_at(x + rows[-1], size, "middle", "muted", _SIZE),
        ]
    key = "A large dot: the network holds the pattern."
    content.append(text_at(rows[-1] + 24j, key, colour="muted", size=_SIZE))
    width = max(left + pitch * len(patterns), width_of(key, _SIZE))
    return Panel(content, complex(width, rows[-1].imag + 32))


def _dots(spots: Sequence[complex], holds: Sequence[bool]) -> list[Markup]:
    dark, pale = role_look("member").border, colours()["rule"]
    held = [spot for spot, does in zip(spots, holds, strict=True) if does]
    return [
        tag("polyline", points=xy(held[0], held[-1]), stroke=dark, stroke_width=1.5),
        *(
            tag("circle", cx=spot.real, cy=spot.imag, r=5.5 if does else 3.5, fill=dark if does else pale)
            for spot, does in zip(spots, holds, strict=True)
        ),
    ]
