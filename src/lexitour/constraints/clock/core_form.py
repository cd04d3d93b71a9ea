"""The clock as the core takes it: whole numbers, rounded so that no valid route is lost."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, chain

import numpy as np
from numpy.typing import NDArray

from lexitour import _core
from lexitour.constraints.clock.keys import Window
from lexitour.constraints.clock.timetable import Hours, Timetable
from lexitour.model.core_rules import CoreContext, CoreRules
from lexitour.model.costs import PointCosts, Tables
from lexitour.model.figures import TOLERANCE
from lexitour.model.times import Time

# The core multiplies travel times as floats, and adds up the lateness of all cities.
_LARGEST_HORIZON = 2**52
_SPARE_CITIES = 8
# A float product may be rounded up by less than this takes off.
_JUST_BELOW_ONE = 1 - 2.0**-50
_WITH_TOLERANCE = 1 + 2 * Fraction(TOLERANCE)


class CoreClock:
    """A length that is past every limit breaks the same limits however long it is. So lengths are
    cut off there, and a huge one that stands for "avoid this" does not drown the others.
    """

    def __init__(self, times: Timetable, context: CoreContext) -> None:
        self._whole, self._context = times.whole, context
        self._hours = context.of_team(times.hours)
        self._service = context.at_stops(times.service)
        self._windows = context.at_stops(times.windows)
        self._fastest = max(own.speed for own in self._hours)
        self._travel: Tables | _core.Space
        if isinstance(times.travel, PointCosts):
            self._travel = times.travel.tables() if context.space is None else context.space
        else:
            self._travel = times.travel
        self._cutoff = 2 * self._last_limit() or Fraction(1)
        end = self._last_end()
        largest = min(_LARGEST_HORIZON, _core.LARGEST_SUM // (len(context.cities) + _SPARE_CITIES))
        self._is_exact = times.whole and end + 2 <= largest
        self._bits = 0 if self._is_exact else _exponent_above((end or Fraction(1)) / (largest - 2))
        self._unit = Fraction(2) ** self._bits
        self._horizon = int(end / self._unit) + 2
        self._longest = min(self._horizon, int(self._cutoff / self._unit))

    def add_to(self, rules: CoreRules) -> None:
        service = list(map(self._length, self._service))
        travel: NDArray[np.int64] | _core.Space
        if isinstance(self._travel, Tables):
            travel, numbers = self._tables(self._travel)
            ways_in = _shortest_ways_in(travel, len(service))
            if any(start is None for start, _ in rules.ends):
                ways_in = [0] * len(service)
        else:
            travel, numbers, ways_in = self._travel, {0: 0}, [0] * len(service)
        shifts, days = [], []
        for own, (start, end) in zip(self._hours, rules.ends, strict=True):
            earliest, latest = self._down(own.earliest), self._limit(own.latest)
            # The beginning of a day may be rounded down by more than its end.
            most = min(self._horizon, self._limit(own.max_duration) + (not self._is_exact))
            breaks = [
                (self._down(opens), self._limit(closes), self._down(closes), self._length(length))
                for opens, closes, length in own.breaks
            ]
            ends = _core.OPEN if start is None else start, _core.OPEN if end is None else end
            driving = numbers[own.table], self._multiplier(own)
            shifts.append(_core.Shift(*ends, *driving, earliest, latest, most, breaks))
            days.append(min(most, latest - earliest))
        windows = list(map(self._scaled_windows, self._windows))
        rules.resources.append(_core.TimeResource(travel, service, windows, shifts, self._horizon))
        quickest = list(accumulate(sorted(map(sum, zip(service, ways_in, strict=True)))))
        rules.most_stops = [
            min(most, bisect_right(quickest, day))
            for most, day in zip(rules.most_stops, days, strict=True)
        ]

    def _last_limit(self) -> Fraction:
        of_team = (
            (own.latest, own.max_duration, *(rest.latest for rest in own.breaks))
            for own in set(self._hours)
        )
        of_cities = (latest for windows in self._windows for _, latest in windows)
        return Fraction(max(filter(None, chain(of_cities, *of_team)), default=0))

    def _last_end(self) -> Fraction:
        """Return a time by which every valid route can be over.

        Once all windows are open and all breaks past, nothing is gained by waiting.
        """
        stops = len(self._service)
        opened = max((windows[-1][0] for windows in self._windows), default=0)
        service = stops * min(self._cutoff, Fraction(max(self._service, default=0)))
        if isinstance(self._travel, Tables):
            leg = min(Fraction(self._travel.values.max().item()), self._cutoff_of_entries())
        else:
            leg = self._travel.dearest * Fraction(2) ** self._travel.exponent
        last = Fraction(0)
        for own in set(self._hours):
            rest = sum(min(self._cutoff, Fraction(one.duration)) for one in own.breaks)
            work = (stops + 1) * leg / Fraction(own.speed) + service + rest
            if own.max_duration is not None:
                work = min(work, Fraction(own.max_duration))
            end = Fraction(max(opened, own.earliest, *(one.latest for one in own.breaks))) + work
            last = max(last, end if own.latest is None else min(end, Fraction(own.latest)))
        return last * _WITH_TOLERANCE

    def _cutoff_of_entries(self) -> Fraction:
        return self._cutoff * Fraction(self._fastest)

    def _tables(self, given: Tables) -> tuple[NDArray[np.int64], dict[int, int]]:
        """Return the distinct tables at the highest speed, and the number that each has got."""
        order = np.ix_(self._context.cities, self._context.cities)
        distinct: dict[bytes, int] = {}
        numbers = {}
        for layer in sorted({own.table for own in self._hours}):
            table = self._scaled_table(given.values[layer][order])
            table[given.forbidden[layer][order]] = 2 * self._horizon + 1
            np.fill_diagonal(table, 0)
            numbers[layer] = distinct.setdefault(table.tobytes(), len(distinct))
        cells = np.frombuffer(bytearray().join(distinct), np.int64)
        return cells.reshape(-1, *table.shape), numbers

    def _scaled_table(self, values: NDArray[np.generic]) -> NDArray[np.int64]:
        times = values.astype(np.float64)
        if not self._is_exact:
            with np.errstate(over="ignore", under="ignore"):
                times = np.ldexp(times * (_JUST_BELOW_ONE / self._fastest), -self._bits)
        return np.minimum(times, self._longest).astype(np.int64)

    def _multiplier(self, own: Hours) -> float:
        if isinstance(self._travel, Tables):
            return self._fastest / own.speed
        exact = Fraction(2) ** self._travel.exponent / (self._unit * Fraction(own.speed))
        return float(min(exact, Fraction(self._horizon))) * (
            1 if self._is_exact else _JUST_BELOW_ONE
        )

    def _scaled_windows(self, windows: Sequence[Window]) -> Sequence[tuple[int, int]]:
        scaled: list[tuple[int, int]] = []
        for earliest, latest in windows:
            opens = self._down(earliest)
            # Rounding may make them touch.
            if scaled and opens <= scaled[-1][1]:
                opens, _ = scaled.pop()
            scaled.append((opens, self._limit(latest)))
        return scaled

    def _down(self, time: Time) -> int:
        above, below = time.as_integer_ratio()
        units = (above << max(0, -self._bits)) // (below << max(0, self._bits))
        return min(units, self._horizon)

    def _length(self, time: Time) -> int:
        return min(self._down(time), self._longest)

    def _limit(self, time: Time | None) -> int:
        return min(self._context.limit_in(self._unit, time, whole=self._whole), self._horizon)


def _exponent_above(figure: Fraction) -> int:
    return figure.numerator.bit_length() - figure.denominator.bit_length() + 1


def _shortest_ways_in(tables: NDArray[np.int64], stops: int) -> list[int]:
    elsewhere = ~np.eye(tables.shape[1], dtype=np.bool_)
    ways: list[int] = tables.min(axis=(0, 1), initial=_core.LARGEST_SUM, where=elsewhere).tolist()
    return ways[1 : 1 + stops]
