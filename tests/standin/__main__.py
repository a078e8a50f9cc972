"""Serve an empty session on loopback until Ctrl-C."""

import argparse
import contextlib

from tests.standin import StandIn

parser = argparse.ArgumentParser(prog="python -m tests.standin", description=__doc__)
parser.add_argument("--port", type=int, default=1234, help="0 takes any free port (default: 1234)")
port = parser.parse_args().port
try:
    server = StandIn(port)
except (OSError, OverflowError) as error:
    parser.exit(2, f"Cannot listen on port {port}: {error}. Choose another with --port.\n")
print(server.url, flush=True)
with server, contextlib.suppress(KeyboardInterrupt):
    server.serve_forever()
