"""What a solve gives back, at the end and on the way."""

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.problem import Objective, Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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


class Origin(NamedTuple):
    """What reports need beside a result: its problem, and how the plan and the bound came about."""

    problem: Problem
    history: tuple[Progress, ...]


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
    _origin: ClassVar[Origin | None] = None  # a run gives each result its own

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

    # The reports build on the model, so these three import them late.

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result, whole or not at all, in the format of the path's extension.

        That is .json, .csv, .xlsx, .html, .geojson, .gpx, .png, .svg or .sol.

        Raises:
            InputError: If it cannot be written, or would replace a file that was read.
        """
        from lexitour.report.saving import save

        save(self, [path])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the routes on Matplotlib axes, by default new ones. Needs the extra `plot`."""
        from lexitour.report.picture import plot

        return plot(self, ax)

    def _repr_html_(self) -> str | None:
        from lexitour.report.page import notebook_view

        return None if self._origin is None else notebook_view(self)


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
