"""What each command does. Each returns whether it was interrupted."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import fields
from importlib import import_module
from typing import TYPE_CHECKING, Any

from cytomine.analyses.genes.troubles import warnings_about
from cytomine.analyses.notes import Notes
from cytomine.analyses.options import SteinerOptions
from cytomine.analyses.options.fields import INPUT_KINDS
from cytomine.asking import analyse, compare
from cytomine.cli.delivery import deliver
from cytomine.cli.destinations import check_destinations, without_earlier_answers
from cytomine.cli.output import print_json, say
from cytomine.cli.sources import desktop_at, load_network, networks_or_paths
from cytomine.files import read_result
from cytomine.inputs.genes import with_aliases
from cytomine.result import Tree

if TYPE_CHECKING:
    from cytomine.cytoscape import Cytoscape


def analysis(arguments: Namespace) -> bool:
    options = _options(arguments)
    check_destinations(arguments.out, [arguments.network, *_other_inputs(arguments)])
    needs_selection = (
        isinstance(options, SteinerOptions) and options.terminals is None and not options.chooses_rows
    )
    network = load_network(arguments.network, arguments.url, needs_selection=needs_selection)
    desktop = _desktop(arguments, has_pulled=network.suid is not None)
    tree = analyse(network, options)
    deliver(tree, arguments.out, desktop, arguments.name, arguments.json)
    return tree.interrupted


def batch(arguments: Namespace) -> bool:
    from cytomine.cli.batch import run_batch

    options = _options(arguments)
    check_destinations(arguments.out, [arguments.network, *_other_inputs(arguments)], is_batch=True)
    return run_batch(load_network(arguments.network, arguments.url), options, arguments.out, arguments.json)


def conserved(arguments: Namespace) -> bool:
    options = _options(arguments)
    check_destinations(arguments.out, _other_inputs(arguments))
    networks = without_earlier_answers(arguments.network, arguments.out)
    check_destinations(arguments.out, networks)
    sources = networks_or_paths(networks, arguments.url)
    desktop = _desktop(arguments, has_pulled=not all(isinstance(source, str) for source in sources))
    patterns = compare(sources, options)
    deliver(patterns, arguments.out, desktop, arguments.name, arguments.json)
    return patterns.interrupted


def convert(arguments: Namespace) -> bool:
    from cytomine.conservation.patterns import Patterns

    check_destinations(arguments.out, [arguments.result])
    result = read_result(arguments.result)
    Notes().pass_on(result.warnings)
    if isinstance(result, Tree | Patterns):
        deliver(result, arguments.out, None, result.analysis, arguments.json)
    else:
        from cytomine.cli.batch import deliver_batch

        check_destinations(arguments.out, [], is_batch=True)
        deliver_batch(result, arguments.out, arguments.json)
    return False


def _options(arguments: Namespace) -> Any:
    kind = arguments.options
    return kind(**{option.name: getattr(arguments, option.name) for option in fields(kind)})


def _other_inputs(arguments: Namespace) -> list[object]:
    return [
        getattr(arguments, option.name)
        for option in fields(arguments.options)
        if option.metadata["description"].kind in INPUT_KINDS
    ]


def _desktop(arguments: Namespace, *, has_pulled: bool) -> Cytoscape | None:
    """Where the answer is to be painted, if anywhere."""
    if not (arguments.show or has_pulled):
        return None
    from cytomine.cytoscape.desktop import connect
    from cytomine.cytoscape.runs import check_run_name

    check_run_name(arguments.name)
    desktop = desktop_at(arguments.url)
    if not has_pulled:
        connect(desktop)
    return desktop


def info(arguments: Namespace) -> bool:
    from cytomine.analyses.info import describe
    from cytomine.cli.info_text import info_text

    network, notes = load_network(arguments.network, arguments.url), Notes()
    notes.pass_on(warnings_about(network))
    description = describe(with_aliases(network, arguments.aliases, notes), notes.warnings)
    if arguments.json:
        print_json(description)
    else:
        say(info_text(description), stdout_is_json=False)
    return False


def _in_module(module: str) -> Callable[[Namespace], bool]:
    """The module's function of the command's name. Other commands are spared the import."""
    return lambda arguments: getattr(import_module(f"cytomine.cli.{module}"), arguments.command)(arguments)


COMMANDS: dict[str, Callable[[Namespace], bool]] = {
    "steiner": analysis,
    "batch": batch,
    "ktree": analysis,
    "module": analysis,
    "conserved": conserved,
    "convert": convert,
    "info": info,
    "demo": _in_module("demo"),
    "panel": _in_module("panel"),
    "runs": _in_module("history"),
    "undo": _in_module("history"),
}
