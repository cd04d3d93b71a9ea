"""The problem: cities, costs, a team and an objective."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, get_args
from unicodedata import normalize

from lexitour.model.arrays import Numbers
from lexitour.model.costs import PointCosts, TableCosts, checked_points
from lexitour.model.errors import (
    InputError,
    as_list,
    counted,
    one_of,
    shown,
    suggestion,
    whole_number,
)
from lexitour.model.metrics import METRICS
from lexitour.model.team import Salesman, Team, TeamStops, build_team, possible_stops

Objective = Literal["total", "longest"]
CostKind = Literal["salesman", "leg", "facility"]

PROBLEM_FORMAT = 1


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Problem:
    """A checked, immutable problem. The arguments are the keys of the problem JSON, and `stops`.

    Args:
        costs: n x n, or layers x n x n together with `by`. None or infinity forbids a leg.
        stops: For each salesman a number or `(least, most)`. One item serves all of `salesmen`,
            and "even" gives them counts that differ by at most one.
        salesmen: How many there are, or a list of `Salesman`. The default is one.
        objective: "total" for the least sum of routes, "longest" for the least dearest route.
        depot: The city where routes start and end, by position from 0 or by name.
        by: What the layers of `costs` stand for: "salesman", "leg" or "facility".
        facility_limits: How often each facility may be used in a plan, or None for no limit.
        points: Coordinates, in place of `costs`. Beside `costs` they serve drawing alone.
        metric: The distance rule for `points`. The default is "euclidean".
        cities: Names. The default is each city's position.

    Raises:
        InputError: With the place and the cause.
    """

    cities: tuple[str, ...]
    depot: int
    salesmen: tuple[Salesman, ...]
    objective: Objective
    by: CostKind | None
    facility_limits: tuple[int | None, ...] | None
    points: Numbers | None
    metric: str | None
    # For the package's own use.
    _costs: TableCosts | PointCosts
    _stop_ranges: tuple[tuple[int, int], ...]

    def __init__(
        self,
        costs: Any = None,
        *,
        stops: TeamStops | None = None,
        salesmen: Team | None = None,
        objective: Objective | None = None,
        depot: int | str | None = None,
        by: CostKind | None = None,
        facility_limits: Sequence[int | None] | None = None,
        points: Any = None,
        metric: str | None = None,
        cities: Sequence[str | int] | None = None,
    ) -> None:
        metric = _metric(metric, points)
        points = None if metric is None else checked_points(points, metric)
        leg_costs = _leg_costs(costs, points, metric)
        names = _names(cities, leg_costs.size)
        team = build_team(salesmen, stops, leg_costs.size - 1)
        stop_ranges = possible_stops(team, leg_costs.size - 1)
        by = None if by is None else one_of(by, get_args(CostKind), "by")
        _check_layers(leg_costs, by, stop_ranges)
        vars(self).update(
            cities=names,
            depot=_depot(depot, names),
            salesmen=team,
            objective=one_of(
                "total" if objective is None else objective, get_args(Objective), "objective"
            ),
            by=by,
            facility_limits=_facility_limits(facility_limits, by, leg_costs.layers),
            points=points,
            metric=metric,
            _costs=leg_costs,
            _stop_ranges=stop_ranges,
        )

    def __repr__(self) -> str:
        return f"<Problem: {described(self)}>"

    def to_dict(self) -> dict[str, Any]:
        """Return the problem JSON."""
        costs = None
        if isinstance(self._costs, TableCosts):
            values, forbidden = self._costs.tables()
            cells = values.astype(object)
            cells[forbidden] = None
            costs = (cells if self.by else cells[0]).tolist()
        keys = {
            "format": PROBLEM_FORMAT,
            "cities": list(self.cities),
            "costs": costs,
            "by": self.by,
            "facility_limits": self.facility_limits and list(self.facility_limits),
            "points": None if self.points is None else self.points.tolist(),
            "metric": self.metric,
            "depot": self.depot,
            "objective": self.objective,
            "salesmen": [_salesman_dict(salesman) for salesman in self.salesmen],
        }
        return {key: value for key, value in keys.items() if value is not None}


def described(problem: Problem) -> str:
    kind = f"costs by {problem.by}" if problem.by else "shared costs"
    if isinstance(problem._costs, PointCosts):
        kind = "great-circle km" if problem.metric == "haversine" else f"{problem.metric} distances"
    return (
        f"{counted(len(problem.cities), 'city', 'cities')}, "
        f"{counted(len(problem.salesmen), 'salesman', 'salesmen')}, "
        f"{kind}, objective {problem.objective}"
    )


def salesman_label(problem: Problem, salesman: int) -> str:
    return problem.salesmen[salesman].name or f"salesman {salesman}"


def layers_needed(stop_ranges: Sequence[tuple[int, int]]) -> int:
    """Return the legs of the longest route that the counts allow, and at least 1."""
    return max(most for _, most in stop_ranges) + 1


def _salesman_dict(salesman: Salesman) -> dict[str, Any]:
    stops = salesman.stops
    name = {} if salesman.name is None else {"name": salesman.name}
    return {**name, "stops": stops if isinstance(stops, int) else list(stops)}


def _metric(metric: str | None, points: object) -> str | None:
    metric = None if metric is None else one_of(metric, METRICS, "metric")
    return None if points is None else metric or "euclidean"


def _leg_costs(
    costs: object, points: Numbers | None, metric: str | None
) -> TableCosts | PointCosts:
    if costs is None:
        if points is None or metric is None:
            raise InputError("The problem has neither costs nor points.")
        return PointCosts(points, metric)
    tables = TableCosts(costs)
    if points is not None and len(points) != tables.size:
        raise InputError(f"points has {len(points)} cities, but costs has {tables.size}.")
    return tables


def _names(cities: object, size: int) -> tuple[str, ...]:
    names = range(size) if cities is None else as_list(cities, "cities", "a list of names")
    if len(names) != size:
        raise InputError(
            f"cities has {counted(len(names), 'name')}, "
            f"but the problem has {counted(size, 'city', 'cities')}."
        )
    for position, name in enumerate(names):
        if isinstance(name, bool) or not isinstance(name, str | Real):
            raise InputError(f"cities[{position}]: expected a name, not {shown(name)}.")
    return tuple(map(str, names))


def _depot(depot: object, names: Sequence[str]) -> int:
    if isinstance(depot, str):
        return _city_called(depot, names)
    position = whole_number(0 if depot is None else depot, "depot")
    if position >= len(names):
        raise InputError(
            f"depot: there is no city {shown(position)}. They run from 0 to {len(names) - 1}."
        )
    return position


def _city_called(name: str, names: Sequence[str]) -> int:
    # Names that look alike may differ in how they store an accent or a space.
    found = [city for city, other in enumerate(names) if other == name] or [
        city
        for city, other in enumerate(names)
        if normalize("NFKC", other) == normalize("NFKC", name)
    ]
    if not found:
        numbered = all(other.isdigit() for other in names)
        numbers = f" They are numbered from {names[0]} to {names[-1]}."
        hint = numbers if numbered else suggestion(name, names)
        raise InputError(f"depot: no city is called {shown(name)}.{hint}")
    if len(found) > 1:
        raise InputError(f"depot: {len(found)} cities are called {shown(name)}.")
    return found[0]


def _check_layers(
    costs: TableCosts | PointCosts, by: CostKind | None, stop_ranges: Sequence[tuple[int, int]]
) -> None:
    layers = counted(costs.layers, "layer")
    if costs.layered and by is None:
        raise InputError(
            f"costs has {layers}. Say what they stand for with 'by': salesman, leg or facility."
        )
    if by is not None and not costs.layered:
        raise InputError(f"Costs by {by} must be layers x n x n, with a layer for each {by}.")
    if by == "salesman" and costs.layers != len(stop_ranges):
        raise InputError(
            f"Costs by salesman need a layer for each, but costs has {layers} and the team has "
            f"{counted(len(stop_ranges), 'salesman', 'salesmen')}."
        )
    if by == "leg" and costs.layers < (needed := layers_needed(stop_ranges)):
        raise InputError(
            f"Costs by leg need {needed} layers, as a route may have "
            f"{counted(needed - 1, 'stop')} and so {needed} legs, but costs has {layers}."
        )


def _facility_limits(
    limits: object, by: CostKind | None, facilities: int
) -> tuple[int | None, ...] | None:
    if limits is None:
        return (None,) * facilities if by == "facility" else None
    if by != "facility":
        raise InputError("facility_limits needs costs by facility: set 'by' to 'facility'.")
    listed = as_list(limits, "facility_limits")
    if len(listed) != facilities:
        raise InputError(
            f"facility_limits has {counted(len(listed), 'entry', 'entries')}, "
            f"but costs has {counted(facilities, 'facility', 'facilities')}."
        )
    return tuple(
        None if limit is None else whole_number(limit, f"facility_limits[{facility}]")
        for facility, limit in enumerate(listed)
    )
