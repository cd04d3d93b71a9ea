"""Lets slow work tell how far it is, to whoever watches. By default nobody does."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[str, int, int], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher | None) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report_progress(task: str, done: int, count: int) -> None:
    """`task` is a few words, such as "driving times". It is over when `done` reaches `count`."""
    if count and (watcher := _watcher.get()) is not None:
        watcher(task, done, count)
