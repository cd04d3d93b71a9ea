"""The annealing and the bounds that need no search, each by itself and for a fixed work."""

import os

import numpy as np
import pytest

from lexitour import Problem, read, solve
from lexitour.model.checker import price
from lexitour.problem import data_of
from lexitour.solver.instance import Instance
from tests.helpers.brute_force import assert_agrees, optimum
from tests.helpers.clustered_problems import clustered_problem
from tests.helpers.random_problems import random_problem
from tests.helpers.random_rules import random_ruled_problem, with_random_rules

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "100"))


def annealed_cost(problem, work):
    instance = Instance(data_of(problem))
    engines = instance.engines(seed=0)
    engines.anneal(work)
    plan = instance.plan(engines)
    return None if plan is None else price(data_of(problem), plan).cost


def bound_without_search(problem):
    instance = Instance(data_of(problem))
    engines = instance.engines(seed=0)
    engines.raise_bounds(10**12)
    return instance.bound(engines)


@pytest.mark.parametrize("draw", [random_problem, random_ruled_problem])
def test_finds_the_optimum_of_tiny_problems(draw):
    for seed in range(PROBLEMS):
        problem = draw(seed)
        result = solve(Problem(**problem), "heuristic", None, threads=1, work_limit=0.02)
        assert_agrees(problem, result, proved=False)
        best = optimum(problem)
        assert result.cost == (best and pytest.approx(float(best), rel=1e-9, abs=0)), seed


@pytest.mark.parametrize("seed", range(PROBLEMS // 10))
def test_comes_near_the_optimum_of_larger_ones(seed):
    problem = Problem(**clustered_problem(seed, 11))
    best = solve(problem, time_limit=60).cost
    assert best - 1e-9 <= annealed_cost(problem, 10**7) + 1e-9 <= best + 0.1 * abs(best) + 5


@pytest.mark.parametrize("seed", range(PROBLEMS // 10))
def test_grafting_keeps_every_rule(seed):
    """This is work enough for mild cycles. The core's self-checks watch each crossover."""
    problem = Problem(**with_random_rules(clustered_problem(seed, 40), seed))
    result = solve(problem, "heuristic", None, threads=1, work_limit=0.06)
    assert not result.routes or result.bound <= result.cost


@pytest.mark.parametrize("seed", range(PROBLEMS // 15))
def test_no_bound_is_above_a_plan(seed):
    problem = Problem(**clustered_problem(seed, 50 + seed % 20))
    assert bound_without_search(problem) <= annealed_cost(problem, 3 * 10**7)


@pytest.mark.parametrize(("name", "best"), [("kroA100", 21282), ("rat783", 8806)])
def test_plan_and_bound_are_near_a_published_optimum(name, best, tsplib_dir):
    problem = read(tsplib_dir / f"{name}.tsp")
    assert 0.98 * best < bound_without_search(problem) <= best
    assert best <= annealed_cost(problem, 3 * 10**8) < 1.03 * best


@pytest.mark.parametrize("stops", [[15] * 8, [12, 18, 24, 30, 36]])
def test_the_bound_knows_that_counts_force_long_ways(stops):
    points = np.random.default_rng(0).uniform(0, 100, (121, 2))
    points[0] = (0, 0)
    counted = Problem(points=points, stops=stops)
    cost = annealed_cost(counted, 10**8)
    assert 0.88 * cost < bound_without_search(counted) <= cost
    assert bound_without_search(Problem(points=points, salesmen=len(stops))) < 0.85 * cost


def test_many_stops_at_each_place_do_not_stall_it():
    places = np.random.default_rng(0).uniform(0, 100, (8, 2))
    problem = Problem(points=[[50, 50], *np.repeat(places, 45, axis=0)], stops=[60] * 6)
    assert annealed_cost(problem, 10**8) < 0.95 * annealed_cost(problem, 1)


def test_the_tree_bound_does_not_hide_that_there_is_no_plan():
    costs = np.ones((60, 60))
    costs[1:6] = costs[:, 1:6] = np.inf
    costs[1:6, 6:9] = costs[6:9, 1:6] = 5
    assert solve(Problem(costs, salesmen=2), "heuristic", time_limit=60).status == "infeasible"


def test_the_farthest_round_trip_may_go_by_other_cities():
    costs = np.ones((60, 60), int)
    costs[:, 59] = costs[59] = 100
    costs[0, 59] = costs[59, 0] = 1000
    assert bound_without_search(Problem(costs, salesmen=10, objective="longest")) == 202


def test_a_plan_that_meets_the_bound_ends_the_run():
    points = np.random.default_rng(0).uniform(-10, 10, (400, 2))
    points[0], points[1] = (0, 0), (3000, 4000)
    result = solve(Problem(points=points, salesmen=4, objective="longest"), time_limit=60)
    assert (result.status, result.cost) == ("optimal", 10000)


@pytest.mark.parametrize("by", [None, "salesman", "leg", "facility"])
def test_further_threads_keep_the_counts_and_stop_at_ctrl_c(by):
    costs = np.random.default_rng(0).integers(0, 1000, ({"leg": 60}.get(by, 3), 120, 120))
    costs += costs.transpose(0, 2, 1)
    problem = Problem(costs if by else costs[0], by=by, stops=[20, 40, 59])
    reports = []

    def interrupt(progress):
        reports.append(progress)
        if len(reports) == 3:
            raise KeyboardInterrupt

    result = solve(problem, "heuristic", time_limit=None, threads=2, progress=interrupt)
    assert result.interrupted
    assert [len(route.cities) for route in result.routes] == [20, 40, 59]
    assert result.cost <= reports[-1].cost


@pytest.mark.parametrize("method", ["auto", "heuristic"])
def test_dives_find_good_plans_where_costs_have_no_geometry(method):
    """The annealing alone ends at over three times the bound."""
    costs = np.random.default_rng(0).integers(0, 101, (16, 46, 46))
    problem = Problem(costs, by="leg", stops=[15, 15, 15])
    result = solve(problem, method, None, 1, work_limit=2)
    assert result.cost < 2 * result.bound
