"""What a reader knows about a problem beyond its figures. Reports use it; no engine does."""

from collections.abc import Sequence
from typing import NamedTuple


class Extra(NamedTuple):
    """One of the user's own columns, with a cell for each city."""

    heading: str
    cells: Sequence[object]


class Source(NamedTuple):
    files: tuple[str, ...] = ()  # absolute; no output may replace one
    title: str | None = None
    understood: str | None = None
    unit: str | None = None
    extras: tuple[Extra, ...] = ()
    facilities: tuple[str, ...] | None = None
