"""Points that the core measures on demand, with no table of costs."""

import os
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from lexitour import InputError, Problem, solve
from lexitour.model.metrics import METRICS
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver import space
from lexitour.solver.settings import Settings
from tests.helpers.brute_force import assert_agrees, optimum
from tests.helpers.random_problems import random_point_problem
from tests.helpers.random_rules import with_random_rules

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "100"))
QUICK = {"time_limit": None, "work_limit": 0.05, "threads": 1}
NEVER_A_TABLE = Settings(most_cities_in_table=0)


def points_for(metric, count, spread, seed=0):
    draws = np.random.default_rng(seed).uniform(-1, 1, (count, METRICS[metric].dimensions[-1]))
    if metric in ("haversine", "tsplib-geo"):
        return draws * (89, 179) * min(1, spread / 100)
    return draws * spread


@pytest.mark.parametrize("spread", [1e-6, 3, 400, 1e13])
@pytest.mark.parametrize("metric", METRICS)
def test_the_core_measures_as_the_checker_does_or_a_little_less(metric, spread):
    problem = Problem(points=points_for(metric, 30, spread), metric=metric, depot=7)
    measured = space.space_for(data_of(problem), legs=30, most_cities_in_table=0)
    unit, cities = Fraction(2) ** measured.exponent, measured.origins
    assert cities[0] == 7
    table = data_of(problem).costs.tables().values[0]
    for here, there in zip(*np.triu_indices(30, 1), strict=True):
        lost = Fraction(table[cities[here], cities[there]].item())
        lost -= measured.cost(here, there) * unit
        assert 0 <= lost < unit + (1e-7 if metric == "haversine" else 0)


def test_tiny_problems_agree_with_brute_force():
    for seed in range(PROBLEMS):
        problem = random_point_problem(seed)
        result = solve_with(
            NEVER_A_TABLE, Problem(**problem), time_limit=None, work_limit=0.01, threads=1
        )
        assert_agrees(problem, result, proved=False)
        assert result.cost is not None, seed


def test_tiny_problems_with_team_rules_agree_with_brute_force():
    for seed in range(PROBLEMS):
        problem = with_random_rules(random_point_problem(seed), seed)
        result = solve_with(
            NEVER_A_TABLE, Problem(**problem), time_limit=None, work_limit=0.01, threads=1
        )
        assert_agrees(problem, result, proved=False)
        assert (result.cost is None) == (optimum(problem) is None), seed


def test_team_rules_need_no_table(monkeypatch):
    monkeypatch.delattr("lexitour.model.costs.PointCosts.tables")
    random, size = np.random.default_rng(0), 7000
    van = {"capacity": 2500, "max_cost": 30_000}
    team = [van | {"start": who % 3, "factor": 1 + who % 2 / 10} for who in range(20)]
    team[0]["end"], team[1]["end"] = "open", 0
    problem = Problem(
        points=random.uniform(0, 1000, (size, 2)),
        salesmen=team,
        demands=random.integers(1, 10, size),
        service=[2] * size,
        allowed=[None if city % 50 else [city % 7] for city in range(size)],
        skip_costs=[None if city % 10 else 5 for city in range(size)],
    )
    result = solve(problem, time_limit=None, work_limit=0.5, threads=1)
    assert result.skipped
    assert 0 < result.bound <= result.cost


@pytest.mark.parametrize("metric", METRICS)
def test_no_bound_is_above_a_plan_found_with_a_table(metric):
    random = Random(metric)
    problem = Problem(
        points=points_for(metric, 70, 400)[random.choices(range(70), k=81)],
        metric=metric,
        stops=random.choice([[20] * 4, [5, 25, 50], [(0, 12)] * 9]),
        objective=random.choice(["total", "longest"]),
    )
    with_table = solve(problem, "heuristic", **QUICK)
    without = solve_with(NEVER_A_TABLE, problem, "heuristic", **QUICK)
    assert 0.5 * with_table.bound <= without.bound <= with_table.cost
    assert without.cost <= 1.2 * with_table.cost


@pytest.mark.parametrize("objective", ["total", "longest"])
@pytest.mark.parametrize("shape", ["scattered", "repeated", "clustered", "in a line"])
def test_many_points_of_any_shape_get_a_plan_and_a_bound(shape, objective, monkeypatch):
    monkeypatch.delattr("lexitour.model.costs.PointCosts.tables")
    random = np.random.default_rng(0)
    points = random.uniform(0, 1000, (7001, 2))
    points = {
        "scattered": points,
        "repeated": points[random.integers(0, 40, len(points))],
        "clustered": points[random.integers(0, 40, len(points))] + points / 1e6,
        "in a line": points * (1, 0),
    }[shape]
    problem = Problem(points=points, stops=[350] * 20, objective=objective)
    result = solve(problem, time_limit=None, work_limit=0.2, threads=1)
    assert [len(route.cities) for route in result.routes] == [350] * 20
    assert 0.3 * result.cost < result.bound <= result.cost


def test_points_all_at_one_place_are_proved():
    result = solve(Problem(points=np.ones((2000, 2)), salesmen=3), time_limit=60)
    assert (result.status, result.cost) == ("optimal", 0)


def test_points_on_a_ring_are_proved():
    turns = np.random.default_rng(0).permutation(600) * 2 * np.pi / 600
    ring = 1e5 * np.stack([np.cos(turns), np.sin(turns)], axis=1)
    result = solve(Problem(points=ring), time_limit=60)
    assert result.status == "optimal"
    assert result.cost == pytest.approx(600 * 2e5 * np.sin(np.pi / 600))


def test_many_points_far_off_the_globe_are_refused():
    points = np.zeros((6001, 2))
    points[5, 1] = 4e6
    with pytest.raises(InputError, match=r"points\[5\]: 4e\+06 is not a number of degrees"):
        solve(Problem(points=points, metric="tsplib-geo"))


@pytest.mark.parametrize(
    ("points", "metric"),
    [([[50, 8]] + [[50.001, 8]] * 599, "haversine"), (np.outer(range(9000), [0.7, 0]), None)],
)
def test_what_scaling_loses_does_not_hold_up_a_proof(points, metric):
    assert solve(Problem(points=points, metric=metric), time_limit=60).status == "optimal"


def test_legs_too_short_to_square_give_no_false_proof():
    # Each short leg costs 0, so a plan of short legs does too.
    result = solve(Problem(points=np.outer(range(600), [1e-163, 0])), **QUICK)
    assert result.bound <= 0


def test_a_first_plan_shares_out_the_stops_evenly():
    stops = [(0, 2), (700, None), (0, None), 1, (5, None), (0, 0)]
    result = solve(Problem(points=points_for("rounded", 30_001, 1e4), stops=stops), time_limit=0)
    assert [len(route.cities) for route in result.routes] == [2, 9999, 9999, 1, 9999, 0]
