"""The least that a salesman's route costs if it stops at a given city."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.costs import Cost, PointCosts
from lexitour.model.data import ProblemData
from lexitour.model.figures import TOLERANCE
from lexitour.model.metrics import METRICS

# Shortest paths look at every leg, and take a while for each city however few there are.
_MOST_STEPS = 100_000_000
_STEPS_PER_CITY = 4000
_STEPS_PER_DIRECT_LEG = 20

_Layers = tuple[int, int | None]  # the ends of a slice


def has_negative_costs(problem: ProblemData, service: Sequence[Cost] | None) -> bool:
    costs = problem.costs
    legs = 0 if isinstance(costs, PointCosts) else costs.tables().values.min()
    return bool(min(legs, *(service or (0,))) < 0)


class Trips:
    def __init__(
        self,
        problem: ProblemData,
        factors: Sequence[Cost],
        service: Sequence[Cost] | None,
        limits: Sequence[Cost | None],
    ) -> None:
        """`factors` and `limits` are by salesman, and `service` is by city."""
        self._problem, self._factors, self._limits = problem, factors, limits
        self._service = np.array(service or [0] * len(problem.cities), np.float64)
        self._signed = has_negative_costs(problem, service)
        self._steps = 0
        self._ways = cache(self._find_ways)
        self.are_rough = False  # some are lower than the least, to save time

    @property
    def are_spent(self) -> bool:
        """Tell whether further salesmen would take too long."""
        return self._steps > _MOST_STEPS

    def limit_of(self, salesman: int) -> float:
        """Return a cost past which his route surely breaks his limit. It is finite."""
        most = self._limits[salesman]
        return float(np.finfo(float).max) if most is None else most + 2 * TOLERANCE * abs(most)

    def past_limit(self, salesman: int) -> Numbers:
        """Return for each city the least cost where that is surely past his limit, and else NaN.

        It is infinite where allowed legs do not lead there and on to his end.
        """
        problem, limit = self._problem, self.limit_of(salesman)
        if self._signed:
            # A longer way may be cheaper, so only forbidden legs rule a city out.
            limit = float(np.finfo(float).max)
        trips = self._trips(salesman, direct=True)
        trips[list(problem.bases)] = -np.inf
        has_triangles = isinstance(problem.costs, PointCosts) and not problem.costs.whole
        if not has_triangles and (trips > limit).any():
            trips = self._trips(salesman, direct=False)
        return np.where(trips > limit, trips, np.nan)

    def _trips(self, salesman: int, direct: bool) -> Numbers:
        (start, end), factor = self._problem.ends[salesman], self._factors[salesman]
        layers = self._problem.cost_kind.layers_open_to(salesman)
        same_both_ways = isinstance(self._problem.costs, PointCosts)
        back = 0 if end is None else self._ways(end, same_both_ways, layers, factor, direct)
        out = 0 if start is None else self._ways(start, True, layers, factor, direct)
        return np.asarray(out + self._service + back)

    def _find_ways(
        self, base: int, outwards: bool, layers: _Layers, factor: float, direct: bool
    ) -> Numbers:
        """Return the least cost between the base and each city, by Dijkstra's algorithm."""
        ways = self._legs(base, outwards, layers, factor)
        size = len(ways)
        steps = size * (size + _STEPS_PER_CITY) * self._problem.costs.layers
        self._steps += size * _STEPS_PER_DIRECT_LEG
        if direct:
            return ways
        if self._steps + steps > _MOST_STEPS:
            self.are_rough = True
            # Between points, only rounding makes a way round shorter: by at most 1 a leg.
            is_measured = isinstance(self._problem.costs, PointCosts)
            return np.maximum(0, ways - size * factor) if is_measured else np.zeros(size)
        self._steps += steps
        closed = np.zeros(size)
        closed[list(self._problem.bases)] = np.inf
        while (open_ways := ways + closed)[city := int(open_ways.argmin())] < np.inf:
            closed[city] = np.inf
            onwards = self._legs(city, outwards, layers, factor) + (
                ways[city] + self._service[city]
            )
            np.minimum(ways, onwards, out=ways)
        return ways

    def _legs(self, city: int, outwards: bool, layers: _Layers, factor: float) -> Numbers:
        problem = self._problem
        if isinstance(problem.costs, PointCosts):
            assert problem.points is not None
            distances = METRICS[str(problem.metric)].distances
            return np.asarray(factor * distances(problem.points[city : city + 1], problem.points))
        cells = (slice(*layers), city) if outwards else (slice(*layers), slice(None), city)
        values, forbidden = problem.costs.tables()
        legs = np.where(forbidden[cells], np.inf, 0 if self._signed else values[cells])
        return np.asarray(factor * legs.min(axis=0))
