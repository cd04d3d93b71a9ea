"""Plain faults are named before any search. The brute-force tests show that none is made up."""

import pytest

from lexitour import Problem
from lexitour.obstacles import obstacle
from lexitour.problem import data_of


def only(size, *legs):
    return [[1 if (j, k) in legs else None for k in range(size)] for j in range(size)]


RING = only(3, (0, 1), (1, 2), (2, 0))
ISLANDS = ((0, 1), (1, 0), (2, 3), (3, 2))


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (Problem(only(3, (0, 1), (1, 2), (1, 0))), "No allowed leg leads out of city 2."),
        (Problem(only(8, (0, 1))), "out of cities 1, 2, 3, 4, 5 and 2 more."),
        (Problem(only(3, (0, 1), (1, 2), (2, 1))), "No allowed leg leads into city 0."),
        (Problem(RING, salesmen=2), "At least 2 salesmen must go out"),
        (Problem([RING, only(3)], by="salesman", salesmen=2), "salesman 1 must have a stop"),
        (Problem(only(4, *ISLANDS)), "cities 2, 3 cannot be reached from the depot"),
        (Problem(only(4, *ISLANDS, (1, 2))), "cities 2, 3 cannot get back to the depot"),
        (
            Problem([RING, RING], by="facility", facility_limits=[1, 1]),
            "add up to 2 legs, but a plan needs at least 3",
        ),
    ],
)
def test_names_the_cause(problem, reason):
    assert reason in obstacle(data_of(problem))


def test_salesmen_who_may_stay_home_need_no_legs():
    problem = Problem([RING], by="facility", facility_limits=[3], stops=[(0, None)] * 3)
    assert obstacle(data_of(problem)) is None
