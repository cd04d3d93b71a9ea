"""Holds Python's cycle collector back while a plan is handed over.

A plan makes several lists for each route, and no cycles. For a large team they would set off full
collections, which delay the end of a run.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    # Whoever has switched it off, be it another thread, also switches it on again.
    if not gc.isenabled():
        yield
        return
    try:
        gc.disable()
        yield
    finally:
        gc.enable()
