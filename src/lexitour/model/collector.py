"""Holds Python's cycle collector back while many objects are made that it could not free.

A large team makes several for each salesman, when it is set up and with each plan. They would set
off full collections, which delay a run's start and its end. Imports do the same to start-up.
"""

import gc
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

_LARGE_TEAM = 50


@contextmanager
def collector_paused() -> Iterator[None]:
    # It serves the whole process, so a solve in the background leaves it to the program.
    if not gc.isenabled() or threading.current_thread() is not threading.main_thread():
        yield
        return
    try:
        gc.disable()
        yield
    finally:
        gc.enable()


def collector_paused_for(salesmen: int) -> AbstractContextManager[None]:
    """Pause it for a large team only. The pause itself is a twentieth of a small proof's time."""
    return collector_paused() if salesmen >= _LARGE_TEAM else nullcontext()
