"""Run a command, and turn whatever stops it into a message and an exit status."""

import _thread
import gc
import io
import sys
from collections.abc import Sequence

from cytomine.errors import CytomineError, CytoscapeError

BAD_INPUT, NO_CYTOSCAPE, INTERRUPTED, CLOSED_PIPE = 2, 3, 130, 141
_OBJECTS_PER_COLLECTION = 500_000
_SECONDS_TO_LEAVE_A_FINALISER = 0.05


def run() -> int:
    """`main` in a process of its own, where the garbage collector need not keep walking all of numba."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    sys.unraisablehook = _repeat_a_lost_ctrl_c
    try:
        return main()
    finally:
        gc.freeze()


def main(argv: Sequence[str] | None = None) -> int:
    try:
        was_interrupted = _obey(argv)
    except CytomineError as error:
        return _fail(f"error: {error}", NO_CYTOSCAPE if isinstance(error, CytoscapeError) else BAD_INPUT)
    except MemoryError:
        return _fail("error: Out of memory. Close other programs, or use a smaller network.", BAD_INPUT)
    except KeyboardInterrupt as interruption:
        return _fail(f"Interrupted. {interruption}".strip(), INTERRUPTED)
    except BrokenPipeError:
        return CLOSED_PIPE
    except Exception as error:
        if not _stems_from_ctrl_c(error):
            raise
        return _fail("Interrupted.", INTERRUPTED)
    return INTERRUPTED if was_interrupted else 0


def _obey(argv: Sequence[str] | None) -> bool:
    """Whether the command was interrupted. The imports are here so that Ctrl-C may come amid them."""
    from cytomine.cli.parser import build_parser, parse

    parser = build_parser()
    arguments = parse(parser, argv)
    if arguments.command is None:
        parser.print_help()
        return False
    if isinstance(sys.stdout, io.TextIOWrapper):  # A console's code page may lack a gene's letters.
        sys.stdout.reconfigure(errors="backslashreplace")
    from cytomine.cli.commands import COMMANDS
    from cytomine.cli.output import messages_on_stderr

    with messages_on_stderr():
        return COMMANDS[arguments.command](arguments)


def _stems_from_ctrl_c(error: BaseException | None) -> bool:
    """Amid an import it can turn into another error, such as an ImportError."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


def _repeat_a_lost_ctrl_c(unraisable: "sys.UnraisableHookArgs") -> None:
    """Python drops what a finaliser raises, and imports run many. It would drop one raised here too."""
    if isinstance(unraisable.exc_value, KeyboardInterrupt):
        from threading import Timer

        Timer(_SECONDS_TO_LEAVE_A_FINALISER, _thread.interrupt_main).start()
    else:
        sys.__unraisablehook__(unraisable)


def _fail(message: str, status: int) -> int:
    print(message, file=sys.stderr)
    return status
