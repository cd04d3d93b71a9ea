"""Mends the old plan, so that the search begins with the routes that people know."""

from collections.abc import Callable, Sequence

from lexitour.model.checker import BrokenPlanError, price
from lexitour.model.data import ProblemData, stop_cities
from lexitour.model.partial import first_breach
from lexitour.model.plan import Plan
from lexitour.replanning.remainder import Remainder
from lexitour.solver.insertion import Insertion

_MOST_TRIED = 20


def repaired(remainder: Remainder, old: Plan, has_time: Callable[[], bool]) -> Plan | None:
    """Give up the routes that are no longer valid, and put each city that is left where it fits.

    That takes a limited amount of work. Return None if the outcome is no valid plan.
    """
    problem = remainder.data
    broken = [
        salesman
        for salesman, stops in enumerate(old.routes)
        if stops and first_breach(problem, salesman, stops, old.facilities)
    ]
    plan = remainder.with_past_alone(old, broken)
    found = _completed(problem, plan, has_time)
    if found is None and broken and old.facilities is None:
        lost = [old.routes[who][len(remainder.pinned.get(who, ())) :] for who in broken]
        if (other := _handed_over(problem, plan, lost)) != plan:
            found = _completed(problem, other, has_time)
    return found


def _handed_over(problem: ProblemData, plan: Plan, lost: Sequence[Sequence[int]]) -> Plan:
    """Give each of these routes to someone who would stay home, and who can drive it."""
    routes = list(plan.routes)
    for stops in lost:
        idle = [salesman for salesman, own in enumerate(routes) if not own][:_MOST_TRIED]
        for salesman in idle:
            if first_breach(problem, salesman, stops, None) is None:
                routes[salesman] = stops
                break
    return Plan(routes)


def _completed(problem: ProblemData, plan: Plan, has_time: Callable[[], bool]) -> Plan | None:
    placed = problem.optional.union(*plan.routes)
    insertion = Insertion(problem, plan, has_time)
    if insertion.place([city for city in stop_cities(problem) if city not in placed]):
        return None
    try:
        return price(problem, insertion.plan).plan
    except BrokenPlanError:
        return None
