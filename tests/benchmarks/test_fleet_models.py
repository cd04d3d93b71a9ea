"""PyVRP's model of mixed fleets states the same problems as Lexitour, and the cases have plans."""

from typing import NamedTuple

import pytest

from benchmarks.isolation import in_fresh_process
from benchmarks.routers.timed_router import PYVRP_WITH_FLEETS
from benchmarks.teams import FairSharesCase, TeamCase
from lexitour import Problem
from lexitour.model.checker import price
from lexitour.model.plan import Plan
from lexitour.problem import data_of
from tests.helpers.brute_force import optimum


class Tiny(NamedTuple):
    """Five stops. With prices, the vehicles differ in size too, as those of HFVRP do."""

    rule: str
    trial: int
    has_prices: bool = False

    @property
    def name(self):
        return str(self)

    def problem_json(self):
        stated = TeamCase(self.rule, 6, self.trial, stops_a_route=3).problem_json()
        if self.has_prices:
            stated["metric"] = "euclidean"
            stated["salesmen"] = [
                {"stops": [0, None], "capacity": [room, room], "fixed_cost": fixed, "factor": unit}
                for room, fixed, unit in [(110, 60.5, 0.61), (110, 60.5, 0.61), (300, 246, 1.17)]
            ]
        return stated

    def problem(self):
        return Problem(**self.problem_json())


TWO_LOADS = [Tiny("two loads", trial) for trial in range(5)]
SKILLS = [Tiny("skills", trial) for trial in range(5)]
PRICED = [Tiny("two loads", trial, has_prices=True) for trial in range(5)]


def costs_found(cases):
    return [PYVRP_WITH_FLEETS.solve(case, 0.1).cost for case in cases]


def optima(problems):
    return [None if best is None else float(best) for best in map(optimum, problems)]


def test_pyvrp_finds_the_optimum_of_tiny_problems():
    pytest.importorskip("pyvrp")
    cases = [*TWO_LOADS, *SKILLS, *PRICED]
    known = optima(case.problem_json() for case in cases)
    assert known.count(None) <= 2
    assert in_fresh_process(costs_found, cases) == pytest.approx(known)


def test_the_second_load_and_the_skills_bind_in_some_of_those_problems():
    for cases, waived in (
        (TWO_LOADS, _with_one_load),
        (SKILLS, lambda own: own | {"skills": None}),
    ):
        problems = [case.problem_json() for case in cases]
        assert optima(problems) != optima(map(waived, problems))


def _with_one_load(stated):
    return stated | {"demands": [[first, 0] for first, _ in stated["demands"]]}


@pytest.mark.parametrize("trial", range(10))
def test_fair_shares_are_possible(trial):
    """The largest customer who is left goes to whoever has the least so far."""
    case = FairSharesCase(trial)
    revenue, routes = case.problem_json()["demands"], [[] for _ in range(case.people)]
    largest_first = sorted(range(1, len(revenue)), key=revenue.__getitem__, reverse=True)
    for customer in largest_first:
        min(routes, key=lambda route: sum(revenue[city] for city in route)).append(customer)
    assert not price(data_of(case.problem()), Plan(routes)).skipped
    assert 0.35 < sum(revenue[city] for city in largest_first[:20]) / sum(revenue) < 0.6
