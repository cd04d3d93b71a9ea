"""Covers the legs that are not yet known with blocks that a server takes."""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

import numpy as np

from lexitour.model.arrays import Flags, Numbers

# A request takes about as long as so many more legs.
_LEGS_A_REQUEST = 300
# A narrow block may be so many times longer than a square one. Its URL then stays under 8 kB.
_LONGEST_IN_SIDES = 2


class Block(NamedTuple):
    rows: Numbers
    columns: Numbers


def blocks_for(missing: Flags, side: int) -> list[Block]:
    """No block has more than side x side legs.

    Rows that lack the same legs are asked for together, so that nothing known is asked for again.
    After many runs on overlapping places those groups are tiny, and square tiles do better.
    """
    groups: dict[bytes, list[int]] = {}
    for row in np.flatnonzero(missing.any(axis=1)).tolist():
        groups.setdefault(np.packbits(missing[row]).tobytes(), []).append(row)
    exact = [
        block
        for rows in groups.values()
        for block in _split(np.array(rows), np.flatnonzero(missing[rows[0]]), side)
    ]
    return exact if len(groups) <= 2 else min(exact, list(_tiles(missing, side)), key=_effort)


def _tiles(missing: Flags, side: int) -> Iterator[Block]:
    in_need = (np.flatnonzero(missing.any(axis=axis)) for axis in (1, 0))
    for rows, columns in _split(next(in_need), next(in_need), side):
        if (tile := missing[np.ix_(rows, columns)]).any():
            yield Block(rows[tile.any(axis=1)], columns[tile.any(axis=0)])


def _split(rows: Numbers, columns: Numbers, side: int) -> Iterator[Block]:
    def longest_beside(other: int) -> int:
        return min(side * side // min(other, side), _LONGEST_IN_SIDES * side)

    height = longest_beside(len(columns))
    width = longest_beside(len(rows))
    if min(height, len(rows)) * min(width, len(columns)) > side * side:
        height = width = side
    for some_rows in np.array_split(rows, ceil(len(rows) / height)):
        for some_columns in np.array_split(columns, ceil(len(columns) / width)):
            yield Block(some_rows, some_columns)


def _effort(blocks: list[Block]) -> int:
    return sum(_LEGS_A_REQUEST + len(rows) * len(columns) for rows, columns in blocks)
