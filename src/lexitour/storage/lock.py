"""Keeps two runs from saving to one file, where each would undo the other's work."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import filelock

from lexitour.model.errors import InputError
from lexitour.read.files import FilePath, naming


@contextmanager
def locked(path: FilePath, seconds_to_wait: float = 0) -> Iterator[None]:
    """The system frees the lock of a run that is killed. Where it has none, the run goes ahead."""
    with ExitStack() as stack:
        with naming(path):
            try:
                _lock(path, seconds_to_wait, stack)
            except filelock.Timeout:
                raise InputError(
                    "another run is using it. Stop that, or name another file."
                ) from None
            except (OSError, ValueError):
                pass
        yield


def _lock(path: FilePath, seconds_to_wait: float, stack: ExitStack) -> None:
    target = Path(os.path.realpath(path))
    if target.parent.is_dir() and not target.is_dir():
        # The file itself cannot be locked, as each save puts a new file in its place.
        marker = target.with_name(f".{target.name}.lock")
        # A soft lock is a mere file: that of a killed run would block every other host for good.
        lock = filelock.FileLock(marker, timeout=seconds_to_wait, fallback_to_soft=False)
        stack.enter_context(lock)
        stack.callback(_remove, marker)


def _remove(marker: Path) -> None:
    with suppress(OSError):
        marker.unlink()
