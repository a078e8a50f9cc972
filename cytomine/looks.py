"""The files of `styles/`, the one home of every colour."""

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
