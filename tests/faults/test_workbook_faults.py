"""Workbooks and text files like those that were once misread, each with its right result."""

import json
import re
from pathlib import Path

import pytest

import lexitour
from tests.helpers.command_line import refusal, run

FILES = Path(__file__).with_name("files")
THREE = {"salesmen": 3, "stops": "even"}


def optimum(name, **options):
    result = lexitour.solve(lexitour.read(FILES / name, **options))
    assert result.status == "optimal"
    return result.cost


def test_a_merged_cell_holds_for_each_of_its_rows():
    outcome = run("solve", FILES / "merged_allowed.xlsx", "--stops", "0-", "--json")
    routes = json.loads(outcome.out)["routes"]
    stops = [set(route["names"]) - {"Depot"} for route in routes]
    assert stops == [{"Hull", "Ely"}, {"Bath", "Leeds"}]


def test_a_failed_look_up_is_not_0():
    message = refusal("solve", FILES / "err_demand.xlsx", "--capacity", 10)
    assert "row 4, 'Demand': '#N/A' is an error value." in message


def test_formulas_that_were_never_calculated():
    message = refusal("solve", FILES / "uncached.xlsx", "--capacity", 10)
    assert "row 2, 'Demand': this is a formula with no stored value." in message


def test_a_stray_cell_below_the_list():
    assert optimum("stray_cell_below.xlsx", **THREE) == pytest.approx(86.903095)
    assert "row 12 ('49') is left out" in lexitour.read(FILES / "stray_cell_below.xlsx").understood


def test_a_stray_cell_in_the_last_row_of_the_sheet():
    problem = lexitour.read(FILES / "far_stray_cell.xlsx")
    assert (problem.cities, problem.points.tolist()) == (("a", "b"), [[1, 2], [2, 3]])
    assert "the cell Z1048576 ('x') is left out" in problem.understood


def test_a_sheet_of_vehicle_types():
    message = refusal("solve", FILES / "vehicle_types_sheet.xlsx", "--salesmen", 3)
    sheets = re.findall(r"--sheet '(\w+)'", message)
    assert optimum("vehicle_types_sheet.xlsx", sheet=sheets, **THREE) == 172


@pytest.mark.parametrize(
    ("name", "cost"), [("table_in_braces.txt", 92), ("table_rows_in_brackets.txt", 114)]
)
def test_a_table_pasted_from_code(name, cost):
    assert optimum(name) == cost


def test_postcodes_are_no_coordinates():
    assert "neither coordinates nor costs" in refusal("solve", FILES / "postcodes_as_points.csv")
