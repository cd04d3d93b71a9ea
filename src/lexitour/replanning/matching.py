"""Finds the salesmen and the cities of the old plan in today's problem, by name."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, counted, shown
from lexitour.model.labels import facility_label, salesman_label
from lexitour.model.plan import Plan
from lexitour.model.team import Ends
from lexitour.model.warning import InputWarning
from lexitour.plans.listed import with_facilities
from lexitour.plans.matching import Names, RowMatcher
from lexitour.read.vrplib_solution import solution_as_result
from lexitour.replanning.old_plan import OldPlan, OldRoute, OldStop, read_old_plan

_OWN_NAMES = "Give each a name of its own."


class MatchedRoute(NamedTuple):
    """`salesman` is None if he has left the team, and a city is None if it is no stop today.

    `label` and `names` are what reports call them.
    """

    old: OldRoute
    label: str
    salesman: int | None
    names: list[str]
    cities: list[int | None]
    has_other_bases: bool

    @property
    def stops(self) -> list[int]:
        return [city for city in self.cities if city is not None]


class MatchedPlan(NamedTuple):
    routes: list[MatchedRoute]
    unused_bases: list[int]
    warnings: list[InputWarning]

    def by_salesman(self) -> dict[int, MatchedRoute]:
        return {route.salesman: route for route in self.routes if route.salesman is not None}


def matched(problem: ProblemData, old: OldPlan) -> MatchedPlan:
    if old.solution is not None:
        old = read_old_plan(solution_as_result(old.solution, problem))
    matcher = RowMatcher(problem)
    team = _salesmen(problem, matcher, old.routes)
    stops = [stop for route in old.routes for stop in route.stops]
    found = _cities(problem, matcher, stops)
    if stops and all(city is None for city in found):
        raise InputError(
            f"old plan: none of its {counted(len(stops), 'stop')}, such as "
            f"{shown(_name(problem, stops[0]))}, is a stop of this problem. Cities are matched "
            "by name."
        )
    cities = iter(found)
    routes = [
        MatchedRoute(
            route,
            (route.salesman or f"salesman {at}")
            if salesman is None
            else salesman_label(problem, salesman),
            salesman,
            [_name(problem, stop) for stop in route.stops],
            [next(cities) for _ in route.stops],
            salesman is not None and _differ(matcher, route, problem.ends[salesman]),
        )
        for at, (route, salesman) in enumerate(zip(old.routes, team, strict=True))
    ]
    unused = _unused_bases(problem, matcher, old, set(found))
    return MatchedPlan(routes, unused, [*old.warnings, *_doubts(problem, routes)])


def _differ(matcher: RowMatcher, route: OldRoute, ends: Ends) -> bool:
    return route.bases is not None and not all(
        base is None if name is None else base in matcher.cities.positions_of(name)
        for name, base in zip(route.bases, ends, strict=True)
    )


def old_plan_today(problem: ProblemData, old: MatchedPlan) -> Plan:
    """Return what is left of it, in today's positions. It need not be valid."""
    routes, team = old.by_salesman(), range(len(problem.salesmen))
    stops = [routes[who].stops if who in routes else [] for who in team]
    if not problem.cost_kind.has_facilities:
        return Plan(stops)
    stated = [_facilities(problem, routes[who], who) if who in routes else [] for who in team]
    return with_facilities(problem, stops, stated)


def _facilities(problem: ProblemData, route: MatchedRoute, salesman: int) -> list[int | None]:
    """The leg to a city that is gone has gone with it."""
    start, end = problem.ends[salesman]
    targets = [*route.cities[start is None :], *([] if end is None else [end])]
    names = Names(facility_label(problem, at) for at in range(problem.costs.layers))
    found = (
        [own] if isinstance(own, int) else names.positions_of(own)
        for own, city in zip(route.old.facilities, targets, strict=False)
        if city is not None
    )
    return [own[0] if len(own) == 1 and own[0] < problem.costs.layers else None for own in found]


def _name(problem: ProblemData, stop: OldStop) -> str:
    if stop.name is not None:
        return stop.name
    assert stop.position is not None
    return (
        problem.cities[stop.position] if stop.position < len(problem.cities) else str(stop.position)
    )


def _salesmen(
    problem: ProblemData, matcher: RowMatcher, routes: Sequence[OldRoute]
) -> list[int | None]:
    size, names = len(problem.salesmen), [route.salesman for route in routes]
    if names == [salesman_label(problem, at) for at in range(size)]:
        return list(range(size))
    if "" in names:
        if size > 1:
            raise InputError("old plan: it has no column 'salesman' to say whose stops these are.")
        return [0]
    if None in names:
        if len(routes) != size and any(own.name for own in problem.salesmen):
            raise InputError(
                f"old plan: it does not name its {counted(len(routes), 'salesman', 'salesmen')}, "
                f"and the team now has {size}. Keep the team as it was, and say who is absent."
            )
        return [at if at < size else None for at in range(len(routes))]
    exact = {name for name in names if name in matcher.team.names}
    found: list[int | None] = []
    for name in map(str, names):
        meant = matcher.team.positions_of(name)
        meant = [at for at in meant if name in exact or matcher.team.names[at] not in exact]
        if len(meant) > 1 or (meant and meant[0] in found):
            raise InputError(
                f"old plan: several salesmen are called {shown(name)}, so it is not clear whose "
                "route is whose. Give each a name of his own."
            )
        found.append(meant[0] if meant else None)
    return found


def _cities(
    problem: ProblemData, matcher: RowMatcher, stops: Sequence[OldStop]
) -> list[int | None]:
    names, bases = problem.cities, set(problem.bases)
    # Positions tell namesakes apart only while no row has moved.
    are_in_place = all(
        stop.position is not None
        and stop.position < len(names)
        and (stop.name is None or stop.position in matcher.cities.positions_of(stop.name))
        for stop in stops
    )
    exact = {stop.name for stop in stops}.intersection(matcher.cities.names)
    found: list[int | None] = []
    for stop in stops:
        if are_in_place or stop.name is None:
            meant = [at for at in [stop.position] if at is not None and at < len(names)]
        elif stop.row is not None:
            meant = matcher.cities_of(stop.row)
        else:
            meant = matcher.cities.positions_of(stop.name)
        if not are_in_place and stop.name is not None and stop.name not in exact:
            meant = [city for city in meant if matcher.cities.names[city] not in exact]
        if len(meant := [city for city in meant if city not in bases]) > 1:
            raise InputError(
                f"old plan: {len(meant)} cities are called {shown(stop.name)}, so it is not clear "
                f"which of them it visits. {_OWN_NAMES}"
            )
        found.append(meant[0] if meant else None)
    for city, count in Counter(found).items():
        if city is not None and count > 1:
            raise InputError(
                f"old plan: it has {count} stops called {shown(names[city])}, and it is not clear "
                f"which of them is today's. {_OWN_NAMES}"
            )
    return found


def _unused_bases(
    problem: ProblemData, matcher: RowMatcher, old: OldPlan, visited: set[int | None]
) -> list[int]:
    names = {name for route in old.routes for name in route.bases or () if name is not None}
    unused = []
    for name in sorted(names.union(old.excused.unused_bases)):
        meant = [city for city in matcher.cities.positions_of(name) if city not in visited]
        if not set(meant).isdisjoint(problem.bases):
            continue
        if len(meant) > 1:
            raise InputError(
                f"old plan: {len(meant)} cities are called {shown(name)}, so it is not clear "
                f"which of them was a base. {_OWN_NAMES}"
            )
        unused += meant
    return sorted(set(unused))


def _doubts(problem: ProblemData, routes: Sequence[MatchedRoute]) -> list[InputWarning]:
    doubts = []
    if routes and all(route.salesman is None for route in routes):
        message = (
            f"None of the old plan's salesmen, such as {routes[0].label}, is in today's team, so "
            "nobody keeps a visit. Salesmen are matched by name."
        )
        doubts.append(InputWarning("other_team", message))
    is_numbered = all(name == str(at) for at, name in enumerate(problem.cities))
    if is_numbered and any(None in route.cities for route in routes):
        message = (
            "The cities have no names, so they are matched by position, and there are fewer than "
            "before. That is right only if the last ones were taken out. Give them names."
        )
        doubts.append(InputWarning("unnamed_cities", message))
    return doubts
