"""A partial plan is shown where people read it, and elsewhere only on request."""

import csv
import json

import openpyxl
import pytest

from tests.helpers.command_line import run
from tests.helpers.working_days import short_handed_problem

MARK = "not proved best"


@pytest.fixture
def file(saved):
    return saved(short_handed_problem().to_dict())


def text_in(path):
    if path.suffix != ".xlsx":
        return path.read_text("utf-8-sig")
    return str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])


def test_the_terminal_and_the_json(file):
    status, out, _ = run("solve", file, "--json")
    result = json.loads(out)
    assert (status, result["status"], result["routes"]) == (1, "infeasible", [])
    (hull,) = result["partial"]["left_out"]
    status, out, _ = run("solve", file)
    assert status == 1
    words = " ".join(out.split())
    assert f"not a full plan, and {MARK}. It makes 2 stops and leaves out 1 city." in words
    assert "09:00-09:15" in out
    assert hull["reason"] in words.partition("Left out:")[2].partition("No plan exists")[0]


def test_without_a_clock(saved):
    costs = [[0, 1, None], [1, 0, None], [None, None, 0]]
    out = run("solve", saved({"cities": ["A", "B", "C\x1b"], "costs": costs})).out
    assert "A -> B -> A" in out
    assert "C\\x1b" in out.partition("Left out:")[2]
    assert "\x1b" not in out


@pytest.mark.parametrize(
    "extension", [".csv", ".xlsx", ".geojson", ".gpx", ".sol", ".svg", ".html"]
)
def test_a_file_has_it_on_request_and_says_so(file, tmp_path, extension):
    path = tmp_path / f"plan{extension}"
    for options in ([], ["--partial"]):
        assert run("solve", file, "--out", path, *options).status == 1
        is_shown = bool(options) or extension == ".html"
        assert (MARK in text_in(path)) == is_shown
        assert (("Route #1: 1 2" if extension == ".sol" else "Ann") in text_in(path)) == is_shown


def test_the_table_has_each_city_that_is_left_out(file, tmp_path):
    out = run("solve", file, "--json", "--partial", "--out", tmp_path / "plan.csv").out
    *_, hull = csv.DictReader(text_in(tmp_path / "plan.csv").splitlines())
    assert (hull["kind"], hull["name"], hull["slot"]) == ("left_out", "Hull", "01:00-02:00")
    assert hull["reason"] == json.loads(out)["partial"]["left_out"][0]["reason"]


def test_the_option_changes_nothing_beside_a_full_plan(tiny, tmp_path):
    run("solve", tiny, "--out", tmp_path / "plain.csv")
    assert run("solve", tiny, "--out", tmp_path / "asked.csv", "--partial").status == 0
    assert text_in(tmp_path / "asked.csv") == text_in(tmp_path / "plain.csv")
