"""`cytomine panel`."""

from argparse import Namespace
from time import sleep

from cytomine.cli.browser import open_in_browser
from cytomine.cli.delivery import killing_as_ctrl_c
from cytomine.cli.output import say
from cytomine.cli.sources import desktop_at
from cytomine.cytoscape.cybrowser import Dock
from cytomine.cytoscape.desktop import connect
from cytomine.panel.server import serving
from cytomine.progress import log

_SECONDS_BETWEEN_CHECKS = 2.0


@killing_as_ctrl_c()
def panel(arguments: Namespace) -> bool:
    """Ends only by an interruption."""
    desktop = desktop_at(arguments.url)
    if not arguments.no_open:
        connect(desktop)
    with serving(desktop) as address, Dock(desktop, address) as dock:
        say(address, stdout_is_json=False)
        if arguments.no_open:
            where = "Open that address in a browser on this computer."
        elif dock.show():
            where = "The panel is in Cytoscape, at the right."
        else:
            open_in_browser(address)
            where = "Cytoscape has no CyBrowser, so the panel opens in your browser, at that address."
        log.info("%s It needs this window: press Ctrl-C here when you have finished.", where)
        while True:
            sleep(_SECONDS_BETWEEN_CHECKS)
            dock.restore()
