"""A problem as the routing rivals need it: whole costs, and city 0 as the depot."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import lexitour
from lexitour.problem import data_of

# Fractional costs are stated in thousandths. The plan is priced again in the real ones.
_SCALE = 1000


class Task(NamedTuple):
    tables: NDArray[np.int64]  # one, or one a salesman
    leasts: list[int]
    mosts: list[int]
    longest: bool
    points: list[list[float]]
    bases: tuple[int, ...]
    starts: list[int]
    capacities: list[int | None]
    demands: tuple[int, ...] | None
    skip_costs: tuple[int | None, ...] | None

    def table_of(self, salesman: int) -> int:
        return salesman % len(self.tables)


def task_of(problem: lexitour.Problem) -> Task:
    assert problem.depot == 0
    assert problem.by in (None, "salesman")
    values = data_of(problem).costs.tables().values
    size = len(problem.cities)
    return Task(
        np.rint(values * (1 if data_of(problem).costs.whole else _SCALE)).astype(np.int64),
        [least for least, _ in data_of(problem).stop_ranges],
        [most for _, most in data_of(problem).stop_ranges],
        problem.objective == "longest",
        [[0, 0]] * size if problem.points is None else problem.points.tolist(),
        data_of(problem).bases,
        [start for start, _ in data_of(problem).ends],
        [salesman.capacity for salesman in problem.salesmen],
        problem.demands,
        problem.skip_costs,
    )
