"""Checks the schedule that a result states. Any valid timing of the route is a true one."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from lexitour.constraints.clock.timetable import Timetable
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, counted, shown
from lexitour.model.figures import TOLERANCE, checked_figure
from lexitour.model.labels import cities_label
from lexitour.model.schedule import Schedule, StopTimes
from lexitour.model.times import Time

# A time may use up the tolerance, and then be rounded to a float.
_SLACK = 1.001 * TOLERANCE


def read_schedule(given: object, place: str) -> Schedule:
    members = _members(given, ("leave", "stops", "breaks", "back"), place)
    stops = []
    for number, entry in enumerate(as_list(members["stops"], f"{place}.stops")):
        stop = _members(entry, StopTimes._fields, within := f"{place}.stops[{number}]")
        stops.append(StopTimes(*(_time(stop[key], f"{within}.{key}") for key in StopTimes._fields)))
    return Schedule(
        leave=_time(members["leave"], f"{place}.leave"),
        stops=stops,
        breaks=[
            None if begin is None else _time(begin, f"{place}.breaks[{number}]")
            for number, begin in enumerate(as_list(members["breaks"], f"{place}.breaks"))
        ],
        back=_time(members["back"], f"{place}.back"),
    )


def _members(given: object, keys: Sequence[str], place: str) -> Mapping[str, Any]:
    if not isinstance(given, Mapping) or not all(key in given for key in keys):
        raise InputError(f"{place}: expected an object with {', '.join(keys)}, not {shown(given)}.")
    return given


def _time(given: object, place: str) -> Time:
    return checked_figure(given, place, signed=False)


class ScheduleCheck:
    """Each fault ends the sentence "The schedule of Ann ...". The route itself is valid."""

    def __init__(
        self, problem: ProblemData, times: Timetable, salesman: int, stated: Schedule
    ) -> None:
        self._problem, self._times, self._salesman, self._stated = problem, times, salesman, stated
        self._own = times.hours[salesman]
        self._slack = 0 if times.whole else _SLACK * stated.back

    def faults(self, stops: Sequence[int]) -> list[str]:
        stated, own = self._stated, self._own
        if not stops:
            return ["is that of a salesman who stays home"]
        if len(stated.stops) != len(stops):
            return [f"has {counted(len(stated.stops), 'stop')}, but his route has {len(stops)}"]
        if len(stated.breaks) != len(own.breaks):
            return [f"lists {counted(len(stated.breaks), 'break')}, but he has {len(own.breaks)}"]
        busy: list[tuple[Time, Time]] = []
        return [*self._of_stops(stops, busy), *self._of_breaks(busy), *self._of_day()]

    def _is_before(self, time: Time, other: Time) -> bool:
        return time + self._slack < other

    def _is_inside(self, time: Time, earliest: Time, latest: Time | None) -> bool:
        is_late = latest is not None and self._is_before(latest, time)
        return not is_late and not self._is_before(time, earliest)

    def _of_stops(self, stops: Sequence[int], busy: list[tuple[Time, Time]]) -> Iterator[str]:
        """Also list in `busy` when he drives or serves. After a stop, he drives at the last."""
        problem, times, stated, at = self._problem, self._times, self._stated, self._times.at
        end = problem.ends[self._salesman].end
        arrivals = stops if end is None else [*stops, end]
        free = stated.leave
        for number, leg in enumerate(times.drives(problem, self._salesman, stops)):
            city, drive = arrivals[number], leg or 0
            drive = drive if self._own.speed == 1 else drive / self._own.speed
            name = cities_label(problem, [city])
            arrive = stated.stops[number].arrive if number < len(stops) else stated.back
            if self._is_before(arrive, free + drive):
                yield f"has him at {name} at {at(arrive)}, but he needs until {at(free + drive)}"
            busy.append((arrive - drive if number else free, arrive))
            if number == len(stops):
                return
            _, begin, free = stated.stops[number]
            busy.append((begin, free))
            service = f"the service at {name}"
            if self._is_before(begin, arrive):
                yield f"begins {service} at {at(begin)}, before he arrives at {at(arrive)}"
            if not any(self._is_inside(begin, *window) for window in times.windows[city]):
                yield f"begins {service} at {at(begin)}, when it is closed"
            if not self._is_inside(free, done := begin + times.service[city], done):
                yield f"ends {service} at {at(free)}, but it ends at {at(done)}"
        if not self._is_inside(stated.back, free, free):
            yield f"is over at {at(stated.back)}, but his last service ends at {at(free)}"

    def _of_breaks(self, busy: Sequence[tuple[Time, Time]]) -> Iterator[str]:
        stated, at = self._stated, self._times.at
        gaps = list(zip([0, *(end for _, end in busy)], (begin for begin, _ in busy), strict=False))
        rested: Time = 0
        for begin, (earliest, latest, length) in zip(stated.breaks, self._own.breaks, strict=True):
            if begin is None:
                if self._is_before(stated.begin, latest) and self._is_before(latest, stated.back):
                    yield f"lacks the break that must begin by {at(latest)}"
                continue
            if not self._is_inside(begin, earliest, latest):
                yield f"has a break at {at(begin)}, but not from {at(earliest)} to {at(latest)}"
            if self._is_before(begin, rested):
                yield f"has a break at {at(begin)}, before the one in front of it is over"
            if not any(self._is_inside(begin, opens, closes - length) for opens, closes in gaps):
                yield f"has a break at {at(begin)}, but he is not free for all of it"
            rested = begin + length

    def _of_day(self) -> Iterator[str]:
        begin, end, own, times = self._stated.begin, self._stated.back, self._own, self._times
        if self._is_before(begin, own.earliest):
            yield f"begins at {times.at(begin)}, before his shift does at {times.at(own.earliest)}"
        if own.latest is not None and self._is_before(own.latest, end):
            yield f"is over at {times.at(end)}, after his shift ends at {times.at(own.latest)}"
        if own.max_duration is not None and self._is_before(begin + own.max_duration, end):
            most = times.span(own.max_duration)
            yield f"lasts {times.span(end - begin)}, but his max_duration is {most}"
