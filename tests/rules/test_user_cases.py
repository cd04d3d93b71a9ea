"""A tiny problem for each thing that people ask for, with its known optimum."""

import json

import pytest

from lexitour import Problem, solve
from tests.helpers.brute_force import assert_agrees

CASES = 21


@pytest.fixture(scope="module")
def cases(data_dir):
    if not (path := data_dir.parent / "user_cases.json").is_file():
        pytest.skip("no user_cases.json beside the public data")
    cases = json.loads(path.read_text(encoding="utf-8"))
    assert len(cases) == CASES
    return cases


@pytest.mark.parametrize("method", ["auto", "exact", "heuristic"])
@pytest.mark.parametrize("number", range(CASES))
def test_each_wish_is_met(number, method, cases):
    case = cases[number]
    result = solve(Problem(**case["problem"]), method, None, threads=1, work_limit=0.01)
    assert_agrees(case["problem"], result, proved=method != "heuristic")
    if case["optimum"] is None:
        assert result.status == "infeasible"
        assert result.reason.startswith("City 4 ")
    else:
        assert result.cost == pytest.approx(case["optimum"]), case["wish"]
