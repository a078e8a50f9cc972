"""What is said of a comparison with random lists, in a summary and in a report."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, Context

from cytomine.errors import counted, listing
from cytomine.wording import Answer, amount

LEVEL = 0.05
_OFTEN, _FEWEST_FOR_HUBS = 0.2, 10
"""With fewer lists than that, a single one can make a connector pass for a hub."""
_NAMES_SHOWN = 12


def p_in_words(test: Answer) -> str:
    """If no random list did as well, the true value may be far lower. Rounding never flatters it."""
    rounded = Context(2, ROUND_CEILING).divide(test["as_good"] + 1, test["permutations"] + 1)
    return f"p {'=' if test['as_good'] else '<='} {rounded.normalize():f}"


def per_cent(share: float) -> str:
    """Only never is 0%, and only always is 100%."""
    return "<1%" if 0 < share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def counts_connectors(answer: Answer) -> bool:
    return bool(answer["measure"] == "1 per node")


def finding(answer: Answer) -> str:
    """A sentence without its stop."""
    test, genes = answer["significance"], "targets" if "directions" in answer else "genes of interest"
    if not test["permutations"]:
        return "No random list was solved, so there is no p-value"
    if test["p_value"] <= LEVEL:
        return f"The {genes} are better connected than chance ({p_in_words(test)})"
    if 1 / (test["permutations"] + 1) > LEVEL:
        return f"Too few random lists to tell the {genes} from chance ({p_in_words(test)})"
    if (test["as_good"] - _in_doubt(test) + 1) / (test["permutations"] + 1) <= LEVEL:
        return f"Too many random lists were cut short to tell the {genes} from chance ({p_in_words(test)})"
    return f"The {genes} are not significantly better connected than chance ({p_in_words(test)})"


def _in_doubt(test: Answer) -> int:
    """How many lists count as no worse than the real one only for want of a proof."""
    real = test["cost"]
    found = sum(cost <= real or math.isclose(cost, real) for cost in test["random_costs"])
    return int(max(0, min(test["as_good"] - found, test["unproven"])))


def evidence(answer: Answer) -> Iterator[str]:
    test = answer["significance"]
    if not (count := test["permutations"]):
        return
    costs = sorted(test["random_costs"])
    low, typical, high = map(amount, (costs[0], (costs[count // 2] + costs[(count - 1) // 2]) / 2, costs[-1]))
    if counts_connectors(answer):
        real = f"Their tree has {counted(round(test['cost']), 'connector')}"
    else:
        own = amount(test["cost"]) != amount(answer["objective"])
        real = f"Connecting them costs {amount(test['cost'])}" + ", apart from their own costs" * own
    spread = typical if low == high else f"a median of {typical} (range {low} to {high})"
    asked = answer["parameters"].get("permutations", count)
    planned = f" ({asked:,} were planned)" * (count < asked)
    yield f"{real}, against {spread} for {counted(count, 'random list')} of the same degrees{planned}."
    if as_good := test["as_good"]:
        doubt = ", or were not proven worse" if _in_doubt(test) else ""
        yield f"{'All' if as_good == count > 1 else f'{as_good:,}'} of those did at least as well{doubt}."
    else:
        yield f"None did as well, so p is at its floor of 1/{count + 1:,}; more permutations may lower it."
    if test["unproven"]:
        yield f"The search was cut short for {test['unproven']:,} of the lists, whose costs may be too high."


def frequent_connectors(answer: Answer) -> Iterator[str]:
    if answer["significance"]["permutations"] < _FEWEST_FOR_HUBS:
        return
    nodes = [node for node in answer["nodes"] if node.get("random_frequency") is not None]
    nodes.sort(key=lambda node: (-node["random_frequency"], node["label"].casefold()))
    shares = [
        f"{n['label']} ({per_cent(n['random_frequency'])})" for n in nodes if n["random_frequency"] >= _OFTEN
    ]
    if shares:
        yield f"Often connectors of random lists too, so perhaps mere hubs: {listing(shares, _NAMES_SHOWN)}."
    elif nodes:
        yield f"No connector also connects {_OFTEN:.0%} or more of the random lists."


def content(answer: Answer) -> Iterator[str]:
    yield " ".join([f"{finding(answer)}.", *evidence(answer)])
    yield from frequent_connectors(answer)
