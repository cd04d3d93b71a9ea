"""The team, the depot and the layers of a Problem."""

import pickle
from itertools import product

import numpy as np
import pytest

from lexitour import InputError, Problem, Salesman
from lexitour.constraints.stop_counts import possible_stops
from lexitour.model.team import Visits
from lexitour.problem import data_of

TEN = np.ones((10, 10))


def layers(count):
    return np.ones((count, 10, 10))


@pytest.mark.parametrize(
    ("arguments", "stops"),
    [
        ({}, [(1, None)]),
        ({"stops": 9}, [9]),
        ({"stops": [4, 3, 2]}, [4, 3, 2]),
        ({"stops": np.array([4.0, 5.0])}, [4, 5]),
        ({"stops": [0, (2, 50), [3, None]]}, [0, (2, 50), (3, None)]),
        ({"salesmen": 2}, [(1, None)] * 2),
        ({"salesmen": 3, "stops": 3}, [3] * 3),
        ({"salesmen": 2, "stops": [(2, 5)]}, [(2, 5)] * 2),
        ({"salesmen": 2, "stops": "even"}, [(4, 5)] * 2),
        ({"salesmen": 12, "stops": "even"}, [(0, 1)] * 12),
        ({"salesmen": [Salesman(4), {"stops": 5}]}, [4, 5]),
    ],
)
def test_ways_to_state_a_team(arguments, stops):
    assert [salesman.stops for salesman in Problem(TEN, **arguments).salesmen] == stops


def test_with_no_city_to_visit_the_one_salesman_stays_home():
    assert Problem([[0]]).salesmen == (Salesman((0, None)),)


@pytest.mark.parametrize("to_visit", range(3, 10))
def test_possible_stops_are_those_of_some_split(to_visit):
    ranges = [(0, 2), (1, 4), (2, 3)]
    counts = product(*(range(least, most + 1) for least, most in ranges))
    splits = [split for split in counts if sum(split) == to_visit]
    expected = tuple((min(own), max(own)) for own in zip(*splits, strict=True))
    assert possible_stops(ranges, Visits(to_visit, to_visit, bases=1)) == expected


@pytest.mark.parametrize(("stops", "needed"), [([4, 5], 6), ([(3, 99), (3, None)], 7), (9, 10)])
def test_costs_by_leg_need_the_layers_of_the_longest_possible_route(stops, needed):
    assert Problem(layers(needed), by="leg", stops=stops).by == "leg"
    assert Problem(layers(needed + 2), by="leg", stops=stops).by == "leg"
    with pytest.raises(InputError, match=f"need {needed} layers.*costs has {needed - 1} layers"):
        Problem(layers(needed - 1), by="leg", stops=stops)


def test_facilities_have_no_limits_by_default():
    assert Problem(layers(2), by="facility").facility_limits == (None, None)


def test_a_problem_is_immutable():
    problem = Problem(TEN, points=np.zeros((10, 2)))
    with pytest.raises(AttributeError):
        problem.depot = 1
    for array in (problem.points, *data_of(problem).costs.tables()):
        assert not array.flags.writeable


@pytest.mark.parametrize("arguments", [{"costs": TEN}, {"points": [[0, 0], [1, 1]]}])
def test_a_problem_can_be_pickled(arguments):
    problem = Problem(**arguments)
    assert pickle.loads(pickle.dumps(problem)).to_dict() == problem.to_dict()


def test_counts_that_include_the_depot_get_the_counts_without_it():
    with pytest.raises(InputError, match=r"add up to 12.* 9 cities.*paper's.*Leave it out: 4,3,2"):
        Problem(TEN, stops=[5, 4, 3])


def test_other_wrong_counts_get_both_sums_alone():
    with pytest.raises(InputError) as caught:
        Problem(TEN, stops=[5, 4, 2])
    assert str(caught.value) == (
        "The stops add up to 11, but there are 9 cities to visit besides the depot."
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"stops": [(5, None), (5, 6)]}, "add up to at least 10, but there are 9"),
        ({"stops": [(1, 4), (1, 4)]}, "add up to at most 8, but there are 9"),
        ({"stops": [10, -1]}, "salesman 1, stops: -1 is not a whole number of 0 or more."),
        ({"stops": [4.5, 4.5]}, "salesman 0, stops: 4.5 is not a whole number"),
        ({"stops": [True, 8]}, "salesman 0, stops: True is not a whole number"),
        ({"stops": [(9, 2)]}, "the least, 9, is above the most, 2."),
        ({"stops": [(1, 2, 3)]}, "expected a number or [least, most], not (1, 2, 3)."),
        ({"stops": "4,3,2"}, "stops: expected a list with an item for each salesman"),
        ({"stops": []}, "The team is empty."),
        ({"stops": [4, 5], "salesmen": 3}, "stops has 2 items for 3 salesmen."),
        ({"salesmen": 0}, "salesmen: 0 is not a whole number of 1 or more."),
        ({"salesmen": 10**12}, "is above the limit of 100,000."),
        ({"salesmen": [4, 5]}, 'salesman 0: expected an object such as {"stops": 3}, not 4.'),
        ({"salesmen": [{"name": 7}]}, "salesman 0, name: expected text, not 7."),
        ({"objective": "longst"}, "Did you mean 'longest'?"),
        ({"depot": 10}, "depot: there is no city 10. They run from 0 to 9."),
        ({"depot": -1}, "depot: -1 is not a whole number of 0 or more."),
        ({"depot": "Rom", "cities": [*"ABCDEFGHI", "Rome"]}, "Did you mean 'Rome'?"),
        ({"depot": "A", "cities": [*"ABCDEFGHIA"]}, "depot: 2 cities are called 'A'."),
        ({"cities": ["A"]}, "cities has 1 name, but the problem has 10 cities."),
        ({"cities": [None] * 10}, "cities[0]: expected a name, not null."),
        ({"points": [[0, 0]] * 2}, "points has 2 cities, but costs has 10."),
        ({"by": "leg"}, "Costs by leg must be layers x n x n"),
        ({"facility_limits": [1]}, "facility_limits needs costs by facility"),
        ({"costs": layers(2)}, "costs has 2 layers. Say what they stand for with 'by'"),
        ({"costs": layers(2), "by": "salesmen"}, "Did you mean 'salesman'?"),
        ({"costs": layers(2), "by": "salesman"}, "has 2 layers and the team has 1 salesman."),
        (
            {"costs": layers(2), "by": "facility", "facility_limits": [1]},
            "facility_limits has 1 entry, but costs has 2 facilities.",
        ),
        (
            {"costs": layers(2), "by": "facility", "facility_limits": [1, -1]},
            "facility_limits[1]: -1 is not a whole number",
        ),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError) as caught:
        Problem(**{"costs": TEN, **arguments})
    assert message in str(caught.value)
