"""A problem as the rival models need it: whole costs from 0, exact stops, city 0 as the depot."""

import numpy as np
from numpy.typing import NDArray

from benchmarks.cases import ProblemJson

Leg = tuple[int, int]


class Statement:
    def __init__(self, problem: ProblemJson) -> None:
        costs = np.array(problem["costs"], dtype=np.int64)
        self.layers: NDArray[np.int64] = costs if costs.ndim == 3 else costs[None]
        self.cities: int = self.layers.shape[1]
        self.stops: list[int] = [salesman["stops"] for salesman in problem["salesmen"]]
        self.by: str = problem.get("by", "")
        self.facility_limits: list[int] = problem.get("facility_limits", [])
        self.longest: bool = problem.get("objective") == "longest"

    @property
    def most_cost(self) -> int:
        """No route costs more."""
        return int(self.layers.max()) * (max(self.stops) + 1)
