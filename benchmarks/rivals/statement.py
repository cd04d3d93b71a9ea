"""A problem as the rival models need it: whole costs from 0, exact stops, city 0 as the depot.

Bases, open ends, factors and service are written into the costs, which must then be shared.
"""

import numpy as np
from numpy.typing import NDArray

from benchmarks.cases import ProblemJson

Leg = tuple[int, int]


class Statement:
    def __init__(self, problem: ProblemJson) -> None:
        costs = np.array(problem["costs"], dtype=np.int64)
        self.layers: NDArray[np.int64] = costs if costs.ndim == 3 else costs[None]
        team = problem["salesmen"]
        self.stops: list[int] = [salesman["stops"] for salesman in team]
        self.by: str = problem.get("by", "")
        bases = {0, *(salesman.get("start", 0) for salesman in team)}
        kept = [0, *(city for city in range(costs.shape[1]) if city not in bases)]
        self.cities: int = len(kept)
        if not self.by:
            own = np.array(
                [_own_costs(costs, salesman, problem.get("service", 0), kept) for salesman in team]
            )
            self.layers, self.by = (own[:1], "") if (own == own[0]).all() else (own, "salesman")
        self.skip_costs, self.demands, self.allowed = (
            [problem[key][city] for city in kept] if key in problem else []
            for key in ("skip_costs", "demands", "allowed")
        )
        self.capacities: list[int | None] = [salesman.get("capacity") for salesman in team]
        self.max_costs: list[int | None] = [salesman.get("max_cost") for salesman in team]
        self.facility_limits: list[int] = problem.get("facility_limits", [])
        self.longest: bool = problem.get("objective") == "longest"

    @property
    def most_cost(self) -> int:
        """No route costs more."""
        return int(self.layers.max()) * (max(self.stops) + 1)


def _own_costs(
    costs: NDArray[np.int64], salesman: ProblemJson, service: list[int] | int, kept: list[int]
) -> NDArray[np.int64]:
    places = [salesman.get("start", 0), *kept[1:]]
    own = (costs * salesman.get("factor", 1))[np.ix_(places, places)]
    own[:, 1:] += np.broadcast_to(service, len(costs))[kept[1:]]
    if salesman.get("end") == "open":
        own[:, 0] = 0
    return own
