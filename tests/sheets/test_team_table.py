"""The header of a team's table, and the column of its names."""

import pytest

from tests.helpers.sheet_files import lines, stream

PLACES = lines("name,x,y / York,0,0 / Hull,1,1 / Ely,2,2 / Ayr,3,3 / Rye,4,4")


@pytest.mark.parametrize(
    ("team", "names"),
    [
        ("Start location,Driver / Hull,Ann / Ely,Bob", "Ann|Bob"),
        ("City,Driver name,Stops / Hull,Ann,2 / Ely,Bob,2", "Ann|Bob"),
        ("Vehicle,Driver / Van,Ann / Van,Bob", "Ann|Bob"),
        ("Vehicle ID,Factor / 101,5 / 102,5", "101|102"),
        ("Notes,Vehicle ID,Factor / old,V1,5 / new,V2,5", "V1|V2"),
        ("Employee / Ann / Bob", "Ann|Bob"),
        ("Van / Bike / Car", "Van|Bike|Car"),
        ("Van / Van 1 / Van 2", "Van 1|Van 2"),
        ("Name / Ann Lee / Bob Ray", "Ann Lee|Bob Ray"),
        ("Van 1 / Van 2", "Van 1|Van 2"),
        ("Max / Ann", "Max|Ann"),
        ("Team A / Team B", "Team A|Team B"),
        ("Van, / Bike,1 / Car,2", "Van|Bike|Car"),
        ("Ann,1-2 / Bob,2", "Ann|Bob"),
        ("Employee,Parcels / Ann, / Bob,3", "Ann|Bob"),
        ("Our team / Ann,2 / Bob,2", "Ann|Bob"),
        ("Week 12 / Name / Ann / Bob", "Ann|Bob"),
        ("Name,Email / Ann,a@example.org / Bob,b@example.org", "Ann|Bob"),
        ("Phone,Full name / 5551234,Ann / 5554321,Bob", "Ann|Bob"),
        ("Ann,a@example.org / Bob,b@example.org", "Ann|Bob"),
        ("Name,Stops / Ann,1-3 / Bob,2 / Total,4", "Ann|Bob"),
    ],
)
def test_the_names_of_a_team(read, team, names):
    assert [own.name for own in read(PLACES, team=stream(team)).salesmen] == names.split("|")


def test_a_start_is_a_place_and_no_time(read):
    problem = read(PLACES, team=stream("Driver,Start,Start location / Ann,08:00,Hull"))
    assert problem.salesmen[0].start == 1
    assert "the team's 'Start' is not read" in problem.understood


def test_a_missing_header_is_noted(read):
    assert "no header, so 'Van' is a salesman" in read(PLACES, team=stream("Van / Car")).understood


def test_figures_under_unknown_headings(refused):
    assert "columns are not known" in refused(PLACES, team=stream("Kuski,Käynnit / Ann, / Bob,3"))


@pytest.mark.parametrize("brackets", ["()", "\uff08\uff09", "\u3010\u3011"])
def test_brackets_of_any_width_in_a_heading(read, brackets):
    team = "Name,Stops (min),Stops (max),May stay home (yes/no) / Ann,3,9,yes / Bob,3,8,no"
    team = team.translate(str.maketrans("()", brackets))
    found = [(own.stops, own.may_stay_home) for own in read(PLACES, team=stream(team)).salesmen]
    assert found == [((3, 9), True), ((3, 8), False)]
