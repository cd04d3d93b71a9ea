"""The hint for a plan that leaves nearly all the work to some of the team."""

from collections.abc import Sequence

from lexitour.constraints.owners import Owners
from lexitour.constraints.skills import Skills
from lexitour.constraints.territories import Territories
from lexitour.model.data import ProblemData
from lexitour.model.errors import counted
from lexitour.model.result import Route
from lexitour.report.people import route_title
from lexitour.report.text import short_name
from lexitour.salesman import keys_stated_by

# Whoever gives one of these has said how the work is to be shared.
_LIMITS = {"capacity", "min_load", "max_cost", "max_duration", "fixed_cost", "may_stay_home"}
_LOPSIDED_RATIO, _LOPSIDED_DIFFERENCE = 3, 5


def hint_on_balance(problem: ProblemData, routes: Sequence[Route]) -> str | None:
    if not routes or problem.objective != "total" or _has_counts_or_limits(problem):
        return None
    busiest = max(routes, key=lambda route: len(route.cities))
    idlest = min(routes, key=lambda route: len(route.cities))
    most, least = len(busiest.cities), len(idlest.cities)
    if most < _LOPSIDED_RATIO * least or most - least < _LOPSIDED_DIFFERENCE:
        return None
    first, last = (short_name(route_title(problem, own.salesman)) for own in (busiest, idlest))
    return (
        f"The work is uneven: {first} has {counted(most, 'stop')}, and {last} has {least}. "
        "To even it, add --stops even for equal counts, --objective longest for routes of like "
        "length, or --share COLUMN for equal shares of a column."
    )


def _has_counts_or_limits(problem: ProblemData) -> bool:
    return (
        any(own.least > 1 or own.most is not None for own in problem.salesmen)
        or not _LIMITS.isdisjoint(keys_stated_by(problem.salesmen))
        or any(map(problem.uses, (Territories, Skills, Owners)))
    )
