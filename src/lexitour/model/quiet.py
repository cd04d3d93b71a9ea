"""Silences a library's warnings for a while."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

# The filters are the whole process's. Two threads would each put back those of the other.
_FILTERS = threading.RLock()


@contextmanager
def ignoring_warnings(message: str = "") -> Iterator[None]:
    """One thread at a time is inside. `message` is a pattern, as for `filterwarnings`."""
    with _FILTERS, warnings.catch_warnings():
        warnings.filterwarnings("ignore", message)
        yield
