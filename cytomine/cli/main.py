"""Run a command, and turn whatever stops it into a message and an exit status."""

import gc
import io
import sys
from collections.abc import Sequence

from cytomine.cli.parser import build_parser, parse
from cytomine.errors import CytomineError, CytoscapeError

BAD_INPUT, NO_CYTOSCAPE, INTERRUPTED, CLOSED_PIPE = 2, 3, 130, 141
_OBJECTS_PER_COLLECTION = 100_000


def run() -> int:
    """`main` in a process of its own, where the garbage collector need not keep walking all of numba."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    try:
        return main()
    finally:
        gc.freeze()


def main(argv: Sequence[str] | None = None) -> int:
    parser = build_parser()
    arguments = parse(parser, argv)
    if arguments.command is None:
        parser.print_help()
        return 0
    if isinstance(sys.stdout, io.TextIOWrapper):  # A console's code page may lack a gene's letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        from cytomine.cli.commands import COMMANDS
        from cytomine.cli.output import messages_on_stderr

        with messages_on_stderr():
            was_interrupted = COMMANDS[arguments.command](arguments)
    except CytomineError as error:
        return _fail(f"error: {error}", NO_CYTOSCAPE if isinstance(error, CytoscapeError) else BAD_INPUT)
    except MemoryError:
        return _fail("error: Out of memory. Close other programs, or use a smaller network.", BAD_INPUT)
    except KeyboardInterrupt as interruption:
        return _fail(f"Interrupted. {interruption}".strip(), INTERRUPTED)
    except BrokenPipeError:
        return CLOSED_PIPE
    return INTERRUPTED if was_interrupted else 0


def _fail(message: str, status: int) -> int:
    print(message, file=sys.stderr)
    return status
