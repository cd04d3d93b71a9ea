"""`lexitour check` writes every output for an edited plan, and marks what it breaks."""

import csv
import json
import zipfile

import openpyxl
import pytest

from lexitour.report.formats import FORMATS
from tests.helpers.command_line import refusal, run
from tests.helpers.edits import Book, table_of
from tests.helpers.working_days import two_vans, two_vans_problem

LATE = "The route of Ann reaches Ely at 12:00 at the earliest"
MISSING = "City Hull is not visited."


@pytest.fixture
def problem(saved):
    return saved(two_vans_problem().to_dict())


@pytest.fixture
def edited(tmp_path):
    book = Book(two_vans())
    book["Ann"].insert(book["Ann"].cut("Diss"), before="Ely")
    book["Bob"].cut("Hull")
    return book.saved(tmp_path / "edited.xlsx")


def test_every_output_shows_the_broken_rules(problem, edited, tmp_path):
    paths = {own: tmp_path / f"new{own}" for own in FORMATS}
    status, out, err = run("check", problem, edited, *(f"--out={own}" for own in paths.values()))
    assert (status, err) == (1, "lexitour: read the plan from the people's sheets.\n")
    assert "12:00-12:15" in out
    assert out.index("The plan is invalid. Total ") < out.index(LATE) < out.index(MISSING)
    for kind in (".json", ".html", ".csv", ".geojson", ".gpx"):
        assert LATE in (text := paths[kind].read_text(encoding="utf-8"))
        assert MISSING in text
    assert "invalid plan" in paths[".svg"].read_text(encoding="utf-8")
    assert "Status invalid" in paths[".sol"].read_text()
    assert LATE in zipfile.ZipFile(paths[".zip"]).read("Ann.html").decode()
    with paths[".csv"].open(encoding="utf-8-sig") as file:
        assert [row["name"] for row in csv.DictReader(file) if row["violation"]] == ["Ely", "Hull"]
    sheet = openpyxl.load_workbook(paths[".xlsx"])["Ann"]
    first, second = (
        cell.value for row in sheet for cell in row if cell.fill.fgColor.rgb == "FFFBD5D0"
    )
    assert first == "Ely"
    assert second.startswith(LATE)
    for kind in (".json", ".xlsx", ".csv", ".sol"):
        again = run("check", problem, paths[kind], "--json")
        assert (
            json.loads(again.out)["violations"]
            == json.loads(paths[".json"].read_text())["violations"]
        )


def test_a_valid_edit_can_start_a_solve(tiny, saved):
    plan = saved(
        "salesman,name\nsalesman 0,D\nsalesman 0,B\nsalesman 0,E\nsalesman 1,C", "plan.csv"
    )
    status, out, _ = run("check", tiny, plan, "--json")
    assert (status, json.loads(out)["status"], json.loads(out)["violations"]) == (0, "feasible", [])
    started = run(
        "solve", tiny, "--start", plan, "--method", "paper", "--time-limit", "0", "--json"
    )
    assert json.loads(started.out)["routes"] == json.loads(out)["routes"]


def test_the_edited_file_is_not_written_over(problem, edited):
    assert "this is the plan's file" in refusal("check", problem, edited, "--out", edited)


def test_a_name_that_the_problem_lacks_is_bad_input(problem, saved):
    (table := table_of(two_vans())).set("Ely", "name", "Elly")
    message = refusal("check", problem, saved(table.text(), "plan.csv"))
    assert "plan.csv: row 3: the problem has no city called 'Elly'. Did you mean 'Ely'?" in message
