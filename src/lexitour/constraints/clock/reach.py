"""Which cities a salesman cannot fit into his day, whatever his route.

A way round by other cities may be quicker than the direct leg, so the figures are shortest paths.
"""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from lexitour.constraints.clock.timetable import Timetable
from lexitour.model.arrays import Flags, Numbers
from lexitour.model.costs import PointCosts
from lexitour.model.data import ProblemData
from lexitour.model.figures import TOLERANCE
from lexitour.model.metrics import METRICS
from lexitour.model.times import Time

# Shortest paths look at every leg, and take a while for each city however few there are.
_MOST_STEPS = 100_000_000
_STEPS_PER_CITY = 4000
_STEPS_PER_DIRECT_LEG = 30


class Trip(NamedTuple):
    """By city: the least time from his start, and to his end. Both are inf without a way."""

    out: Numbers
    back: Numbers


def surely_past(limit: Time | None) -> float:
    """Return a finite time that no float sum passes unless it breaks the limit."""
    return float(np.finfo(float).max) if limit is None else limit * (1 + 2 * TOLERANCE)


class Reach:
    def __init__(self, problem: ProblemData, times: Timetable) -> None:
        self._times, self._ends, self._bases = times, problem.ends, list(problem.bases)
        self._points, self._metric = problem.points, problem.metric
        self._service = np.array(times.service, np.float64)
        # All the windows of all cities, in one row.
        counts = list(map(len, times.windows))
        self._cities = np.repeat(np.arange(len(counts)), counts)
        self._firsts = np.cumsum(counts) - counts
        windows = [window for own in times.windows for window in own]
        self._opens = np.array([earliest for earliest, _ in windows], np.float64)
        self._closes = np.array([surely_past(latest) for _, latest in windows])
        self._steps = 0
        self._ways: dict[Hashable, Numbers] = {}
        self._misfits: dict[Hashable, Flags] = {}
        self.is_rough = False  # some times are lower than the least, to save work

    def kind_of(self, salesman: int) -> Hashable:
        """Salesmen of one kind have the same misfits."""
        return self._times.hours[salesman][:-1], self._ends[salesman]

    def misfits(self, salesman: int) -> Flags:
        """Return a flag for each city at which he surely cannot stop. After much work, none is."""
        if (kind := self.kind_of(salesman)) not in self._misfits:
            if self._steps > _MOST_STEPS:
                return np.zeros(len(self._service), np.bool_)
            self._steps += _STEPS_PER_DIRECT_LEG * len(self._cities) + 10 * _STEPS_PER_CITY
            flags = self._misfits_on(self.trip(salesman, direct=True), salesman)
            if flags.any():
                flags = self._misfits_on(self.trip(salesman), salesman)
            self._misfits[kind] = flags
        return self._misfits[kind]

    def trip(self, salesman: int, *, direct: bool = False) -> Trip:
        (start, end), own = self._ends[salesman], self._times.hours[salesman]

        def ways(base: int | None, outwards: bool) -> Numbers:
            if base is None:
                return np.zeros(len(self._service))
            outwards = outwards or isinstance(self._times.travel, PointCosts)
            if direct:
                return self._legs(base, outwards, own.table, own.speed)
            if (key := (base, outwards, own.table, own.speed)) not in self._ways:
                self._ways[key] = self._shortest_ways(*key)
            return self._ways[key]

        return Trip(ways(start, True), ways(end, False))

    def _misfits_on(self, trip: Trip, salesman: int) -> Flags:
        own, cities = self._times.hours[salesman], self._cities
        begins = np.maximum((float(own.earliest) + trip.out)[cities], self._opens)
        ends = begins + (self._service + trip.back)[cities]
        in_time = (begins <= self._closes) & (ends <= surely_past(own.latest))
        fits: Flags = np.logical_or.reduceat(in_time, self._firsts)
        fits &= trip.out + self._service + trip.back <= surely_past(own.max_duration)
        fits[self._bases] = True
        return ~fits

    def _shortest_ways(self, base: int, outwards: bool, table: int, speed: float) -> Numbers:
        """By Dijkstra's algorithm, with the service of the stops on the way."""
        ways, travel = self._legs(base, outwards, table, speed), self._times.travel
        size = len(ways)
        shortcut = np.inf  # the most that one more stop on the way can save
        if isinstance(travel, PointCosts):
            # Between points, only rounding makes a way round shorter: by at most 1 a leg.
            quickest = np.delete(self._service, self._bases).min(initial=np.inf)
            if (shortcut := travel.whole / speed - quickest) <= 0:
                return ways
        if self._steps + (steps := size * (size + _STEPS_PER_CITY)) > _MOST_STEPS // 2:
            self.is_rough = True
            return np.maximum(0, ways - size * shortcut) if shortcut < np.inf else np.zeros(size)
        self._steps += steps
        closed = np.zeros(size)
        closed[self._bases] = np.inf
        while (open_ways := ways + closed)[city := int(open_ways.argmin())] < np.inf:
            closed[city] = np.inf
            onwards = self._legs(city, outwards, table, speed) + (ways[city] + self._service[city])
            np.minimum(ways, onwards, out=ways)
        return ways

    def _legs(self, city: int, outwards: bool, table: int, speed: float) -> Numbers:
        if isinstance(travel := self._times.travel, PointCosts):
            assert self._points is not None
            distances = METRICS[str(self._metric)].distances
            return np.asarray(distances(self._points[city : city + 1], self._points) / speed)
        cells = (table, city) if outwards else (table, slice(None), city)
        return np.where(travel.forbidden[cells], np.inf, travel.values[cells] / speed)
