"""Standard output and standard error, which may be closed, full or unable to encode a name."""

import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from lexitour.model.errors import InputError
from lexitour.model.warning import InputWarning
from lexitour.problem import Problem
from lexitour.read.files import cause
from lexitour.report.text import folded, plain, warning_lines


def show(text: str) -> bool:
    """Print on standard output, and tell if it was taken. A reader may leave, as `head` does."""
    try:
        _print(text, sys.stdout)
    except BrokenPipeError:
        return False
    except OSError as error:
        raise InputError(f"Standard output cannot be written: {cause(error)}.") from None
    return True


def columns() -> int:
    return shutil.get_terminal_size((80, 24)).columns


def fitted(report: str) -> str:
    """Fold long sentences for a reader. In a pipe each keeps its line, so that it can be found."""
    is_for_reader = "COLUMNS" in os.environ or (sys.stdout is not None and sys.stdout.isatty())
    return folded(report, columns()) if is_for_reader else report


def complain(message: str) -> None:
    with suppress(OSError):
        _print(f"lexitour: {plain(message)}", sys.stderr)


def tell_how_it_was_read(problem: Problem, warnings: Iterable[InputWarning] = ()) -> None:
    """For commands whose standard output has no place for this."""
    if problem.understood:
        complain(f"read {problem.understood}.")
    for line in warning_lines(warnings):
        complain(line)


def silence_dask() -> None:
    """Its log would repeat our own warnings, with tracebacks."""
    import logging

    os.environ.setdefault("DASK_LOGGING__DISTRIBUTED", "critical")
    # It has a level of its own, which that setting does not reach.
    logging.getLogger("distributed.client").addFilter(lambda _: False)
    logging.lastResort = logging.NullHandler()


def _print(text: str, stream: TextIO | None) -> None:
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError:
        # Python flushes the stream again at exit, and would report the same failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
