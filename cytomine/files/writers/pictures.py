"""The drawing and the report, as files."""

from typing import BinaryIO

from cytomine.files.results import Result
from cytomine.report.svg import svg_of
from cytomine.result import Tree
from cytomine.wording import Answer


def write_svg(result: Result, stream: BinaryIO) -> None:
    stream.write(svg_of(_answer_of(result)).encode("utf-8", "backslashreplace"))


def write_html(result: Result, stream: BinaryIO) -> None:
    from cytomine.report.page import page_of

    stream.write(page_of(_answer_of(result)).encode("utf-8", "backslashreplace"))


def _answer_of(result: Result) -> Answer:
    if isinstance(result, Tree):
        return result.to_dict()
    from cytomine.conservation.description import excerpt

    return excerpt(result)
