"""Starts threads, which a system that is short of memory or processes may refuse."""

import threading
from collections.abc import Callable


def started(
    target: Callable[..., object], *arguments: object, name: str | None = None
) -> threading.Thread | None:
    """Return a running daemon thread, or None if the system refuses one."""
    thread = threading.Thread(target=target, args=arguments, name=name, daemon=True)
    try:
        thread.start()
    except RuntimeError:
        return None
    return thread
