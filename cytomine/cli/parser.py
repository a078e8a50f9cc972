"""The commands and their flags."""

import argparse
from dataclasses import fields

from cytomine import __version__
from cytomine.analyses.options import SteinerOptions, flag

_EXAMPLES = """\
examples:
  cytomine steiner                       connect the genes selected in Cytoscape
  cytomine steiner --confidence stringdb::score --hub-penalty 0.5
  cytomine steiner network.sif --terminals TP53,EGFR,MYC --out tree.json

exit status: 0 an answer, 2 bad input, 3 Cytoscape unreachable or refusing, 130 interrupted
"""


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
        command.add_argument("--json", action="store_true", help="print JSON, and nothing else, on stdout")
        command.add_argument("--url", help="cyREST's address (default: http://127.0.0.1:1234/v1)")
        return command

    steiner = add_command(
        "steiner",
        "connect these genes as cheaply as possible",
        "With no cost option every node costs 1, so the tree has the fewest connectors.",
    )
    _add_network(steiner)
    question = steiner.add_argument_group("the question")
    question.add_argument(
        "--terminals",
        metavar="X",
        help="the genes to connect: a file, or names and commas (default: the selection in Cytoscape)",
    )
    question.add_argument("--node-table", metavar="FILE", help="more node columns, joined by name")
    for option in fields(SteinerOptions):
        described = option.metadata["description"]
        question.add_argument(
            flag(option.name),
            type=float if described.kind == "number" else str,
            default=option.default,
            metavar=described.placeholder,
            help=described.help + (" (default: %(default)s)" if option.default else ""),
        )
    answer = steiner.add_argument_group("the answer")
    answer.add_argument("--out", metavar="FILE", help="save it, as .json")
    answer.add_argument(
        "--show", action="store_true", help="also show a file's network and tree in Cytoscape"
    )
    answer.add_argument(
        "--name", metavar="RUN", default="steiner", help="the run's name in Cytoscape (default: %(default)s)"
    )

    _add_network(add_command("info", "show what was read: size, components, columns"))
    demo = add_command("demo", "solve a small example", "It is painted in Cytoscape if one is running.")
    demo.add_argument("--out", metavar="FILE", help="save the answer, as .json")
    return parser


def _add_network(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "network",
        nargs="?",
        metavar="NETWORK",
        help="a file, or the title or SUID of a network in Cytoscape (default: the current network)",
    )
