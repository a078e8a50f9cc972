"""An answer as the output of a notebook's cell.

An untrusted notebook strips scripts, styles and inline SVG. So the figure is an image, with a background of
its own, and the text has no style at all: it takes that of the notebook, light or dark.
"""

import base64
import re
from collections.abc import Iterator

from cytomine.report.glyphs import Panel
from cytomine.report.markup import Content, Markup, tag
from cytomine.report.phrases import headline
from cytomine.report.scene import Scene, scene_of
from cytomine.report.sections.pattern_tables import pattern_table
from cytomine.report.sections.tree_tables import node_table
from cytomine.report.sections.verdict import verdict_of
from cytomine.report.svg import as_svg, figure
from cytomine.wording import Answer, tells_of_trust

_MOST_ROWS = 100
_TEXT = re.compile(r"(?<=>)[^<]+")


def fragment_of(answer: Answer) -> str:
    scene, verdict = scene_of(answer), verdict_of(answer)
    content: list[Content] = [
        tag("p", tag("strong", headline(answer))),
        tag("p", tag("em", verdict.title), ". ", verdict.text),
    ]
    if scene.nodes:
        is_tree = answer["analysis"] != "conserved"
        rows = (
            node_table(answer, scene, has_glyphs=False, most=_MOST_ROWS)
            if is_tree
            else pattern_table(answer, _MOST_ROWS)
        )
        content += [
            _image(figure(answer, scene), headline(answer)),
            _trust(answer, scene) if tells_of_trust(answer) else None,
            _folded("Nodes" if is_tree else "Patterns", rows),
        ]
    if answer["warnings"]:
        content.append(tag("ul", (tag("li", "Warning: ", warning) for warning in answer["warnings"])))
    return _TEXT.sub(_without_mathematics, tag("div", content, class_="tex2jax_ignore mathjax_ignore"))


def _image(panel: Panel, description: str) -> Markup:
    image = base64.b64encode(as_svg(panel, description).encode()).decode()
    return tag("img", src=f"data:image/svg+xml;base64,{image}", alt=description, style="max-width:100%")


def _folded(title: str, content: Content) -> Markup | None:
    return tag("details", tag("summary", title), content) if content else None


def _trust(answer: Answer, scene: Scene) -> Iterator[Markup | None]:
    from cytomine.report.histogram import HISTOGRAM, histogram_panel
    from cytomine.report.sections.trust import chance_in_words, findings
    from cytomine.report.sections.trust_tables import next_best_table, verdict_table
    from cytomine.summaries.alternatives import narrow_wins

    if sentences := [*findings(answer), *narrow_wins(answer)]:
        yield tag("p", ". ".join(sentences), ".")
    yield _folded("Node by node", verdict_table(answer, scene, has_marks=False, most=_MOST_ROWS))
    yield _folded("Next best answers", next_best_table(answer, scene, most=_MOST_ROWS))
    if answer.get("significance", {}).get("permutations"):
        yield _folded("Against chance", [chance_in_words(answer), _image(histogram_panel(answer), HISTOGRAM)])


def _without_mathematics(text: re.Match[str]) -> str:
    """MathJax pairs no delimiters across elements, so this holds even where its classes are stripped."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", text[0])
