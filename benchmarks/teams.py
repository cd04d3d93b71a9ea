"""Random maps for teams whose members differ, or must have fair shares."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.random import Generator

import lexitour
from benchmarks.cases import ProblemJson
from benchmarks.ruled import random_points, seeded

Rule = Literal["two loads", "skills"]

STOPS_A_ROUTE = (25, 12, 8, 50)
_MEAN_DEMAND = 50
# What a stop may need, how often it does, and the skills of the salesmen in turn.
_NEEDS = ([], ["gas"], ["power"], ["gas", "power"], ["heights"])
_SHARES_OF_NEEDS = (0.45, 0.2, 0.2, 0.05, 0.1)
_SKILLS = (["gas", "power"], ["heights", "gas"], ["power"], ["gas"], ["heights", "power"], [])


@dataclass(frozen=True)
class TeamCase:
    """There are salesmen to spare. Odd trials have their cities in clusters."""

    rule: Rule
    cities: int
    trial: int
    stops_a_route: int | None = None

    @property
    def name(self) -> str:
        return f"{self.rule}, {self.cities} cities, trial {self.trial}"

    def problem(self) -> lexitour.Problem:
        return lexitour.Problem(**self.problem_json())

    def problem_json(self) -> ProblemJson:
        random = seeded(self.name)
        points = random_points(random, self.cities, clustered=self.trial % 2 == 1)
        stops = self.stops_a_route or STOPS_A_ROUTE[self.trial % 4]
        draw = self._two_loads if self.rule == "two loads" else self._skills
        rules = draw(random, -(-self.cities // stops), _MEAN_DEMAND * stops)
        return {"points": points.tolist(), "metric": "rounded", **rules}

    def _two_loads(self, random: Generator, routes: int, room: int) -> ProblemJson:
        salesman = {"stops": [0, None], "capacity": [room, room]}
        return {
            "demands": random.integers(1, 2 * _MEAN_DEMAND + 1, (self.cities, 2)).tolist(),
            "salesmen": [salesman] * (routes * 4 // 3 + 1),
        }

    def _skills(self, random: Generator, routes: int, room: int) -> ProblemJson:
        needs = random.choice(len(_NEEDS), self.cities, p=_SHARES_OF_NEEDS)
        return {
            "demands": random.integers(1, 2 * _MEAN_DEMAND + 1, self.cities).tolist(),
            "skills": [_NEEDS[need] for need in needs],
            "salesmen": [
                {"stops": [0, None], "capacity": room, "skills": _SKILLS[who % len(_SKILLS)]}
                for who in range(routes * 4 // 3 + 1)
            ],
        }


@dataclass(frozen=True)
class FairSharesCase:
    """Revenue is log-normal, so a tenth of the customers bring nearly half of it."""

    trial: int
    customers: int = 200
    people: int = 8
    tolerance: float = 0.03

    @property
    def name(self) -> str:
        return f"fair shares, {self.customers} customers, trial {self.trial}"

    def problem(self) -> lexitour.Problem:
        return lexitour.Problem(**self.problem_json())

    def problem_json(self) -> ProblemJson:
        random = seeded(self.name)
        points = random_points(random, self.customers + 1, clustered=self.trial % 2 == 1)
        revenue = np.ceil(random.lognormal(7, 1.2, self.customers))
        # No customer may be more than a share by himself.
        revenue = np.minimum(revenue, revenue.sum() // (1.5 * self.people)).astype(int)
        share = int(revenue.sum()) / self.people
        limits = {
            "min_load": (1 - self.tolerance) * share,
            "capacity": (1 + self.tolerance) * share,
        }
        return {
            "points": points.tolist(),
            "metric": "rounded",
            "demands": [0, *revenue.tolist()],
            "salesmen": [limits] * self.people,
        }
