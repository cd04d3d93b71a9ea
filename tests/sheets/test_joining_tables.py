"""Which table an option is meant for, which sheet holds what, and which place is which city."""

import pytest

from tests.helpers.sheet_files import as_xlsx, lines, stream

COSTS = ",Köln,St Ives,York / Köln,0,1,2 / St Ives,3,0,4 / York,5,6,0"
REVERSED = [[None, 6, 5], [4, None, 3], [2, 1, None]]
BARE = "Köln,50.9,6.9 / St Ives,50.2,-5.5 / York,53.9,-1.1"
PLACES = "name,lat,lon / " + BARE
PAIRS = "from,to,km / Köln,St Ives,1 / Köln,York,2 / St Ives,York,4"
TEAM = "Name,Stops,Factor / Van,2,9"
BUDGET = "Item,Plan,Actual / Fuel,100,120 / Wages,900,850"


def workbook(**sheets):
    return as_xlsx(
        {
            name.replace("_", " "): [row.split(",") for row in text.split(" / ")]
            for name, text in sheets.items()
        }
    )


def test_numbers_for_the_places_leave_the_other_tables_alone(read):
    columns = {"name": 1, "lat": 2, "lon": 3}
    for problem in (
        read(lines(BARE), team=stream(TEAM), columns=columns),
        read(lines(PAIRS), places=stream(BARE), team=stream(TEAM), columns=columns),
        read(workbook(A=BARE, B=PAIRS, C=TEAM), columns=columns),
    ):
        assert problem.to_dict()["salesmen"] == [{"name": "Van", "stops": 2, "factor": 9}]
        assert problem.points[0].tolist() == [50.9, 6.9]


def test_a_number_to_ignore_spares_the_team_and_the_cities(read):
    places = stream("name,demand / Köln,0 / St Ives,50 / York,50")
    problem = read(lines(COSTS), places=places, team=stream(TEAM), columns={"ignore": 2})
    assert (problem.demands, problem.salesmen[0].stops) == (None, 2)


@pytest.mark.parametrize("main", [PLACES, PAIRS, "A,0,0 / B,30,40 / C,5,7"])
def test_numbers_for_the_team_leave_the_other_tables_alone(read, main):
    problem = read(lines(main), team=stream("Van,2,9"), columns={"salesman": 1, "stops": 2})
    assert (len(problem.cities), problem.salesmen[0].name, problem.salesmen[0].stops) == (
        3,
        "Van",
        2,
    )


def test_the_number_of_the_salesmen_in_a_list_of_pairs(read):
    pairs = lines("from,to,who,km / A,B,Van,1 / A,C,Van,2 / B,C,Van,3")
    assert read(pairs, team=stream(TEAM), columns={"salesman": 3}).salesmen[0].factor == 9


@pytest.mark.parametrize(
    "places",
    [
        "name,x,y / York,0,0 / St. Ives,1,1 / Koln,2,2",
        "name,Town,x,y / Mill,York,0,0 / Quay,St Ives,1,1 / Dom,Köln,2,2",
    ],
)
def test_places_are_matched_by_any_column_and_near_spelling(read, places):
    problem = read(lines(COSTS), places=stream(places))
    assert problem.to_dict()["costs"] == REVERSED
    assert "are matched" in problem.understood


@pytest.mark.parametrize(
    "places",
    [
        "name,x,y / York depot,0,0 / St Ives shop,1,1 / Köln shop,2,2",
        "name,x,y / Yorck,0,0 / St Ivs,1,1 / Koelln,2,2",
        "name,Town,x,y / Mill,Yorck,0,0 / Quay,St Ives,1,1 / Dom,Köln,2,2",
    ],
)
def test_nearly_matching_names_are_not_taken_by_order(refused, places):
    assert "Did you mean 'York'?" in refused(lines(COSTS), places=stream(places))


def test_near_names_that_agree_with_the_order(read):
    places = stream("name,x,y,rank / Köln shop,0,0,3 / St Ives shop,1,1,2 / York depot,2,2,1")
    assert "matched by their order" in read(lines(COSTS), places=places).understood


@pytest.mark.parametrize("others", [{}, {"Notes": "Ring first"}, {"Budget": BUDGET}])
@pytest.mark.parametrize(
    ("content", "layout"),
    [(COSTS, None), (COSTS, "table"), (PAIRS, None), (PAIRS, "pairs"), (PLACES, "places"),
     ("A,0,0 / B,30,40 / C,5,7", None), ("A,0,0 / B,30,40 / C,5,7", "places")],
)  # fmt: skip
def test_content_beats_the_name_of_a_sheet(read, content, layout, others):
    problem = read(workbook(Team_North=content, **others), layout=layout)
    assert (len(problem.cities), len(problem.salesmen)) == (3, 1)


@pytest.mark.parametrize("layout", [None, "places"])
@pytest.mark.parametrize(
    "team",
    ["Name,Email / Ann,a@example.org", "Name,Start,End,Hours / Ann,York,Köln,8", "Ann,2",
     "Name,Lat,Lon,Stops / Ann,1.5,2.5,2"],
)  # fmt: skip
def test_the_name_of_a_sheet_settles_a_doubt(read, team, layout):
    assert read(workbook(Team=team, Stops=PLACES), layout=layout).salesmen[0].name == "Ann"


@pytest.mark.parametrize("content", [PLACES, COSTS])
def test_a_budget_is_no_list_of_places(read, content):
    problem = read(workbook(Budget=BUDGET, Data=content))
    assert problem.cities == ("Köln", "St Ives", "York")
    assert "nothing is read from the sheet 'Budget'" in problem.understood


def test_a_layout_spares_the_sheets_that_hold_something_else(read):
    problem = read(
        workbook(A=PLACES, B=",1,2,3 / 1,,5,6 / 2,5,,7 / 3,6,7,", C=TEAM), layout="table"
    )
    assert (problem.cities[2], problem.to_dict()["costs"][2]) == ("York", [6, 7, None])
