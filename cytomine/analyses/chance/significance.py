"""A comparison with random lists in the network's own terms, and what limits it."""

import math
import time
from collections.abc import Callable, Iterator

from cytomine.analyses.chance.comparison import Comparison
from cytomine.analyses.study import Study
from cytomine.errors import counted
from cytomine.progress import Pace
from cytomine.solvers.budget import Budget
from cytomine.trust import Significance

_FEWEST_LISTS = 100
_MOST_OVERLAP = 0.5
"""With fewer distinct lists than that, or more of the real genes in each, the test can hardly tell."""
_MARGIN = 1.2


def telling_progress(asked: int, budget: Budget) -> Callable[[int], None]:
    """It hears how many lists are done, and says early if the time will not do for all."""

    def tell(done: int) -> None:
        reach = done + done * budget.seconds_left / max(time.monotonic() - started, 1e-3)
        outlook = f"; at this pace --time-limit allows {reach:,.0f}" if done and reach < asked else ""
        pace.report(f"{done:,} of {asked:,} random lists{outlook}. Ctrl-C keeps those done.")

    pace, started = Pace(), time.monotonic()
    return tell


def significance_of(study: Study, comparison: Comparison) -> Significance:
    """Its warnings go to the study's notes."""
    study.notes.pass_on(_reservations(comparison, study.options.time_limit))
    connectors = study.simple.nodes[comparison.connectors].tolist()
    return Significance(
        cost=comparison.cost,
        random_costs=tuple(comparison.random_costs.tolist()),
        as_good=comparison.as_good,
        unproven=comparison.unproven,
        _uses=dict(zip(connectors, comparison.uses.tolist(), strict=True)),
        _draws=dict(zip(connectors, comparison.draws.tolist(), strict=True)),
        _network=study.network,
    )


def _reservations(comparison: Comparison, time_limit: float) -> Iterator[str]:
    if len(comparison.random_costs) < comparison.asked:
        yield _shortfall(comparison, time_limit)
    if comparison.unproven:
        yield _cut_short(comparison)
    lists, overlap = comparison.freedom
    if lists == 1:
        yield "No other list of these degrees can be drawn from the network, so the p-value says nothing."
    elif lists < _FEWEST_LISTS or overlap > _MOST_OVERLAP:
        cause = (
            f"The network has only {lists:.0f} lists of these degrees"
            if lists < _FEWEST_LISTS
            else f"The network has so few other nodes of these degrees that a random list holds "
            f"{overlap:.0%} of the terminals on average"
        )
        yield f"{cause}, so a high p-value says little. If this is a part of a larger network, use the whole."


def _shortfall(comparison: Comparison, time_limit: float) -> str:
    done, asked = len(comparison.random_costs), comparison.asked
    state = (
        f"The p-value rests on the first {done:,} of {counted(asked, 'random list')}"
        if done
        else "There is no p-value, since no random list was solved"
    )
    if comparison.failure is not None:
        return f"{state}. List {done + 1:,} failed: {comparison.failure}"
    if comparison.is_interrupted:
        return f"{state}: the run was interrupted."
    if not done:
        return f"{state} in time. Give a longer --time-limit."
    enough = _rounded_up(_MARGIN * time_limit * asked / done)
    # Lists that were cut short would take longer than they did.
    outlook = "or more is needed" if comparison.unproven else "should do"
    return f"{state}: time ran out. --time-limit {enough} {outlook} for all."


def _cut_short(comparison: Comparison) -> str:
    effect = (
        f"For want of a proof, {comparison.in_doubt:,} counted as no worse than the real list, so the "
        "p-value may be too high"
        if comparison.in_doubt
        else "That does not change the p-value, but the costs reported may be too high"
    )
    return (
        f"The search was cut short for {comparison.unproven:,} of "
        f"{counted(len(comparison.random_costs), 'random list')}. {effect}. "
        "A longer --time-limit gives each list more time."
    )


def _rounded_up(seconds: float) -> int:
    """To two significant digits."""
    step: int = 10 ** max(0, len(str(math.ceil(seconds))) - 2)
    return step * math.ceil(seconds / step)
