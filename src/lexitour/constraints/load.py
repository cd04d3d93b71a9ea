"""Capacities: the demands of a route's stops add up to at most that, in each kind of load."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import TYPE_CHECKING

import numpy as np

from lexitour.constraints.demands import (
    DEMANDS,
    checked_load_limit,
    demands_by_kind,
    in_kind,
    limited_loads,
    load_name,
    load_of,
)
from lexitour.constraints.territories import ALLOWED
from lexitour.model.constraint import Constraint, RouteFigure
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.figures import TOLERANCE, exceeds, figure
from lexitour.model.keys import SalesmanKey
from lexitour.model.labels import (
    AMONG_THE_ALLOWED,
    cities_label,
    due_cities_label,
    salesman_label,
    team_label,
)
from lexitour.model.plan import RouteCosts
from lexitour.obstacles.bottleneck import crowded

if TYPE_CHECKING:
    from lexitour.model.access import Access
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint


CAPACITY = SalesmanKey(
    "capacity",
    "figures",
    checked_load_limit,
    option_help="the most that a route's demands may add up to",
)


class Load(Constraint):
    """Demands without a capacity limit nothing, but reports still show each route's load."""

    name = "capacity"
    problem_keys = (DEMANDS,)
    salesman_keys = (CAPACITY,)
    breach = "goes over a capacity"
    when_relaxed = "without capacity"
    limits_access = ignores_order = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        return any(capacity is not None for capacity in CAPACITY.of_team(problem))

    def __init__(self, problem: ProblemData) -> None:
        loads = limited_loads(problem, CAPACITY)
        self._kinds = [_Kind(number, *load) for number, load in enumerate(loads)]
        self.capacities = [kind.capacities for kind in self._kinds]

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        fingerprint.by_city[0] = DEMANDS.of(problem)
        fingerprint.by_salesman[4] = CAPACITY.of_team(problem)

    def route_faults(self, problem: ProblemData, route: RouteCosts) -> Iterator[str]:
        for kind in self._kinds:
            capacity = kind.capacities[route.salesman]
            if capacity is not None and exceeds(load := kind.load(route.stops), capacity):
                yield (
                    f"The route of {salesman_label(problem, route.salesman)} has a load of "
                    f"{kind.shown(problem, load)}, but his capacity is {figure(capacity)}."
                )

    @classmethod
    def route_figures(cls, problem: ProblemData) -> Sequence[RouteFigure]:
        return [
            RouteFigure(load_name(problem, kind), partial(_load_of_route, demands))
            for kind, demands in enumerate(demands_by_kind(problem))
        ]

    def unwelcome_city(self, problem: ProblemData, due: Sequence[int]) -> tuple[int, str] | None:
        found = filter(None, (kind.unwelcome_city(problem, due) for kind in self._kinds))
        return min(found, key=itemgetter(0), default=None)

    def narrow_access(self, problem: ProblemData, access: Access) -> None:
        for kind in self._kinds:
            rooms = np.array(kind.rooms, np.float64)[:, None] * (1 + 2 * TOLERANCE)
            access.able &= np.array(kind.demands, np.float64) <= rooms

    def shortage(
        self, problem: ProblemData, due: Sequence[int], access: Access | None
    ) -> str | None:
        reasons = (kind.shortage(problem, due, access) for kind in self._kinds)
        return next(filter(None, reasons), None)

    def relaxed(self, problem: ProblemData) -> dict[str, None]:
        return {CAPACITY.name: None}

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return CAPACITY.of_team(problem)

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        for kind in self._kinds:
            load = rules.load(kind.number, context.at_stops(kind.demands))
            load.mosts = context.of_team(kind.capacities)


class _Kind:
    """One kind of load, with the reasons that it alone gives."""

    def __init__(
        self, number: int, demands: Sequence[Cost], capacities: Sequence[Cost | None]
    ) -> None:
        self.number, self.demands, self.capacities = number, demands, capacities
        self.rooms = [math.inf if room is None else room for room in capacities]

    def load(self, cities: Sequence[int]) -> Cost:
        return load_of(self.demands, cities)

    def shown(self, problem: ProblemData, load: Cost) -> str:
        return figure(load) + in_kind(problem, self.number)

    def unwelcome_city(self, problem: ProblemData, due: Sequence[int]) -> tuple[int, str] | None:
        allowed, team = ALLOWED.of(problem), range(len(problem.salesmen))
        most_room: dict[int, Cost] = {}  # by the id of a territory
        for city in due:
            who = allowed[city] if allowed else None
            if id(who) not in most_room:
                rooms = map(self.rooms.__getitem__, team if who is None else who)
                most_room[id(who)] = max(rooms, default=math.inf)
            if exceeds(demand := self.demands[city], room := most_room[id(who)]):
                among = "" if who is None or len(who) == len(team) else AMONG_THE_ALLOWED
                return city, (
                    f"{cities_label(problem, [city], capital=True)} has a demand of "
                    f"{self.shown(problem, demand)}; the highest capacity{among} is {figure(room)}."
                )
        return None

    def shortage(
        self, problem: ProblemData, due: Sequence[int], access: Access | None
    ) -> str | None:
        reason = None
        if access is not None:
            if (found := crowded(access.groups, self.load, self.rooms)) is not None:
                reason = self._overload(problem, *found)
            reason = reason or self._too_many_stops_to_carry(problem, access)
        return reason or self._overload(problem, due, range(len(problem.salesmen)))

    def _overload(
        self, problem: ProblemData, cities: Sequence[int], takers: Sequence[int]
    ) -> str | None:
        capacities = [self.capacities[salesman] for salesman in takers]
        if None in capacities:
            return None
        load, room = self.load(cities), sum(filter(None, capacities))
        if not exceeds(load, room):
            return None
        if len(takers) < len(problem.salesmen):
            return (
                f"{cities_label(problem, cities, capital=True)} can only be visited by "
                f"{team_label(problem, takers)}, who can carry {figure(room)}, "
                f"but their demands add up to {self.shown(problem, load)}."
            )
        which = f" of {due_cities_label(problem)}" if problem.optional else ""
        return (
            f"The demands{which} add up to {self.shown(problem, load)}, "
            f"but the team can carry {figure(room)}."
        )

    def _too_many_stops_to_carry(self, problem: ProblemData, access: Access) -> str | None:
        lightest_first = np.array(sorted(access.stops, key=self.demands.__getitem__), int)
        for salesman, (least, _) in enumerate(problem.stop_ranges):
            if (capacity := self.capacities[salesman]) is None or least < 2:
                continue
            cities = lightest_first[access.able[salesman, lightest_first]][:least].tolist()
            if exceeds(load := self.load(cities), capacity):
                return (
                    f"At least {least} stops must be made by {salesman_label(problem, salesman)}, "
                    f"whose capacity is {figure(capacity)}, but the smallest demands that he can "
                    f"take add up to {self.shown(problem, load)}."
                )
        return None


def capacities_by_kind(problem: ProblemData) -> list[Sequence[Cost | None]]:
    """Return for each kind of load each salesman's capacity, or no kinds if nobody has one."""
    rule = problem.rule(Load)
    return rule.capacities if rule else []


def widened_shares(problem: ProblemData, salesman: int, present: int) -> dict[str, object]:
    """Return his key on a day when only so many are present.

    Each fair share grows as the team shrinks, but not beyond what he can carry.
    """
    capacity = CAPACITY.of(problem.salesmen[salesman])
    figures = list(capacity) if isinstance(capacity, tuple) else [capacity]
    for kind, most, capacities in problem.source.shares if present else ():
        wider = most * len(problem.salesmen) / present
        wider = math.ceil(wider) if isinstance(most, int) else wider
        figures[kind] = wider if (own := capacities[salesman]) is None else min(own, wider)
    return {CAPACITY.name: figures if isinstance(capacity, tuple) else figures[0]}


def load_as_one_stop(problem: ProblemData, cities: Sequence[int]) -> dict[str, object]:
    """Return by key the entry of one city that weighs as much as all of these."""
    loads = [load_of(demands, cities) for demands in demands_by_kind(problem)]
    has_kinds = isinstance((DEMANDS.of(problem) or (0,))[0], tuple)
    return {DEMANDS.name: loads if has_kinds else next(iter(loads), None)}


def _load_of_route(demands: Sequence[Cost], _salesman: int, stops: Sequence[int]) -> Cost:
    return load_of(demands, stops)
