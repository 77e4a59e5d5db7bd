"""What the user sees: results on standard output; notes, errors and progress on standard error."""

from __future__ import annotations

import gc
import os
import sys
import time

from paralign.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any

FAILED, BAD_USAGE, INTERRUPTED, TERMINATED = 1, 2, 130, 143

# A file's name may hold a line break or an escape sequence. A message stays one inert line.
_VISIBLE = {point: repr(chr(point))[1:-1] for point in (*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029)}


def run_program(program: Callable[[Sequence[str]], int], argv: Sequence[str] | None) -> int:
    """Runs a command line and returns its exit status. Without `argv` the process is taken to be ours."""
    if argv is not None:
        return exit_status(lambda: program(argv))
    _take_over()
    # Texts are many strings and no cycles, so collecting often, or at exit, would only cost time.
    gc.set_threshold(200_000)
    status = exit_status(lambda: program(sys.argv[1:]))
    gc.freeze()
    return status


def _take_over() -> None:
    """Sets up a process of our own: UTF-8 in any locale, and a clean-up when it is told to stop."""
    for stream in (sys.stdout, sys.stderr):
        if stream is not None and hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # The public module `signal` would import `enum`.
    signal = __import__("_signal")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(TERMINATED))


def exit_status(command: Callable[[], int]) -> int:
    """Runs `command`, and turns each expected way of failing into one line and a status."""
    try:
        try:
            status = command()
        except SystemExit as request:  # From argparse, after --help or a mistake, or from SIGTERM.
            status = request.code if isinstance(request.code, int) else FAILED
        if sys.stdout is not None:
            sys.stdout.flush()
        return status
    except BrokenPipeError:  # The reader, `head` for instance, has all that it wants.
        _abandon_output()
        return 0
    except KeyboardInterrupt:
        return INTERRUPTED
    except InputError as error:
        complain(str(error))
    except MemoryError:
        complain("out of memory")
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error))
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        _abandon_output()
    return FAILED


def _abandon_output() -> None:
    """Keeps the interpreter from failing once more when it flushes standard output at exit."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())


def complain(message: str) -> None:
    """Prints one line on standard error, even with ``--quiet``."""
    if sys.stderr is None:
        return
    Progress.clear()
    try:
        print(f"paralign: {message.translate(_VISIBLE)}", file=sys.stderr, flush=True)
    except OSError:  # Nobody is listening, which is no reason to give up the work.
        sys.stderr = None


def show_notes(notes: Iterable[str], *, quiet: bool) -> None:
    """Prints each note as a line on standard error, unless `quiet`."""
    if not quiet:
        for note in notes:
            complain(note)


def write_table(
    rows: Iterable[Iterable[object]], output: str | None, *, header: Sequence[str] | None = None
) -> None:
    """Streams a tab-separated table to the file `output`, or to standard output if that is None or ``-``."""
    from paralign.formats import tsv

    tsv.write_table(rows, output, header=header)


class Progress:
    """``with Progress("aligning", quiet=...) as progress``, then ``progress(share_done)`` from any thread.

    The bar appears once the work has run for a second, and only on a terminal.
    """

    DELAY = 1.0
    _shown: Any = None

    def __init__(self, label: str, *, quiet: bool) -> None:
        self._label = label
        self._is_wanted = not quiet and sys.stderr is not None and sys.stderr.isatty()
        self._due = time.monotonic() + self.DELAY

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *failure: object) -> None:
        self._is_wanted = False
        if Progress._shown is not None:
            Progress._shown.close()
            Progress._shown = None

    def __call__(self, share: float) -> None:
        if not self._is_wanted or time.monotonic() < self._due:
            return
        percent = 100 * min(max(share, 0.0), 1.0)
        if Progress._shown is None:
            self._is_wanted = False  # Other threads stay out while this one imports.
            from tqdm import tqdm

            layout = "{desc} {percentage:3.0f}% |{bar}| {remaining} left"
            Progress._shown = tqdm(
                desc=self._label, total=100, initial=percent, bar_format=layout, leave=False, miniters=0
            )
            self._is_wanted = True
        Progress._shown.update(max(percent - Progress._shown.n, 0))

    @staticmethod
    def clear() -> None:
        """Makes room for a message. The bar comes back with the next step."""
        if Progress._shown is not None:
            Progress._shown.clear()
