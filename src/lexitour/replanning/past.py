"""What each salesman has done or begun by now, and what he has left."""

from collections.abc import Collection, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace

from lexitour.constraints.clock import Clock, clock_of
from lexitour.constraints.clock.late_schedule import LateScheduler
from lexitour.constraints.clock.scheduler import Scheduler
from lexitour.constraints.clock.stated_schedule import ScheduleCheck
from lexitour.constraints.clock.timetable import Hours, Timetable
from lexitour.constraints.max_cost import MaxCost
from lexitour.model.checker import costed
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData, legs_in_route
from lexitour.model.errors import InputError
from lexitour.model.figures import added, exceeds
from lexitour.model.names import joined
from lexitour.model.plan import Plan
from lexitour.model.schedule import Schedule, StopTimes
from lexitour.model.times import Time
from lexitour.model.warning import InputWarning
from lexitour.replanning.matching import MatchedPlan, MatchedRoute
from lexitour.replanning.now import Now
from lexitour.replanning.written_times import has_written_times

_NOISE = 1e-14


@dataclass(frozen=True, kw_only=True)
class Past:
    """One salesman's day so far. His last stop is where he is, or is driving to.

    He has no stops if he has begun only a break at his start.
    """

    stops: list[int]
    schedule: Schedule  # with only the breaks that have begun
    ready: Time  # for whatever he does next
    breaks_left: list[int]
    is_over: bool = False  # he is on his way to his end, or can do no more
    awaits_service: bool = False  # at his last stop, where a break may come first
    facilities: Sequence[int] = ()
    cost: Cost = 0  # of his legs and his services so far


def pasts_of(
    problem: ProblemData, old: MatchedPlan, plan: Plan, now: Now, absent: Collection[int]
) -> tuple[dict[int, Past], list[InputWarning]]:
    """Return the past of each whose day has begun. `plan` is the old one in today's positions."""
    clock = clock_of(problem)
    assert clock is not None
    pasts, doubts = {}, list[InputWarning]()
    for route in old.routes:
        if route.salesman is None:
            doubts += _of_former_salesman(route, now)
        elif route.cities and now.times[route.salesman]:
            day = _OldDay(problem, clock.times, route, now)
            past = day.past()
            doubts += day.doubts
            if past is not None and (past.stops or route.salesman not in absent):
                pasts[route.salesman] = past
    return _priced(problem, pasts, plan, now), doubts


def _of_former_salesman(route: MatchedRoute, now: Now) -> list[InputWarning]:
    schedule = route.old.schedule
    remedy = "Keep him in the team, and name him with --absent."
    if not route.stops or (schedule is not None and schedule.leave >= max(now.times)):
        return []
    if schedule is not None and len(set(now.times)) == 1:
        raise InputError(
            f"now: {route.label} had set out by {now.text}, but is not in today's team, so what he "
            f"has done has no route. {remedy}"
        )
    message = f"{route.label} is not in today's team, so none of his stops counts as begun."
    return [InputWarning("not_begun", f"{message} If any has: {remedy.lower()}")]


class _OldDay:
    def __init__(
        self, problem: ProblemData, times: Timetable, route: MatchedRoute, now: Now
    ) -> None:
        assert route.salesman is not None
        self._problem, self._times, self._route = problem, times, route
        self._salesman, self._hours = route.salesman, times.hours[route.salesman]
        self._now, self._text = now.times[route.salesman], now.text
        self._end = problem.ends[route.salesman].end
        self.doubts: list[InputWarning] = []

    def past(self) -> Past | None:
        """Go by the old times, or else by those that today's figures give the old route."""
        stated, who = self._route.old.schedule, self._route.label
        if stated is not None:
            stated = replace(stated, breaks=self._todays_breaks(stated.breaks))
            past = self._cut(self._route.cities, stated)
            if past is None or not (faults := self._faults(past)):
                return past and self._settled(past)
            message = (
                f"By today's figures, the old schedule of {who} {faults[0]}. So his day so far "
                "is timed afresh."
            )
            self.doubts = [InputWarning("past_timed_afresh", message)]
        schedule = self._timed(self._hours.earliest if stated is None else stated.begin)
        if schedule is None or (past := self._cut(self._route.stops, schedule)) is None:
            return None
        if faults := self._faults(past):
            raise _broken(self._text, f"The schedule of {who} {faults[0]}.")
        if not has_written_times(self._route, past.schedule, self._times.unit):
            message = (
                f"The table has other times for {who} than today's figures give, and his day so "
                "far is timed afresh. To keep the old times, replan from the result JSON."
            )
            self.doubts.append(InputWarning("past_timed_afresh", message))
        return self._settled(past)

    def _todays_breaks(self, begins: Sequence[Time | None]) -> list[Time | None]:
        if len(begins) == len(self._hours.breaks):
            return list(begins)
        left, found = [begin for begin in begins if begin is not None], list[Time | None]()
        for earliest, latest, _ in self._hours.breaks:
            found.append(begin := next((own for own in left if earliest <= own <= latest), None))
            left = left if begin is None else left[left.index(begin) + 1 :]
        return found

    def _timed(self, earliest: Time) -> Schedule | None:
        times = self._with_hours(self._hours._replace(earliest=max(earliest, self._hours.earliest)))
        route = self._problem, self._salesman, self._route.stops
        return Scheduler(times).schedule(*route) or LateScheduler(times).schedule(*route)

    def _with_hours(self, hours: Hours) -> Timetable:
        times = copy(self._times)
        times.hours = [hours] * len(times.hours)
        return times

    def _cut(self, cities: Sequence[int | None], schedule: Schedule) -> Past | None:
        """Keep what had begun. A city that is None has been taken out of the problem."""
        now = self._now
        legs = sum(begin < now for begin in self._departures(cities, schedule))
        reached = list(zip(cities[:legs], schedule.stops, strict=False))
        if gone := [self._route.names[at] for at, (city, _) in enumerate(reached) if city is None]:
            self.doubts.append(_taken_out(self._route.label, gone, self._text))
        stops = [city for city, _ in reached if city is not None]
        if schedule.begin >= now or (reached and not stops):
            return None
        own = [times for city, times in reached if city is not None]
        breaks = [None if begin is None or begin >= now else begin for begin in schedule.breaks]
        is_over = legs > len(cities) or (self._end is None and now == float("inf"))
        so_far = Schedule(leave=schedule.leave, stops=own, breaks=breaks, back=schedule.back)
        if is_over:
            back = own[-1].end if self._end is None else schedule.back
            so_far = replace(so_far, back=back)
            return Past(stops=stops, schedule=so_far, ready=back, breaks_left=[], is_over=True)
        ready = max([now, *self._break_ends(breaks)])
        last_taken = max((at for at, begin in enumerate(breaks) if begin is not None), default=-1)
        left = [
            at
            for at, rest in enumerate(self._hours.breaks)
            if at > last_taken and rest.latest > schedule.begin
        ]
        awaits_service = bool(own) and own[-1].begin >= now
        if awaits_service:
            ready = max(ready, own[-1].arrive)
            own[-1] = self._served(stops[-1], own[-1].arrive, ready)
            # Where no break can begin before it is over, the service comes first.
            awaits_service = any(self._hours.breaks[at].earliest < own[-1].end for at in left)
        if own and not awaits_service:
            ready = max(ready, own[-1].end)
        return Past(
            stops=stops,
            schedule=so_far,
            ready=ready,
            breaks_left=left,
            awaits_service=awaits_service,
        )

    def _departures(self, cities: Sequence[int | None], schedule: Schedule) -> Iterator[Time]:
        """Yield when each leg begins. Whoever has time to spare after a stop waits there."""
        yield schedule.leave
        arrivals = [*(stop.arrive for stop in schedule.stops[1:]), schedule.back]
        targets = [*cities[1:], *([] if self._end is None else [self._end])]
        rested = self._break_ends(schedule.breaks)
        for here, there, stop, arrive in zip(
            cities, targets, schedule.stops, arrivals, strict=False
        ):
            leg = None
            if here is not None and there is not None:
                (leg,) = self._times.legs(self._salesman, [here, there])
            if leg is None:
                yield max([stop.end, *(end for end in rested if end < arrive)])
                continue
            latest = arrive - (leg if self._hours.speed == 1 else leg / self._hours.speed)
            # Rounding must not make a leg that begins now seem to have begun.
            is_now = not self._times.whole and abs(latest - self._now) <= _NOISE * arrive
            yield max(stop.end, self._now if is_now else latest)

    def _break_ends(self, begins: Sequence[Time | None]) -> list[Time]:
        pairs = zip(begins, self._hours.breaks, strict=True)
        return [begin + rest.duration for begin, rest in pairs if begin is not None]

    def _served(self, city: int, arrive: Time, ready: Time) -> StopTimes:
        begin = next(
            (
                max(ready, earliest)
                for earliest, latest in self._times.windows[city]
                if latest is None or not exceeds(ready, latest)
            ),
            ready,
        )
        return StopTimes(arrive, begin, begin + self._times.service[city])

    def _faults(self, past: Past) -> list[str]:
        """Until his day is over, the limits of the whole day are for the search to keep."""
        problem, hours, schedule = self._problem, self._hours, past.schedule
        if not past.stops:
            return []
        if not past.is_over:
            last = schedule.stops[-1]
            taken = [
                (begin, rest)
                for begin, rest in zip(schedule.breaks, hours.breaks, strict=True)
                if begin is not None and begin < last.begin
            ]
            hours = hours._replace(
                latest=None, max_duration=None, breaks=tuple(rest for _, rest in taken)
            )
            schedule = replace(schedule, breaks=[begin for begin, _ in taken], back=last.end)
            problem = _open_ended(problem, [self._salesman])
        return ScheduleCheck(problem, self._with_hours(hours), self._salesman, schedule).faults(
            past.stops
        )

    def _settled(self, past: Past) -> Past:
        """An open route whose last service has ended may go on, if his hours still let it."""
        hours, begin = self._hours, past.schedule.begin
        due = [hours.breaks[at].latest for at in past.breaks_left]
        longest = None if hours.max_duration is None else begin + hours.max_duration
        limits = [own for own in (hours.latest, longest, *due) if own is not None]
        if past.is_over or not limits or not exceeds(past.ready, min(limits)):
            return past
        if self._end is None and past.stops and not past.awaits_service:
            back = past.schedule.stops[-1].end
            if not exceeds(back, min(limits)):
                schedule = replace(past.schedule, back=back)
                return replace(past, schedule=schedule, ready=back, breaks_left=[], is_over=True)
        what = "his break must begin" if min(limits) in due else "his day must be over"
        raise _broken(
            self._text,
            f"{self._route.label} is busy until {self._times.at(past.ready)}, but {what} by "
            f"{self._times.at(min(limits))}.",
        )


def _priced(problem: ProblemData, pasts: dict[int, Past], old: Plan, now: Now) -> dict[int, Past]:
    """Add the costs, and refuse a past that no future can make valid."""
    so_far = _open_ended(problem, [who for who, own in pasts.items() if not own.is_over])
    team = range(len(problem.salesmen))
    routes = [pasts[who].stops if who in pasts else [] for who in team]
    facilities = old.facilities and [
        old.facilities[who][: legs_in_route(so_far.ends[who], len(routes[who]))] for who in team
    ]
    plan = Plan(routes, facilities)
    costs = costed(so_far, plan)
    for rule in problem.constraints:
        faults = list(rule.partial_plan_faults(so_far, plan))
        for who, past in pasts.items():
            # Costs below 0 may yet bring a route within its max_cost.
            if not isinstance(rule, Clock if past.is_over else Clock | MaxCost):
                faults += rule.route_faults(so_far, costs[who])
        if faults:
            raise _broken(now.text, faults[0])
    priced = {}
    for who, past in pasts.items():
        service = costs[who].service[: len(past.stops) - past.awaits_service]
        priced[who] = replace(
            past,
            facilities=facilities[who] if facilities else (),
            cost=added(costs[who].legs + service, problem.whole),
        )
    return priced


def _open_ended(problem: ProblemData, salesmen: Collection[int]) -> ProblemData:
    other = copy(problem)
    other.ends = tuple(
        own._replace(end=None) if who in salesmen else own for who, own in enumerate(problem.ends)
    )
    return other


def _broken(now: str, fault: str) -> InputError:
    return InputError(
        f"now: what had begun by {now} cannot be changed, but breaks today's rules. {fault} "
        "Loosen that rule, or replan without --now."
    )


def _taken_out(who: str, names: Sequence[str], now: str) -> InputWarning:
    return InputWarning(
        "begun_stop_removed",
        f"By {now}, {who} had set out for {joined(names)}, which today's problem lacks. His day "
        "is planned as if he had not. Keep the stops that have begun in the problem.",
    )
