"""A team over several days, and fair shares of a column."""

import io
import json

import openpyxl
import pytest

import lexitour
from lexitour.problem import data_of
from tests.helpers.command_line import run
from tests.sheets.test_team_columns import PLAIN, TWO, kinds, of_team, read, refusal, table


def days_at(problem, city):
    allowed = problem.allowed and problem.allowed[city]
    routes = range(len(problem.salesmen)) if allowed is None else allowed
    return " ".join(problem.salesmen[route].day for route in routes)


@pytest.mark.parametrize(
    ("days", "names"),
    [
        ("Mon-Wed", "Mon|Tue|Wed"),
        ("friday to monday", "Fri|Sat|Sun|Mon"),
        (["Tu", "Thurs"], "Tue|Thu"),
        (2, "Day 1|Day 2"),
        ("2025-03-31..2025-04-01", "2025-03-31|2025-04-01"),
    ],
)
def test_the_team_is_repeated(days, names):
    problem = read(PLAIN, TWO, days=days, stops=[(1, 2), (1, 3)])
    routes = [(person, day) for person in ("North", "South") for day in names.split("|")]
    assert [(own.person, own.day) for own in problem.salesmen] == routes
    assert of_team(problem, "name") == [f"{person} {day}" for person, day in routes]
    assert of_team(problem, "most") == [2 if person == "North" else 3 for person, _ in routes]
    assert (set(of_team(problem, "may_stay_home")), problem.warnings) == ({True}, [])


@pytest.mark.parametrize("days", ["Mon-Fry", "not Mon", "Mon,2", "", 0, 1000, "2025-02-30"])
def test_what_are_no_days(days):
    assert "is not a list of up to 366 days" in refusal(PLAIN, days=days)


@pytest.mark.parametrize(
    "team",
    [
        "Name,Days,Max stops / North,Mon-Wed,2 / South,Tue,2",
        "Name,Mon,Tue,Wed,Max stops / North,x,x,x,2 / South,,x,,2",
        "Name,Day,Max stops / North,Mon,2 / North,Tue Wed,2 / South,Tuesday,2",
    ],
)
def test_each_person_has_his_days(team):
    assert of_team(read(PLAIN, team), "name") == [
        "North Mon",
        "North Tue",
        "North Wed",
        "South Tue",
    ]
    problem = read(PLAIN, team, days="Mon,Wed")
    assert of_team(problem, "name") == ["North Mon", "North Wed"]
    assert "none of these is a working day of 'South'" in problem.understood


def test_a_person_without_a_mark_is_off():
    problem = read(PLAIN, "Name,Mon,Tue / North,x, / South,,", days="Mon-Tue")
    assert of_team(problem, "name") == ["North Mon"]


def test_a_number_of_days_names_none():
    problem = read(PLAIN, "Name,Days,Max visits / North,2,3", days=3)
    assert (of_team(problem, "most"), kinds(problem)) == ([3, 3, 3], ["unread_rule"])


def test_one_person_twice_on_a_day():
    assert "two salesmen on Mon" in refusal(PLAIN, "Name,Day / North,Mon / North,Mon-Tue")
    assert "row 3, 'Day'" in refusal(PLAIN, "Name,Day / North,Mon / North,later")


@pytest.mark.parametrize(
    "places",
    [
        table("Open days", "Mon-Tue", "Wed", ""),
        table("Closed", "Wed; Sun", "Mon & Tue", "no"),
        table("Visit days", "not Wed", "mittwoch", "any"),
        table("Days,Closed", "weekdays,Wed", "Tue-Wed,Tue", ","),
        table("Mon,Tue,Wed", "x,yes,", ",no,1", ",,"),
        table("Monday,Tuesday,Wednesday", ",,closed", "closed,closed,", ",,"),
    ],
)
@pytest.mark.parametrize("days", ["Mon-Wed", "2025-03-31..2025-04-02"])
def test_the_days_of_a_place(places, days):
    problem = read(places, days=days, stops=[(0, 2)])
    first, second, third = names = of_team(problem, "day")
    expected = [f"{first} {second}", third, " ".join(names)]
    assert ([days_at(problem, city) for city in (1, 2, 3)], problem.warnings) == (expected, [])


def test_a_place_with_two_visits_has_two_rows():
    places = "Name,x,y,Day / Depot,0,0, / Inn,3,4,Mon / Inn,3,4,Tue"
    result = lexitour.solve(read(places, days="Mon-Tue"))
    assert [route.cities for route in result.routes] == [[1], [2]]


def test_days_join_territories_and_usual_salesmen():
    places = table("Allowed,Rep,Closed", "South,,Mon", ",North,Tue", "0,North,")
    problem = read(places, TWO, days="Mon-Tue", stops=[(0, 2)])
    assert (problem.allowed[1:], problem.owners[1:]) == (
        ((3,), (0, 2), (0, 1)),
        (None, *["North"] * 2),
    )
    never = read(places, TWO, days="Mon-Tue", stops=[(0, 2)], move_cost="never")
    assert never.allowed[2] == (0,)


@pytest.mark.parametrize(
    ("cells", "days", "doubt"),
    [
        (("Mon", "Tue", ""), None, "unread_rule"),
        (("Mon am", "Tue", ""), "Mon-Tue", "unread_rule"),
        (("2025-03-31", "", ""), "Mon-Tue", "unread_rule"),
        (("Sat", "Tue", ""), "Mon-Tue", "no_open_day"),
    ],
)
def test_doubts_about_days(cells, days, doubt):
    assert kinds(read(table("Days", *cells), days=days, stops=[(0, 3)])) == [doubt]


def test_a_week_without_any_limit_is_a_doubt():
    assert kinds(read(PLAIN, days="Mon-Tue")) == ["unlimited_day"]


def test_each_day_has_the_costs_of_its_person():
    pairs = "From,To,Salesman,Cost / A,B,Bike,9 / A,B,Van,2"
    assert [own[0][1] for own in read(pairs, days=2).to_dict()["costs"]] == [9, 9, 2, 2]


def test_days_for_a_whole_problem():
    stated = {"points": [[0, 0], [1, 1], [2, 2]], "salesmen": 2, "allowed": [None, [1], None]}
    problem = lexitour.read(io.StringIO(json.dumps(stated)), days="Mon-Tue")
    assert (of_team(problem, "name")[3], problem.allowed[1]) == ("salesman 1 Tue", (2, 3))


REVENUE = table("Revenue (EUR)", "100", "104", "200")


def test_a_fair_share():
    problem = read(REVENUE, TWO, share="revenue", within="3%")
    assert (of_team(problem, "min_load"), of_team(problem, "capacity")) == ([196] * 2, [208] * 2)
    assert data_of(problem).source.load_names == ("Revenue (EUR)",)
    assert "196 to 208 of 'Revenue (EUR)', within 3%" in problem.understood
    assert sorted(sorted(route.cities) for route in lexitour.solve(problem).routes) == [[1, 2], [3]]


def test_a_share_beside_other_loads():
    places = table("Demand,Revenue", "1,100", "2,104", "3,200").replace("0,0,,", "0,0,,999")
    problem = read(places, salesmen=2, capacity=4, share=["Revenue", "stops", "Demand"], within=0.5)
    assert data_of(problem).source.load_names == ("Demand", "Revenue", "Stops")
    member = problem.salesmen[0]
    assert (member.min_load, member.capacity) == ((2, 101, 1), (4, 303, 2))


def test_each_working_day_has_an_equal_share():
    places = table("Care (h)", "1.5", "1.5", "1.5")
    problem = read(places, "Name,Days / North,Mon-Tue / South,Mon", share="Care", within=0)
    assert (of_team(problem, "capacity"), set(of_team(problem, "may_stay_home"))) == (
        [1.5] * 3,
        {False},
    )
    assert lexitour.solve(problem).status == "optimal"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"share": "Revenu"}, "Did you mean 'Revenue (EUR)'?"),
        ({"share": "Name"}, "row 2, 'Name'"),
        ({"share": "Revenue", "within": 3}, "write 3%"),
        ({"within": "3%"}, "--within goes with --share"),
    ],
)
def test_shares_that_cannot_be(options, cause):
    assert cause in refusal(REVENUE, TWO, **options)


def test_a_sweep_has_no_shares(examples_dir):
    outcome = run("sweep", examples_dir / "towns.csv", "--salesmen", "2-3", "--share", "Parcels")
    assert (outcome.status, "hold for one team" in outcome.err) == (2, True)


def test_a_sales_week_from_one_workbook(examples_dir, tmp_path):
    source, out = examples_dir / "sales_week" / "week.xlsx", tmp_path / "plan.xlsx"
    limits = ("--work-limit", 1, "--time-limit", "inf", "--threads", 1)
    outcome = run("solve", source, "--days", "Mon-Fri", "--out", out, "--json", "--strict", *limits)
    assert outcome.status == 0, outcome.err
    routes = json.loads(outcome.out)["routes"]
    _, *customers = openpyxl.load_workbook(source)["Customers"].values
    visits = {city: own["salesman_name"].split() for own in routes for city in own["cities"]}
    assert (len(routes), len(customers)) == (25, 150)
    kept = 0
    for city, (_, _, _, priority, rep, closed, *_) in enumerate(customers):
        assert city in visits or priority in ("Medium", "Low")
        if city in visits:
            assert visits[city][1] not in (closed or "")
            kept += visits[city][0] == rep
    assert kept > 100
    sheets = set(openpyxl.load_workbook(out).sheetnames)
    assert {"North", "East", "South", "West", "Central"} <= sheets
