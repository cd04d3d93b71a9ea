"""A plan as the engines hand it over: who goes where, with no figures attached."""

from collections.abc import Sequence
from typing import NamedTuple


class Plan(NamedTuple):
    """Each salesman's stops in order and, with costs by facility, the facility of each leg."""

    routes: Sequence[Sequence[int]]
    facilities: Sequence[Sequence[int]] | None = None
