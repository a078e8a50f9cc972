"""What each command does. Each returns whether it was interrupted."""

from __future__ import annotations

import signal
import tempfile
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cytomine.analyses.notes import Notes
from cytomine.analyses.options import SteinerOptions
from cytomine.api import analyse, compare, steiner_tree
from cytomine.cli import example
from cytomine.cli.output import print_json, print_result, say
from cytomine.cli.sources import desktop_at, load_network, networks_or_paths
from cytomine.files import check_destination, write_result
from cytomine.files.results import Result

if TYPE_CHECKING:
    from cytomine.cytoscape import Cytoscape


def analysis(arguments: Namespace) -> bool:
    options = _options(arguments)
    needs_selection = isinstance(options, SteinerOptions) and options.terminals is None
    network = load_network(arguments.network, arguments.url, needs_selection=needs_selection)
    desktop = _desktop(arguments, has_pulled=network.suid is not None)
    tree = analyse(network, options)
    _deliver(tree, arguments.out, desktop, arguments.name, arguments.json)
    return tree.interrupted


def conserved(arguments: Namespace) -> bool:
    options = _options(arguments)
    sources = networks_or_paths(arguments.network, arguments.url)
    desktop = _desktop(arguments, has_pulled=not all(isinstance(source, str) for source in sources))
    patterns = compare(sources, options, arguments.out)
    _deliver(patterns, arguments.out, desktop, arguments.name, arguments.json)
    return patterns.interrupted


def _options(arguments: Namespace) -> Any:
    """Whatever would stop the answer from being delivered is found before the work, not after."""
    kind = arguments.options
    options = kind(**{option.name: getattr(arguments, option.name) for option in fields(kind)})
    if arguments.out is not None:
        check_destination(arguments.out)
    return options


def _desktop(arguments: Namespace, *, has_pulled: bool) -> Cytoscape | None:
    """Where the answer is to be painted, if anywhere."""
    if not (arguments.show or has_pulled):
        return None
    from cytomine.cytoscape import check_run_name, require_running

    check_run_name(arguments.name)
    desktop = desktop_at(arguments.url)
    if not has_pulled:
        require_running(desktop)
    return desktop


def info(arguments: Namespace) -> bool:
    from cytomine.analyses.info import describe
    from cytomine.cli.info_text import info_text

    description = describe(load_network(arguments.network, arguments.url))
    Notes().pass_on(description["warnings"])
    if arguments.json:
        print_json(description)
    else:
        say(info_text(description), stdout_is_json=False)
    return False


def demo(arguments: Namespace) -> bool:
    if arguments.out is not None:
        check_destination(arguments.out)
    desktop = desktop_at(arguments.url)
    is_running = desktop.is_running()
    say(example.INTRODUCTION, stdout_is_json=arguments.json)
    tree = steiner_tree(example.NETWORK, example.HITS, confidence="confidence")
    out = arguments.out
    if out is None and not is_running:
        out = Path(tempfile.mkdtemp(prefix="cytomine-")) / "demo.json"
    _deliver(tree, out, desktop if is_running else None, "demo", arguments.json)
    say(example.NEXT_IN_CYTOSCAPE if is_running else example.NEXT_ON_FILES, stdout_is_json=arguments.json)
    return tree.interrupted


@contextmanager
def _tidying_up_when_killed() -> Iterator[None]:
    """A plain kill would leave the draft of a file, or half a run in Cytoscape. So it counts as Ctrl-C."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


@_tidying_up_when_killed()
def _deliver(
    result: Result, out: str | Path | None, desktop: Cytoscape | None, run: str, as_json: bool
) -> None:
    """Each way of delivery is tried even if the one before fails, so that the answer is not lost."""
    try:
        if as_json:
            print_result(result)
        else:
            say(result, stdout_is_json=False)
    finally:
        try:
            if out is not None:
                write_result(result, out)
                say(f"Saved the answer as {out}", stdout_is_json=as_json)
        finally:
            if desktop is not None:
                annotation = desktop.annotate(result, name=run)
                Notes().pass_on(annotation.warnings)
                say(annotation, stdout_is_json=as_json)


COMMANDS: dict[str, Callable[[Namespace], bool]] = {
    "steiner": analysis,
    "ktree": analysis,
    "module": analysis,
    "conserved": conserved,
    "info": info,
    "demo": demo,
}
