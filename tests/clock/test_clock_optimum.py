"""Tiny problems that mix the clock with every other rule, against the oracle."""

import json
from random import Random

import pytest

from lexitour import Problem, solve
from lexitour.solve import solve_with
from lexitour.solver.settings import Settings
from tests.helpers.brute_force import assert_agrees, optimum
from tests.helpers.each_way import assert_each_way_agrees, seeds_from
from tests.helpers.random_clocks import random_clock_problem, with_clock
from tests.helpers.random_problems import random_point_problem

SEEDS = seeds_from("LEXITOUR_CLOCK_PROBLEMS", 80)
CASES = 22


def test_each_way_to_solve_agrees_with_trying_every_order():
    assert_each_way_agrees(random_clock_problem, SEEDS)


def test_points_without_a_table_agree_too():
    never_a_table = Settings(most_cities_in_table=0)
    for seed in SEEDS[::3]:
        stated = with_clock(random_point_problem(seed, 6), Random(seed))
        result = solve_with(
            never_a_table, Problem(**stated), time_limit=None, work_limit=0.01, threads=1
        )
        assert_agrees(stated, result, proved=False)
        assert (result.cost is None) == (optimum(stated) is None), seed


@pytest.fixture(scope="module")
def cases(data_dir):
    if not (path := data_dir.parent / "day_cases.json").is_file():
        pytest.skip("no day_cases.json beside the public data")
    cases = json.loads(path.read_text(encoding="utf-8"))
    cases = [case for case in cases if case["needs"] == "clock"]
    assert len(cases) == CASES
    return cases


@pytest.mark.parametrize("method", ["auto", "exact", "heuristic"])
@pytest.mark.parametrize("number", range(CASES))
def test_each_known_optimum_is_found(number, method, cases):
    stated, known = cases[number]["problem"], cases[number]["optimum"]
    result = solve(Problem(**stated), method, None, threads=1, work_limit=0.01)
    assert result.cost == optimum(stated) == known, cases[number]["turns_on"]
    assert_agrees(stated, result, proved=method != "heuristic")
