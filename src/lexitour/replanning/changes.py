"""Compares the new plan with the old one."""

from collections.abc import Sequence

from lexitour.constraints.clock import clock_of
from lexitour.model.data import ProblemData
from lexitour.model.labels import salesman_label
from lexitour.model.result import Route
from lexitour.model.revision import Change, ChangedVisit, Difference
from lexitour.model.schedule import Schedule
from lexitour.model.times import TimeUnit, clock_time
from lexitour.replanning.matching import MatchedPlan, MatchedRoute
from lexitour.replanning.written_times import has_written_times


def changed_visits(
    problem: ProblemData, old: MatchedPlan, routes: Sequence[Route]
) -> list[ChangedVisit]:
    """List them in the order of the old routes, and then the cities that are new."""
    visitors = {city: route.salesman for route in routes for city in route.cities}

    def visit(name: str, city: int | None, before: MatchedRoute | None) -> ChangedVisit:
        new = None if city is None else visitors.pop(city, None)
        change = Change(
            name if city is None else problem.cities[city],
            None if before is None else before.label,
            None if new is None else salesman_label(problem, new),
        )
        return ChangedVisit(change, city, None if before is None else before.salesman, new)

    visits = [
        visit(name, city, route)
        for route in old.routes
        for name, city in zip(route.names, route.cities, strict=True)
    ]
    visits += [visit("", city, None) for city in list(visitors)]
    return [own for own in visits if own.new is None or own.new != own.old]


def differences_of(
    problem: ProblemData, old: MatchedPlan, routes: Sequence[Route]
) -> list[Difference | None]:
    before = old.by_salesman()
    return [_difference(problem, before.get(route.salesman), route) for route in routes]


def _difference(problem: ProblemData, old: MatchedRoute | None, new: Route) -> Difference | None:
    if old is None or not old.cities:
        return "stops" if new.cities else None
    if old.cities != new.cities:
        return "order" if set(old.cities) == set(new.cities) else "stops"
    if old.has_other_bases:
        return "bases"
    if (clock := clock_of(problem)) is None:
        return None
    if new.schedule is not None and not has_written_times(old, new.schedule, clock.times.unit):
        return "times"
    # A plan that states no times had those that its route has today.
    before = old.old.schedule or clock.schedule(problem, new.salesman, new.cities)
    is_same = _as_shown(before, clock.times.unit) == _as_shown(new.schedule, clock.times.unit)
    return None if is_same else "times"


def _as_shown(schedule: Schedule | None, unit: TimeUnit | None) -> list[str]:
    if schedule is None:
        return []
    breaks = [begin for begin in schedule.breaks if begin is not None]
    stops = [time for stop in schedule.stops for time in stop]
    return [clock_time(time, unit) for time in (schedule.leave, *stops, *breaks, schedule.back)]
