"""Tiny problems that mix the clock with every other rule, against the oracle.

LEXITOUR_CLOCK_PROBLEMS=N tries N problems, and N@S those from seed S on. With pytest's -s, it lists
the seeds that stay unproved.
"""

import json
import os
from collections import Counter
from random import Random

import pytest

from lexitour import Problem, solve
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver.settings import Settings
from tests.helpers.audits import audit
from tests.helpers.brute_force import assert_agrees, optimum
from tests.helpers.random_clocks import random_clock_problem, with_clock
from tests.helpers.random_problems import random_point_problem

_COUNT, _, _FIRST = os.environ.get("LEXITOUR_CLOCK_PROBLEMS", "80").partition("@")
SEEDS = range(int(_FIRST or 0), int(_FIRST or 0) + int(_COUNT))

CASES = 22

# The method, the proof that runs alone, the work limit, and the least share that it must settle.
RUNS = {
    "whole": ("auto", "", 0.05, 0.97),
    "heuristic": ("heuristic", "", 0.005, 0.97),
    "lagrangian": ("exact", "lagrangian", 0.05, 0.97),
    "branch-and-price": ("exact", "branch-and-price", 0.05, 0.8),
    "subsets": ("exact", "subsets", 0.05, 0.995),
}


def has_settled(method, stated, result):
    """The heuristic proves nothing, but on these it should find a plan if there is one."""
    if method == "heuristic":
        return (result.cost is None) == (optimum(stated) is None)
    return result.status in ("optimal", "infeasible")


def test_each_way_to_solve_agrees_with_trying_every_order(monkeypatch):
    unsettled, disagreements, outcomes = {name: [] for name in RUNS}, [], Counter()
    for seed in SEEDS:
        stated = random_clock_problem(seed)
        problem = Problem(**stated)
        outcomes[optimum(stated) is None] += 1
        for name, (method, proof, work_limit, _) in RUNS.items():
            monkeypatch.setenv("LEXITOUR_ONLY", proof)
            try:
                result = solve(problem, method, None, threads=1, work_limit=work_limit)
                assert_agrees(stated, result, proved=False)
                if result.routes:
                    audit(data_of(problem), result.to_dict())
            except Exception as error:
                disagreements.append(f"{name} on random_clock_problem({seed}): {error!r:.200}")
            else:
                unsettled[name] += [seed] * (not has_settled(method, stated, result))

    print(f"\n{outcomes[True]} of {len(SEEDS)} have no plan.")
    for name, seeds in unsettled.items():
        print(f"{name} left {len(seeds)} unsettled: {seeds}")
    assert not disagreements, "\n".join(disagreements)
    for name, (*_, least_share) in RUNS.items():
        assert len(unsettled[name]) <= 1 + (1 - least_share) * len(SEEDS), name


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
