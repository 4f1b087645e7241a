"""Standard output for results; standard error for notes, progress and the one error."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from spherecast._base.errors import InputError
from spherecast._base.messages import for_shell

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def inert(text: str) -> str:
    """`text` without the control characters that a terminal would obey."""
    return _CONTROL.sub("\ufffd", text)


class Console:
    """Notes wait for the result, so that a failure prints its message and nothing else."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.doubts: list[str] = []  # Those of the notes that were warnings.
        self.results: list[str] = []  # Those on the model, for which a report has its own words.

    @property
    def is_terminal(self) -> bool:
        return sys.stdout.isatty()

    def result(self, text: str) -> None:
        self.note(text)
        self.results.append(for_shell(text))

    def doubt(self, text: str) -> None:
        self.note(text)
        self.doubts.append(text)

    def note(self, text: str) -> None:
        text = for_shell(text)
        if text not in self.notes:
            self.notes.append(text)

    def show_notes(self) -> None:
        for text in self.notes:
            _say(text)
        self.notes.clear()

    def fail(self, text: str) -> None:
        _say(f"spherecast: {text}")

    def write(self, text: str) -> None:
        """Write to standard output as UTF-8, whatever the locale can encode."""
        try:
            sys.stdout.flush()
            if hasattr(sys.stdout, "buffer"):
                sys.stdout.buffer.write(text.encode(errors="replace"))
            else:
                sys.stdout.write(text)
            sys.stdout.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            with suppress(OSError):
                sys.stdout.close()  # or Python tries again as it exits
            raise InputError(f"Cannot write the result: {error.strerror}. Use --output.") from None

    @contextmanager
    def progress(self, label: str) -> Iterator[Callable[[int, int], None]]:
        """A bar on a terminal. It pulses until told how many steps of how many are done."""
        if not sys.stderr.isatty():
            yield lambda done, total: None
            return
        from rich.console import Console as Terminal
        from rich.progress import Progress

        with Progress(console=Terminal(stderr=True), transient=True, redirect_stdout=False) as bar:
            task = bar.add_task(label, total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)


def _say(text: str) -> None:
    with suppress(OSError):  # nobody is listening, which is no reason to lose the result
        print(inert(text), file=sys.stderr, flush=True)
