"""The one place where a file becomes text."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lexitour.model.errors import InputError, shown

FilePath = str | os.PathLike[str]

# UTF-32 comes first, as its little-endian mark begins with UTF-16's.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_DOS_END_OF_FILE = "\x1a"


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name before the message of any InputError."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"expected the path of a file, not {shown(path)}.")
    try:
        yield
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def read_text(path: FilePath) -> str:
    """Return a file's text with "\\n" line ends. Bytes that are not UTF-8 become surrogates."""
    try:
        data = Path(path).read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {cause(error)}.") from None
    if data.startswith(b"\x1f\x8b"):
        raise InputError("the file is compressed. Unpack it first, with gunzip.")
    text = _decoded(data).lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    if "\0" in text:
        raise InputError("this is not a text file. Lexitour reads problem JSON and TSPLIB.")
    if not text.strip():
        raise InputError("the file is empty.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def cause(error: Exception) -> str:
    """Return the system's words for a failure, fit to follow a colon."""
    words = getattr(error, "strerror", None) or str(error)
    return words[:1].lower() + words[1:]


def _decoded(data: bytes) -> str:
    if b"\0" in data[:4]:
        for encoding in _WIDE_ENCODINGS:
            # The first character is a byte-order mark or ASCII, which shows the byte order.
            first = data[:4].decode(encoding, "replace")[:1]
            if first == "\ufeff" or first.isascii():
                try:
                    return data.decode(encoding)
                except UnicodeDecodeError:
                    break
    return data.decode("utf-8", "surrogateescape")
