"""What a solve gives back, at the end and on the way."""

from dataclasses import dataclass, field
from typing import Any, Literal

from lexitour.model.costs import Cost
from lexitour.model.problem import Objective

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

RESULT_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Route:
    """One salesman's stops, by position from 0 and by name. No base is among them."""

    salesman: int
    cities: list[int]
    names: list[str]
    cost: Cost
    facilities: list[int] | None = None


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The best cost and the bound so far. Either is None until it is known."""

    seconds: float
    cost: Cost | None
    bound: Cost | None

    @property
    def gap(self) -> float | None:
        """(cost - bound) / |cost|: 0 when they are equal, and otherwise None at cost 0."""
        return relative_gap(self.cost, self.bound)


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome of a solve.

    `status` is "optimal" (proved), "feasible" (a plan and a gap), "infeasible" (proved, and
    `reason` says why) or "unknown" (stopped with neither, and `reason` says what to try). `bound`
    is never above the optimum. `routes` has one entry a salesman, or none without a plan.
    `skipped` has the optional cities that the plan leaves out. `interrupted` tells that Ctrl-C
    ended the run.
    """

    status: Status
    objective: Objective
    cost: Cost | None
    bound: Cost | None
    seconds: float
    routes: list[Route]
    skipped: list[int] = field(default_factory=list)
    reason: str | None = None
    interrupted: bool = False

    @property
    def gap(self) -> float | None:
        """(cost - bound) / |cost|: 0 when they are equal, and otherwise None at cost 0."""
        return relative_gap(self.cost, self.bound)

    def to_dict(self) -> dict[str, Any]:
        """Return the result JSON."""
        return {
            "format": RESULT_FORMAT,
            "status": self.status,
            "objective": self.objective,
            "cost": self.cost,
            "bound": self.bound,
            "gap": self.gap,
            "seconds": self.seconds,
            "skipped": list(self.skipped),
            "reason": self.reason,
            "routes": [_route_dict(route) for route in self.routes],
        }


def _route_dict(route: Route) -> dict[str, Any]:
    facilities = {} if route.facilities is None else {"facilities": list(route.facilities)}
    return {
        "salesman": route.salesman,
        "cities": list(route.cities),
        "names": list(route.names),
        "cost": route.cost,
        **facilities,
    }


def relative_gap(cost: Cost | None, bound: Cost | None) -> float | None:
    if cost is None or bound is None:
        return None
    if cost == bound:
        return 0.0
    gap = (cost - bound) / abs(cost) if cost else None
    return None if gap == float("inf") else gap
