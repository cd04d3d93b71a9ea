"""A plan that the planner is working on, and the moves that make another of it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from lexitour import InputError, Problem, Result, Route
from lexitour.check import checked
from lexitour.model.arrays import Numbers
from lexitour.model.data import path_of
from lexitour.model.labels import salesman_label
from lexitour.model.plan import Plan
from lexitour.plans import StatedPlan
from lexitour.plans.attendance import attended
from lexitour.plans.listed import with_facilities
from lexitour.problem import data_of

# To find a stop's best place, about so many stops are priced in all.
_STOPS_PRICED = 2000
_MOST_PLACES_TRIED = 30


@dataclass(frozen=True)
class Draft:
    """A `locked` stop stays with whoever has it now, and the `absent` get none in a new plan."""

    problem: Problem
    result: Result
    locked: frozenset[int] = frozenset()
    absent: frozenset[int] = frozenset()
    relieved: frozenset[int] = frozenset()  # the absent whom the last search knew of
    now: str | None = None  # from when that search planned
    unused_bases: tuple[int, ...] = ()  # of an earlier problem, which are no stops
    note: str | None = None  # in place of the result's own verdict

    @property
    def routes(self) -> list[Route]:
        result = self.result
        return result.partial.routes if result.partial is not None else result.routes

    @property
    def stops(self) -> list[list[int]]:
        return [list(own.cities) for own in self.routes] or [[] for _ in self.problem.salesmen]

    def for_problem(self, problem: Problem) -> "Draft | None":
        """Price the same routes afresh, if the problem has the same cities and team."""
        is_alike = problem.cities == self.problem.cities and team_of(problem) == team_of(
            self.problem
        )
        if not is_alike or data_of(problem).bases != data_of(self.problem).bases or not self.routes:
            return None
        return replace(self, problem=problem).with_stops(self.stops)

    def with_stops(self, stops: list[list[int]]) -> "Draft":
        data = data_of(self.problem)
        plan = with_facilities(
            data, stops, self._facilities(stops) if data.cost_kind.has_facilities else ()
        )
        result = priced(self.problem, plan, self.absent, self.unused_bases)
        return replace(self, result=result, note=None)

    def _facilities(self, stops: list[list[int]]) -> list[list[int | None]]:
        """A leg that remains keeps its facility."""
        data = data_of(self.problem)
        kept = {
            (route.salesman, leg): facility
            for route in self.routes
            for leg, facility in zip(
                pairwise(path_of(data, route.salesman, route.cities)),
                route.facilities or (),
                strict=False,
            )
        }
        return [
            [kept.get((who, leg)) for leg in pairwise(path_of(data, who, own))]
            for who, own in enumerate(stops)
        ]

    def moved(
        self, city: int, salesman: int | None, position: int | None, points: Numbers
    ) -> "Draft":
        """Without a salesman the stop is left out. Without a position it gets its best one."""
        self._check_are_stops([city])
        stops = [[own for own in route if own != city] for route in self.stops]
        if salesman is None:
            return replace(self, locked=self.locked - {city}).with_stops(stops)
        self._check_is_salesman(salesman)
        if salesman in self.absent and city not in self.stops[salesman]:
            raise InputError(f"{team_of(self.problem)[salesman]} is absent.")
        route = stops[salesman]

        def placed(at: int) -> Draft:
            stops[salesman] = [*route[:at], city, *route[at:]]
            # A stop that ends where it was leaves the plan its proof.
            return self if stops == self.stops and self.result.routes else self.with_stops(stops)

        if position is not None:
            return placed(position)
        tries = min(max(1, _STOPS_PRICED // len(points)), _MOST_PLACES_TRIED)
        start, end = data_of(self.problem).ends[salesman]
        places = _by_detour([start, *route, end], city, points)[:tries]
        return min(map(placed, places), key=lambda own: own.rank(salesman))

    def with_locks(self, cities: Sequence[int], is_locked: bool) -> "Draft":
        self._check_are_stops(cities)
        locked = self.locked.union(cities) if is_locked else self.locked.difference(cities)
        # A search with locks leaves its proof in the note alone, and it holds only with them all.
        is_of_locks = self.result.bound is None and self.result.status != "infeasible"
        note = None if is_of_locks and locked < self.locked else self.note
        return replace(self, locked=locked, note=note)

    def with_absence(self, salesman: int, is_absent: bool) -> "Draft":
        self._check_is_salesman(salesman)
        absent = self.absent | {salesman} if is_absent else self.absent - {salesman}
        draft = replace(self, absent=absent, relieved=self.relieved & absent)
        # His leasts hold only while he is there.
        may_differ = self.result.violations or (self.result.routes and not is_absent)
        priced_anew = draft.with_stops(self.stops) if may_differ else draft
        return draft if priced_anew.result.violations == self.result.violations else priced_anew

    def rank(self, salesman: int) -> tuple[int, float]:
        return len(self.result.violations), self.result.routes[salesman].cost

    def _check_are_stops(self, cities: Sequence[int]) -> None:
        bases = set(data_of(self.problem).bases)
        for city in cities:
            if city in bases or not 0 <= city < len(self.problem.cities):
                raise InputError(f"city {city} is no stop of this problem.")

    def _check_is_salesman(self, salesman: int) -> None:
        if not 0 <= salesman < len(self.problem.salesmen):
            raise InputError(f"the team has no salesman {salesman}.")


def priced(
    problem: Problem, plan: Plan, absent: Collection[int], unused_bases: Collection[int] = ()
) -> Result:
    """As `check`, but those who are absent need make no stop."""
    today = attended(data_of(problem), absent, unused_bases)
    return checked(today, StatedPlan(plan))


def team_of(problem: Problem) -> list[str]:
    return [salesman_label(data_of(problem), at) for at in range(len(problem.salesmen))]


def _by_detour(path: list[int | None], city: int, points: Numbers) -> list[int]:
    """Rank the legs by the detour on the map. An open end, which is None, is no way off."""

    def apart(one: int | None, other: int | None) -> float:
        is_open = one is None or other is None
        return 0.0 if is_open else float(np.hypot(*(points[one] - points[other])))

    detours = [apart(a, city) + apart(city, b) - apart(a, b) for a, b in pairwise(path)]
    return sorted(range(len(detours)), key=detours.__getitem__)
