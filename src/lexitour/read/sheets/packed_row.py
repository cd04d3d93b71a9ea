"""A long row of a CSV as a few strings. One for each cell would take ten times the memory."""

from collections.abc import Iterator, Sequence
from typing import Any

# A cell is had by unpacking only its own block, so reading a column takes linear time.
_CELLS_A_BLOCK = 32


class PackedRow(Sequence[str]):
    __slots__ = ("_blocks", "_length")

    def __init__(self, cells: list[str]) -> None:
        starts = range(0, len(cells), _CELLS_A_BLOCK)
        # No text that is read has a null character.
        self._blocks = ["\0".join(cells[start : start + _CELLS_A_BLOCK]) for start in starts]
        self._length = len(cells)

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return self.cells()[at]
        block, within = divmod(at + self._length if at < 0 else at, _CELLS_A_BLOCK)
        return self._blocks[block].split("\0", within + 1)[within]

    def __iter__(self) -> Iterator[str]:
        for block in self._blocks:
            yield from block.split("\0")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PackedRow) and self._blocks == other._blocks

    def cells(self) -> list[str]:
        return "\0".join(self._blocks).split("\0")

    def count(self, value: object) -> int:
        return self.cells().count(str(value))
