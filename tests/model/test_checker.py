"""The checker prices plans, and names each rule that one breaks."""

import numpy as np
import pytest

from lexitour import Problem
from lexitour.model.checker import BrokenPlanError, price
from lexitour.model.plan import Plan
from lexitour.problem import data_of

# The digits of a cost are its layer, where the leg starts, and where it ends.
LAYERS = np.fromfunction(lambda layer, here, there: 100 * layer + 10 * here + there, (3, 4, 4))
ROUTES = [[2, 1], [3]]


def problem(costs=LAYERS[0], stops=(2, 1), **arguments):
    return Problem(costs, stops=stops, cities=[*"ABCD"], **arguments)


def faults(problem, *plan):
    with pytest.raises(BrokenPlanError) as caught:
        price(data_of(problem), Plan(*plan))
    return caught.value.faults


@pytest.mark.parametrize(
    ("costs", "by", "facilities", "legs"),
    [
        (LAYERS[0], None, None, [[2, 21, 10], [3, 30]]),
        (LAYERS[:2], "salesman", None, [[2, 21, 10], [103, 130]]),
        (LAYERS, "leg", None, [[2, 121, 210], [3, 130]]),
        (LAYERS, "facility", [[2, 0, 1], [1, 1]], [[202, 21, 110], [103, 130]]),
    ],
)
@pytest.mark.parametrize(("objective", "combine"), [("total", sum), ("longest", max)])
def test_each_kind_of_cost(costs, by, facilities, legs, objective, combine):
    priced = price(data_of(problem(costs, by=by, objective=objective)), Plan(ROUTES, facilities))
    assert priced.route_items == legs
    assert priced.cost == combine(map(sum, legs))
    assert type(priced.cost) is int


def test_routes_start_and_end_at_the_depot():
    priced = price(data_of(problem(depot="D")), Plan([[2, 1], [0]]))
    assert priced.route_items == [[32, 21, 13], [30, 3]]


def test_a_salesman_at_home_costs_nothing_which_counts_in_longest():
    negative = problem(-LAYERS[0], stops=[3, 0], objective="longest")
    priced = price(data_of(negative), Plan([[1, 2, 3], []]))
    assert (priced.route_costs, priced.cost) == ([-66, 0], 0)


def test_whole_sums_do_not_overflow():
    assert price(data_of(problem(np.full((4, 4), 2**62 + 1))), Plan(ROUTES)).cost == 5 * (2**62 + 1)


def test_fractional_sums_lose_nothing_to_cancellation():
    costs = [[0, 1e20, 0], [0, 0, 0.5], [-1e20, 0, 0]]
    assert price(data_of(Problem(costs)), Plan([[1, 2]])).cost == 0.5


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        ([[1, 2, 3]], ["The plan has 1 route for 2 salesmen."]),
        ([[1, 2], [4]], ["The route of salesman 1 has city 4, but positions run from 0 to 3."]),
        ([[1, 2], [-1]], ["The route of salesman 1 has city -1, but positions run from 0 to 3."]),
        ([[1, 2], [1]], ["City B is visited 2 times.", "City D is not visited."]),
        ([[1, 1], [3]], ["City B is visited 2 times.", "City C is not visited."]),
        ([[1, 2], [0]], ["The depot, A, is listed as a stop.", "City D is not visited."]),
        (
            [[1], [2, 3]],
            [
                "The route of salesman 0 has 1 stop, but must have 2.",
                "The route of salesman 1 has 2 stops, but must have 1.",
            ],
        ),
    ],
)
def test_broken_routes(routes, expected):
    assert faults(problem(), routes) == expected


def test_broken_ranges():
    assert faults(problem(stops=[(1, 2), (1, None)]), [[1, 2, 3], []]) == [
        "The route of salesman 0 has 3 stops, but must have at most 2.",
        "The route of salesman 1 has 0 stops, but must have at least 1.",
    ]


def test_a_route_longer_than_the_layers_is_a_fault_of_counts():
    assert "has 3 stops" in faults(problem(LAYERS, by="leg"), [[1, 2, 3], []])[0]


def test_a_leg_is_forbidden_in_one_direction():
    one_way = problem(np.where(LAYERS[0] == 21, np.inf, 1))
    assert price(data_of(one_way), Plan([[1, 2], [3]])).cost == 5
    assert faults(one_way, ROUTES) == [
        "The route of salesman 0 takes the forbidden leg from C to B."
    ]


@pytest.mark.parametrize(
    ("facilities", "message"),
    [
        ([[0, 1, 1], [1, 0]], "Facility 0 is used 2 times, but its limit is 1."),
        ([[1, 1, 1], [1, 2]], "Facility 2 is used 1 time, but its limit is 0."),
        ([[1, 1, 1], [1, 3]], "needs a facility from 0 to 2 for each of its 2 legs."),
        ([[1, 1], [1, 1]], "needs a facility from 0 to 2 for each of its 3 legs."),
        (None, "needs a facility from 0 to 2 for each of its 3 legs."),
    ],
)
def test_broken_facilities(facilities, message):
    limited = problem(LAYERS, by="facility", facility_limits=[1, None, 0])
    assert message in faults(limited, ROUTES, facilities)[0]
