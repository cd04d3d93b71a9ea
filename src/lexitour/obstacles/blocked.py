"""The cities at which no route can stop, whatever the others do, each with its reason."""

from collections.abc import Callable, Sequence
from itertools import takewhile

import numpy as np

from lexitour.model.access import Access
from lexitour.model.data import ProblemData
from lexitour.model.labels import cities_label
from lexitour.obstacles import MOST_CELLS

# Of cities x salesmen, for the look at each city by itself.
_MOST_PAIRS = 2_000_000
_MOST_CITIES = 20_000
# To word the reason for one city, the rules go through all their flags again.
_MOST_CELLS_FOR_WORDING = 2 * MOST_CELLS
_MOST_CITIES_FOR_WORDING = 200


def blocked_cities(
    problem: ProblemData, cities: Sequence[int], has_time: Callable[[], bool]
) -> dict[int, str]:
    """Return those that a quick look shows. That a city is not among them proves nothing."""
    reasons: dict[int, str] = {}
    if not cities or not any(rule.limits_access for rule in problem.constraints):
        return reasons
    team = len(problem.salesmen)
    for city in takewhile(lambda _: has_time(), cities[: min(_MOST_CITIES, _MOST_PAIRS // team)]):
        unwelcome = (rule.unwelcome_city(problem, [city]) for rule in problem.constraints)
        if (found := next(filter(None, unwelcome), None)) is not None:
            reasons[city] = found[1]
    cells, rest = team * len(problem.cities), [city for city in cities if city not in reasons]
    if rest and cells <= MOST_CELLS and has_time():
        access = _narrowed(problem, [])
        for rule in problem.constraints:
            rule.unreachable_city(problem, access)
        is_served = np.logical_or.reduce(access.able, axis=0)
        unserved = [city for city in rest if not is_served[city]]
        most = min(_MOST_CITIES_FOR_WORDING, _MOST_CELLS_FOR_WORDING // cells)
        for city in takewhile(lambda _: has_time(), unserved[:most]):
            reasons[city] = _why_unserved(problem, city)
    return reasons


def _narrowed(problem: ProblemData, due: Sequence[int]) -> Access:
    access = Access(problem, due)
    for rule in problem.constraints:
        rule.narrow_access(problem, access)
    return access


def _why_unserved(problem: ProblemData, city: int) -> str:
    access = _narrowed(problem, [city])
    reasons = (rule.unreachable_city(problem, access) for rule in problem.constraints)
    return next(filter(None, reasons), None) or (
        f"No salesman can stop at {cities_label(problem, [city])}."
    )
