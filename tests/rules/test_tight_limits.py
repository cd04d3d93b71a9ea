"""The annealing finds a plan where limits bind, within a fixed work."""

import pytest

from benchmarks.ruled import FleetCase, HiddenCase
from lexitour import solve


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
