"""Running one command: what it prints, and how it ends."""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence

from spherecast._base.errors import ConvergenceError, InputError, SpherecastWarning
from spherecast._base.messages import for_shell
from spherecast._cli.console import Console
from spherecast._cli.parser import parse

_FAILED, _BAD_INPUT, _INTERRUPTED = 1, 2, 130
_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # about as many as the imports make


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    if argv is None:
        # Searching the imported modules for garbage, as they load and at exit, finds next to none.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    console = Console()
    try:
        return _run(sys.argv[1:] if argv is None else argv, console)
    except BrokenPipeError:
        # Python flushes standard output once more as it exits, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        console.fail("interrupted")
        return _INTERRUPTED
    except InputError as error:
        console.fail(f"error: {_worded(error)}")
        return _BAD_INPUT
    except ConvergenceError as error:
        console.fail(f"error: {error}")
        return _FAILED
    except MemoryError:
        console.fail("error: Out of memory. Use fewer rows or columns, or a shorter --horizon.")
        return _FAILED


def _worded(error: InputError) -> str:
    text = for_shell(error._message)
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")


def _run(argv: Sequence[str], console: Console) -> int:
    try:
        args = parse(argv)
    except SystemExit:  # after --help or --version
        sys.stdout.flush()
        return 0
    # These load pandas, which --help should not wait for.
    from spherecast._cli.commands import run
    from spherecast._cli.demo import demo

    with warnings.catch_warnings(action="always", category=SpherecastWarning):
        warnings.showwarning = lambda message, *_, **__: console.doubt(
            getattr(message, "args", [message])[0]
        )
        (demo if args.command == "demo" else run)(args, console)
    return 0
