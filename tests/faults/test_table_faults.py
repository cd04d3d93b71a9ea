"""Sheets whose columns or labels are easily misread, each with its right result."""

from pathlib import Path

import pytest

import lexitour

FILES = Path(__file__).parent / "files"
TWO, THREE = ({"salesmen": size, "stops": "even"} for size in (2, 3))


def problem_in(name, **options):
    files = {key: FILES / options[key] for key in options.keys() & {"places", "team"}}
    return lexitour.read(FILES / name, **options | files)


def optimum(problem):
    result = lexitour.solve(problem)
    assert result.status == "optimal"
    return result.cost


@pytest.mark.parametrize(
    ("name", "options", "size", "cost"),
    [
        ("repeated_number_labels.csv", THREE | {"repeats": "keep"}, 7, 172),
        ("repeated_number_labels.csv", THREE | {"repeats": "keep", "layout": "table"}, 7, 172),
        ("osrm_reply.json", {"places": "places_sorted.csv"}, 4, 2010),
        ("osrm_reply.json", {"places": "places_service_minutes.csv"}, 4, 4710),
        ("time_windows.csv", {}, 4, 48.284271),
        ("service_section.vrp", {}, 7, 193),
        ("solomon.txt", {"metric": "rounded"}, 7, 193),
        ("minutes_added_to_km.csv", THREE | {"max_cost": 60, "speed": 40}, 7, 86.903095),
        ("own_bases.csv", {"team": "own_bases_team.csv"}, 4, 36.907248),
        ("places_with_matrix.csv", THREE, 7, 172),
        ("places_with_matrix.csv", THREE | {"layout": "table"}, 7, 172),
        ("places_with_matrix.csv", THREE | {"layout": "places"}, 7, 86.903095),
        ("degrees_as_xy.csv", {"metric": "haversine"}, 7, 28.547976),
        ("depot_flag_column.csv", TWO | {"depot": "Hub"}, 5, 49.346853),
        ("misspelt_headings.csv", THREE, 7, 86.903095),
        ("amounts_as_names.csv", TWO, 7, 391.206996),
        ("two_label_rows.csv", THREE, 7, 172),
        ("some_not_geocoded.csv", THREE | {"unlocated": "skip"}, 7, 86.903095),
        ("zero_zero_place.csv", TWO | {"unlocated": "skip"}, 5, 63.719108),
        ("zero_for_no_road.csv", {"no_road": 0}, 6, 98),
        ("minus_one_for_no_road.csv", {"no_road": -1}, 5, 73),
        (
            "demand_other_heading.csv",
            {"salesmen": 2, "capacity": 10, "columns": {"demand": "Demand_unit"}},
            5,
            56.859848,
        ),
    ],
)
def test_read_without_a_doubt(name, options, size, cost):
    problem = problem_in(name, **options)
    assert (len(problem.cities), problem.warnings) == (size, [])
    assert optimum(problem) == pytest.approx(cost)


@pytest.mark.parametrize(
    ("name", "options", "words", "remedy"),
    [
        (
            "minutes_added_to_km.csv",
            THREE | {"max_cost": 60},
            ["'service_time_min' is in minutes", "km", "ignore=service_time_min"],
            {"columns": {"ignore": "service_time_min"}},
        ),
        (
            "no_depot_row.csv",
            {"salesmen": 2, "capacity": 10},
            ["'Ashby'", "demand 9", "--depot"],
            {"depot": "Ashby"},
        ),
        ("degrees_as_xy.csv", {}, ["like degrees", "--metric haversine"], {"metric": "euclidean"}),
        ("depot_flag_column.csv", TWO, ["'Depot_Flag'", "--depot Hub"], {"depot": "Hub"}),
        (
            "own_bases.csv",
            {"team": "own_bases_team.csv", "depot": "Ashby"},
            ["Nobody goes to 'Ashby'", "--depot Brook"],
            {"depot": "Brook"},
        ),
    ],
)
def test_read_with_a_warning(name, options, words, remedy):
    problem = problem_in(name, **options)
    (warning,) = problem.warnings
    assert [word for word in words if word not in warning.message] == []
    mended = problem_in(name, **options | remedy)
    assert (mended.cities, mended.warnings) == (problem.cities, [])


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("repeated_number_labels.csv", THREE, "called '10'.*--repeats keep"),
        ("repeated_number_labels.csv", THREE | {"layout": "table"}, "called '10'"),
        ("some_not_geocoded.csv", THREE, "2 places.*'Gorse'.*'Holt'.*--unlocated skip"),
        ("microdegrees.csv", {}, "millionths of a degree"),
        ("bare_seven_columns.txt", {}, "--columns x=2,y=3"),
        (
            "fleet_places.csv",
            {"team": "fleet_no_demands.csv"},
            r"^\S*fleet_no_demands.csv: .*--columns ignore=capacity",
        ),
        (
            "demand_other_heading.csv",
            {"salesmen": 2, "capacity": 10},
            "'Demand_unit'.*--columns demand=Demand_unit",
        ),
    ],
)
def test_refused_for_its_cause(name, options, message):
    with pytest.raises(lexitour.InputError, match=message):
        problem_in(name, **options)


def test_remedies_keep_every_row():
    bare = problem_in("bare_seven_columns.txt", columns={"x": 2, "y": 3})
    assert (len(bare.cities), bare.points[1].tolist()) == (9, [34, 51])
    fleet = problem_in(
        "fleet_places.csv", team="fleet_no_demands.csv", columns={"ignore": "capacity"}
    )
    assert (len(fleet.cities), [own.name for own in fleet.salesmen]) == (7, ["V1", "V2"])


def test_minutes_are_no_kilometres():
    problem = problem_in("minutes_added_to_km.csv", **THREE, max_cost=60)
    assert optimum(problem) == pytest.approx(86.903095)


def test_coordinates_settle_the_order():
    result = lexitour.solve(problem_in("osrm_reply.json", places="places_sorted.csv"))
    assert result.routes[0].names == ["Ashby", "Brook", "Corfe"]


def test_a_column_of_costs_names_no_places():
    assert problem_in("places_with_matrix.csv").cities == tuple(map(str, range(100, 107)))
