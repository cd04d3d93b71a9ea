"""A route's schedule as a day of travel, waiting, service and breaks."""

from collections import deque
from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

from lexitour.constraints.clock.keys import Window
from lexitour.constraints.clock.timetable import ALWAYS, Timetable
from lexitour.model.figures import TOLERANCE
from lexitour.model.result import Route
from lexitour.model.team import Ends
from lexitour.model.times import Time

ActivityKind = Literal["travel", "wait", "service", "break"]


class Activity(NamedTuple):
    kind: ActivityKind
    begin: Time
    end: Time


class VisitTimes(NamedTuple):
    """He does not arrive at his start, nor leave his end, and only a stop has a service."""

    arrive: Time | None = None
    wait: Time | None = None
    begin: Time | None = None
    service_time: Time | None = None
    end: Time | None = None
    leave: Time | None = None
    breaks: Sequence[Activity] = ()

    @property
    def break_begin(self) -> Time | None:
        return self.breaks[0].begin if self.breaks else None

    @property
    def break_time(self) -> Time | None:
        return _length(self.breaks, "break") if self.breaks else None


class Workday:
    """`activities` fill the day without a gap, and `visits` has one entry a city of the path."""

    def __init__(self, times: Timetable, route: Route, ends: Ends) -> None:
        schedule, hours = route.schedule, times.hours[route.salesman]
        assert schedule is not None
        self.begin, self.end = schedule.begin, schedule.back
        self.shift = shift_of(times, route.salesman)
        self.activities: list[Activity] = []
        self._now = self.begin
        self._breaks = deque(
            Activity("break", begin, begin + own.duration)
            for begin, own in zip(schedule.breaks, hours.breaks, strict=True)
            if begin is not None
        )
        self.visits = [] if ends.start is None else [self._start(schedule.leave)]
        next_arrivals = [*(stop.arrive for stop in schedule.stops[1:]), schedule.back]
        for city, stop, next_arrival in zip(
            route.cities, schedule.stops, next_arrivals, strict=True
        ):
            # With an open start, he is at his first stop for any break before it.
            arrive = stop.arrive if self.visits else self.begin
            self._spend("travel", arrive)
            first = len(self.activities)
            breaks = self._rest_before(stop.begin)
            self._spend("wait", stop.begin)
            self._spend("service", stop.end)
            breaks += self._rest_before(next_arrival)
            wait = _length(self.activities[first:], "wait")
            leave = max([stop.end, *(own.end for own in breaks)])
            self.visits.append(
                VisitTimes(arrive, wait, stop.begin, times.service[city], stop.end, leave, breaks)
            )
        self._spend("travel", schedule.back)
        if ends.end is not None:
            self.visits.append(VisitTimes(arrive=schedule.back))

    @property
    def totals(self) -> list[Time]:
        """How long he travels, waits, serves and rests."""
        return [_length(self.activities, kind) for kind in get_args(ActivityKind)]

    def _start(self, leave: Time) -> VisitTimes:
        breaks = self._rest_before(leave)
        self._spend("wait", leave)
        return VisitTimes(wait=_length(self.activities, "wait") or None, leave=leave, breaks=breaks)

    def _rest_before(self, time: Time) -> list[Activity]:
        """Take the breaks that come before something that happens then."""
        taken = []
        # By its middle, as a fractional end may be a hair late.
        while self._breaks and (self._breaks[0].begin + self._breaks[0].end) / 2 < time:
            taken.append(own := self._breaks.popleft())
            self._spend("wait", own.begin)
            self._spend("break", own.end)
        return taken

    def _spend(self, kind: ActivityKind, until: Time) -> None:
        noise = 0 if isinstance(until, int) else TOLERANCE * until / 1000
        if until - self._now > noise:
            self.activities.append(Activity(kind, self._now, until))
        self._now = max(self._now, until)


def shift_of(times: Timetable, salesman: int) -> Window:
    hours = times.hours[salesman]
    return hours.earliest, hours.latest


def slots_of(times: Timetable, city: int) -> Sequence[Window]:
    """A city that is always open has none."""
    return () if times.windows[city][0] == ALWAYS else times.windows[city]


def _length(activities: Sequence[Activity], kind: ActivityKind) -> Time:
    return sum(own.end - own.begin for own in activities if own.kind == kind)
