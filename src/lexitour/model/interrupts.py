"""Keeps Ctrl-C from getting lost while a compiled library loads.

The modules of numpy.random drop any exception that is raised during some of their set-up, and other
libraries turn it into an ImportError. The run would go on, and ignore any further SIGTERM.
"""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from types import FrameType

from lexitour.model.signals import STOPPING


def load(module: str) -> None:
    """Touch the handlers only for a first import, as Python cannot put back one that C has set."""
    if module not in sys.modules:
        with _interrupts_kept():
            import_module(module)


@contextmanager
def _interrupts_kept() -> Iterator[None]:
    """Raise again at the end what the handler of a signal to stop has raised on the way."""
    handlers = {int(each): own for each in STOPPING if callable(own := signal.getsignal(each))}
    raised: list[BaseException] = []

    def noting(number: int, frame: FrameType | None) -> None:
        try:
            handlers[number](number, frame)
        except BaseException as interrupt:
            raised.append(interrupt)
            raise

    try:
        # Only the main thread may set a handler, and only it is ever interrupted.
        with suppress(ValueError):
            for number in handlers:
                signal.signal(number, noting)
        yield
    finally:
        for number, handler in handlers.items():
            if signal.getsignal(number) is noting:
                signal.signal(number, handler)
        if raised:
            raise raised[0]
