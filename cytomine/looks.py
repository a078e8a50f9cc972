"""The files of `styles/`, the one home of every colour. All but `report` use Cytoscape's visual properties.

answer: for each column of a run, the look of each value, and under `all` what they share. Of two columns
    that set one property, the later counts.
highlight: `defaults` fade the rest, `yields` lists the properties for which the user's own mapping wins,
    `columns` are laid over those of `answer`, and `enlarges` multiplies the user's node size by verdict.
subnetwork, side_by_side: the `defaults` and `dependencies` of a tree alone, and of a pattern's figure.
report: the colours of the page.
"""

import json
from pathlib import Path
from typing import Any


def load_look(name: str) -> dict[str, Any]:
    package = Path(__file__).resolve().parent
    in_checkout = package.parent / "styles" / f"{name}.json"
    is_checkout = in_checkout.is_file() and (package.parent / "pyproject.toml").is_file()
    path = in_checkout if is_checkout else package / "styles" / f"{name}.json"
    look: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
    return look
