"""A long row of a CSV as one string. A string for each cell would take ten times the memory."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

_CELLS_AT_HAND = 4


class PackedRow(Sequence[str]):
    """The cells at its ends, where names stand, can be had without unpacking it."""

    def __init__(self, cells: list[str]) -> None:
        # No text that is read has a null character.
        self._text = "\0".join(cells)
        self._length = len(cells)
        self._first, self._last = cells[:_CELLS_AT_HAND], cells[-1]

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, int) and 0 <= at < len(self._first):
            return self._first[at]
        return self._last if at == self._length - 1 else _unpacked(self._text)[at]

    def __iter__(self) -> Iterator[str]:
        yield from self._first
        yield from _unpacked(self._text)[len(self._first) :]

    def cells(self) -> list[str]:
        return self._text.split("\0")

    def count(self, value: object) -> int:
        return _unpacked(self._text).count(str(value))


@lru_cache(maxsize=64)
def _unpacked(text: str) -> list[str]:
    return text.split("\0")
