"""A problem's times as plain figures: how long things take, and when they may happen."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from lexitour.constraints.clock.keys import (
    BREAKS,
    DURATIONS,
    MAX_DURATION,
    SERVICE_TIMES,
    SHIFT,
    SPEED,
    TIME_UNIT,
    WINDOWS,
    Window,
    window_in_unit,
)
from lexitour.model.arrays import cell_name, first_index
from lexitour.model.costs import Cost, PointCosts, TableCosts, Tables
from lexitour.model.data import ProblemData, path_of
from lexitour.model.errors import InputError, shown
from lexitour.model.team import Member
from lexitour.model.times import Time, TimeUnit, clock_time, in_unit, rounded_past, time_span

ALWAYS: Window = (0, None)


class TimedBreak(NamedTuple):
    earliest: Time
    latest: Time
    duration: Time


class Hours(NamedTuple):
    """All that the clock knows of a salesman. `table` is the layer of his travel times."""

    table: int
    speed: Cost
    earliest: Time
    latest: Time | None
    max_duration: Time | None
    breaks: tuple[TimedBreak, ...]


class Timetable:
    """`travel` is before any speed. Each city has windows, which rise and do not touch."""

    def __init__(self, problem: ProblemData) -> None:
        size = len(problem.cities)
        self.unit = TIME_UNIT.of(problem)
        self.travel = _travel(problem)
        self.service: Sequence[Time] = SERVICE_TIMES.of(problem) or [0] * size
        self.windows = [_merged(own or (ALWAYS,)) for own in WINDOWS.of(problem) or [None] * size]
        by_salesman = isinstance(self.travel, Tables) and len(self.travel.values) > 1
        self.hours = [
            _hours(member, number * by_salesman, self.unit, f"salesman {number}, ")
            for number, member in enumerate(problem.salesmen)
        ]
        # Then every time is whole too, and limits hold exactly.
        self.whole = (
            (problem.costs.whole if DURATIONS.of(problem) is None else _is_whole(self.travel))
            and all(own.speed == 1 for own in self.hours)
            and float not in map(type, self.figures())
        )

    def figures(self) -> Iterator[Time]:
        """Return each stated time or length that is not 0, but for those of travel."""
        of_team = (
            (own.earliest, own.latest, own.max_duration, *chain(*own.breaks))
            for own in set(self.hours)
        )
        of_windows = chain.from_iterable(chain.from_iterable(self.windows))
        return filter(None, chain(self.service, of_windows, *of_team))

    def legs(self, salesman: int, path: Sequence[int]) -> Sequence[Time | None]:
        """Return how long each leg of a path takes at speed 1, or None where it is forbidden."""
        if isinstance(self.travel, PointCosts):
            return self.travel.along(path, ())
        cells = self.hours[salesman].table, path[:-1], path[1:]
        times, forbidden = (table[cells].tolist() for table in self.travel)
        # A table may hold whole times as floats, whose sums would be rounded.
        times = map(int, times) if self.whole else times
        return [None if is_out else time for time, is_out in zip(times, forbidden, strict=True)]

    def drives(
        self, problem: ProblemData, salesman: int, stops: Sequence[int]
    ) -> Sequence[Time | None]:
        """As `legs`, for a route. From an open start, the way to the first stop takes no time."""
        legs = self.legs(salesman, path_of(problem, salesman, stops))
        return [0, *legs] if stops and problem.ends[salesman].start is None else legs

    def at(self, time: Time) -> str:
        """Write a time for a message."""
        return clock_time(time, self.unit, with_seconds=True)

    def rounded(self, time: Time, limit: Time) -> Time:
        """Round, for a message, a time that misses a limit."""
        return rounded_past(time, limit, self.unit)

    def span(self, length: Time) -> str:
        """Write a length of time for a message."""
        return time_span(length, self.unit, with_seconds=True)


def _merged(windows: Sequence[Window]) -> Sequence[Window]:
    """Join the windows that overlap. Their earliests must rise."""
    if len(windows) == 1:
        return windows
    joined = [windows[0]]
    for earliest, latest in windows[1:]:
        opens, closes = joined[-1]
        if closes is not None and earliest > closes:
            joined.append((earliest, latest))
        elif closes is not None:
            joined[-1] = opens, None if latest is None else max(closes, latest)
    return joined


def _is_whole(travel: Tables | PointCosts) -> bool:
    assert isinstance(travel, Tables)
    return travel.values.dtype.kind == "i" or not np.any(travel.values % 1)


def _travel(problem: ProblemData) -> Tables | PointCosts:
    if (durations := DURATIONS.of(problem)) is not None:
        shape = (-1, *durations.shape[-2:])
        forbidden = np.ma.getmaskarray(durations)
        return Tables(np.asarray(durations).reshape(shape), forbidden.reshape(shape))
    if not isinstance(problem.costs, TableCosts):
        return problem.costs
    lack = "Without durations a leg takes as long as it costs"
    if problem.by not in (None, "salesman"):
        raise InputError(f"{lack}, so a clock with {problem.cost_kind.name} needs durations.")
    tables = problem.costs.tables()
    if tables.values.min() < 0:
        index = first_index(tables.values < 0)
        raise InputError(
            f"{cell_name('costs', index if problem.by else index[1:])} is "
            f"{shown(tables.values[index])}. {lack}, so a clock with negative costs needs "
            "durations."
        )
    return tables


def _hours(member: Member, table: int, unit: TimeUnit | None, who: str) -> Hours:
    earliest, latest = window_in_unit(SHIFT.of(member) or ALWAYS, unit, f"{who}shift")
    stated_most = MAX_DURATION.of(member)
    most = None if stated_most is None else in_unit(stated_most, unit, f"{who}max_duration")
    breaks: list[TimedBreak] = []
    for number, (window, duration) in enumerate(BREAKS.of(member)):
        place = f"{who}breaks[{number}]"
        opens, closes = window_in_unit(window, unit, f"{place}.window")
        assert closes is not None
        if breaks and closes < breaks[-1].latest:
            raise InputError(
                f"{place}: its latest, {shown(window[1])}, is before that of the break in front "
                "of it. List his breaks in the order of their latests."
            )
        breaks.append(TimedBreak(opens, closes, in_unit(duration, unit, f"{place}.duration")))
    return Hours(table, SPEED.of(member), earliest, latest, most, tuple(breaks))
