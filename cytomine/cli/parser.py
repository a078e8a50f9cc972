"""The commands and their flags."""

import argparse
import inspect
from collections.abc import Sequence
from dataclasses import Field, fields
from typing import Any, get_args

from cytomine import __version__
from cytomine.analyses.options import (
    ALIASES_HELP,
    BatchOptions,
    ConservedOptions,
    Group,
    KTreeOptions,
    ModuleOptions,
    Options,
    SteinerOptions,
    flag,
)
from cytomine.errors import listing

_EXAMPLES = """\
examples:
  cytomine panel                         do it all by clicking, inside Cytoscape
  cytomine steiner                       connect the genes selected in Cytoscape
  cytomine steiner network.sif --terminals TP53,EGFR,MYC --out tree.json --out tree.html
  cytomine batch network.sif --sets pathways.gmt --alternatives --out table.xlsx
  cytomine ktree -k 10 --root STE2 --confidence stringdb::score
  cytomine module network.sif --node-table limma.csv --pvalue P.Value --fdr 0.001
  cytomine conserved yeast.sif worm.sif fly.sif --orthologs Orthogroups.tsv --min-support 3

exit status: 0 an answer, 2 bad input, 3 Cytoscape unreachable or refusing, 130 interrupted
"""

_PANEL = "It is served to this computer alone, until you press Ctrl-C."
_WHOSE_RUNS = "only the runs of the network with this title or SUID"

_FORMATS = ".json, .html, .svg, .xlsx, .tsv, .csv, .cx2, .graphml or .sif"

_ONE_FILE_TO_A_FLAG = (
    ". Name all the networks before the flags. For several ortholog files repeat --orthologs, or put the "
    'wildcard in quotes, as in --orthologs "*.annotations".'
)

_ANALYSES: dict[type[Options], tuple[str, str]] = {
    SteinerOptions: (
        "connect these genes as cheaply as possible",
        "With no cost option every node costs 1, so the tree has the fewest connectors.",
    ),
    BatchOptions: (
        "connect each of many gene sets, and make one table",
        "Each gets the tree of cytomine steiner. To resume an interrupted batch, run it again.",
    ),
    KTreeOptions: (
        "find the cheapest tree of k nodes, or the heaviest of at most k",
        "With --score, --prize or --pvalue it is the heaviest. The search stops by itself after a sixth of "
        "the time limit without progress; --time-limit inf runs to the proof.",
    ),
    ModuleOptions: (
        "find the connected set with the best score, of any size",
        "It maximises the nodes' scores, less any edge costs and hub penalty.",
    ),
    ConservedOptions: (
        "find the connected sets of interactions that several networks share",
        "The most significant come first, and their near-copies last.",
    ),
}


_TYPES = {"number": float, "fraction": float, "count": int, "limit": int, "whole": int}

_INSTEAD_OF_TWICE = {
    "names": "Give it once, with commas between the names.",
    "rules": "Give it once, with commas between the rules.",
    "cutoff": "Give it once, with commas between the rules.",
    "condition": "Give it once, with commas between the values of one column.",
    "file": "Give one file that holds both.",
}


class _Once(argparse.Action):
    """By default a second list or file would silently replace the first. `const` is the remedy."""

    def __call__(self, parser: argparse.ArgumentParser, namespace: Any, values: Any, _: Any = None) -> None:
        if getattr(namespace, self.dest) != self.default:
            parser.error(f"{flag(self.dest)} is given twice. {self.const}")
        setattr(namespace, self.dest, values)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cytomine",
        description="Find the small part of an interaction network that matters, and prove it the best.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"cytomine {__version__}")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")

    def add_command(name: str, summary: str, more: str = "") -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}. {more}"
        command = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        if name != "panel":
            command.add_argument(
                "--json", action="store_true", help="print JSON, and nothing else, on stdout"
            )
        if name != "convert":
            command.add_argument("--url", help="cyREST's address (default: http://127.0.0.1:1234/v1)")
        return command

    for kind, (summary, more) in _ANALYSES.items():
        _add_analysis(add_command(kind.analysis, summary, more), kind)
    info = add_command("info", "show what was read: size, components, columns")
    _add_network(info)
    info.add_argument("--aliases", action="append", metavar="FILE", help=ALIASES_HELP)
    _add_panel(add_command("panel", "run every analysis from a panel inside Cytoscape", _PANEL))
    _add_runs(add_command("runs", "list the runs in Cytoscape; show, repeat or compare them"))
    _add_undo(add_command("undo", "remove a run from Cytoscape", "What you made yourself is not touched."))
    convert = add_command("convert", "save a stored answer in other formats", "No network is needed.")
    convert.add_argument("result", metavar="RESULT.json", help="what --out saved, or --json printed")
    _add_out(convert)
    shown = "It is painted in Cytoscape if one is running, and otherwise opened as a report."
    _add_out(add_command("demo", "solve a small example", shown))
    return parser


def parse(parser: argparse.ArgumentParser, argv: Sequence[str] | None) -> argparse.Namespace:
    arguments, strays = parser.parse_known_args(argv)
    if strays:
        is_list = arguments.command == "conserved" and not strays[0].startswith("-")
        parser.error(f"unrecognized arguments: {listing(strays)}" + _ONE_FILE_TO_A_FLAG * is_list)
    return arguments


def _add_analysis(command: argparse.ArgumentParser, kind: type[Options]) -> None:
    if kind is ConservedOptions:
        command.add_argument(
            "network",
            nargs="*",
            metavar="NETWORK",
            help="files, a folder, or titles or SUIDs in Cytoscape (default: all that are open there)",
        )
    else:
        _add_network(command)
    command.set_defaults(options=kind)
    groups = {title: command.add_argument_group(title) for title in get_args(Group)}
    # What sets the analysis apart comes before what it inherits.
    homes = [inspect.get_annotations(home) for home in kind.__mro__]
    for option in sorted(fields(kind), key=lambda option: [option.name not in home for home in homes]):
        _add_option(groups[option.metadata["description"].group], option)
    answer = groups["the answer"]
    if kind is BatchOptions:
        _add_out(answer, "the table", ".tsv, .csv, .xlsx or .json (default: print it)")
        return
    _add_out(answer)
    answer.add_argument(
        "--show", action="store_true", help="also show networks from files, with the answer, in Cytoscape"
    )
    answer.add_argument(
        "--name",
        metavar="RUN",
        default=kind.analysis,
        help="the run's name in Cytoscape (default: %(default)s)",
    )


def _add_option(group: Any, option: Field[Any]) -> None:
    described, name = option.metadata["description"], option.name
    text = described.help.replace("%", "%%")
    if described.kind == "switch":
        group.add_argument(flag(name), action="store_true", help=text)
    elif described.kind == "either":
        either = group.add_mutually_exclusive_group()
        either.add_argument(flag(name), action="store_const", const=True, help=text)
        either.add_argument(
            flag(f"un{name}"), dest=name, action="store_const", const=False, help="the opposite"
        )
    else:
        remedy = _INSTEAD_OF_TWICE.get(described.kind)
        group.add_argument(
            flag(name),
            action=_Once if remedy else "append" if described.kind in ("quotas", "files") else "store",
            const=remedy,
            type=_TYPES.get(described.kind, str),
            default=option.default,
            metavar=described.placeholder,
            help=text + (" (default: %(default)s)" if option.default else ""),
        )


def _add_panel(command: argparse.ArgumentParser) -> None:
    command.add_argument("--no-open", action="store_true", help="only print the page's address, and serve it")


def _add_runs(command: argparse.ArgumentParser) -> None:
    command.add_argument("--network", help=_WHOSE_RUNS)
    action = command.add_mutually_exclusive_group()
    action.add_argument("--show", metavar="RUN", help="put this run's highlight back")
    action.add_argument("--repeat", metavar="RUN", help="ask its question again, as a new run")
    action.add_argument("--compare", nargs=2, metavar="RUN", help="tell which nodes two runs share")


def _add_undo(command: argparse.ArgumentParser) -> None:
    which = command.add_mutually_exclusive_group()
    which.add_argument("run", nargs="?", metavar="RUN", help="the run's name (default: the latest run)")
    which.add_argument("--name", metavar="RUN", help="the same, as the analyses spell it")
    command.add_argument("--network", help=_WHOSE_RUNS)


def _add_out(group: Any, what: str = "the answer", formats: str = _FORMATS) -> None:
    text = f"save {what}, as {formats}; may be repeated"
    group.add_argument("--out", action="append", default=[], metavar="FILE", help=text)


def _add_network(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "network",
        nargs="?",
        metavar="NETWORK",
        help="a file, or the title or SUID of a network in Cytoscape (default: the current network)",
    )
