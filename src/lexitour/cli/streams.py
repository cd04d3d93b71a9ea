"""Standard output and standard error, which may be closed, full or unable to encode a name."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from lexitour.model.errors import InputError
from lexitour.read.files import cause
from lexitour.report.text import plain


def show(text: str) -> None:
    """Print on standard output. A reader that has left, as `head` does, is no error."""
    try:
        _print(text, sys.stdout)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise InputError(f"Standard output cannot be written: {cause(error)}.") from None


def complain(message: str) -> None:
    with suppress(OSError):
        _print(f"lexitour: {plain(message)}", sys.stderr)


@contextmanager
def logged_trouble_as_complaints() -> Iterator[None]:
    """Show our own warnings as one line each. Dask's would repeat them, with tracebacks."""
    import logging

    class Complainer(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            complain(record.getMessage())

    os.environ.setdefault("DASK_LOGGING__DISTRIBUTED", "critical")
    # It has a level of its own, which that setting does not reach.
    logging.getLogger("distributed.client").addFilter(lambda _: False)
    logging.lastResort = logging.NullHandler()
    logging.getLogger("lexitour").addHandler(handler := Complainer())
    try:
        yield
    finally:
        logging.getLogger("lexitour").removeHandler(handler)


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
