"""The problem: cities, costs, a team and an objective."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, get_args

import numpy as np

from lexitour.constraints import CONSTRAINTS, constraints_in_use
from lexitour.constraints.bases import bases_of, by_position, ends_of
from lexitour.constraints.clock.keys import TIME_UNIT, Window
from lexitour.constraints.demands import Demand
from lexitour.constraints.priorities import PRIORITIES
from lexitour.constraints.skip_costs import SKIP_COSTS, optional_cities
from lexitour.constraints.staying_home import fewest_stops
from lexitour.constraints.stop_counts import possible_stops
from lexitour.constraints.territories import Allowed
from lexitour.model.arrays import Numbers
from lexitour.model.collector import collector_paused
from lexitour.model.cost_kinds import KINDS_OF_COST
from lexitour.model.costs import Cost, PointCosts, TableCosts, checked_points
from lexitour.model.data import CostKind, Objective, ProblemData
from lexitour.model.doubts import warnings_of
from lexitour.model.errors import InputError, one_of
from lexitour.model.labels import described
from lexitour.model.metrics import METRICS
from lexitour.model.names import CityIndex, city_names
from lexitour.model.source import Source
from lexitour.model.team import Ends, Member, TeamStops, Visits
from lexitour.model.times import Time, TimeUnit
from lexitour.model.unused_depot import doubt_about_depot
from lexitour.model.warning import InputWarning
from lexitour.salesman import (
    OWN_KEYS,
    Salesman,
    Team,
    build_team,
    keys_of,
    keys_stated_by,
    listed_team,
)

PROBLEM_FORMAT = 1

# The attributes that are no rule's keys.
_PLAIN_KEYS = ("cities", "depot", "salesmen", "objective", "by", "points", "metric")
_COST_KINDS, _OBJECTIVES = get_args(CostKind), get_args(Objective)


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
        demands: A load for each city, which counts towards the `capacity` of its salesman, or
            a list with a figure for each kind of load.
        service: For each city, what a stop there adds to the cost of the route.
        allowed: For each city None, or the salesmen who may stop there, by position or by name.
        skip_costs: For each city None if it must be visited, or the price of leaving it out.
        durations: Travel times: n x n, or one such table for each salesman. None forbids a leg.
            Without them, a leg takes as long as it costs before any `factor`.
        service_times: For each city, how long a stop there takes.
        windows: For each city None, `(earliest, latest)` or a rising list of such. Service begins
            inside one.
        time_unit: "seconds", "minutes" or "hours". With it, a time may be written "08:30".
        skills: For each city None, or the names of the skills that a stop there needs.
        owners: For each city None, or the salesman or person who usually stops there.
        move_costs: For each city, a charge if another than its owner stops there.
        priorities: For each city None if it must be visited, or its class, 1 being the highest.
            Plans compare by how many of each class they leave out, and then by cost.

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
    demands: tuple[Demand, ...] | None
    service: tuple[Cost, ...] | None
    allowed: Allowed | None
    skip_costs: tuple[Cost | None, ...] | None
    time_unit: TimeUnit | None
    durations: Numbers | None
    service_times: tuple[Time, ...] | None
    windows: tuple[tuple[Window, ...] | None, ...] | None
    skills: tuple[tuple[str, ...] | None, ...] | None
    owners: tuple[int | str | None, ...] | None
    move_costs: tuple[Cost, ...] | None
    priorities: tuple[int | None, ...] | None
    _data: ProblemData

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
        demands: Sequence[float | Sequence[float | None] | None] | None = None,
        service: Sequence[float | None] | None = None,
        allowed: Sequence[Sequence[int | str] | None] | None = None,
        skip_costs: Sequence[float | None] | None = None,
        durations: Any = None,
        service_times: Sequence[float | str | None] | None = None,
        windows: Sequence[Sequence[Any] | None] | None = None,
        time_unit: TimeUnit | None = None,
        skills: Sequence[Collection[str] | None] | None = None,
        owners: Sequence[int | str | None] | None = None,
        move_costs: Sequence[float | None] | None = None,
        priorities: Sequence[int | None] | None = None,
    ) -> None:
        stated = locals()
        data = ProblemData()
        data.metric = _metric(metric, points)
        data.points = None if data.metric is None else checked_points(points, data.metric)
        data.costs = _leg_costs(costs, data.points, data.metric)
        data.cities = city_names(cities, data.costs.size)
        _add_team(data, depot, salesmen, stops, stated)
        data.cost_kind = KINDS_OF_COST[None if by is None else one_of(by, _COST_KINDS, "by")]
        objective = "total" if objective is None else objective
        data.objective = one_of(objective, _OBJECTIVES, "objective")
        _add_rules(data, stated)
        is_even = isinstance(stops, str) and stops == "even"
        data.source = Source(warnings=doubt_about_depot(data), has_even_stops=is_even)
        vars(self).update(_arguments(data), _data=data)

    def __repr__(self) -> str:
        return f"<Problem: {described(self._data)}>"

    @property
    def understood(self) -> str | None:
        """How `read` understood a spreadsheet, in one line. None if nothing was left to judge."""
        return self._data.source.understood

    @property
    def warnings(self) -> list[InputWarning]:
        """What was read as it is written, but may not be meant. A clean problem has none."""
        return list(warnings_of(self._data))

    def to_dict(self) -> dict[str, Any]:
        """Return the problem JSON."""
        costs = None
        if isinstance(self._data.costs, TableCosts):
            values, forbidden = self._data.costs.tables()
            cells = values.astype(object)
            cells[forbidden] = None
            costs = (cells if self.by else cells[0]).tolist()
        values_by_key = {key: key.of(self._data) for key in RULE_KEYS}
        rules = {key: key.written(own) for key, own in values_by_key.items() if own is not None}
        keys = {
            "format": PROBLEM_FORMAT,
            "cities": list(self.cities),
            "costs": costs,
            "by": self.by,
            **{key.name: value for key, value in rules.items() if not key.is_by_city},
            "points": None if self.points is None else self.points.tolist(),
            "metric": self.metric,
            "depot": self.depot,
            "objective": self.objective,
            "salesmen": list(map(_salesman_dict, self.salesmen, self._data.ends)),
            **{key.name: value for key, value in rules.items() if key.is_by_city},
        }
        return {key: value for key, value in keys.items() if value is not None}


_BY_NAME = {key.name: key for rule in CONSTRAINTS for key in rule.problem_keys}
# The rules' keys, in the order of the attributes.
RULE_KEYS = [_BY_NAME[field.name] for field in fields(Problem) if field.name in _BY_NAME]


def data_of(problem: Problem) -> ProblemData:
    return problem._data


def check_is_problem(given: object) -> None:
    if not isinstance(given, Problem):
        raise InputError(f"problem: expected a lexitour.Problem, not {type(given).__name__}.")


def replaced(problem: ProblemData, **changes: Any) -> Problem:
    """Return the problem with other values for some keys.

    A key that only salesmen have applies to all of them.
    """
    arguments = _arguments(problem)
    own_keys = [key.name for key in OWN_KEYS if key.name in changes and key.name not in arguments]
    if for_all := {key: changes.pop(key) for key in own_keys}:
        arguments["salesmen"] = [keys_of(member) | for_all for member in problem.salesmen]
    if isinstance(problem.costs, TableCosts):
        cells = np.ma.masked_array(*problem.costs.tables())
        arguments["costs"] = cells if problem.by else cells[0]
    return Problem(**arguments | changes)


def with_source(problem: Problem, source: Source) -> Problem:
    """Complete a problem that a reader has just made."""
    data_of(problem).source = source
    return problem


def _arguments(problem: ProblemData) -> dict[str, Any]:
    """Return all but the costs."""
    return {key: getattr(problem, key) for key in _PLAIN_KEYS} | problem.values


def _salesman_dict(member: Member, ends: Ends) -> dict[str, Any]:
    stated = keys_of(member)
    written = {key.name: key.written(stated[key.name]) for key in OWN_KEYS if key.name in stated}
    positions = {key: city for key, city in by_position(ends).items() if key in stated}
    return stated | written | positions


@collector_paused()
def _add_team(
    data: ProblemData,
    depot: object,
    salesmen: Team | None,
    stops: object,
    stated: Mapping[str, object],
) -> None:
    """The bases and the optional cities decide how many stops there are for the team to share."""
    index = CityIndex(data.cities)
    data.depot = index.position_of(0 if depot is None else depot, "depot")
    listed = None if salesmen is None else listed_team(salesmen)
    ends = ends_of(listed or (), data.depot, index)
    data.bases = bases_of(ends, data.depot)
    data.values = {
        key.name: key.checked(stated[key.name], data) for key in (SKIP_COSTS, PRIORITIES)
    }
    data.optional = optional_cities(data)
    possible = len(data.cities) - len(data.bases)
    data.visits = Visits(possible - len(data.optional), possible, len(data.bases))
    data.salesmen = team = build_team(listed, stops, data.visits)
    data.ends = tuple(ends or [Ends(data.depot, data.depot)] * len(team))
    data.stop_ranges = possible_stops([(fewest_stops(own), own.most) for own in team], data.visits)


def _add_rules(data: ProblemData, stated: Mapping[str, object]) -> None:
    values = data.values
    # The times of the other keys may be written in it.
    values[TIME_UNIT.name] = TIME_UNIT.checked(stated[TIME_UNIT.name], data)
    for key in RULE_KEYS:
        if key.is_by_city and key.name not in values:
            values[key.name] = key.checked(stated[key.name], data)
    # The other keys may speak of the layers.
    data.cost_kind.check_layers(data)
    for key in RULE_KEYS:
        if key.name not in values:
            values[key.name] = key.checked(stated[key.name], data)
    keys = {name for name, value in values.items() if value is not None}
    data.constraints = constraints_in_use(data, keys | keys_stated_by(data.salesmen))
    team_rules = [rule for rule in data.constraints if not rule.is_in_paper]
    team_rules.sort(key=lambda rule: not rule.salesman_keys)
    data.team_rules = tuple([name for rule in team_rules for name in rule.names_in_effect()])
    data.whole = data.costs.whole and all(rule.keeps_costs_whole() for rule in data.constraints)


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
