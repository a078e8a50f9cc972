"""An answer as one HTML file that asks for no other."""

from cytomine.report.markup import tag
from cytomine.report.svg import svg_of
from cytomine.wording import Answer


def page_of(answer: Answer) -> str:
    head = tag("head", tag("meta", charset="utf-8"), tag("title", "cytomine ", answer["analysis"]))
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', svg_of(answer)), lang='en')}\n"
