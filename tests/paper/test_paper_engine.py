"""The paper's method on problems that are built to show one thing each."""

import numpy as np
import pytest

from lexitour import InputError, Problem, solve
from tests.helpers.brute_force import assert_agrees


def uniform(size, seed=0):
    return np.random.default_rng(seed).integers(0, 101, (size, size))


def test_no_time_gives_the_first_bound_and_no_plan():
    costs = uniform(30)
    result = solve(Problem(costs, stops=[6, 9, 14]), "paper", time_limit=0)
    assert result.status == "unknown"
    assert result.bound == np.sort(costs[~np.eye(30, dtype=bool)])[:32].sum()


def test_the_time_limit_keeps_a_start_plan():
    problem = Problem(uniform(60), objective="longest")
    start = {"routes": [{"salesman": 0, "cities": list(range(1, 60))}]}
    known = solve(problem, "paper", time_limit=0, start=start)
    result = solve(problem, "paper", time_limit=0.02, start=start)
    assert known.routes[0].cities == list(range(1, 60))
    assert result.status == "feasible"
    assert result.bound < result.cost <= known.cost


def test_a_broken_start_plan_is_bad_input():
    start = {"routes": [{"salesman": 0, "cities": [1, 1]}]}
    with pytest.raises(InputError, match="start: City 1 is visited 2 times"):
        solve(Problem(uniform(3)), "paper", start=start)


def test_second_stage_stops_a_salesman_with_slack_from_wandering():
    # City 1 sets the longest route. The cheapest letter, 2 -> 3, leads the long way round.
    costs = [
        [None, 50, 20, 2],
        [50, None, None, None],
        [2, None, None, 1],
        [20, None, 2, None],
    ]
    result = solve(Problem(costs, stops=[1, 2], objective="longest"), "paper")
    assert (result.status, result.cost) == ("optimal", 100)
    assert [route.cost for route in result.routes] == [100, 6]


def test_equal_costs_are_proved_by_rounding_the_mean_up():
    problem = Problem(np.ones((8, 8), int), stops=[2, 2, 3], objective="longest")
    routes = [[1, 2], [3, 4], [5, 6, 7]]
    start = {"routes": [{"salesman": i, "cities": route} for i, route in enumerate(routes)]}
    result = solve(problem, "paper", time_limit=0, start=start)
    assert (result.status, result.cost) == ("optimal", 4)


@pytest.mark.parametrize("objective", ["total", "longest"])
@pytest.mark.parametrize(
    "costs",
    [uniform(5) + 2**62, uniform(5) - 2**62, 10.0 ** (uniform(5) * 5 - 250)],
    ids=["past 64 bits", "negative", "past the core"],
)
def test_extreme_costs_are_not_rounded(costs, objective):
    problem = {"costs": costs.tolist(), "salesmen": [{"stops": 2}] * 2, "objective": objective}
    result = solve(Problem(**problem), "paper", time_limit=None)
    assert_agrees(problem, result)
    if costs.dtype.kind == "i":
        small = solve(Problem(uniform(5), stops=[2, 2], objective=objective), "paper")
        legs = 6 if objective == "total" else 3
        assert result.cost == small.cost + legs * int(costs[0, 1] - uniform(5)[0, 1])


def test_an_alphabet_too_large_for_memory_is_refused():
    with pytest.raises(InputError, match="too large for the paper's method"):
        solve(Problem(points=np.zeros((2000, 2))), "paper")
