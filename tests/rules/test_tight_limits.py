"""The annealing finds a plan where limits bind, within a fixed work."""

import numpy as np
import pytest

from benchmarks.ruled import FleetCase, HiddenCase
from lexitour import Problem, solve


@pytest.mark.parametrize("trial", range(4))
def test_spare_vehicles_give_a_plan_at_once(trial):
    problem = FleetCase("loads", 300, trial).problem()
    assert solve(problem, "heuristic", None, threads=1, work_limit=0.01).routes


@pytest.mark.parametrize("trial", [100, 101, 102, 103, 105, 106])
def test_a_hidden_plan_or_another_is_found(trial):
    def stop_at_a_plan(progress):
        if progress.cost is not None:
            raise KeyboardInterrupt

    problem = HiddenCase(trial, cities=200).problem()
    result = solve(problem, "heuristic", None, threads=1, work_limit=3, progress=stop_at_a_plan)
    assert result.routes


@pytest.mark.parametrize("limit", [{"capacity": 300}, {"max_cost": 4000}])
def test_the_first_plan_takes_the_optional_cities_that_fit(limit):
    size = 5000
    problem = Problem(
        points=np.random.default_rng(0).uniform(0, 1000, (size, 2)),
        salesmen=[limit] * 10,
        demands=[1] * size,
        skip_costs=[10**5] * size,
    )
    assert 0 < len(solve(problem, time_limit=0).skipped) < 0.8 * size


def test_with_every_city_optional_forbidden_legs_do_not_hold_up_a_plan():
    random = np.random.default_rng(0)
    costs = np.where(random.random((300, 300)) < 0.99, np.inf, 1)
    problem = Problem(costs, stops=[(0, None)] * 3, skip_costs=[5] * 300)
    assert solve(problem, time_limit=0).routes


def test_very_many_bases_each_get_their_share():
    team = [{"start": base, "stops": [10, 30]} for base in range(500)]
    points = np.random.default_rng(0).uniform(0, 1000, (10_000, 2))
    result = solve(Problem(points=points, salesmen=team), time_limit=0)
    assert 0 <= result.bound < result.cost < 500 * 1000
