"""Workbooks, DataFrames, the team's table, and places beside costs."""

import datetime
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

import lexitour
from tests.helpers.sheet_files import WORKBOOKS, as_csv, as_xlsx

PLACES = [
    ["name", "lat", "lon"],
    ["York", 53.96, -1.08],
    ["Hull", 53.74, -0.33],
    ["Ely", 52.4, 0.3],
]
COSTS = [["", "Ely", "Hull", "York"], ["Ely", 0, 1, 2], ["Hull", 3, 0, 4], ["York", 5, 6, 0]]
IN_ORDER_OF_PLACES = [[None, 6, 5], [4, None, 3], [2, 1, None]]
TEAM = [["Driver", "Stops", "Base", "End", "Max cost"], ["Van", "0-2", "hull", "Open", 90.5]]


def stream(rows):
    return io.StringIO(as_csv(rows))


@pytest.mark.parametrize("workbook", WORKBOOKS.values(), ids=WORKBOOKS)
def test_the_sheets_of_a_workbook_are_joined(read, workbook):
    problem = read(workbook({"Notes": [["Ring first"]], "B": COSTS, "C": TEAM, "A": PLACES}))
    assert problem.to_dict()["costs"] == IN_ORDER_OF_PLACES
    assert problem.points.tolist() == [row[1:] for row in PLACES[1:]]
    assert problem.to_dict()["salesmen"] == [
        {"name": "Van", "stops": [0, 2], "start": 1, "end": "open", "max_cost": 90.5}
    ]
    assert "nothing is read from the sheet 'Notes'" in problem.understood


def test_two_sheets_of_a_kind_need_a_choice(read, refused):
    content = as_xlsx({"Monday": PLACES, "Tuesday": PLACES[:3]})
    assert "as in --sheet 'Monday'" in refused(content)
    assert read(content, sheet="tuesday").cities == ("York", "Hull")
    assert "Did you mean 'Monday'?" in refused(content, sheet="Mondey")


def test_a_fault_names_its_sheet_and_row(refused):
    content = as_xlsx({"Team": TEAM, "List": [[], [], *PLACES, ["Oz", 99, 0]]})
    assert "upload: sheet 'List': row 7, 'lat': 99 is not between" in refused(content)


def test_times_in_a_workbook_are_minutes(read):
    rows = [["", "A", "B"], ["A", "", datetime.time(1, 30)], ["B", datetime.timedelta(1), ""]]
    assert read(as_xlsx({"Times": rows})).to_dict()["costs"] == [[None, 90], [1440, None]]


def test_formats_and_hidden_rows_are_not_seen(read):
    workbook = openpyxl.load_workbook(io.BytesIO(as_xlsx({"A": PLACES})))
    workbook["A"].row_dimensions[3].hidden = True
    workbook["A"]["B3"].number_format = '0 "S"'
    workbook.save(file := io.BytesIO())
    assert read(file.getvalue()).points.tolist() == [row[1:] for row in PLACES[1:]]


def test_places_are_matched_to_costs_by_name_or_else_by_order():
    named = lexitour.read(stream(COSTS), places=stream(PLACES))
    assert named.to_dict()["costs"] == IN_ORDER_OF_PLACES
    assert lexitour.read(stream(COSTS), places=stream(PLACES[:3])).cities == ("York", "Hull")
    bare = lexitour.read(stream([row[1:] for row in COSTS[1:]]), places=stream(PLACES))
    assert (bare.cities, bare.to_dict()["costs"][0]) == (("York", "Hull", "Ely"), [None, 1, 2])
    assert "matched by their order" in bare.understood


def test_a_place_without_costs(refused):
    places = stream([*PLACES[:3], ["Elly", 52.4, 0.3]])
    assert "Did you mean 'Ely'?" in refused(as_csv(COSTS), places=places)


@pytest.mark.parametrize(
    ("team", "stops"),
    [
        ("name,stops\nA,1\nB,1\n", [1, 1]),
        ("A,1\nB,0 to 2\n", [1, (0, 2)]),
        ("Fahrer;min stops;max stops\nA;0;\nB;;2\n", [(0, None), (1, 2)]),
        ("name\nA\nB\n", [(1, None), (1, None)]),
    ],
)
def test_the_stops_of_a_team(read, team, stops):
    salesmen = read(as_csv(PLACES), team=io.StringIO(team)).salesmen
    assert [(own.name, own.stops) for own in salesmen] == list(zip("AB", stops, strict=True))


def test_a_team_replaces_that_of_a_problem_json(tiny):
    problem = lexitour.read(tiny, team=io.StringIO("name,start\nVan,b\n"))
    assert problem.to_dict()["salesmen"] == [{"name": "Van", "stops": [1, None], "start": 1}]


@pytest.mark.parametrize(
    ("team", "message"),
    [
        ("name,stops\nA,few\n", "row 2: stops: 'few' is not a count or a range."),
        ("name,stops\nA,2027-05-02\n", "takes 2-5 for a date"),
        ("name,stops\nA,1\na,1\n", "row 3: a second salesman is called 'a'."),
        ("name,factor\nA,0\n", "row 2: factor: 0"),
        ("name,start\nA,Hul\n", "no city is called 'Hul'. Did you mean 'Hull'?"),
    ],
)
def test_malformed_team(refused, team, message):
    assert message in refused(as_csv(PLACES), team=io.StringIO(team))


def test_dataframes():
    places = pd.DataFrame(PLACES[1:], columns=PLACES[0])
    costs = pd.DataFrame([row[1:] for row in COSTS[1:]], COSTS[0][1:], COSTS[0][1:])
    expected = lexitour.read(stream(PLACES)).to_dict()
    assert lexitour.read(places).to_dict() == expected
    assert lexitour.read(places.set_index("name")).to_dict() == expected
    assert lexitour.read(places.iloc[[2, 0]]).cities == ("Ely", "York")
    assert lexitour.read(costs, places=places).to_dict()["costs"] == IN_ORDER_OF_PLACES
    bare = pd.DataFrame([[np.nan, 1, 2], [3, np.nan, np.inf], [5, 6, np.nan]])
    assert lexitour.read(bare).to_dict()["costs"][1] == [3, None, None]
    places.loc[1, "lat"] = None
    with pytest.raises(
        lexitour.InputError, match="DataFrame: coordinates are missing in 1 place: position 1"
    ):
        lexitour.read(places)
