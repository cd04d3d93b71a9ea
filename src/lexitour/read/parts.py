"""What one file or sheet can hold. A problem is put together from at most one of each kind.

`notes` say what was understood, and `place` is what a message calls the file or sheet.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any
from unicodedata import normalize

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.source import Extra

_DOTS_AND_SPACES = re.compile(r"[\s\u0307\u200b-\u200f\ufeff]+")


@dataclass(kw_only=True)
class Part:
    notes: list[str] = field(default_factory=list)
    place: str = ""


@dataclass(kw_only=True)
class Whole(Part):
    """A whole problem, as the arguments of `Problem`."""

    arguments: dict[str, Any]


@dataclass(kw_only=True)
class Places(Part):
    size: int
    names: list[str] | None = None
    ids: list[str] | None = None
    points: Numbers | None = None
    metric: str | None = None
    depot: int | None = None
    rules: dict[str, list[Any]] = field(default_factory=dict)
    extras: list[Extra] = field(default_factory=list)


@dataclass(kw_only=True)
class Legs(Part):
    """A table of costs, with infinity for a forbidden leg."""

    costs: Numbers
    names: list[str] | None = None
    names_are_loose: bool = False  # a list of places need not repeat them
    unit: str | None = None
    by: str | None = None
    layer_names: list[str] | None = None
    facility_limits: list[int | None] | None = None
    places: Places | None = None  # what the same file says of the cities

    @property
    def size(self) -> int:
        return int(np.shape(self.costs)[-1])


@dataclass(kw_only=True)
class Roster(Part):
    """The team, as the keys of each salesman."""

    members: list[dict[str, Any]]


def has_costs_by_salesman(parts: Iterable[Part]) -> bool:
    return any(isinstance(part, Legs) and part.by == "salesman" for part in parts)


def name_key(name: str) -> str:
    """Return what two spellings share if they differ only in case, spaces and a last full stop."""
    if name.isascii():
        return "".join(name.lower().split()).removesuffix(".") or name.strip()
    folded = normalize("NFKC", name).casefold().replace("ı", "i")
    return _DOTS_AND_SPACES.sub("", folded).removesuffix(".")
