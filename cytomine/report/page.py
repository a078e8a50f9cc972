"""An answer as one HTML file that asks for no other."""

import base64
import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from cytomine.errors import counted
from cytomine.report.markup import Content, Markup, tag
from cytomine.report.palette import colours
from cytomine.report.phrases import headline, program
from cytomine.report.scene import Scene, scene_of
from cytomine.report.sections.caption import caption
from cytomine.report.sections.methods import methods_of
from cytomine.report.sections.pattern_tables import pattern_tables
from cytomine.report.sections.question import question_of
from cytomine.report.sections.table import section
from cytomine.report.sections.tree_tables import tree_tables
from cytomine.report.sections.verdict import verdict_of
from cytomine.report.svg import as_svg, figure
from cytomine.wording import Answer, tells_of_trust

_ANALYSES = {
    "steiner": "Steiner tree",
    "ktree": "Tree of a given size",
    "module": "Active module",
    "conserved": "Conserved patterns",
}


def page_of(answer: Answer) -> str:
    variables = "".join(f"--{name}:{colour};" for name, colour in colours().items())
    style, script = Markup(f":root{{{variables}}}\n{_asset('page.css')}"), Markup(_asset("page.js"))
    policy = (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; img-src data:; "
        "base-uri 'none'; form-action 'none'"
    )
    head = [
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", name="referrer", content="no-referrer"),
        tag("title", headline(answer)),
        tag("link", rel="icon", href="data:,"),  # Or a browser asks a server for one.
        tag("style", style),
    ]
    body = tag("body", tag("main", _sections(answer, scene_of(answer))), tag("script", script))
    return f"<!DOCTYPE html>\n{tag('html', tag('head', head), body, lang='en')}\n"


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _sections(answer: Answer, scene: Scene) -> Iterator[Content]:
    verdict, is_tree = verdict_of(answer), answer["analysis"] != "conserved"
    subject = [_ANALYSES[answer["analysis"]], f" in {answer['network']}" if is_tree else None]
    findings, trust = _trust(answer, scene)
    yield tag(
        "header",
        tag("p", subject, class_="subject"),
        tag("h1", headline(answer)),
        _notice("proven" if verdict.is_proven else "open", verdict.title, tag("p", verdict.text), "verdict"),
        findings,
        _pointer_to(answer["warnings"]) if scene.nodes else None,
    )
    if scene.nodes:
        yield _figure(answer, scene)
    if warnings := answer["warnings"]:
        items = tag("ul", (tag("li", warning) for warning in warnings))
        yield _notice("open", "Warnings" if len(warnings) > 1 else "Warning", items, "warnings")
    yield trust
    terms = ([tag("dt", term), tag("dd", value)] for term, value in question_of(answer, scene))
    yield section("What was asked", tag("dl", terms), id="question")
    yield _methods(answer)
    yield from tree_tables(answer, scene) if is_tree else pattern_tables(answer, scene)
    yield tag("footer", f"Made by {program(answer)}. The search took {answer['seconds']:.3g} s.")


def _trust(answer: Answer, scene: Scene) -> tuple[Markup | None, Markup | None]:
    """The findings in brief, and their section."""
    if not tells_of_trust(answer):
        return None, None
    from cytomine.report.sections.trust import findings, trust_section

    sentences = [f"{finding}. " for finding in findings(answer)]
    link = tag("a", "How far it can be trusted", href="#trust")
    return tag("p", sentences, link, class_="findings") if sentences else None, trust_section(answer, scene)


def _pointer_to(warnings: Sequence[str]) -> Markup | None:
    """A large figure pushes them out of sight."""
    link = tag("a", f"This run gave {counted(len(warnings), 'warning')}.", href="#warnings")
    return tag("p", link, class_="note") if warnings else None


def _notice(kind: str, title: str, content: Content, id: str) -> Markup:
    return tag("div", tag("h2", title), content, class_=f"notice {kind}", id=id)


def _button(text: str, id: str, label: str | None = None) -> Markup:
    return tag("button", text, type="button", id=id, aria_label=label, title=label)


def _figure(answer: Answer, scene: Scene) -> Markup:
    tools = [
        tag(
            "input",
            type="search",
            id="find",
            placeholder="Find genes",
            aria_label="Find genes",
            spellcheck="false",
        ),
        tag("output", id="found", for_="find"),
        tag(
            "span",
            _button("−", "zoom-out", "Zoom out"),
            _button("+", "zoom-in", "Zoom in"),
            _button("Fit", "fit"),
        ),
        _button("Save as SVG", "save"),
    ]
    return tag(
        "figure",
        tag("div", tools, class_="tools scripted"),
        tag("div", as_svg(figure(answer, scene), headline(answer)), id="view", tabindex=0),
        tag("figcaption", caption(answer)),
    )


def _methods(answer: Answer) -> Markup:
    text, works = methods_of(answer)
    entries = (
        tag(
            "li",
            work.entry,
            work.doi and [" ", tag("a", f"doi:{work.doi}", href=f"https://doi.org/{work.doi}")],
        )
        for work in works
    )
    paper = tag("div", tag("p", text), tag("ul", entries, class_="references"), id="methods")
    return section("Methods", paper, tag("p", _button("Copy with references", "copy"), class_="scripted"))
