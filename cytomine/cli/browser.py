"""Show a page in the user's browser, where there is one."""

import os
import subprocess
import sys
from contextlib import suppress


def open_in_browser(address: str) -> None:
    """Never waits and never fails. `webbrowser` does both, so it runs in a process of its own."""
    if not (os.environ.get("BROWSER") or _has_display()):
        return
    # Without a terminal, `webbrowser` does not fall back on a text browser.
    environment = {name: value for name, value in os.environ.items() if name != "TERM"}
    with suppress(OSError):
        subprocess.Popen(
            [sys.executable, "-I", "-m", "webbrowser", "-t", address],
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )


def _has_display() -> bool:
    if sys.platform in ("darwin", "win32"):
        return "SSH_CONNECTION" not in os.environ
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
