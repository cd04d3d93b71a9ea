"""The checker's side of the clock: a route's schedule, or what keeps it from having one."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from lexitour.constraints.clock.keys import DURATIONS
from lexitour.constraints.clock.timetable import ALWAYS, Timetable
from lexitour.constraints.clock.timing import (
    ANY_TIME,
    NEVER,
    Day,
    Slot,
    Task,
    Walk,
    best_timing,
    first_begin,
    has_timing,
    options,
)
from lexitour.model.data import ProblemData, path_of
from lexitour.model.figures import TOLERANCE, is_exact
from lexitour.model.labels import cities_label, salesman_label
from lexitour.model.schedule import Schedule, StopTimes
from lexitour.model.times import Time
from lexitour.model.violation import Fault, city_of

# With fractional figures, a tick is so many bits below the smallest. It rounds nothing but travel.
_SPARE_BITS = 90
# A float has 53 bits, and the last few of a sum are noise.
_NOISE_BITS = 49
_TOLERANCES_IN_ONE = round(1 / TOLERANCE)


class Scheduler:
    def __init__(self, times: Timetable) -> None:
        self._times = times
        smallest = min(1, min(times.figures(), default=1))
        self._bits = 0 if times.whole else _SPARE_BITS - math.frexp(smallest)[1]
        self._noise_bits = None if times.whole else _NOISE_BITS
        self._services: list[Task] = [
            (
                self._ticks(length),
                ANY_TIME if windows[0] == ALWAYS else [self._slot(*own) for own in windows],
            )
            for length, windows in zip(times.service, times.windows, strict=True)
        ]

    def schedule(
        self, problem: ProblemData, salesman: int, stops: Sequence[int]
    ) -> Schedule | None:
        """Return None if he stays home, or the route has no valid timing."""
        return self._schedule_of(self._day(problem, salesman, stops) if stops else None)

    def _schedule_of(self, day: Day | None) -> Schedule | None:
        if day is None or (timing := best_timing(day, self._noise_bits)) is None:
            return None
        time, begins = self._time, timing.tasks
        ends = [time(begin + length) for begin, (length, _) in zip(begins, day.tasks, strict=True)]
        breaks = map(timing.breaks.get, range(len(day.breaks)))
        return Schedule(
            leave=time(begins[0]),
            stops=list(map(StopTimes, ends[::2], map(time, begins[1::2]), ends[1::2])),
            breaks=[None if begin is None else time(begin) for begin in breaks],
            back=ends[-1],
        )

    def faults(self, problem: ProblemData, salesman: int, stops: Sequence[int]) -> list[str]:
        """Return a sentence for each limit that the route misses. Each is then lifted, so that the
        next is a fault of its own.
        """
        if not stops:
            return []
        route = f"The route of {salesman_label(problem, salesman)}"
        if (day := self._day(problem, salesman, stops)) is None:
            return _sentences(route, self._forbidden(problem, salesman, stops))
        if has_timing(day):
            return []
        faults: list[str] = []
        lifted = self._lift_slots(problem, stops, day._replace(max_duration=NEVER), faults)
        lifted = self._lift_breaks(lifted, faults)
        if not has_timing(lifted._replace(max_duration=day.max_duration)):
            least, most = self._shortest(lifted), self._times.hours[salesman].max_duration or 0
            least = self._rounded(least, self._ticks(most))
            faults.append(
                f"takes at least {self._span(least)}, which is "
                f"{self._span(least - self._ticks(most))} more than his max_duration of "
                f"{self._times.span(most)}"
            )
        return _sentences(route, faults)

    def _day(self, problem: ProblemData, salesman: int, stops: Sequence[int]) -> Day | None:
        """Return None if a leg is forbidden."""
        own = self._times.hours[salesman]
        distance, time = own.speed.as_integer_ratio()
        time <<= self._bits
        drives: list[Task] = []
        for leg in self._times.drives(problem, salesman, stops):
            if leg is None:
                return None
            above, below = leg.as_integer_ratio()
            # Rounded up, so that the shortest drive still takes time.
            drives.append((-(-above * time // (below * distance)), ANY_TIME))
        tasks = drives + [self._services[city] for city in stops]
        tasks[::2], tasks[1::2] = drives, tasks[len(drives) :]
        breaks = [
            (self._ticks(length), [self._slot(earliest, latest)])
            for earliest, latest, length in own.breaks
        ]
        shift, longest = self._slot(own.earliest, own.latest), self._slot(0, own.max_duration)
        return Day(tasks, breaks, shift, longest.limit)

    def _forbidden(
        self, problem: ProblemData, salesman: int, stops: Sequence[int]
    ) -> Iterator[str]:
        if DURATIONS.of(problem) is None:
            return  # the leg has no cost either, which is the fault
        path = path_of(problem, salesman, stops)
        for leg, (here, there) in zip(
            self._times.legs(salesman, path), pairwise(path), strict=True
        ):
            if leg is None:
                yield Fault(
                    f"takes the leg from {problem.cities[here]} to {problem.cities[there]}, "
                    "which has no duration and is thus forbidden",
                    city=there if there in stops else here,
                )

    def _lift_slots(
        self, problem: ProblemData, stops: Sequence[int], day: Day, faults: list[str]
    ) -> Day:
        """Follow him from the beginning of his shift, with no break, serving late where he must."""
        tasks, time = list(day.tasks), day.shift.earliest
        for number, (length, slots) in enumerate(tasks):
            if (begin := first_begin(slots, time)) is None:
                begin, last = time, slots[-1]
                late = self._rounded(time, last.latest)
                fault = (
                    f"reaches {cities_label(problem, [stops[number // 2]])} at {self._at(late)} at "
                    f"the earliest, which is {self._span(late - last.latest)} after it closes at "
                    f"{self._at(last.latest)}"
                )
                faults.append(Fault(fault, city=stops[number // 2]))
                tasks[number] = length, [Slot(last.earliest, NEVER, NEVER)]
            time = begin + length
        if time <= day.shift.limit:
            return day._replace(tasks=tasks)
        time = self._rounded(time, day.shift.latest)
        faults.append(
            f"is over at {self._at(time)} at the earliest, which is "
            f"{self._span(time - day.shift.latest)} after his shift ends at "
            f"{self._at(day.shift.latest)}"
        )
        return day._replace(tasks=tasks, shift=Slot(day.shift.earliest, NEVER, NEVER))

    def _lift_breaks(self, day: Day, faults: list[str]) -> Day:
        """Keep each break in turn, unless it does not fit beside those that are kept."""
        kept = day._replace(breaks=[])
        for length, (slot,) in day.breaks:
            if has_timing(more := kept._replace(breaks=[*kept.breaks, (length, [slot])])):
                kept = more
                continue
            fault = (
                f"has no room for his break of {self._span(length)}, which must begin by "
                f"{self._at(slot.latest)}"
            )
            if (begin := _late_begin(kept, length, slot)) is not None:
                begin = self._rounded(begin, slot.latest)
                fault += f". It could begin at {self._at(begin)}, "
                fault += f"which is {self._span(begin - slot.latest)} late"
            else:
                end = self._rounded(min(option.end for option in options(kept)), slot.latest)
                fault += f". Without it he works until {self._at(end)}, "
                fault += f"which is {self._span(end - slot.latest)} later"
            faults.append(fault)
        return kept

    def _shortest(self, day: Day) -> int:
        """Return the length of the shortest valid timing."""
        least = NEVER
        while (timing := best_timing(day, self._noise_bits)) is not None:
            length = timing.end - timing.begin
            least = min(least, length)
            # What the tolerance alone would gain is not worth another round.
            gain = 1 if self._times.whole else 1 + 2 * timing.end // _TOLERANCES_IN_ONE
            day = day._replace(max_duration=min(length, day.max_duration) - gain)
        return least

    def _slot(self, earliest: Time, latest: Time | None) -> Slot:
        if latest is None:
            return Slot(self._ticks(earliest), NEVER, NEVER)
        ticks = self._ticks(latest)
        leeway = 0 if self._times.whole and is_exact(latest) else ticks // _TOLERANCES_IN_ONE
        return Slot(self._ticks(earliest), ticks, ticks + leeway)

    def _ticks(self, time: Time) -> int:
        above, below = time.as_integer_ratio()
        return (above << self._bits) // below

    def _time(self, ticks: int) -> Time:
        return ticks / (1 << self._bits) if self._bits else ticks

    def _rounded(self, ticks: int, limit: int) -> int:
        time = self._time(ticks)
        rounded = self._times.rounded(time, self._time(limit))
        return ticks if rounded == time else self._ticks(rounded)

    def _at(self, ticks: int) -> str:
        return self._times.at(self._time(ticks))

    def _span(self, ticks: int) -> str:
        return self._times.span(self._time(ticks))


def _sentences(route: str, faults: Iterable[str]) -> list[str]:
    return [Fault(f"{route} {fault}.", city=city_of(fault)) for fault in faults]


def _late_begin(day: Day, length: int, slot: Slot) -> int | None:
    """Return when one more break could begin if it had no latest, or None if it never could."""
    last = len(day.breaks)
    day = day._replace(breaks=[*day.breaks, (length, [Slot(slot.earliest, NEVER, NEVER)])])
    begins = [
        Walk(day, own.taken, own.limit).timing(own.begin, own.end)[0].breaks[last]
        for own in options(day)
        if last in own.taken
    ]
    return min(begins, default=None)
