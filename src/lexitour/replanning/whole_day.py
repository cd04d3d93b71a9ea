"""Joins a plan for the remainder to the past: the routes, costs and times of the whole day."""

from dataclasses import replace

from lexitour.constraints.clock import clock_of
from lexitour.model.checker import PricedPlan
from lexitour.model.figures import exceeds
from lexitour.model.plan import Plan
from lexitour.model.result import Route
from lexitour.model.run import routes_of
from lexitour.model.schedule import Schedule
from lexitour.replanning.remainder import Remainder


def whole_routes(remainder: Remainder, rest: Plan, priced: PricedPlan) -> list[Route]:
    """`priced` is the whole day for `rest`. Its own times might begin before now."""
    routes = routes_of(remainder.today, priced)
    if (clock := clock_of(remainder.data)) is None:
        return routes
    for salesman, stops in enumerate(rest.routes):
        # In a partial plan, he may be unable to end his day in time.
        schedule = clock.schedule(remainder.data, salesman, stops) or (
            clock.late_schedule(remainder.data, salesman, stops) if stops else None
        )
        if schedule is not None and salesman in remainder.pasts:
            schedule = _after_the_past(remainder, salesman, schedule)
        routes[salesman] = replace(routes[salesman], schedule=schedule)
    return routes


def _after_the_past(remainder: Remainder, salesman: int, rest: Schedule) -> Schedule | None:
    past, pinned = remainder.pasts[salesman], len(remainder.pinned[salesman])
    stops, breaks = list(past.schedule.stops), list(past.schedule.breaks)
    if past.awaits_service:
        stops[-1] = rest.stops[pinned - 1]._replace(arrive=stops[-1].arrive)
    if not (stops := stops + rest.stops[pinned:]):
        return None
    for number, begin in zip(past.breaks_left, rest.breaks, strict=True):
        breaks[number] = begin
    leave, back = past.schedule.leave, past.schedule.back if past.is_over else rest.back
    if not past.stops:
        clock = clock_of(remainder.today)
        assert clock is not None
        pairs = zip(breaks, clock.times.hours[salesman].breaks, strict=True)
        ends = [begin + own.duration for begin, own in pairs if begin is not None]
        leave = max([past.ready, *(end for end in ends if not exceeds(end, stops[0].arrive))])
    if remainder.today.ends[salesman].end is None:
        # His day is over with his last service, so a break after it is no part of it.
        back = stops[-1].end
        breaks = [None if begin is None or begin > stops[-1].begin else begin for begin in breaks]
    return Schedule(leave=leave, stops=stops, breaks=breaks, back=back)
