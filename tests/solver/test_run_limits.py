"""Ending a run at a gap or after so much work, and starting it from a plan."""

import numpy as np
import pytest

from lexitour import InputError, Problem, solve


def on_a_map(cities, **team):
    return Problem(points=np.random.default_rng(cities).uniform(0, 1000, (cities, 2)), **team)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("objective", ["total", "longest"])
@pytest.mark.parametrize(("method", "cities"), [("auto", 150), ("heuristic", 700)])
def test_a_work_limit_repeats_exactly(method, cities, objective, threads):
    problem = on_a_map(cities, salesmen=4, stops="even", objective=objective)

    def outcome(seed, time_limit):
        result = solve(problem, method, time_limit, threads, seed, work_limit=0.1)
        return result.routes, result.bound

    assert outcome(1, None) == outcome(1, 600) != outcome(2, None)


def test_a_work_limit_ends_the_papers_search():
    problem = on_a_map(30, salesmen=3)
    first, second = (solve(problem, "paper", None, work_limit=0.02) for _ in range(2))
    assert first.status != "optimal"
    assert (first.routes, first.bound) == (second.routes, second.bound)


@pytest.mark.parametrize("method", ["auto", "heuristic"])
@pytest.mark.parametrize("cities", [200, 800])
def test_a_gap_ends_a_run_without_a_time_limit(method, cities):
    result = solve(on_a_map(cities, salesmen=2), method, time_limit=None, gap=0.1)
    assert result.status == "feasible"
    assert 0 < result.gap <= 0.1


def test_a_gap_of_nothing_asks_for_a_proof():
    assert solve(on_a_map(20, salesmen=2), time_limit=None, gap=0).status == "optimal"


@pytest.mark.parametrize("objective", ["total", "longest"])
@pytest.mark.parametrize("cities", [150, 700])
def test_the_result_is_never_worse_than_the_start(cities, objective):
    problem = on_a_map(cities, salesmen=4, stops="even", objective=objective, depot=9)
    start = solve(problem, time_limit=None, work_limit=0.1)
    assert solve(problem, time_limit=0).cost > start.cost
    assert solve(problem, time_limit=0, start=start, seed=5).cost <= start.cost


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"gap": 2}, "gap: 2 is not a share from 0 to 1. For two percent, write 0.02"),
        ({"gap": -0.1}, "gap: -0.1 is not"),
        ({"gap": float("nan")}, "gap: .* is not"),
        ({"gap": "2%"}, "gap: .*2%.* is not"),
        ({"work_limit": -1}, "work limit: -1 is not a number of work units"),
        ({"work_limit": True}, "work limit: .* is not"),
    ],
)
def test_a_bad_limit_is_named(wrong, message):
    with pytest.raises(InputError, match=message):
        solve(on_a_map(5), **wrong)


def test_ctrl_c_while_the_start_is_checked_keeps_it(monkeypatch):
    problem = on_a_map(8)
    start = solve(problem)

    def interrupt(*_):
        monkeypatch.undo()
        raise KeyboardInterrupt

    monkeypatch.setattr("lexitour.model.run.price", interrupt)
    result = solve(problem, start=start)
    assert (result.interrupted, result.routes) == (True, start.routes)
