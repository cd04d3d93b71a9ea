"""Tries the cities that a partial plan lacks at each place on its routes, with the checker.

A city that fits is put in. For any other, the checker's faults are the reason. The checker is slow,
so the work is limited, and the cheapest places come first.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import product, repeat
from typing import NamedTuple

import numpy as np

from lexitour.model.data import ProblemData
from lexitour.model.labels import cities_label
from lexitour.model.names import joined
from lexitour.model.partial import Breach, first_breach
from lexitour.model.plan import Plan

# A step is about the check of one stop, which takes a few microseconds with a clock.
_MOST_STEPS = 40_000
_STEPS_IN_QUICK_LOOK = 30
_STEPS_PER_CHECK = 4
_STOPS_IN_STEP_WITHOUT_ORDER = _PLACES_IN_STEP = 10
_SALESMEN_IN_STEP = 40


class _Place(NamedTuple):
    salesman: int
    position: int


class Insertion:
    def __init__(self, problem: ProblemData, plan: Plan, has_time: Callable[[], bool]) -> None:
        self._problem, self._has_time = problem, has_time
        self.plan = plan
        self._steps_left = _MOST_STEPS
        self._order = {rule: rank for rank, rule in enumerate((None, *problem.constraints))}

    def place(self, cities: Sequence[int]) -> dict[int, str]:
        """Put in what fits, and return the reason for each other city."""
        reasons: dict[int, str] = {}
        # Each city gets a quick look, before any gets a thorough one.
        quick: deque[int] = deque(cities)
        thorough: deque[int] = deque()
        placed = set()
        to_sort = sum(map(len, self.plan.routes)) // _PLACES_IN_STEP
        while (quick or thorough) and self._steps_left > to_sort and self._has_time():
            is_quick = bool(quick)
            steps = _STEPS_IN_QUICK_LOOK if is_quick else self._steps_left // len(thorough)
            city = (quick or thorough).popleft()
            if (reason := self._try(city, steps)) is None:
                placed.add(city)
                # What was said of the routes as they were may have become untrue.
                reasons.pop(city, None)
                quick.extend(reasons)
                thorough.clear()
                reasons.clear()
            else:
                reasons[city] = reason
                if is_quick:
                    thorough.append(city)
        plain = self._plain_reason()
        return {city: reasons.get(city, plain) for city in cities if city not in placed}

    def _try(self, city: int, steps: int) -> str | None:
        """Put the city in and return None, or say why not. At least one place is tried."""
        breaches: list[tuple[Breach, _Place]] = []
        closed: set[int] = set()
        places = self._places(city)
        until = self._steps_left - steps
        for place in places:
            if place.salesman in closed:
                continue
            route = self.plan.routes[place.salesman]
            stops = [*route[: place.position], city, *route[place.position :]]
            for facilities in self._facilities_with(place):
                if breaches and (self._steps_left < until or not self._has_time()):
                    return self._reason(city, breaches, tried_all=False)
                self._steps_left -= _STEPS_PER_CHECK + len(self.plan.routes) // _SALESMEN_IN_STEP
                if (
                    breach := first_breach(self._problem, place.salesman, stops, facilities)
                ) is None:
                    routes = list(self.plan.routes)
                    routes[place.salesman] = stops
                    self.plan = Plan(routes, facilities)
                    self._steps_left -= len(stops)
                    return None
                breaches.append((breach, place))
                if breach.rule is None or breach.rule.ignores_order:
                    closed.add(place.salesman)
                    self._steps_left -= len(stops) // _STOPS_IN_STEP_WITHOUT_ORDER
                    break
                self._steps_left -= len(stops)
        return self._reason(city, breaches, tried_all=True)

    def _places(self, city: int) -> list[_Place]:
        """Return all, by the detour in the first layer of the costs."""
        places: list[_Place] = []
        path: list[int] = []
        for salesman, stops in enumerate(self.plan.routes):
            start, end = self._problem.ends[salesman]
            nodes = [city if start is None else start, *stops, city if end is None else end]
            for position in range(len(stops) + 1):
                places.append(_Place(salesman, position))
                path += nodes[position], city, nodes[position + 1], nodes[position]
        self._steps_left -= 1 + len(places) // _PLACES_IN_STEP
        legs = np.array(self._problem.costs.along([*path, city], repeat(0)), np.float64)
        there, onward, direct, _ = legs.reshape(-1, 4).T
        return [places[index] for index in np.argsort(there + onward - direct, kind="stable")]

    def _facilities_with(self, place: _Place) -> Iterator[Sequence[Sequence[int]] | None]:
        """Yield the plan's facilities with each choice for the new legs."""
        problem, (salesman, position) = self._problem, place
        if not problem.cost_kind.has_facilities:
            yield None
            return
        facilities = list(self.plan.facilities or [()] * len(self.plan.routes))
        own, (start, end) = facilities[salesman], problem.ends[salesman]
        has_way_in = start is not None or position > 0
        has_way_on = end is not None or position < len(self.plan.routes[salesman])
        leg = max(0, position - (start is None))
        after = own[leg + (has_way_in and has_way_on) :]
        for new in product(range(problem.costs.layers), repeat=has_way_in + has_way_on):
            facilities[salesman] = [*own[:leg], *new, *after]
            yield facilities

    def _reason(self, city: int, breaches: list[tuple[Breach, _Place]], tried_all: bool) -> str:
        """The example passes the most rules. Of such places it is the most natural and cheapest."""
        problem, name = self._problem, cities_label(self._problem, [city])

        def merit(breach: Breach, place: _Place) -> tuple[int, int]:
            route, rule = self.plan.routes[place.salesman], breach.rule
            before, after = route[: place.position], route[place.position :]
            return self._order[rule], 0 if rule is None else -rule.inversions(before, city, after)

        (_, fault), (salesman, position) = max(breaches, key=lambda own: merit(*own))
        stops = self.plan.routes[salesman]
        where = "as the first stop" if stops else "as the only stop"
        if position:
            where = f"after {cities_label(problem, [stops[position - 1]])}"
        example = f"With it {where}, {fault[0].lower()}{fault[1:]}"
        if not tried_all:
            return f"No room was found for {name} on these routes. {example}"
        rules = sorted({breach.rule for breach, _ in breaches}, key=self._order.__getitem__)
        names = [problem.cost_kind.name if rule is None else rule.name for rule in rules]
        return f"Every place for {name} on these routes is ruled out by {_any_of(names)}. {example}"

    def _plain_reason(self) -> str:
        names = [rule.name for rule in self._problem.constraints if rule.breach]
        within = joined([*names, "the stop counts"], most=None)
        return f"The search found no room for it on these routes, within {within}."


def _any_of(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} or {names[-1]}"
