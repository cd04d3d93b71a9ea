"""How much two plans can differ in cost, for the rules that must outweigh any such difference."""

import math

import numpy as np

from lexitour.constraints.factor import FACTOR
from lexitour.constraints.fixed_costs import FIXED_COST
from lexitour.constraints.owners import MOVE_COSTS
from lexitour.constraints.service import SERVICE
from lexitour.model.arrays import Numbers
from lexitour.model.costs import PointCosts
from lexitour.model.data import ProblemData
from lexitour.model.metrics import METRICS


def dearest_step(problem: ProblemData, ceiling: float = math.inf) -> float:
    """Return about the most by which two legs differ, each with what is paid at its end."""
    if isinstance(problem.costs, PointCosts):
        assert problem.points is not None
        distances = METRICS[str(problem.metric)].distances
        legs = 2 * float(distances(problem.points[:1], problem.points).max())
    else:
        legs = _spread(problem.costs.tables().values, ceiling)
    service = _spread(np.array(SERVICE.of(problem) or (0,), np.float64), ceiling)
    moved = min(ceiling, max(MOVE_COSTS.of(problem) or (0,)))
    return legs * max(FACTOR.of_team(problem)) + service + moved or 1.0


def dearest_start(problem: ProblemData) -> float:
    """Return the most that a plan pays for one more route, besides its legs."""
    return float(max(FIXED_COST.of_team(problem)))


def cost_spread(problem: ProblemData, ceiling: float) -> float:
    """Return no less than any two plans differ by, apart from their skip costs.

    Each entry of a table, and each figure of a rule, counts as at most the ceiling.
    """
    stops = problem.visits.possible
    routes = min(stops, len(problem.salesmen))
    # Rounded distances miss the triangle inequality by up to 1.
    is_rounded = isinstance(problem.costs, PointCosts) and problem.costs.whole
    step = dearest_step(problem, ceiling) + 2 * is_rounded * max(FACTOR.of_team(problem))
    return (stops + routes) * step + routes * min(ceiling, dearest_start(problem))


def _spread(figures: Numbers, ceiling: float) -> float:
    return min(ceiling, float(figures.max(initial=0))) - float(figures.min(initial=0))
