"""What a solve gives back, at the end and on the way."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.data import Objective, ProblemData, path_of
from lexitour.model.doubts import warnings_of
from lexitour.model.labels import salesman_label
from lexitour.model.plan import Charges
from lexitour.model.revision import Change, Revision
from lexitour.model.schedule import Schedule
from lexitour.model.violation import Violation
from lexitour.model.warning import InputWarning

Status = Literal["optimal", "feasible", "infeasible", "unknown", "invalid"]

RESULT_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Route:
    """One salesman's stops, by position from 0 and by name. No base is among them.

    He has a `schedule` if the problem has a clock, and he goes out. `start_name` and `end_name`
    are None where the route is open.
    """

    salesman: int
    cities: list[int]
    names: list[str]
    cost: Cost
    facilities: list[int] | None = None
    schedule: Schedule | None = field(default=None, repr=False)
    salesman_name: str | None = field(default=None, repr=False, compare=False)
    start_name: str | None = field(default=None, repr=False, compare=False)
    end_name: str | None = field(default=None, repr=False, compare=False)


class LeftOut(NamedTuple):
    """A city that is on no route of a partial plan, by position and by name, and why."""

    city: int
    name: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class PartialPlan:
    """The best valid routes that a run without a plan has found. They are not proved best.

    There is one for each salesman, and it may have fewer stops than his least. `left_out` has every
    other city that is no base, the compulsory ones first.
    """

    routes: list[Route]
    left_out: list[LeftOut]

    def to_dict(self) -> dict[str, Any]:
        """Return it as the result JSON has it."""
        return {
            "routes": [_route_dict(route) for route in self.routes],
            "left_out": [{"city": own.city, "reason": own.reason} for own in self.left_out],
        }


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The best cost and the bound so far. Either is None until it is known."""

    seconds: float
    cost: Cost | None
    bound: Cost | None

    @property
    def routes(self) -> list[Route]:
        """The best plan so far, as in a result. It is made when it is first read."""
        if "_routes" not in (own := vars(self)):
            own["_routes"] = own.get("_make_routes", list)()
        routes: list[Route] = own["_routes"]
        return routes

    def __getstate__(self) -> dict[str, Any]:
        # A copy for another process has the routes, and not the whole problem.
        return asdict(self) | {"_routes": self.routes}

    @property
    def gap(self) -> float | None:
        """(cost - bound) / |cost|: 0 when they are equal, and otherwise None at cost 0."""
        return relative_gap(self.cost, self.bound)


def with_routes(progress: Progress, make: Callable[[], list[Route]]) -> Progress:
    vars(progress).update(_make_routes=make)
    return progress


class Origin(NamedTuple):
    """What reports need beside a result: its problem, and how the plan and the bound came about."""

    problem: ProblemData
    history: tuple[Progress, ...]  # empty if the plan was checked, and not searched for
    revision: Revision | None = None  # if it comes from `replan`


@dataclass(frozen=True, kw_only=True)
class ResultData:
    """The figures of a `lexitour.Result`, which the reports work from."""

    status: Status
    objective: Objective
    cost: Cost | None
    bound: Cost | None
    seconds: float
    routes: list[Route]
    skipped: list[int] = field(default_factory=list)
    reason: str | None = None
    interrupted: bool = False
    partial: PartialPlan | None = field(default=None, repr=False)
    violations: list[Violation] = field(default_factory=list, repr=False)
    charges: Charges = field(default=Charges(), repr=False, compare=False)
    _origin: ClassVar[Origin | None] = None  # a run gives each result its own

    @property
    def gap(self) -> float | None:
        """(cost - bound) / |cost|: 0 when they are equal, and otherwise None at cost 0."""
        return relative_gap(self.cost, self.bound)

    @property
    def warnings(self) -> list[InputWarning]:
        """Those of the problem that was solved."""
        return list(self._warnings)

    @property
    def changes(self) -> list[Change]:
        """After `replan`, each city that has another salesman, is new, or is no longer visited."""
        return [] if (revision := revision_of(self)) is None else revision.changes

    @cached_property
    def _warnings(self) -> tuple[InputWarning, ...]:
        # Not before they are wanted, as they may take a pass over the problem.
        return () if self._origin is None else warnings_of(self._origin.problem)

    def to_dict(self) -> dict[str, Any]:
        """Return the result JSON."""
        found = {"violations": list(map(asdict, self.violations))} if was_checked(self) else {}
        members = without_warnings(self)
        if self._origin is not None:
            for route in members["routes"] or (members["partial"] or {}).get("routes", ()):
                route |= _legs_by_road(self._origin.problem, route["salesman"], route["cities"])
            if (revision := self._origin.revision) is not None:
                problem = self._origin.problem
                team = [salesman_label(problem, at) for at in range(len(problem.salesmen))]
                members |= revision.to_dict(team, problem.cities)
        return members | found | {"warnings": list(map(asdict, self._warnings))}


def origin_of(result: ResultData) -> Origin | None:
    return result._origin


def revision_of(result: ResultData) -> Revision | None:
    return None if result._origin is None else result._origin.revision


def was_checked(result: ResultData) -> bool:
    """Tell whether it comes from `check`, and not from a search."""
    return result._origin is not None and not result._origin.history


def set_origin(result: ResultData, origin: Origin) -> None:
    vars(result).update(_origin=origin)


def set_warnings(result: ResultData, warnings: Iterable[InputWarning]) -> None:
    """For a result that no run has made."""
    vars(result).update(_warnings=tuple(warnings))


def without_warnings(result: ResultData) -> dict[str, Any]:
    """Return the part of the result JSON that a solve found, for another solve to take up."""
    return {
        "format": RESULT_FORMAT,
        "status": result.status,
        "objective": result.objective,
        "cost": result.cost,
        "bound": result.bound,
        "gap": result.gap,
        "seconds": result.seconds,
        "skipped": list(result.skipped),
        "charges": result.charges._asdict(),
        "reason": result.reason,
        "routes": [_route_dict(route) for route in result.routes],
        "partial": None if result.partial is None else result.partial.to_dict(),
    }


def _route_dict(route: Route) -> dict[str, Any]:
    facilities = {} if route.facilities is None else {"facilities": list(route.facilities)}
    schedule = {} if route.schedule is None else {"schedule": route.schedule.to_dict()}
    return {
        "salesman": route.salesman,
        "salesman_name": route.salesman_name,
        "start_name": route.start_name,
        "end_name": route.end_name,
        "cities": list(route.cities),
        "names": list(route.names),
        "cost": route.cost,
        **facilities,
        **schedule,
    }


def _legs_by_road(problem: ProblemData, salesman: int, cities: list[int]) -> dict[str, Any]:
    if (roads := problem.source.roads) is None:
        return {}
    path = path_of(problem, salesman, cities)
    tables = {"leg_minutes": roads.minutes, "leg_km": roads.km}
    # A plan that was only checked may take a leg that has no way.
    return {
        key: [None if own == float("inf") else own for own in map(table.item, path, path[1:])]
        for key, table in tables.items()
    }


def relative_gap(cost: Cost | None, bound: Cost | None) -> float | None:
    if cost is None or bound is None:
        return None
    if cost == bound:
        return 0.0
    gap = (cost - bound) / abs(cost) if cost else None
    return None if gap == float("inf") else gap
