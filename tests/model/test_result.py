"""The result JSON, written and read back."""

import pytest

from lexitour import InputError, Problem, Progress, Result, Route
from lexitour.model.checker import BrokenPlanError
from lexitour.problem import data_of
from tests.helpers.audits import audit

PROBLEM = Problem([[0, 1, 2], [3, 0, 4], [5, 6, 0]], cities=[*"ABC"])
ROUTE = {"salesman": 0, "salesman_name": "salesman 0", "start_name": "A", "end_name": "A"}
ROUTE |= {"cities": [1, 2], "names": ["B", "C"], "cost": 10}
STATED = {
    "format": 1,
    "status": "feasible",
    "objective": "total",
    "cost": 10,
    "bound": 8,
    "gap": 0.2,
    "seconds": 0.5,
    "skipped": [],
    "charges": {"skipped": 0, "fixed": 0, "moved": 0},
    "partial": None,
    "reason": None,
    "warnings": [],
    "routes": [ROUTE],
}


@pytest.mark.parametrize("facilities", [{}, {"facilities": [0, 1, 0]}])
def test_result_json(facilities):
    route = ROUTE | facilities
    result = Result(
        status="feasible", objective="total", cost=10, bound=8, seconds=0.5, routes=[Route(**route)]
    )
    assert result.to_dict() == STATED | {"routes": [route]}


@pytest.mark.parametrize(
    ("cost", "bound", "gap"),
    [
        (10, 10, 0),
        (0, 0, 0),
        (-10, -15, 0.5),
        (0, -1, None),
        (None, 3, None),
        (3, None, None),
        (1e-300, -1e300, None),
    ],
)
def test_gap(cost, bound, gap):
    assert Progress(seconds=0, cost=cost, bound=bound).gap == gap


@pytest.mark.parametrize("stated", [STATED, {"routes": [{"cities": [1, 2]}]}])
def test_a_true_result_passes_the_audit(stated):
    assert audit(data_of(PROBLEM), stated).cost == 10


def test_fractional_costs_agree_within_a_tolerance():
    problem, routes = Problem([[0, 0.1], [0.2, 0]]), [{"cities": [1]}]
    assert audit(data_of(problem), {"cost": 0.3, "routes": routes}).cost == 0.1 + 0.2
    with pytest.raises(BrokenPlanError, match=r"said to cost 0\.300001"):
        audit(data_of(problem), {"cost": 0.300001, "routes": routes})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cost": 9}, "The plan is said to cost 9, but it costs 10."),
        ({"bound": 11}, "The bound, 11, is above the cost of the plan, 10."),
        ({"objective": "longest"}, "objective is 'longest', but the problem's is 'total'."),
        ({"status": "infeasible"}, "The status is 'infeasible', but the result has a plan."),
        ({"skipped": [1]}, "The result lists skipped cities"),
        ({"routes": []}, "The result has no routes."),
        ({"routes": [ROUTE | {"cost": 11}]}, "salesman 0 is said to cost 11, but it costs 10."),
        ({"routes": [ROUTE | {"names": ["C", "B"]}]}, "are not those of its cities."),
    ],
)
def test_false_statements(change, message):
    with pytest.raises(BrokenPlanError, match=message):
        audit(data_of(PROBLEM), STATED | change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"routes": None}, "expected a result: an object with a list of 'routes'."),
        ({"format": 2}, "reads format 1, not 2."),
        ({"cost": float("nan")}, "cost: NaN is not a finite number."),
        ({"routes": [[1, 2]]}, "routes[0]: expected an object with 'cities', not [1, 2]."),
        ({"routes": [{}]}, "routes[0].cities: expected a list of positions, not null."),
        ({"routes": [{"cities": ["B"]}]}, "routes[0].cities[0]: 'B' is not a whole number"),
        ({"routes": [ROUTE | {"salesman": 1}]}, "routes[0] is marked as salesman 1."),
    ],
)
def test_malformed_results(change, message):
    with pytest.raises(InputError) as caught:
        audit(data_of(PROBLEM), STATED | change)
    assert message in str(caught.value)
