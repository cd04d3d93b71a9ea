"""Weeks, open starts, loads, priorities and charges, in every output."""

import csv
import io
import json
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest

import lexitour
from lexitour import Problem, Salesman, sweep
from lexitour.problem import data_of
from lexitour.report.formats import FORMATS
from lexitour.report.handout import Handout
from lexitour.report.terminal import result_report
from tests.helpers.command_line import run
from tests.helpers.real_teams import planned_week, small_week

COSTS = "Cost 347 (routes 40 km, fixed costs 300 EUR, move costs 7 EUR)"


@pytest.fixture(scope="module")
def week():
    return planned_week()


def content(result, extension):
    result.save(file := io.BytesIO(), format=extension)
    return io.BytesIO(file.getvalue())


def text_of(result, extension):
    return content(result, extension).read().decode("utf-8-sig")


def test_the_terminal(week):
    out = result_report(data_of(small_week()), week, 80)
    assert (
        "Salesman  Stops  Weight (kg)  Revenue EUR  Distance (km)  Fixed cost (EUR)\n"
        "North         3           60            6             40               200\n"
        "  Mon         2           30            3             20               100\n"
        "  Tue         1           30            3             20               100\n"
        "South         1           40            4              0               100\n"
    ) in out
    assert out.index("North Tue, shift") < out.index("South Mon, shift")
    assert "Skipped, priority 2: Rye\nSkipped, priority 3: Ayr\n\nMoved from South: Hull" in out
    assert f"{COSTS}: proved optimal" in out


def test_the_csv_adds_up_to_the_cost_in_its_parts(week):
    rows = list(csv.DictReader(io.StringIO(text_of(week, "csv"))))
    keys = ("person", "day", "order", "kind", "name", "leg_cost", "priority")
    assert [",".join(row[key] for key in keys) for row in rows] == [
        *("North,Mon,1,stop,Ely,,", "North,Mon,2,stop,Diss,10,1", "North,Mon,3,end,Depot,10,"),
        *("North,Tue,0,start,Depot,,", "North,Tue,1,stop,Hull,10,1", "North,Tue,2,end,Depot,10,"),
        *("South,Mon,1,stop,Wick,,2", ",,,skipped,Rye,,2", ",,,skipped,Ayr,,3"),
    ]
    parts = ("leg_cost", "fixed_charge", "move_charge")
    assert [sum(int(row[key] or 0) for row in rows) for key in parts] == [40, 300, 7]


def test_the_workbook_has_a_sheet_for_each_person(week):
    book = openpyxl.load_workbook(content(week, "xlsx"))
    assert book.sheetnames == ["Summary", "North", "South", "Skipped", "All stops"]
    headings, north, monday, *others = book["Summary"].values
    assert headings[4:7] == ("Weight (kg)", "Revenue EUR", "fixed_charge")
    assert (north[:7], monday[:4]) == (
        ("North", "all", 3, 40, 60, 6, 200),
        ("North Mon", "Mon", 2, 20),
    )
    assert {"Routes: 40 km", "Fixed costs: 300 EUR"} <= {row[0] for row in others}
    assert book["Summary"]["D2"].number_format == 'General" km"'
    assert [row[-1] for row in book["North"].values] == ["day", *["Mon"] * 3, *["Tue"] * 3]
    assert list(book["Skipped"].values)[1:] == [("Rye", 2), ("Ayr", 3)]


@pytest.mark.parametrize("extension", ["xlsx", "csv", "sol"])
def test_a_saved_week_passes_the_check(week, extension):
    checked = lexitour.check(small_week(), content(week, extension))
    assert (checked.status, checked.cost, checked.warnings) == ("feasible", 347, [])


def test_an_edit_on_a_persons_sheet_goes_by_its_salesman(week):
    def checked(**cells):
        book = openpyxl.load_workbook(content(week, "xlsx"))
        headings = next(book["South"].values)
        for heading, cell in cells.items():
            book["South"].cell(2, headings.index(heading) + 1, cell)
        book.save(file := io.BytesIO())
        return lexitour.check(small_week(allowed=None), io.BytesIO(file.getvalue()))

    moved = checked(salesman="South Tue", day="Tue")
    assert ([route.cities for route in moved.routes], moved.warnings) == (
        [[1, 2], [], [3], [4]],
        [],
    )
    assert "Only the column 'salesman' is read" in checked(day="Tue").warnings[0].message


def test_maps_navigators_and_solutions(week):
    collection = json.loads(text_of(week, "geojson"))
    assert collection["charges"] == {"skipped": 0, "fixed": 300, "moved": 7}
    lone = collection["features"][1]
    assert lone["geometry"]["coordinates"] == [[0.1, 52.4]] * 2
    assert (lone["properties"]["person"], lone["properties"]["Weight (kg)"]) == ("South", 40)
    gpx = ElementTree.fromstring(text_of(week, "gpx").encode())
    assert gpx.findtext("{*}metadata/{*}desc") == f"{COSTS}."
    assert [own.findtext("{*}desc") for own in gpx.findall("{*}wpt")] == [
        "Priority 2.",
        "Priority 3.",
    ]
    assert [len(own.findall("{*}rtept")) for own in gpx.findall("{*}rte")] == [3, 3, 1, 0]
    assert "Travel 40\nCharge fixed: 300\nCharge moved: 7\nSkipped with priority 2: 6" in text_of(
        week, "sol"
    )
    assert "Routes 40 km, fixed costs 300 EUR" in text_of(week, "svg")


def test_a_handout_has_a_persons_days_and_no_charge(week):
    with ZipFile(content(week, "zip")) as archive:
        assert archive.namelist() == ["North.html", "South.html"]
        north = archive.read("North.html").decode()
    assert north.index("Ely") < north.index('id="day-2"') < north.index("Hull")
    assert "South" not in north
    assert "fixed cost" not in north


def test_a_break_before_an_open_start_is_at_the_first_stop():
    rest = {"window": [5, 6], "duration": 4}
    salesman = Salesman(start="open", breaks=[rest])
    problem = Problem(np.ones((3, 3)), salesmen=[salesman], windows=[None, [0, 0], [20, 20]])
    [own] = Handout(lexitour.solve(problem)).itineraries
    assert [(visit.kind, visit.times.arrive) for visit in own.visits] == [("stop", 0), ("stop", 1)]
    assert own.day.totals == [1, 15, 0, 4]


@pytest.mark.parametrize("extension", FORMATS)
def test_open_starts_with_service_and_facilities(extension):
    costs = np.arange(32).reshape(2, 4, 4)
    team = [Salesman(1, start="open"), Salesman(2, start="open", end=0)]
    points = [[50, at] for at in range(4)]
    problem = Problem(
        costs, by="facility", points=points, metric="haversine", salesmen=team, service=[0, 1, 2, 4]
    )
    result = lexitour.solve(problem)
    assert content(result, extension).read()
    for own in Handout(result).itineraries:
        assert sum((at.leg_cost or 0) + (at.service or 0) for at in own.visits) == own.cost
        assert [at.facility is None for at in own.visits] == [True, False, False][: len(own.visits)]


def test_made_up_skip_costs_are_not_called_km(saved):
    places = saved("Name,Lat,Lon,Skip cost\nA,0,0,\nB,0,1,\nC,0,9,50\n", "places.csv")
    assert "Cost 272.4 (routes 222.4 km, skip costs 50):" in run("solve", places).out


def test_the_columns_give_the_charges_their_units(saved):
    places = saved("Name,Lat,Lon,Skip cost (m)\nA,0,0,\nB,0,1,\nC,0,9,50000\n", "places.csv")
    assert "Cost 272.4 km (routes 222.4 km, skip costs 50 km):" in run("solve", places).out
    places = saved("Name,Lat,Lon\nA,0,0\nB,0,1\n", "places.csv")
    team = saved("Van,Cost per km (EUR),Fixed cost (EUR)\nVan 1,0.5,80\n", "team.csv")
    out = run("solve", places, "--team", team).out
    assert "Cost 191.2 EUR (routes 111.2 EUR, fixed costs 80 EUR):" in out


def test_a_priority_keeps_the_users_word(saved):
    places = saved("Name,X,Y,Priority\nA,0,0,\nB,0,1,Low\nC,0,9,High\n", "places.csv")
    assert "Skipped, priority Low: B" in run("solve", places, "--stops", 1).out


def test_a_lopsided_plan_names_the_options_that_even_it(saved):
    path = saved({"points": [[0, 0], [0, -1], *([at, 9] for at in range(7))]})
    lopsided = run("solve", path, "--salesmen", 2).out
    assert "has 7 stops, and salesman" in lopsided
    assert "--stops even" in lopsided
    for options in (["--stops", "even"], ["--stops", "1,7"], ["--objective", "longest"]):
        assert "uneven" not in run("solve", path, "--salesmen", 2, *options).out


def swept(sizes, rules, **arguments):
    """Three stops, each 10 from the depot and 30 from the others: a route for each saves 10."""
    costs = np.full((4, 4), 30)
    costs[0] = costs[:, 0] = 10
    return sweep(Problem(costs, salesmen=[Salesman(**rules)], **arguments), sizes, workers=1)


def test_a_sweep_names_the_cheapest_team(tmp_path):
    summary = swept([1, 2, 3], {"fixed_cost": 4})
    assert str(summary).endswith("has 3 salesmen.\nCost 72 (routes 60, fixed costs 12).")
    summary.save(tmp_path / "sweep.csv")
    rows = csv.DictReader(io.StringIO((tmp_path / "sweep.csv").read_text("utf-8-sig")))
    assert [(row["total"], row["fixed_charges"]) for row in rows] == [
        ("80", "4"),
        ("70", "8"),
        ("60", "12"),
    ]
    assert "cheapest of these teams has 1 salesman." in str(swept([1, 2, 3], {"fixed_cost": 11}))


def test_a_team_that_may_stay_home_is_never_too_large():
    rules = {"stops": (3, None), "may_stay_home": True, "start": "open", "skills": ["gas"]}
    arguments = {"skills": [None, ["gas"], None, None], "owners": [None, 0, 0, 0]}
    summary = swept([2], rules | {"fixed_cost": 1}, **arguments)
    assert (summary.entries[0].result.status, summary.entries[0].result.cost) == ("optimal", 61)
    assert "2 salesmen, with 1 going out" in str(summary)


def test_a_team_is_not_cheapest_by_leaving_stops_out():
    summary = swept([1, 3], {"stops": (0, 1), "fixed_cost": 5}, priorities=[None, 1, 1, 1])
    assert "by the priorities, the cheapest has 3 salesmen" in str(summary)


def test_a_wide_gap_under_priorities_is_explained(examples_dir, tmp_path):
    week = ("solve", examples_dir / "sales_week/week.xlsx", "--days", "Mon-Fri", "--threads", 1)
    page, picture = tmp_path / "week.html", tmp_path / "week.svg"
    said = run(*week, "--work-limit", 0.2, "--out", page, "--out", picture).out
    for text in (said, page.read_text("utf-8")):
        assert "No plan that leaves out as many of each priority can beat" in text
        assert "a wide gap does not mean a poor plan" in text
    assert "not proved best" in picture.read_text("utf-8")
