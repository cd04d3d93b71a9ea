"""The team rules on tiny problems whose optima were found elsewhere."""

import pytest

from lexitour import Problem, solve
from tests.helpers.brute_force import assert_agrees
from tests.helpers.stated_problem import StatedProblem


@pytest.mark.parametrize("method", ["auto", "exact", "heuristic"])
@pytest.mark.parametrize("number", range(16))
def test_each_known_optimum_is_found(number, method, team_cases):
    case = team_cases[number]
    stated = case["problem"]
    result = solve(Problem(**stated), method, None, threads=1, work_limit=0.01)
    assert result.cost == case["optimum"], case["turns_on"]
    left_out = StatedProblem(stated).left_out_by_class(result.skipped)
    assert list(left_out) == case.get("left_out_by_class", [])
    assert_agrees(stated, result, proved=method != "heuristic")
