"""The team, as far as every rule may rely on it."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple, Protocol

Stops = int | Sequence[int | None]
TeamStops = int | Sequence[Stops] | Literal["even"]

MOST_SALESMEN = 100_000
OPEN = "open"

_TYPED_STOPS = re.compile(
    r"\s*(\d{1,100})(?:[.,]0{1,2})?\s*(?:([-\u2013+]|to|\.\.)\s*(\d{0,100})\s*)?", re.IGNORECASE
)


class Member(Protocol):
    """A `Salesman`. A rule reads his other attributes through its own keys."""

    @property
    def least(self) -> int: ...

    @property
    def most(self) -> int | None: ...

    @property
    def name(self) -> str | None: ...


class Ends(NamedTuple):
    """Where one route starts and ends, by position. Either is None where it is open."""

    start: int | None
    end: int | None


class Visits(NamedTuple):
    """How many cities must be stops, how many can be, and how many are bases."""

    due: int
    possible: int
    bases: int


def stops_in(text: str) -> Stops | None:
    """Read 4, 2-5 or 3-, or return None."""
    if (match := _TYPED_STOPS.fullmatch(text)) is None or (match[2] == "+" and match[3]):
        return None
    least, dash, most = match.groups()
    return (int(least), int(most) if most else None) if dash else int(least)
