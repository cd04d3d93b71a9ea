"""Each format, written and read back."""

import csv
import dataclasses
import io
import json
import pickle
import sys
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest

import lexitour
from lexitour.problem import data_of
from lexitour.report.formats import FORMATS
from tests.helpers.hostile import NOTE, SALESMEN, SHOWN, hostile_result
from tests.helpers.random_rules import random_ruled_problem

GPX = "{http://www.topografix.com/GPX/1/1}"


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def sheet_rows(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def saved_as(result, folder, extension):
    result.save(path := folder / f"plan{extension}")
    return path


def result_on_the_globe(seed):
    stated = random_ruled_problem(seed)
    if "costs" not in stated:
        stated["costs"] = data_of(lexitour.Problem(**stated)).costs.tables().values[0]
    size = len(lexitour.Problem(**stated).cities)
    points = np.random.default_rng(seed).uniform(-89, 89, (size, 2)).round(6)
    problem = lexitour.Problem(**stated | {"points": points, "metric": "haversine"})
    return problem, lexitour.solve(problem, threads=1)


@pytest.mark.parametrize("seed", range(40))
def test_every_format_holds_the_plan(tmp_path, seed):
    problem, result = result_on_the_globe(seed)
    names = [route.names for route in result.routes]
    visited = [name for own in names for name in own]
    assert json.loads(saved_as(result, tmp_path, ".json").read_text()) == result.to_dict()

    workbook = openpyxl.load_workbook(saved_as(result, tmp_path, ".xlsx"))
    for rows in (csv_rows(saved_as(result, tmp_path, ".csv")), sheet_rows(workbook["All stops"])):
        assert [row["name"] for row in rows if row["kind"] == "stop"] == visited
        skipped = [row["name"] for row in rows if row["kind"] == "skipped"]
        assert skipped == [problem.cities[city] for city in result.skipped]
    for route, sheet in zip(result.routes, workbook.worksheets[1:], strict=False):
        charges = [
            row.get(key) or 0 for row in sheet_rows(sheet) for key in ("leg_cost", "service")
        ]
        size = sum(map(abs, map(float, charges)))
        assert sum(map(float, charges)) == pytest.approx(route.cost, abs=1e-9 * size)

    features = json.loads(saved_as(result, tmp_path, ".geojson").read_text())["features"]
    stops = [own for own in features if own["properties"].get("kind") == "stop"]
    assert [own["properties"]["name"] for own in stops] == visited
    cities = [city for route in result.routes for city in route.cities]
    assert [own["geometry"]["coordinates"][::-1] for own in stops] == problem.points[
        cities
    ].tolist()

    routes = ElementTree.parse(saved_as(result, tmp_path, ".gpx")).findall(f"{GPX}rte")
    for route, element in zip(result.routes, routes, strict=True):
        listed = element.findall(f"{GPX}rtept")[route.start_name is not None :]
        points = [[float(own.get("lat")), float(own.get("lon"))] for own in listed]
        assert points[: len(route.cities)] == problem.points[route.cities].tolist()

    *lines, last = saved_as(result, tmp_path, ".sol").read_text().splitlines()
    assert [line.split()[1:] for line in lines if line.split()[2:]] == [
        [f"#{route.salesman + 1}:", *map(str, route.cities)]
        for route in result.routes
        if route.cities
    ]
    assert last == (f"Cost {result.cost}" if result.routes else "Status infeasible")
    assert saved_as(result, tmp_path, ".html").read_text().count("data-route=") == 2 * len(
        (result.partial or result).routes
    )


@pytest.mark.parametrize(
    "stated",
    [
        {"costs": [[0]]},
        {"costs": [[0, None], [None, 0]]},
        {"costs": [[0, -5, 0], [1e200, 0, 0], [0, None, 0]], "stops": [2, 0]},
        {"points": [[3, 3]] * 4},
        {"points": [[-17, 178], [-14, -171], [90, 0]], "metric": "haversine"},
    ],
)
def test_odd_problems_can_be_drawn(tmp_path, stated):
    result = lexitour.solve(lexitour.Problem(**stated))
    assert saved_as(result, tmp_path, ".png").read_bytes().startswith(b"\x89PNG")
    assert "NaN" not in saved_as(result, tmp_path, ".html").read_text()


def test_the_users_own_columns_come_along(tmp_path):
    places = io.StringIO("name,x,y,Postcode,Order\nA,0,0,,\nB,3,4,01067,17\n")
    result = lexitour.solve(lexitour.read(places))
    assert [*csv_rows(saved_as(result, tmp_path, ".csv"))[1].items()] == [
        *{"salesman": "salesman 0", "order": "1", "kind": "stop", "name": "B"}.items(),
        *{"leg_cost": "5", "running_cost": "5", "x": "3", "y": "4"}.items(),
        *{"Postcode": "01067", "Order (input)": "17"}.items(),
    ]
    row = sheet_rows(openpyxl.load_workbook(saved_as(result, tmp_path, ".xlsx"))["salesman 0"])[1]
    assert (row["Postcode"], row["Order (input)"]) == ("01067", 17)


@pytest.fixture(scope="module")
def hostile():
    return hostile_result()


def test_no_cell_of_a_csv_starts_a_formula(hostile, tmp_path):
    rows = csv_rows(saved_as(hostile, tmp_path, ".csv"))
    assert {row["name"] for row in rows} == {"'" * (name[0] in "=@") + name for name in SHOWN}
    assert rows[0]["'+<u>note"] == f"'{NOTE}"


def test_a_workbook_has_text_and_no_formula(hostile, tmp_path):
    workbook = openpyxl.load_workbook(saved_as(hostile, tmp_path, ".xlsx"))
    assert workbook.sheetnames == ["Summary", "_a-b-<i>$-q$", "Summary (2)", "All stops"]
    assert {row["name"] for row in sheet_rows(workbook["All stops"])} == set(SHOWN)
    assert {c.data_type for sheet in workbook for row in sheet for c in row} == {"s", "n"}


@pytest.mark.parametrize("extension", [".gpx", ".svg"])
def test_xml_shows_text_as_typed(hostile, tmp_path, extension):
    texts = [*ElementTree.parse(saved_as(hostile, tmp_path, extension)).getroot().itertext()]
    assert {*SHOWN, *SALESMEN} <= set(texts)


def test_plot_draws_on_the_given_axes(hostile):
    from matplotlib.figure import Figure

    axes = Figure().add_subplot()
    assert hostile.plot(axes) is axes
    assert axes.lines[0].get_xdata().tolist() == [0, *hostile.routes[0].cities, 0]


def test_a_missing_extra_is_named(hostile, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(lexitour.InputError, match="the extra 'plot'"):
        hostile.save(tmp_path / "plan.png")


def test_a_bare_table_is_laid_out_from_its_costs():
    from lexitour.report.positions import positions_of

    for size in (30, 500):
        points = np.random.default_rng(size).random((size, 2))
        costs = np.linalg.norm(points[:, None] - points, axis=-1)
        drawn = positions_of(data_of(lexitour.Problem(costs))).points
        apart = np.linalg.norm(drawn[:, None] - drawn, axis=-1)
        assert np.corrcoef(costs.ravel(), apart.ravel())[0, 1] > 0.98


def test_no_input_is_overwritten(saved):
    places, team = saved("x,y\n0,0\n1,1\n", "places.csv"), saved("name\nVan\n", "team.csv")
    result = lexitour.solve(lexitour.read(places, team=team))
    for path in (places, team):
        with pytest.raises(lexitour.InputError, match="this is the problem's file"):
            result.save(path)
    assert team.read_text() == "name\nVan\n"


def test_a_result_is_still_plain_data(hostile, tmp_path):
    assert json.loads(json.dumps(dataclasses.asdict(hostile)))["cost"] == hostile.cost
    assert len(csv_rows(saved_as(pickle.loads(pickle.dumps(hostile)), tmp_path, ".csv"))) == 11
    copy = dataclasses.replace(hostile)
    assert copy == hostile
    for extension in set(FORMATS) - {".json", ".sol"}:
        with pytest.raises(lexitour.InputError, match="only a result that `solve` returned"):
            saved_as(copy, tmp_path, extension)
