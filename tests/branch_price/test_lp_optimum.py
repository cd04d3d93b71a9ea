"""Branch-and-price against brute force, and against the Lagrangian proof beyond its reach.

LEXITOUR_FUZZ=N tries more problems, in proportion.
"""

import os

import numpy as np
import pytest

from lexitour import Problem, solve
from lexitour.branch_price.master import Master
from lexitour.problem import data_of
from lexitour.solve import solve_with
from tests.helpers.brute_force import assert_agrees
from tests.helpers.clustered_problems import clustered_problem
from tests.helpers.lp_paths import PATHS, WITHOUT_LP, lp_alone
from tests.helpers.mid_sized_problems import mid_sized_problem
from tests.helpers.random_problems import random_problem
from tests.helpers.random_rules import random_ruled_problem, with_random_rules

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "300"))


def clustered(seed):
    return clustered_problem(seed, 8 + seed % 2)


def clustered_with_rules(seed):
    return with_random_rules(clustered(seed), seed)


def is_within_reach(stated):
    """The LP alone knows little of a longest route beside skipped cities or negative costs."""
    problem = Problem(**stated)
    has_negative = (
        data_of(problem).costs.tables().values.min() < 0 or min(problem.service or [0]) < 0
    )
    return problem.objective == "total" or not (problem.skip_costs or has_negative)


@pytest.mark.parametrize("seed", range(PROBLEMS // 20))
@pytest.mark.parametrize(
    "draw", [random_problem, random_ruled_problem, clustered, clustered_with_rules]
)
def test_each_method_agrees_with_brute_force(draw, seed):
    stated = draw(seed)
    for path in PATHS:
        must_prove = path in ("whole", "routes") and is_within_reach(stated)
        result = solve_with(
            lp_alone(path),
            Problem(**stated),
            "exact",
            None,
            1,
            work_limit=20 if must_prove else 0.1,
        )
        assert_agrees(stated, result, proved=must_prove)


def both_proofs(problem, work_limit):
    layered = solve_with(WITHOUT_LP, problem, "exact", None, 1, work_limit=work_limit)
    return layered, solve_with(
        lp_alone("with annealing"), problem, "exact", None, 1, work_limit=work_limit
    )


def assert_no_bound_is_above_a_plan(results):
    best = min((result.cost for result in results if result.routes), default=np.inf)
    for result in results:
        bound = np.inf if result.status == "infeasible" else result.bound
        assert bound is None or bound <= best + 1e-9 * abs(best)


@pytest.mark.parametrize("seed", range(PROBLEMS // 15))
def test_the_two_proofs_agree(seed):
    assert_no_bound_is_above_a_plan(both_proofs(Problem(**mid_sized_problem(seed)), 0.5))


def rounded_map(seed, size):
    points = np.random.default_rng(seed).uniform(0, 30, (size, 2))
    return np.linalg.norm(points[:, None] - points, axis=-1).round().astype(np.int64)


@pytest.mark.parametrize("stops", [[17], [4, 6, 7]])
@pytest.mark.parametrize("seed", range(2))
def test_huge_and_tiny_costs_are_proved_alike(seed, stops):
    costs, legs = rounded_map(seed, 18), 17 + len(stops)
    optimum = solve_with(WITHOUT_LP, Problem(costs, stops=stops), "exact", 60).cost
    tolls = 10**12 + 10**9 * np.arange(18)
    huge = solve_with(lp_alone(), Problem(costs + 10**12, stops=stops), "exact", 60)
    tiny = solve_with(lp_alone(), Problem(costs * 1.1e-7 / 3, stops=stops), "exact", 60)
    tolled = solve_with(lp_alone(), Problem(costs + tolls, stops=stops), "exact", 60)
    assert (huge.status, huge.cost) == ("optimal", optimum + legs * 10**12)
    assert (tiny.status, tiny.cost) == ("optimal", pytest.approx(optimum * 1.1e-7 / 3, rel=1e-9))
    true_cost = optimum + int(tolls.sum()) + (len(stops) - 1) * 10**12
    assert (tolled.status, tolled.cost) == ("optimal", true_cost)


@pytest.mark.parametrize("seed", range(4))
def test_differences_of_one_beside_legs_of_ten_to_the_twelve(seed):
    """Each plan crosses between two clusters, so the LP cannot see what tells plans apart."""
    sides = np.arange(7) % 2
    costs = rounded_map(seed, 7) % 3 + 10**12 * (sides[:, None] != sides)
    stated = {"costs": costs.tolist(), "salesmen": [{"stops": 2}, {"stops": 4}]}
    assert_agrees(stated, solve_with(lp_alone(), Problem(**stated), "exact", 60))


@pytest.mark.parametrize("seed", range(6))
def test_wrong_duals_give_no_false_bound(seed, monkeypatch):
    random, solve_truly = np.random.default_rng(seed), Master.solve

    def solve_badly(master):
        yield from solve_truly(master)
        master.raw_duals *= random.normal(1, 0.02, len(master.raw_duals))
        master.objective *= 1.1

    problem = Problem(rounded_map(seed, 14), stops=[13] if seed % 2 else [3, 4, 6])
    optimum = solve(problem, "exact", 60).cost
    monkeypatch.setattr(Master, "solve", solve_badly)
    result = solve_with(lp_alone(), problem, "exact", None, work_limit=0.3)
    assert 0.5 * optimum < result.bound <= optimum
