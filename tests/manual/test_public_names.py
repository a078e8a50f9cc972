"""A public name is a promise, so the code and the API reference must list the same ones."""

import inspect
import re
from collections.abc import Mapping, Sequence

import pytest

import cytomine
from tests.manual.pages import DOCS, code_in, tables_in, text_of

REFERENCE = text_of(DOCS / "api.md")
TABLES = {headings[0]: rows for headings, *rows in tables_in(REFERENCE)}
FUNCTIONS = {code_in(call)[0]: code_in(keywords) for call, _, keywords in TABLES["Function"]}
ERRORS = [code_in(row[0])[0] for row in TABLES["Error"]]
CLASSES = {
    name: [member for row in next(tables_in(section))[1:] for member in code_in(row[0])]
    for name, section in re.findall(r"^### (\w+)\n(.*?)(?=^#|\Z)", REFERENCE, re.MULTILINE | re.DOTALL)
}


def name_of(call):
    return call.partition("(")[0]


def call_of(method):
    parameters = inspect.signature(method).parameters.values()
    return f"{method.__name__}({', '.join(p.name + '=' * (p.kind is p.KEYWORD_ONLY) for p in parameters)})"


def members_of(value):
    """Spelled as the reference does. What a collection has by being one needs no description."""
    inherited = {name for kind in (Mapping, Sequence) if isinstance(value, kind) for name in dir(kind)}
    for name in dir(value):
        if not name.startswith("_") and name not in inherited:
            member = getattr(value, name)
            yield (call_of(member) if inspect.isroutine(member) else name), member


def reachable(value, seen):
    """The values of cytomine's own classes that public attributes lead to."""
    if id(value) in seen or isinstance(value, str):
        return
    seen[id(value)] = value  # Kept alive, so that no other value gets its id.
    parts = []
    if isinstance(value, Mapping | list | tuple):
        parts += value.values() if isinstance(value, Mapping) else value
    if type(value).__module__.startswith("cytomine"):
        yield value
        parts += [member for _, member in members_of(value)]
    for part in parts:
        yield from reachable(part, seen)


@pytest.fixture
def values(standin_bench, monkeypatch):
    """What the functions and methods return, with every optional part filled in."""
    monkeypatch.chdir(DOCS / "examples")
    network, desktop = cytomine.read_network("network.tsv"), cytomine.Cytoscape(standin_bench.url)
    examined = cytomine.steiner_tree(network, "hits.txt", alternatives=True, permutations=1, neighbours=2)
    grouped = cytomine.steiner_tree(network, "hits.txt", functions="sets.gmt", catalogue="complexes.gmt")
    patterns = cytomine.conserved_patterns("species", orthologs="orthologs.tsv")
    batch, annotation = cytomine.steiner_batch(network, "sets.gmt"), desktop.annotate(grouped)
    occurrence = patterns[0].occurrence("fly.sif")
    return [network, desktop, examined, grouped, patterns, occurrence, batch, annotation, desktop.pull()]


def test_the_package_exports_the_functions_errors_and_classes_of_the_reference():
    (classes,) = re.findall(r"The package exports (.*?)\.", REFERENCE, re.DOTALL)
    assert sorted(cytomine.__all__) == sorted({*map(name_of, FUNCTIONS), *ERRORS, *code_in(classes)})
    assert sorted(dir(cytomine)) == sorted([*cytomine.__all__, "__version__"])
    assert all(getattr(cytomine, name).__name__ == name for name in cytomine.__all__)


@pytest.mark.parametrize("call", FUNCTIONS, ids=name_of)
def test_a_function_takes_exactly_the_arguments_of_the_reference(call):
    parameters = inspect.signature(getattr(cytomine, name_of(call))).parameters.values()
    keywords = [parameter.name for parameter in parameters if parameter.kind is parameter.KEYWORD_ONLY]
    others = [parameter.name for parameter in parameters if parameter.name not in keywords]
    assert (call, sorted(FUNCTIONS[call])) == (f"{name_of(call)}({', '.join(others)})", sorted(keywords))


def test_the_values_have_exactly_the_attributes_and_methods_of_the_reference(values):
    found = {}
    for value in reachable(values, {}):
        for member, _ in members_of(value):
            found.setdefault(type(value).__name__, set()).add(member)
    assert found == {name: set(members) for name, members in CLASSES.items()}
