"""The benchmarks' problems are the ones that the report says they are."""

import numpy as np
import pytest

from benchmarks.cases import KIND_TITLES, TABLE_ONE_ROWS, Case, trials, two_three_four


def test_each_row_of_table_one_has_its_number_of_cities():
    for cities, rows in TABLE_ONE_ROWS.items():
        assert [Case("shared", stops).cities for stops in rows] == [cities] * 3


@pytest.mark.parametrize("kind", KIND_TITLES)
def test_lexitour_reads_each_kind_as_stated(kind):
    problem = Case(kind, (4, 3, 2)).problem()
    by = {"salesman": "salesman", "leg": "leg", "facility": "facility", "slots": "facility"}
    assert len(problem.cities) == 10
    assert problem.by == by.get(kind)
    assert problem.objective == ("longest" if kind == "longest" else "total")


def test_costs_fill_the_papers_range():
    costs = np.array(Case("shared", (9, 9, 11)).problem_json()["costs"])
    legs = costs[~np.eye(30, dtype=bool)]
    assert (legs.min(), legs.max()) == (0, 100)


def test_a_case_is_repeatable_and_trials_differ():
    first, second = trials("leg", (4, 3, 2), 2)
    assert first.problem_json() == Case("leg", (4, 3, 2)).problem_json()
    assert first.problem_json() != second.problem_json()


@pytest.mark.parametrize(
    ("kind", "stops", "limits"),
    [
        ("facility", (5, 8, 6), [3, 7, 12]),
        ("facility", (6, 9, 14), [5, 10, 17]),
        ("slots", (4, 3, 2), [1] * 12),
    ],
)
def test_facility_limits_share_out_the_legs(kind, stops, limits):
    assert Case(kind, stops).problem_json()["facility_limits"] == limits


@pytest.mark.parametrize(
    ("cities", "stops"), [(10, (2, 3, 4)), (29, (6, 9, 13)), (50, (11, 16, 22))]
)
def test_stops_as_two_three_four(cities, stops):
    assert two_three_four(cities) == stops
