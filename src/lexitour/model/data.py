"""A problem as the package itself sees it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.costs import PointCosts, TableCosts
from lexitour.model.metrics import decimal_degrees
from lexitour.model.source import Source
from lexitour.model.team import Ends, Member, Visits
from lexitour.model.warning import InputWarning

if TYPE_CHECKING:
    from lexitour.model.constraint import Constraint
    from lexitour.model.cost_kinds import KindOfCost

Objective = Literal["total", "longest"]
CostKind = Literal["salesman", "leg", "facility"]
Rule = TypeVar("Rule", bound="Constraint")


class ProblemData:
    """What engines, checker and reports work on. `data_of` gives that of a `Problem`.

    `Problem` fills it in from top to bottom, so the check of a key can use what stands above it.
    """

    points: Numbers | None
    metric: str | None
    costs: TableCosts | PointCosts
    cities: tuple[str, ...]
    depot: int
    bases: tuple[int, ...]  # the depot first
    optional: frozenset[int]  # the cities that a plan may leave out
    visits: Visits
    salesmen: tuple[Member, ...]
    ends: tuple[Ends, ...]
    stop_ranges: tuple[tuple[int, int], ...]  # narrowed by what the others must and can take
    cost_kind: "KindOfCost"
    objective: Objective
    values: dict[str, Any]  # of the rules' keys. Each `ProblemKey` reads its own
    constraints: "tuple[Constraint, ...]"  # the rules in use
    team_rules: tuple[str, ...]  # the names of those that the paper lacks
    whole: bool  # every plan's cost is
    source = Source()
    doubts: tuple[InputWarning, ...] | None = None  # once `warnings_of` has looked for them

    @property
    def by(self) -> CostKind | None:
        return self.cost_kind.by

    def uses(self, rule: "type[Constraint]") -> bool:
        return self.rule(rule) is not None

    def rule(self, kind: "type[Rule]") -> "Rule | None":
        """Return the rule of this kind, if it is in use."""
        return next((own for own in self.constraints if isinstance(own, kind)), None)

    def tie_to_team(self) -> str | None:
        """Name what singles out salesmen other than by their own keys, if anything does."""
        if self.cost_kind.has_layer_for_each_salesman:
            return self.cost_kind.name.capitalize()
        return next(filter(None, (rule.ties_to_team for rule in self.constraints)), None)


def stop_cities(problem: ProblemData) -> list[int]:
    """Return the cities that are not bases."""
    bases = set(problem.bases)
    return [city for city in range(len(problem.cities)) if city not in bases]


def path_of(problem: ProblemData, salesman: int, route: Sequence[int]) -> list[int]:
    """Return the cities that the legs of a route join. One who stays home has none."""
    start, end = problem.ends[salesman]
    if not route:
        return []
    return [*(() if start is None else (start,)), *route, *(() if end is None else (end,))]


def legs_in_route(ends: Ends, stops: int) -> int:
    return stops and stops + 1 - ends.count(None)


def latitudes_and_longitudes(problem: ProblemData) -> Numbers | None:
    if problem.points is None or problem.metric not in ("haversine", "tsplib-geo"):
        return None
    points = decimal_degrees(problem.points) if problem.metric == "tsplib-geo" else problem.points
    if np.abs(points[:, 0]).max() > 90:
        return None
    longitudes = points[:, 1]
    wrapped = np.where(np.abs(longitudes) > 180, (longitudes + 180) % 360 - 180, longitudes)
    return np.column_stack([points[:, 0], wrapped])
