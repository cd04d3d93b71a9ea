"""A plan as the engines hand it over, and a route as the checker prices it."""

from collections.abc import Sequence
from typing import NamedTuple

from lexitour.model.costs import Cost


class Plan(NamedTuple):
    """Each salesman's stops in order and, with costs by facility, the facility of each leg."""

    routes: Sequence[Sequence[int]]
    facilities: Sequence[Sequence[int]] | None = None


class Charges(NamedTuple):
    """What a plan pays besides its routes: the sums of its skip, fixed and move costs."""

    skipped: Cost = 0
    fixed: Cost = 0
    moved: Cost = 0


class RouteCosts(NamedTuple):
    """What one route costs, for the checker. `service` has an entry for each stop, or is empty.

    A route with too many stops for its costs by leg lacks the last legs.
    """

    salesman: int
    stops: Sequence[int]
    legs: list[Cost]
    service: list[Cost]
