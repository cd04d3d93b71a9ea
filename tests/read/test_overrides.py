"""Options override the file."""

import pytest

import lexitour
from lexitour.problem import data_of

LINE = {"points": [[x, 0] for x in range(7)]}
PAIR = LINE | {"salesmen": [{"name": "Ann", "stops": 4}, {"name": "Bob", "stops": 2}]}
GEO = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0.00 0.00\n2 1.30 0.00\n"


@pytest.mark.parametrize(
    ("stated", "options", "team"),
    [
        (LINE, {"salesmen": 2}, [(None, (1, None))] * 2),
        (LINE, {"salesmen": 2, "stops": [3]}, [(None, 3)] * 2),
        (LINE, {"salesmen": 4, "stops": "even"}, [(None, (1, 2))] * 4),
        (PAIR, {}, [("Ann", 4), ("Bob", 2)]),
        (PAIR, {"stops": [1, 5]}, [("Ann", 1), ("Bob", 5)]),
        (PAIR, {"stops": [3]}, [("Ann", 3), ("Bob", 3)]),
        (PAIR, {"stops": "even"}, [("Ann", 3), ("Bob", 3)]),
        (PAIR, {"stops": [6]}, [(None, 6)]),
        (PAIR, {"stops": [1, 2, 3]}, [(None, 1), (None, 2), (None, 3)]),
        (PAIR, {"salesmen": 2}, [("Ann", (1, None)), ("Bob", (1, None))]),
        (PAIR, {"salesmen": 3}, [(None, (1, None))] * 3),
    ],
)
def test_team(saved, stated, options, team):
    problem = lexitour.read(saved(stated), **options)
    assert [(salesman.name, salesman.stops) for salesman in problem.salesmen] == team


def test_one_count_that_fits_no_reading_is_summed_for_the_team_of_the_file(saved):
    with pytest.raises(lexitour.InputError, match="add up to 10, but there are 6"):
        lexitour.read(saved(PAIR), stops=[5])


def test_objective(saved):
    path = saved(LINE | {"objective": "longest"})
    assert lexitour.read(path).objective == "longest"
    assert lexitour.read(path, objective="total").objective == "total"


@pytest.mark.parametrize(
    ("cities", "depot", "position"),
    [
        (None, "2", 2),
        (["A", "B", "C"], "B", 1),
        (["A", "B", "C"], "2", 2),
        (["2", "B", "C"], "2", 0),
        ([10, 20, 30], "20", 1),
        ([10, 20, 30], 2, 2),
        (["A", "Co\u0301rdoba", "C"], "Córdoba", 1),
        (["A", "B", "Le\xa0Mans"], "Le Mans", 2),
    ],
)
def test_depot(saved, cities, depot, position):
    path = saved({"points": LINE["points"][:3], "cities": cities, "depot": 1})
    assert lexitour.read(path, depot=depot).depot == position


def test_a_tsplib_depot_goes_by_the_number_in_the_file(saved):
    assert lexitour.read(saved(GEO), depot="2").depot == 1
    with pytest.raises(lexitour.InputError, match=r"called '0'\. They are numbered from 1 to \d"):
        lexitour.read(saved(GEO), depot="0")


def test_metric(saved):
    path = saved({"points": [[0, 0], [1, 1]], "metric": "rounded"})
    assert data_of(lexitour.read(path, metric="euclidean")).costs.along([0, 1], [0]) == [2**0.5]


def test_haversine_unpacks_the_degrees_and_minutes_of_tsplib(saved):
    assert lexitour.read(saved(GEO), metric="haversine").points[1, 0] == pytest.approx(1.5)


def test_a_metric_cannot_apply_to_a_table(saved):
    with pytest.raises(lexitour.InputError, match="the metric rounded cannot apply"):
        lexitour.read(saved({"costs": [[0]]}), metric="rounded")
