"""What the random lists cost, with the real list among them."""

import math
from collections import Counter

from cytomine.errors import counted
from cytomine.report.axes import Axes, line, ticks
from cytomine.report.glyphs import Panel
from cytomine.report.lettering import text_at
from cytomine.report.markup import tag
from cytomine.report.palette import colours
from cytomine.summaries.significance import counts_connectors
from cytomine.wording import Answer, amount

HISTOGRAM = "A histogram of what the random lists cost, with the cost of the real list marked"
_PLOT = 330 + 120j
_MOST_BARS = 36


def histogram_panel(answer: Answer) -> Panel:
    real, costs = answer["significance"]["cost"], answer["significance"]["random_costs"]
    is_whole = all(cost == round(cost) for cost in (real, *costs))
    span = max(real, *costs) - min(real, *costs)
    most = _MOST_BARS if is_whole else min(_MOST_BARS, 2 * math.sqrt(len(costs)) + 4)
    rough = (span if span > 1e-9 * real else real or 1) / most
    width = max(1, math.ceil(rough)) if is_whole else rough
    # Whole costs lie in the middle of their bars. No bar holds both better and worse lists than the real one.
    origin = real + (0.5 if is_whole else 1e-6 * width)
    bars = Counter(math.floor((cost - origin) / width) for cost in costs)
    ends = [real, origin + min(bars) * width, origin + (max(bars) + 1) * width]
    across = ticks([min(ends) - width * (min(ends) == real and real >= width), max(ends)], int(is_whole))
    up = ticks([0, max(bars.values())], least_step=1)
    axes = Axes(across, up, _PLOT)
    title = "Connectors" if counts_connectors(answer) else "Cost of connecting a list"
    content = [*axes.frame(title, "Random lists")]
    for place, count in sorted(bars.items()):
        top, foot = axes.at(origin + place * width, count), axes.at(origin + (place + 1) * width, 0)
        box = {"x": top.real, "y": top.imag, "width": (foot - top).real, "height": (foot - top).imag}
        paint = {"fill": colours()["faint"], "stroke": colours()["paper"], "class": "lists"}
        content.append(tag("rect", tag("title", counted(count, "list")), stroke_width=0.6, **box, **paint))
    top = axes.at(real, up[-1]) - 14j
    is_left = real < (across[0] + across[-1]) / 2
    label = top + 5j + (5 if is_left else -5)
    content += [
        line([top, axes.at(real, 0)], "accent", 2),
        text_at(
            label, f"This list: {amount(real)}", None if is_left else "end", "accent", font_weight="bold"
        ),
    ]
    return Panel(content, axes.extent)
