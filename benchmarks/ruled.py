"""Random maps with team rules."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

import lexitour
from benchmarks.cases import HIGHEST_COST, ProblemJson

Rule = Literal[
    "bases", "open", "allowed", "skip_costs", "capacity", "service", "max_cost", "factor"
]
Fleet = Literal["bases", "loads", "optional"]

SIDE = 1000
_BASES = 4


def seeded(name: str) -> Generator:
    return np.random.default_rng(list(name.encode()))


def random_points(random: Generator, count: int, clustered: bool) -> NDArray[np.int64]:
    points = random.uniform(0, SIDE, (count, 2))
    if clustered:
        towns = random.uniform(0.1 * SIDE, 0.9 * SIDE, (8, 2))
        points[_BASES:] = random.normal(random.choice(towns, count - _BASES), 0.05 * SIDE)
    return np.rint(points).astype(np.int64)


def distances_between(points: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.floor(np.linalg.norm(points[:, None] - points, axis=-1) + 0.5).astype(np.int64)


@dataclass(frozen=True)
class OneRuleCase:
    """Three salesmen with exact counts and one rule, on a map or with the paper's random costs."""

    rule: Rule
    on_map: bool
    trial: int = 0
    cities: int = 20

    @property
    def name(self) -> str:
        noun = "points" if self.on_map else "cities"
        return f"{self.rule}, {self.cities} {noun}, trial {self.trial}"

    def problem(self) -> lexitour.Problem:
        return lexitour.Problem(**self.problem_json())

    def problem_json(self) -> ProblemJson:
        random, size = seeded(self.name), self.cities
        costs = random.integers(0, HIGHEST_COST + 1, (size, size))
        if self.on_map:
            costs = distances_between(random_points(random, size, clustered=False) // 10)
        visits = {"bases": size - 3, "skip_costs": size * 3 // 4}.get(self.rule, size - 1)
        first, second = round(visits * 5 / 19), round(visits * 8 / 19)
        counts = [first, second, visits - first - second]
        team: list[ProblemJson] = [{"stops": count} for count in counts]
        problem = {"costs": costs.tolist(), "salesmen": team}
        owners = np.r_[0, random.permutation(np.repeat(range(3), counts))]
        match self.rule:
            case "bases":
                own = [{"start": base} for base in range(3)]
            case "open":
                own = [{"end": "open"}] * 3
            case "factor":
                own = [{"factor": factor} for factor in (2, 1, 3)]
            case "capacity":
                demands = np.r_[0, random.integers(1, 21, size - 1)]
                problem["demands"] = demands.tolist()
                own = [{"capacity": int(1.05 * demands[owners == who].sum())} for who in range(3)]
            case "max_cost":
                own = [{"max_cost": self._binding_limit(problem)}] * 3
            case _:
                own = [{}] * 3
                problem[self.rule] = self._by_city(random, owners)
        return problem | {"salesmen": list(map(dict.__or__, team, own))}

    def _by_city(self, random: Generator, owners: NDArray[np.int64]) -> list[object]:
        if self.rule == "allowed":
            return [sorted({int(who), int(random.integers(3))}) for who in owners]
        return random.integers(0, HIGHEST_COST // 3, self.cities).tolist()

    @staticmethod
    def _binding_limit(problem: ProblemJson) -> int:
        """Halfway between the least that has a plan, and the least that changes nothing."""
        best = (
            lexitour.solve(
                lexitour.Problem(**problem, objective=objective), time_limit=None, threads=1
            )
            for objective in ("total", "longest")
        )
        return sum(max(route.cost for route in result.routes) for result in best) // 2


@dataclass(frozen=True)
class FleetCase:
    """A problem that PyVRP is made for. Odd trials have their cities in clusters."""

    fleet: Fleet
    cities: int
    trial: int

    @property
    def name(self) -> str:
        return f"{self.fleet}, {self.cities} cities, trial {self.trial}"

    def problem(self) -> lexitour.Problem:
        random, size = seeded(self.name), self.cities
        points = random_points(random, size, clustered=self.trial % 2 == 1)
        stops_a_route = (25, 12, 8, 50)[self.trial % 4]
        routes = -(-size // stops_a_route)
        rules: ProblemJson = {}
        if self.fleet == "bases":
            team = [
                {"stops": [0, stops_a_route], "start": who % _BASES}
                for who in range(routes + _BASES)
            ]
        elif self.fleet == "loads":
            rules["demands"] = random.integers(1, 101, size).tolist()
            team = [{"stops": [0, None], "capacity": 50 * stops_a_route}] * (routes * 5 // 4 + 1)
        else:
            stop_cost = SIDE / size**0.5 + SIDE / stops_a_route
            rules["skip_costs"] = random.integers(1, round(3 * stop_cost), size).tolist()
            team = [{"stops": [0, stops_a_route]}] * routes
        return lexitour.Problem(points=points, metric="rounded", salesmen=team, **rules)


@dataclass(frozen=True)
class HiddenCase:
    """Limits with at most 5% slack around a good plan, which the solver is not shown."""

    trial: int
    cities: int = 500

    @property
    def name(self) -> str:
        return f"hidden plan, {self.cities} cities, trial {self.trial}"

    def problem(self) -> lexitour.Problem:
        random, size = seeded(self.name), self.cities
        points = random_points(random, size, clustered=self.trial % 2 == 1)
        salesmen = (5, 10, 20, 25, 40)[self.trial % 5]
        routes = swept_routes(points, salesmen)
        demands, distances = random.integers(1, 31, size), distances_between(points)
        exact = self.trial % 4 >= 2
        team = [
            {
                "stops": len(route) if exact else [1, None],
                "capacity": int(demands[route].sum() * random.uniform(1, 1.05)),
                "max_cost": int(
                    distances[[0, *route], [*route, 0]].sum() * random.uniform(1, 1.05)
                ),
            }
            for route in routes
        ]
        # Each city is open to its salesman in the plan, and to some others.
        allowed: list[list[int] | None] = [None] * size
        share_open = (0.05, 0.3, 0.8)[self.trial % 3]
        for owner, route in enumerate(routes):
            for city in route:
                allowed[city] = [owner, *np.flatnonzero(random.random(salesmen) < share_open)]
        return lexitour.Problem(
            points=points, metric="rounded", salesmen=team, demands=demands, allowed=allowed
        )


def swept_routes(points: NDArray[np.int64], salesmen: int) -> list[list[int]]:
    """Equal sectors around the depot, each in an order that no reversal improves."""
    distances = distances_between(points)
    east, north = (points[1:] - points[0]).T
    routes = []
    for sector in np.array_split(1 + np.argsort(np.arctan2(north, east)), salesmen):
        tour = np.r_[0, sector, 0]
        while True:
            here, there = tour[:-1], tour[1:]
            legs = distances[here, there]
            change = distances[np.ix_(here, here)] + distances[np.ix_(there, there)]
            change = np.triu(change - legs - legs[:, None], 1)
            first, last = divmod(int(change.argmin()), len(legs))
            if change[first, last] >= 0:
                break
            tour[first + 1 : last + 1] = tour[last:first:-1]
        routes.append(tour[1:-1].tolist())
    return routes
