"""A routing rival's plan means something only if its model states the same problem."""

from importlib.util import find_spec
from typing import NamedTuple

import numpy as np
import pytest

from benchmarks.isolation import in_fresh_process
from benchmarks.routers.router import OR_TOOLS, PYVRP
from benchmarks.ruled import FleetCase
from lexitour import Problem, solve


class Tiny(NamedTuple):
    stops: list
    objective: str = "total"
    by: str | None = None

    def problem(self):
        costs = np.random.default_rng(0).integers(10, 100, (len(self.stops), 8, 8))
        costs = costs if self.by else costs[0]
        return Problem(costs, by=self.by, stops=self.stops, objective=self.objective)


FOR_BOTH = [Tiny([1, 2, 4]), Tiny([4, 3], by="salesman"), Tiny([(0, 3)] * 4), Tiny([(1, 3)] * 3)]
FOR_PYVRP = [FleetCase(fleet, 14, trial=2) for fleet in ("bases", "loads", "optional")]
FOR_OR_TOOLS = [
    Tiny([(1, None)] * 4),
    Tiny([(3, 7), (1, 7), (1, 7)]),
    Tiny([(1, None)] * 3, "longest"),
]


def costs_found(router, cases):
    return [router.cost(case, seconds=0.5, seed=0) for case in cases]


@pytest.mark.parametrize(
    ("router", "cases"), [(PYVRP, FOR_BOTH + FOR_PYVRP), (OR_TOOLS, FOR_BOTH + FOR_OR_TOOLS)]
)
def test_it_finds_the_optimum_of_tiny_problems(router, cases):
    if find_spec(router.package) is None:
        pytest.skip(f"no {router.package}")
    assert all(router.can_state(case.problem()) for case in cases)
    optima = [solve(case.problem()).cost for case in cases]
    assert in_fresh_process(costs_found, router, cases) == optima


def test_pyvrp_is_not_given_what_it_cannot_state():
    assert not any(PYVRP.can_state(case.problem()) for case in FOR_OR_TOOLS)
