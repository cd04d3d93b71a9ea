"""Small problems with every resource, in which the core numbers cities and salesmen as we do."""

from random import Random

from lexitour import Problem
from lexitour.problem import data_of
from lexitour.solver.instance import Instance
from tests.helpers.every_order import route_cost
from tests.helpers.random_clocks import with_clock
from tests.helpers.stated_problem import StatedProblem

STOPS = range(1, 6)
TEAM = range(2)


class ProbedProblem:
    def __init__(self, seed):
        rng, size = Random(f"probed {seed}"), len(STOPS) + 1
        problem = {
            "costs": [[rng.randint(1, 9) for _ in range(size)] for _ in range(size)],
            "demands": [0, *(rng.randint(0, 4) for _ in STOPS)],
            "salesmen": [
                {"stops": [0, 5], "capacity": rng.randint(6, 20), "max_cost": rng.randint(20, 50)}
                for _ in TEAM
            ],
        }
        if seed % 5:
            problem = with_clock(problem, rng)
        # The core rounds other times so that no valid route is lost, and may then let one pass.
        self.is_whole = _is_whole(problem) and all(
            own.get("speed", 1) == 1 for own in problem["salesmen"]
        )
        self.rng, self._stated = rng, StatedProblem(problem)
        self.instance = Instance(data_of(Problem(**problem)))
        self.engines = self.instance.engines(seed)

    def cost(self, salesman, stops):
        """Return the oracle's cost of the route, or None if it breaks a rule."""
        return route_cost(self._stated, salesman, stops, [0] * (len(stops) + 1)) if stops else 0


def _is_whole(figures):
    if isinstance(figures, dict):
        return _is_whole(list(figures.values()))
    if isinstance(figures, list):
        return all(map(_is_whole, figures))
    return not isinstance(figures, float)
