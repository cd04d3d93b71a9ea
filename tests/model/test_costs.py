"""Costs from lists, arrays and points."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from lexitour import InputError, Problem
from lexitour.problem import data_of

COSTS = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
KEPT = [[None, 1, 2], [3, None, 4], [5, 6, None]]
DTYPES = [*np.typecodes["AllInteger"], *np.typecodes["Float"], ">i4", ">f8", "O"]


def kept(costs, **arguments):
    return Problem(costs, **arguments).to_dict()["costs"]


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", DTYPES)
def test_any_numeric_type_and_order(dtype, order):
    problem = Problem(np.array(COSTS, dtype, order=order))
    assert problem.to_dict()["costs"] == KEPT
    values, forbidden = data_of(problem).costs.tables()
    assert values.dtype == np.int64
    assert values.flags.c_contiguous
    assert forbidden.flags.c_contiguous


@pytest.mark.parametrize(
    "costs",
    [
        np.kron(COSTS, np.ones((2, 2), int))[::2, ::2],
        np.flip(np.flip(COSTS).copy()),
        tuple(map(tuple, COSTS)),
        list(np.array(COSTS, np.uint8)),
        [[np.float32(cost) for cost in row] for row in COSTS],
        [[Fraction(cost) for cost in row] for row in COSTS],
        [[Decimal(cost) for cost in row] for row in COSTS],
    ],
    ids=["strided", "reversed", "tuples", "rows", "scalars", "fractions", "decimals"],
)
def test_other_containers(costs):
    assert kept(costs) == KEPT


def test_layers_in_fortran_order():
    layers = np.asfortranarray([COSTS, np.transpose(COSTS)])
    assert kept(layers, by="facility") == [KEPT, [[None, 3, 5], [1, None, 6], [2, 4, None]]]


@pytest.mark.parametrize("cost", [0, -7, 0.1, 1e-300, 2**53 + 1, 2**63 - 1, 1e30, -1e300])
def test_costs_are_not_rounded(cost):
    assert kept([[0, cost], [1, 0]])[0][1] == cost
    assert kept(np.array([[0, cost], [1, 0]]))[0][1] == cost


def test_a_large_unsigned_cost_does_not_wrap():
    assert kept(np.array([[0, 2**63], [1, 0]], np.uint64))[0][1] == 2**63


@pytest.mark.parametrize(
    "costs",
    [
        [[0, None], [1, 0]],
        [[0, math.inf], [1, 0]],
        np.array([[0, np.inf], [1, 0]], np.float32),
        np.array([[0, None], [1, 0]]),
        np.ma.masked_equal([[0, 99], [1, 0]], 99),
        np.ma.masked_invalid([[0, np.nan], [1, 0]]),
    ],
)
def test_ways_to_forbid_a_leg(costs):
    assert kept(costs) == [[None, None], [1, None]]


@pytest.mark.parametrize("diagonal", [None, math.nan, -math.inf, 0.5, -9])
def test_the_diagonal_is_ignored(diagonal):
    costs = data_of(Problem([[diagonal, 1], [2, diagonal]])).costs
    assert costs.tables().values.tolist() == [[[0, 1], [2, 0]]]
    assert costs.whole
    assert not costs.any_forbidden


def test_the_array_of_the_caller_is_neither_changed_nor_kept():
    given = np.array([[9, 1], [2, 9]])
    problem = Problem(given)
    assert given.tolist() == [[9, 1], [2, 9]]
    given[0, 1] = 50
    assert problem.to_dict()["costs"] == [[None, 1], [2, None]]


@pytest.mark.parametrize(
    ("metric", "points", "distance"),
    [
        (None, [[0, 0], [1, 1]], 2**0.5),
        ("euclidean", [[0, 0, 0], [2, 3, 6]], 7),
        ("euclidean", np.array([[0, 0], [150, 200]], np.uint8), 250),
        ("rounded", [[0, 0], [1.5, 2]], 3),
        ("haversine", [[0, 0], [90, 0]], 6371.0088 * math.pi / 2),
        ("haversine", [[0, 179.5], [0, -179.5]], 6371.0088 * math.pi / 180),
        ("haversine", [[60, 0], [60, 180]], 6371.0088 * math.pi / 3),
        ("haversine", [[12, 34], [12, 34]], 0),
    ],
)
def test_metric(metric, points, distance):
    costs = data_of(Problem(points=points, metric=metric)).costs
    assert costs.along([0, 1], [0]) == [pytest.approx(distance, rel=1e-12)]


@pytest.mark.parametrize("metric", ["euclidean", "rounded", "haversine", "tsplib-geo"])
def test_the_table_of_points_agrees_with_single_legs(metric):
    random = np.random.default_rng(0)
    costs = data_of(Problem(points=random.uniform(-80, 80, (300, 2)), metric=metric)).costs
    path = random.permutation(300)
    assert costs.tables().values[0, path[:-1], path[1:]].tolist() == pytest.approx(
        costs.along(path, [0] * 299), rel=1e-14
    )


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ([], "costs is empty."),
        (np.zeros((0, 0)), "costs is empty."),
        (7, "costs: expected a list of rows, not 7."),
        (np.array(7), "costs: expected a list of rows, not 7."),
        ("costs.json", "costs: expected a list of rows, not 'costs.json'."),
        ([1, 2], "costs must be n x n or layers x n x n, but it is 2."),
        (np.zeros((2, 2, 2, 2)), "but it is 2 x 2 x 2 x 2."),
        ([[[[0]]]], "lists are nested more than 3 deep."),
        (np.zeros((3, 2)), "it is 3 x 2. Is a column missing?"),
        ([[0, 1], [1]], "costs[1] has 1 entry, but costs[0] has 2."),
        ([[0, 1], 1], "costs[1]: expected a list, not 1."),
        ([COSTS, COSTS[:2]], "costs[1] has 2 entries, but costs[0] has 3."),
        ([[0, [1]], [1, 0]], "costs[0][1]: [1] is not a number."),
        ([[0, "1"], [1, 0]], "costs[0][1]: '1' is not a number. Write it without quotes."),
        ([[0, True], [1, 0]], "costs[0][1]: True is not a number."),
        (np.array([[0, 1], [np.nan, 0]]), "costs[1][0] is NaN. To forbid a leg, use null"),
        ([[0, -math.inf], [1, 0]], "costs[0][1] is beyond the limit"),
        ([[0, 10**400], [1, 0]], "costs[0][1] is beyond the limit"),
        ([[0, 10**19 + 1], [-(10**19), 0]], "costs[0][1] has too many digits to be added exactly"),
        (np.zeros((2, 2), complex), "expected real numbers, not an array of complex128."),
    ],
)
def test_bad_costs(costs, message):
    with pytest.raises(InputError) as caught:
        Problem(costs)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("points", "metric", "message"),
    [
        ([], None, "needs a row of 2 or 3 coordinates for each city"),
        ([[0, 0, 0]], "haversine", "needs a row of 2 coordinates for each city"),
        ([[0, 0], [1]], None, "points[1] has 1 entry, but points[0] has 2."),
        ([[0, 0], [1, None]], None, "points[1][1] is missing or infinite"),
        ([[0, math.nan]], None, "points[0][1] is NaN"),
        ([[0, 1e200]], None, "points[0][1] is 1e+200"),
        ([[123.4, 0]], "haversine", "points[0]: the latitude 123.4 is not between -90 and 90."),
        ([[0, 0]], "euclidian", "Did you mean 'euclidean'?"),
    ],
)
def test_bad_points(points, metric, message):
    with pytest.raises(InputError) as caught:
        Problem(points=points, metric=metric)
    assert message in str(caught.value)
