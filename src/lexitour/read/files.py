"""The one place where a file or stream becomes bytes."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from lexitour.model.errors import InputError, shown
from lexitour.read.limits import check_bytes

FilePath = str | os.PathLike[str]

_BYTES_AT_ONCE = 1 << 24


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name before the message of any InputError."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"expected the path of a file, not {shown(path)}.")
    try:
        yield
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def read_content(source: FilePath | IO[Any]) -> bytes | str:
    """Return a file's bytes, or the text of a stream that is open for text."""
    try:
        if not isinstance(source, str | os.PathLike):
            return _drained(source)
        with Path(source).open("rb") as file:
            check_bytes(size := os.fstat(file.fileno()).st_size)
            # One chunk needs no joining, which would double the memory.
            return _drained(file, max(size, _BYTES_AT_ONCE))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {cause(error)}.") from None


def cause(error: Exception) -> str:
    """Return the system's words for a failure, fit to follow a colon."""
    words = getattr(error, "strerror", None) or str(error)
    return words[:1].lower() + words[1:]


def _drained(stream: IO[Any], at_once: int = _BYTES_AT_ONCE) -> bytes | str:
    chunks, size = [], 0
    while chunk := stream.read(at_once):
        size += len(chunk)
        check_bytes(size)
        chunks.append(chunk)
    return ("" if isinstance(chunk, str) else b"").join(chunks)
