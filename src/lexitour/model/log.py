"""What the library has to say. It goes to the logger "lexitour", unless it is diverted.

The module `logging` is imported late, as that takes longer than a small proof.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Receiver = Callable[[str], None]

_diversions: list[dict[str, Receiver]] = []


def info(message: str) -> None:
    # A program that listens has imported the module.
    if "logging" in sys.modules:
        import logging

        logging.getLogger("lexitour").info(message, stacklevel=2)


def warning(message: str) -> None:
    """Tell of trouble that does not stop a run."""
    _send("warning", message)


def error(message: str) -> None:
    """Tell of an output that was not written."""
    _send("error", message)


@contextmanager
def diverted(*, warning: Receiver, error: Receiver) -> Iterator[None]:
    """Hand the messages of all threads to these functions, and not to the logger."""
    _diversions.append({"warning": warning, "error": error})
    try:
        yield
    finally:
        _diversions.pop()


def _send(level: str, message: str) -> None:
    # A slice, as another thread may end the diversion.
    if latest := _diversions[-1:]:
        latest[0][level](message)
    else:
        import logging

        getattr(logging.getLogger("lexitour"), level)(message, stacklevel=3)
