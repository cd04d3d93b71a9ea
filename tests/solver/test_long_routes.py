"""Long routes, whose stops the Lin-Kernighan search orders within the annealing."""

import numpy as np
import pytest

from lexitour import Problem, solve


def planned(problem, work, threads=1, seed=0):
    return solve(problem, "heuristic", None, threads=threads, seed=seed, work_limit=work)


def grid(side):
    points = [(10 * x, 10 * y) for x in range(side) for y in range(side)]
    return np.random.default_rng(0).permutation(points)


def random_points(count):
    return np.random.default_rng(count).uniform(0, 10_000, (count, 2))


@pytest.mark.parametrize("metric", ["euclidean", "tsplib-man"])
def test_a_grid_is_toured_with_hardly_a_diagonal(metric):
    result = planned(Problem(points=grid(40), metric=metric), 0.3)
    assert result.cost == pytest.approx(10 * 40**2, rel=1e-3)


def test_an_open_route_on_a_grid_has_hardly_a_diagonal():
    result = planned(Problem(points=grid(30), salesmen=[{"end": "open"}]), 0.3)
    assert result.cost == pytest.approx(10 * (30**2 - 1), rel=1e-3)


def test_a_route_on_a_map_ends_close_to_its_bound():
    """The best route lies about 0.8% above the 1-tree bound."""
    result = planned(Problem(points=random_points(1500)), 0.6)
    assert result.bound <= result.cost <= 1.013 * result.bound


@pytest.mark.parametrize("no_road", [100, 10**14, np.inf])
def test_finds_a_hidden_route_through_asymmetric_costs(no_road):
    rng = np.random.default_rng(0)
    table, order = rng.integers(10, 100, (400, 400)), rng.permutation(400)
    table = np.where(rng.random(table.shape) < 0.5, no_road, table)
    table[rng.random(table.shape) < 0.004] = 1
    table[order, np.roll(order, -1)] = 1
    assert planned(Problem(table), 0.3).cost == 400


@pytest.mark.parametrize(
    "points",
    [
        np.zeros((600, 2)),
        np.repeat(random_points(6), 100, axis=0),
        np.column_stack([np.arange(600), np.zeros(600)]),
    ],
    ids=["one place", "six places", "a line"],
)
def test_points_that_coincide_or_line_up_cost_what_their_corners_do(points):
    corners = points[[0, 100, 200, 300, 400, -1]]
    best = solve(Problem(points=corners), threads=1).cost
    assert planned(Problem(points=points), 0.1).cost == pytest.approx(best)


@pytest.mark.parametrize(
    "rules",
    [
        {"salesmen": 2, "stops": "even"},
        {"salesmen": 2, "objective": "longest"},
        {"salesmen": [{"start": 1, "end": 2, "stops": 600}, {"end": "open", "factor": 1.5}]},
        {"salesmen": [{"capacity": 700}] * 2, "demands": [0] + [1] * 1199},
        {"salesmen": [{"max_cost": 160_000}] * 2},
        {"skip_costs": [None] + [400] * 1199},
    ],
    ids=["counts", "longest", "bases", "loads", "max_cost", "skips"],
)
def test_a_team_keeps_its_rules_and_repeats_its_plan(rules):
    problem = Problem(points=random_points(1200), **rules)
    first, second = (planned(problem, 0.07, threads=2) for _ in range(2))
    assert first.status == "feasible"
    assert (first.cost, first.routes) == (second.cost, second.routes)
