"""Random working days, with slots, shifts and breaks.

Each is points with the metric `rounded`, and a leg takes as long as it costs. So every figure is a
whole number, and the rivals get the same ones. City 0 is the depot.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

import lexitour
from benchmarks.cases import ProblemJson
from benchmarks.ruled import distances_between, seeded, swept_routes

HOUR = 60
TOWN = 60  # minutes from one side to the other
SLOT = 2 * HOUR
# The window is longer than any leg, so it does not matter that VROOM may break a leg for lunch.
LUNCH = {"window": [11 * HOUR + 30, 13 * HOUR + 30], "duration": 30}


def _town(random: Generator, visits: int, side: int = TOWN) -> NDArray[np.int64]:
    """The depot is near the middle, and seven visits in ten are in clusters."""
    clusters = random.uniform(0.1 * side, 0.9 * side, (max(4, round(visits**0.5 / 2)), 2))
    points = random.uniform(0, side, (visits + 1, 2))
    clustered = random.random(visits + 1) < 0.7
    points[clustered] = random.normal(random.choice(clusters, clustered.sum()), 0.06 * side)
    points[0] = random.uniform(0.35 * side, 0.65 * side, 2)
    return np.rint(points.clip(0, side)).astype(np.int64)


def _visit_lengths(random: Generator, visits: int) -> list[int]:
    return [0, *(5 * random.integers(2, 10, visits)).tolist()]


def _on_map(points: NDArray[np.int64]) -> ProblemJson:
    return {"points": points.tolist(), "metric": "rounded"}


class _Stated:
    def problem_json(self) -> ProblemJson:
        raise NotImplementedError

    def problem(self) -> lexitour.Problem:
        return lexitour.Problem(**self.problem_json())


@dataclass(frozen=True)
class Day(_Stated):
    """Visits of 10 to 45 minutes, half of them with a two-hour slot, and enough salesmen.

    Shifts begin at 08:00, and last eight hours in even trials and nine in odd ones. A trial has the
    same visits with and without a most for stops, and with and without lunch.
    """

    visits: int
    trial: int = 0
    most_stops: bool = False
    lunch: bool = False

    @property
    def name(self) -> str:
        rules = ", a most for stops" * self.most_stops + ", lunch" * self.lunch
        return f"day, {self.visits} visits{rules}, trial {self.trial}"

    def problem_json(self) -> ProblemJson:
        random = seeded(f"day, {self.visits} visits, trial {self.trial}")
        points, lengths = _town(random, self.visits), _visit_lengths(random, self.visits)
        hours = 8 + self.trial % 2
        windows: list[list[int] | None] = [None] * len(points)
        for city in 1 + random.permutation(self.visits)[: self.visits // 2]:
            opens = HOUR * int(random.integers(8, 8 + hours - 2))
            windows[city] = [opens, opens + SLOT]
        salesman: ProblemJson = {
            "stops": [0, hours + 4 if self.most_stops else None],
            "shift": [8 * HOUR, (8 + hours) * HOUR],
        }
        if self.lunch:
            salesman["breaks"] = [LUNCH]
        return _on_map(points) | {
            "time_unit": "minutes",
            "service_times": lengths,
            "windows": windows,
            "salesmen": [dict(salesman) for _ in range(math.ceil(self.visits / 9) + 1)],
        }


@dataclass(frozen=True)
class SickDay:
    """A day of six, before and after one of them falls ill and two visits are added.

    Trials 0 to 19 have 60 to 200 visits. Odd ones have slots, and in every other pair each starts
    from his own home. Five can do the work, but the leasts make all six go out.
    """

    trial: int
    TEAM = 6

    @property
    def name(self) -> str:
        return f"sick day, trial {self.trial}"

    @property
    def visits(self) -> int:
        return 60 + 35 * (self.trial // 4 % 5)

    @property
    def has_slots(self) -> bool:
        return self.trial % 2 == 1

    @property
    def has_homes(self) -> bool:
        return self.trial // 2 % 2 == 1

    @property
    def absent(self) -> int:
        return self.trial % self.TEAM

    def problem(self, *, is_today: bool) -> lexitour.Problem:
        random, visits = seeded(self.name), self.visits + 2
        points = _town(random, visits, 5 * TOWN) / 10
        homes = random.uniform(0, TOWN // 2, (self.TEAM * self.has_homes, 2))
        lengths = np.rint(np.array(_visit_lengths(random, visits)) * 60 / visits).astype(int)
        windows: list[list[int] | None] = [None] * (visits + 1)
        for city in 1 + random.permutation(visits)[: self.has_slots * visits // 2]:
            opens = HOUR * int(random.integers(8, 15))
            windows[city] = [opens, opens + SLOT]
        # The homes take the depot's place, and the two new visits come last.
        first, last = int(self.has_homes), visits + 1 - (0 if is_today else 2)
        blanks = [None] * len(homes)
        return lexitour.Problem(
            points=[*homes, *points[first:last]],
            cities=[*(f"home {at}" for at in range(len(homes))), *map(str, range(first, last))],
            time_unit="minutes",
            service_times=[*blanks, *lengths[first:last]],
            windows=[*blanks, *windows[first:last]],
            salesmen=[
                {
                    "stops": [round(0.8 * self.visits / self.TEAM), round(1.2 * visits / 5)],
                    "start": salesman * self.has_homes,
                    "shift": [8 * HOUR, 17 * HOUR],
                }
                for salesman in range(self.TEAM)
            ],
        )


def large_day(trial: int = 0) -> Day:
    return Day(20_000, trial)


@dataclass(frozen=True)
class HiddenDay(_Stated):
    """Slots, shifts and breaks around a good plan, which the solver is not shown.

    No salesman is spare, and each shift is at most 5% longer than its day in that plan.
    """

    trial: int
    territories: bool = False
    cities: int = 500

    @property
    def name(self) -> str:
        rules = ", territories" * self.territories
        return f"hidden day, {self.cities} cities{rules}, trial {self.trial}"

    def problem_json(self) -> ProblemJson:
        return self.with_plan()[0]

    def with_plan(self) -> tuple[ProblemJson, list[list[int]]]:
        """The problem, and each salesman's stops in the hidden plan."""
        random = seeded(f"hidden day, {self.cities} cities, trial {self.trial}")
        visits = self.cities - 1
        points, lengths = _town(random, visits, 2 * TOWN), _visit_lengths(random, visits)
        stops_a_route = (10, 12, 14, 16, 20)[self.trial % 5]
        routes = swept_routes(points, math.ceil(visits / stops_a_route))
        minutes = distances_between(points)
        share_with_slots = (0.5, 0.75, 1)[self.trial % 3]
        windows: list[list[int] | None] = [None] * self.cities
        team = []
        for route in routes:
            salesman, begins = _working_day(random, route, minutes, lengths)
            team.append(salesman)
            for city, begin in zip(route, begins, strict=True):
                if random.random() < share_with_slots:
                    opens = 30 * (begin // 30 - int(random.integers(4)))
                    windows[city] = [opens, opens + SLOT]
        problem = _on_map(points) | {
            "time_unit": "minutes",
            "service_times": lengths,
            "windows": windows,
            "salesmen": team,
        }
        if self.territories:
            problem["allowed"] = self._allowed(random, routes)
        return problem, routes

    def _allowed(self, random: Generator, routes: list[list[int]]) -> list[list[int] | None]:
        """Each city is open to its salesman in the plan, and to some others."""
        allowed: list[list[int] | None] = [None] * self.cities
        share_open = (0.05, 0.15, 0.3, 0.8)[self.trial % 4]
        for owner, route in enumerate(routes):
            for city in route:
                others = np.flatnonzero(random.random(len(routes)) < share_open).tolist()
                allowed[city] = sorted({owner, *others})
        return allowed


def _working_day(
    random: Generator, route: list[int], minutes: NDArray[np.int64], lengths: list[int]
) -> tuple[ProblemJson, list[int]]:
    """A salesman who can drive this route with a break half way, and when each service begins."""
    leave = 30 * int(random.integers(12, 21))
    now, here, begins, breaks = leave, 0, [], []
    for position, city in enumerate(route):
        now += int(minutes[here, city])
        if position == len(route) // 2:
            opens, duration = now - int(random.integers(HOUR + 1)), int(random.choice([30, 45]))
            breaks.append({"window": [opens, opens + HOUR], "duration": duration})
            now += duration
        begins.append(now)
        now, here = now + lengths[city], city
    day = now + int(minutes[here, 0]) - leave
    shift = [leave, leave + int(day * random.uniform(1, 1.05))]
    return {"stops": [0, None], "shift": shift, "breaks": breaks}, begins


@dataclass(frozen=True)
class SmallDay(_Stated):
    """Windows around a random valid plan of two to four salesmen, small enough to prove.

    By trial, the windows are a tenth, a quarter or half of the day wide.
    """

    trial: int
    cities: int = 20

    @property
    def name(self) -> str:
        return f"windows, {self.cities} cities, trial {self.trial}"

    @property
    def salesmen(self) -> int:
        return 2 + self.trial % 3

    @property
    def windows_in_day(self) -> int:
        return (10, 4, 2)[self.trial // 3 % 3]

    def problem_json(self) -> ProblemJson:
        random, visits = seeded(self.name), self.cities - 1
        points = random.integers(0, 101, (self.cities, 2))
        lengths, minutes = _visit_lengths(random, visits), distances_between(points)
        begins, day = np.zeros(self.cities, np.int64), 0
        for route in np.array_split(1 + random.permutation(visits), self.salesmen):
            now, here = 0, 0
            for city in route:
                begins[city] = now + minutes[here, city]
                now, here = begins[city] + lengths[city], city
            day = max(day, int(now + minutes[here, 0]))
        width = day // self.windows_in_day
        opens = np.maximum(0, begins - random.integers(0, width + 1, self.cities)).tolist()
        return _on_map(points) | {
            "service_times": lengths,
            "windows": [None, *([earliest, earliest + width] for earliest in opens[1:])],
            "salesmen": [{"stops": [0, None], "shift": [0, day]} for _ in range(self.salesmen)],
        }
