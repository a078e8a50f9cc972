"""A batch in a few lines."""

from collections import Counter
from collections.abc import Sequence

from cytomine.errors import counted, listing
from cytomine.summaries.significance import LEVEL
from cytomine.wording import Answer, wrapped

_STATES = {
    "optimal": "proven optimal",
    "feasible": "not proven optimal",
    "error": "failed",
    "unfinished": "unfinished",
}
_FAILURES_SHOWN, _NAMES_SHOWN, _LONGEST_NAME = 3, 5, 60


def summarise_batch(facts: Answer, rows: Sequence[Answer]) -> str:
    parameters, counts = facts["parameters"], Counter(row["status"] for row in rows)
    states = ", ".join(f"{counts[status]:,} {words}" for status, words in _STATES.items() if counts[status])
    solved = [row for row in rows if row["objective"] is not None]
    lines = [
        f"{counted(len(rows), 'set')} of {parameters['sets']} in {facts['network']}: {states} "
        f"({facts['seconds']:.1f} s).",
        *_connectors(solved, parameters["alternatives"]),
        *(_significance(solved) if parameters["permutations"] else ()),
        *_shortfall(solved, parameters["permutations"]),
        *_missing(rows),
        *_troubles(rows),
    ]
    return "\n".join(map(wrapped, lines))


def _connectors(solved: Sequence[Answer], has_verdicts: bool) -> list[str]:
    def total(column: str) -> int:
        return sum(len(row[column]) for row in solved)

    line = f"Their trees have {counted(total('connectors'), 'connector')} in all"
    if has_verdicts:
        line += f", {total('essential'):,} of them essential"
        line += f" and {total('undecided'):,} undecided" * bool(total("undecided"))
    uses = Counter(symbol for row in solved for symbol in row["connectors"]).most_common(_NAMES_SHOWN)
    shared = [f"{symbol} ({count:,})" for symbol, count in uses if count > 1]
    return [f"{line}." + f" In the most sets: {listing(shared)}." * bool(shared)]


def _significance(solved: Sequence[Answer]) -> list[str]:
    tested = [row for row in solved if row["adjusted_p"] is not None]
    passed = sorted((row for row in tested if row["adjusted_p"] <= LEVEL), key=lambda row: row["p_value"])
    line = (
        f"Better connected than chance, at an adjusted p of {LEVEL} or less: {len(passed):,} of "
        f"{counted(len(tested), 'set')} tested"
    )
    if passed:
        return [f"{line} ({listing(map(_name, passed), _NAMES_SHOWN)})."]
    at_floor = sum(round(row["p_value"] * (row["permutations"] + 1)) == 1 for row in tested)
    hint = f" No random list did as well as {at_floor:,} of them, so more --permutations may change that."
    return [f"{line}." + hint * bool(at_floor)]


def _shortfall(solved: Sequence[Answer], asked: int) -> list[str]:
    counts = [row["permutations"] for row in solved if row["permutations"] < asked] if asked else []
    if not counts:
        return []
    return [
        f"Fewer than the {asked:,} random lists were solved for {counted(len(counts), 'set')}, at the least "
        f"{min(counts):,}, and too few lists can hide a small p. Their warnings say what to do."
    ]


def _missing(rows: Sequence[Answer]) -> list[str]:
    if not (missing := sum(row["missing"] for row in rows)):
        return []
    line = f"Not in the network: {missing:,} of {counted(sum(row['listed'] for row in rows), 'listed gene')}"
    if gutted := [_name(row) for row in rows if row["missing"] > row["found"] > 0]:
        line += f", and most of those of {counted(len(gutted), 'set')} ({listing(gutted, _NAMES_SHOWN)})"
    return [f"{line}."]


def _troubles(rows: Sequence[Answer]) -> list[str]:
    lines = []
    # Nearly every real set has the one warning that names its missing genes.
    warned = [_name(row) for row in rows if len(row["warnings"]) > bool(row["missing"] and row["found"])]
    if warned:
        lines.append(
            f"The table has warnings on more than missing genes for {counted(len(warned), 'set')} "
            f"({listing(warned, _NAMES_SHOWN)})."
        )
    failed = [row for row in rows if row["status"] == "error"]
    lines += [f"Failed: {_name(row)}. {row['error']}" for row in failed[:_FAILURES_SHOWN]]
    if len(failed) > _FAILURES_SHOWN:
        lines.append(f"The table says why {len(failed) - _FAILURES_SHOWN:,} more failed.")
    return lines


def _name(row: Answer) -> str:
    name: str = row["name"]
    name = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 3] + "..."
    return name if name.isprintable() else repr(name)
