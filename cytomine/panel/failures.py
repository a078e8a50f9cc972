"""What the page is told when something fails."""

from typing import Any

from cytomine.cytoscape.client import NotRunningError
from cytomine.errors import CytomineError
from cytomine.panel.labels import in_panel_words, option_named_in
from cytomine.progress import log


def explained(error: BaseException) -> dict[str, Any]:
    """`option` is the field of the form to point at."""
    if isinstance(error, NotRunningError):
        text = "Cytoscape did not answer. Check that it is open and shows no dialog, then try again."
    elif isinstance(error, CytomineError):
        text = str(error)
    elif isinstance(error, MemoryError):
        text = "Out of memory. Close other programs, or use a smaller network."
    else:
        log.error("The panel met a fault of cytomine's own.", exc_info=error)
        text = (
            f"cytomine met a fault of its own ({type(error).__name__}). "
            "Please report it, with the details in the window where you started the panel."
        )
    return {"error": in_panel_words(text), "option": option_named_in(text)}
