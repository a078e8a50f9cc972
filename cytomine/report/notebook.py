"""An answer as the output of a notebook's cell."""

from cytomine.report.markup import tag
from cytomine.report.svg import svg_of
from cytomine.wording import Answer


def fragment_of(answer: Answer) -> str:
    return str(tag("div", svg_of(answer)))
