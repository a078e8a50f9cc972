"""Small drawings of the next distinct patterns, beside the one that is shown in full."""

from itertools import islice

from cytomine.report.drawing import Drawing
from cytomine.report.markup import Markup, tag
from cytomine.report.scales import Scales
from cytomine.report.scene import pattern_scene
from cytomine.report.sections.caption import evidence_for
from cytomine.report.sections.table import section
from cytomine.report.svg import as_svg
from cytomine.wording import Answer

MOST_DRAWN, MOST_EDGES = 6, 40


def gallery(answer: Answer) -> Markup | None:
    others = (
        pattern
        for pattern in answer["patterns"]
        if pattern["id"] != answer["shown"]
        and not pattern["similar_to"]
        and len(pattern["edges"]) <= MOST_EDGES
    )
    cards = [_card(answer, pattern) for pattern in islice(others, MOST_DRAWN)]
    note = f"The first other distinct patterns of up to {MOST_EDGES} edges."
    return section("More patterns", tag("p", note), tag("div", cards, class_="gallery")) if cards else None


def _card(answer: Answer, pattern: Answer) -> Markup:
    scene, title = pattern_scene(answer, pattern), f"Pattern {pattern['id']:,}"
    return tag(
        "div",
        as_svg(Drawing(scene, Scales(scene), {}).panel(), title),
        tag("p", tag("strong", title), f", in {evidence_for(answer, pattern, 4)}."),
    )
