"""`cytomine runs` and `cytomine undo`."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any

from cytomine.analyses.notes import Notes
from cytomine.cli.delivery import deliver, killing_as_ctrl_c
from cytomine.cli.output import print_json, say
from cytomine.cli.sources import desktop_at
from cytomine.cytoscape.client import Client
from cytomine.cytoscape.desktop import Cytoscape, connect
from cytomine.cytoscape.history.comparison import compare_runs
from cytomine.cytoscape.history.recorded import RecordedRun, read_history, run_named, unused_name
from cytomine.cytoscape.history.removal import remove_run
from cytomine.cytoscape.history.showing import show_again
from cytomine.cytoscape.networks import find_network
from cytomine.errors import counted, listing
from cytomine.result import FORMAT
from cytomine.wording import NAMES_SHOWN, Answer, option_in_words, wrapped


def runs(arguments: Namespace) -> bool:
    desktop = desktop_at(arguments.url)
    client = connect(desktop)
    recorded = _of_network(client, read_history(client).runs, arguments.network)
    if arguments.repeat is not None:
        return _repeat(desktop, client, run_named(client, arguments.repeat, recorded), arguments.json)
    if arguments.compare is not None:
        first, second = _pair_named(client, arguments.compare, recorded)
        comparison = compare_runs(client, first, second)
        _print(arguments, comparison, "\n".join(map(wrapped, _compared(comparison))))
        return False
    if arguments.show is not None:
        recorded = [run_named(client, arguments.show, recorded)]
        with killing_as_ctrl_c():
            Notes().pass_on(show_again(client, recorded[0]))
    briefs = [run.in_brief() for run in recorded]
    text = "\n".join(line for brief in briefs for line in _listed(brief))
    _print(arguments, {"runs": briefs}, text or "No run is recorded there.")
    return False


@killing_as_ctrl_c()
def undo(arguments: Namespace) -> bool:
    client = connect(desktop_at(arguments.url))
    name = arguments.name if arguments.run is None else arguments.run
    history = read_history(client)
    run = run_named(client, name, _of_network(client, history.runs, arguments.network))
    removal = remove_run(client, run, history)
    Notes().pass_on(removal.warnings)
    _print(arguments, removal._asdict(), str(removal))
    return False


def _of_network(client: Client, recorded: list[RecordedRun], network: str | None) -> list[RecordedRun]:
    suid = None if network is None else find_network(client, network)[0]
    return [run for run in recorded if suid is None or suid in (*run.networks, run.answer)]


def _pair_named(client: Client, names: Sequence[str], recorded: list[RecordedRun]) -> list[RecordedRun]:
    """A name that is given twice stands for its runs on two networks."""
    namesakes = [run for run in recorded if all(run.name.lower() == name.lower() for name in names)]
    return namesakes if len(namesakes) == 2 else [run_named(client, name, recorded) for name in names]


def _print(arguments: Namespace, fields: dict[str, Any], text: str) -> None:
    if arguments.json:
        print_json({"format": FORMAT, **fields})
    else:
        say(text, stdout_is_json=False)


def _repeat(desktop: Cytoscape, client: Client, run: RecordedRun, as_json: bool) -> bool:
    from cytomine.repeating import ask, check_repeatable, options_of, pull_for

    check_repeatable(run, {})
    networks = pull_for(client, run.networks)
    result = ask(networks, options_of(run, networks, {}), run.parsed("parameters", dict).get("shown_k"))
    deliver(result, [], desktop, unused_name(client, run.name, run.networks), as_json)
    return result.interrupted


def _listed(brief: Answer) -> Iterator[str]:
    when = ""
    with suppress(OSError, OverflowError, ValueError):
        when = f"{datetime.fromisoformat(brief['time']).astimezone():%Y-%m-%d %H:%M}  "
    where = listing((repr(network["title"]) for network in brief["networks"]), 3) or "a network now closed"
    yield f"{when}{brief['name']!r} on {where}"
    yield f"  {brief['headline']}{_outcome(brief)}."


def _outcome(brief: Answer) -> str:
    if brief["objective"] is None:
        return "; the search is incomplete" if brief["status"] == "incomplete" else ""
    doubt = "not proven" + ("" if brief["gap"] is None else f", gap {100 * brief['gap']:.3g}%")
    return f": {brief['objective']:.8g}, {'proven optimal' if brief['status'] == 'optimal' else doubt}"


def _compared(comparison: Answer) -> Iterator[str]:
    def told(nodes: Sequence[Answer]) -> str:
        labels = listing((node["label"] for node in nodes), NAMES_SHOWN)
        return counted(len(nodes), "node") + (f": {labels}" if nodes else ".")

    first, second = (repr(brief["name"]) for brief in comparison["runs"])
    if first == second:
        first, second = "the first", "the second"
    for brief in comparison["runs"]:
        yield from _listed(brief)
    yield f"Both hold {told(comparison['shared'])}"
    yield f"Only {first} holds {told(comparison['only_first'])}"
    yield f"Only {second} holds {told(comparison['only_second'])}"
    if comparison["matched_by"] != "node":
        yield f"They are on different networks, so nodes were matched by {comparison['matched_by']}."
    for name, values in comparison["parameters"].items():
        ours, theirs = map(option_in_words, values)
        yield f"{name}: {ours} in {first}; {theirs} in {second}."
