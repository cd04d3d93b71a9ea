"""Lets SIGTERM end a run as Ctrl-C does."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class Termination:
    is_asked: bool = False


@contextmanager
def sigterm_as_ctrl_c() -> Iterator[Termination]:
    """A program's own handler is left in place. Only the main thread ever gets a signal."""
    termination = Termination()

    def interrupt(*_: object) -> None:
        if not termination.is_asked:
            termination.is_asked = True
            raise KeyboardInterrupt

    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield termination
        return
    signal.signal(signal.SIGTERM, interrupt)
    try:
        yield termination
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
