"""The command `replan`, and what each output says of the changes."""

import csv
import json
import zipfile
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from tests.helpers.command_line import run

FORMATS = ("json", "csv", "xlsx", "html", "zip", "geojson", "gpx", "sol", "svg")
SAME = "No new sheet is needed for North, whose day is the same."


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs a command on a file of the example, beside the old plan."""
    monkeypatch.chdir(tmp_path)
    folder = Path(__file__).with_name("sick_call")

    def with_team(name, file, *more):
        return run(name, folder / file, *more, "--team", folder / "carers.csv", "--speed", "30")

    saved = (word for kind in ("json", "csv", "xlsx", "sol") for word in ("--out", f"old.{kind}"))
    assert with_team("solve", "visits.csv", *saved).status == 0
    return with_team


def test_every_output_says_what_changed(command, tmp_path):
    saved = (word for kind in FORMATS for word in ("--out", f"new.{kind}"))
    outcome = command("replan", "visits_today.csv", "old.json", "--absent", "South", *saved)
    assert outcome.status == 0

    def text(kind):
        return (tmp_path / f"new.{kind}").read_text("utf-8-sig")

    book = CalamineWorkbook.from_path("new.xlsx")
    summary = str(book.get_sheet_by_name("Summary", load_merged_cells=False).to_python())
    for said in (" ".join(outcome.out.split()), summary, *map(text, ("html", "geojson", "gpx"))):
        assert "The cost rises by 5.75 km, from 56.0 km to 61.8 km." in said
        assert "Gains 9 Ivy Yard (from South) and 17 Rowan Place (new)." in said
        assert SAME in said
    changes = [list(own.values()) for own in json.loads(text("json"))["changes"]]
    rows = book.get_sheet_by_name("Changes", load_merged_cells=False).to_python()[1:]
    assert [[cell or None for cell in row[:3]] for row in rows] == changes
    marks = {row["name"]: row["change"] for row in csv.DictReader(text("csv").splitlines())}
    assert {name: mark for name, mark in marks.items() if mark} == {
        name: f"from {old}" if old else "new" for name, old, _ in changes
    }
    assert "Changed routes: 2 3 4" in text("sol")
    assert "Changes to the old plan: 4 visits" in text("svg")
    with zipfile.ZipFile("new.zip") as pages:
        assert pages.namelist() == ["unchanged/North.html", "East.html", "South.html", "West.html"]
        assert "Gains 9 Ivy Yard" in pages.read("East.html").decode()
    assert command("check", "visits_today.csv", "new.json").status == 0
    for kind in ("csv", "xlsx", "sol"):
        assert command("check", "visits_today.csv", f"new.{kind}", "--absent", "South").status == 0


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx", "sol"])
def test_each_form_of_the_old_plan_gives_the_same_day(command, kind):
    def replanned(old):
        options = ("--absent", "south", "--now", "10:30", "--json")
        result = json.loads(command("replan", "visits_today.csv", old, *options).out)
        return {key: result[key] for key in ("routes", "changes", "warnings")}

    assert replanned(f"old.{kind}") == replanned("old.json")
    assert "Nothing has changed" in command("replan", "visits.csv", f"old.{kind}").out


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx"])
def test_other_times_need_a_new_sheet(command, kind):
    outcome = command("replan", "visits.csv", f"old.{kind}", "--service-time", "20")
    assert "North: Has the same stops, at other times." in outcome.out


def test_the_old_plan_is_not_written_over(command):
    outcome = command("replan", "visits.csv", "old.json", "--out", "old.json")
    assert (outcome.status, "this is the old plan" in outcome.err) == (2, True)


def test_a_deleted_row_of_the_team_leaves_the_file_readable(command, tmp_path):
    folder = Path(__file__).with_name("sick_call")
    rows = (folder / "carers.csv").read_text().splitlines()
    (tmp_path / "team.csv").write_text("\n".join(row for row in rows if "East" not in row))
    options = ("--team", "team.csv", "--speed", "30")
    outcome = run("replan", folder / "visits.csv", "old.json", *options)
    assert outcome.status == 1
    assert "5 Elm Row must be visited, but no salesman is allowed there." in outcome.out
    assert "East: Is no longer in the team." in outcome.out


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_table_remembers_the_home_of_one_who_has_left(tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.csv").write_text("name,x,y\nHome A,0,0\nHome B,9,9\nMill,1,2\nQuay,8,7")
    (tmp_path / "both.csv").write_text("name,start,end\nA,Home A,Home A\nB,Home B,Home B")
    (tmp_path / "one.csv").write_text("name,start,end\nA,Home A,Home A")
    assert run("solve", "day.csv", "--team", "both.csv", "--out", "0.json").status == 0
    old = "0.json"
    for step, name in enumerate(("replan", "check", "replan"), 1):
        new = f"{step}.{kind}"
        outcome = run(name, "day.csv", old, "--team", "one.csv", "--out", new, "--json")
        assert outcome.status == 0
        assert sorted(json.loads(outcome.out)["routes"][0]["names"]) == ["Mill", "Quay"]
        old = new


def test_a_search_that_ends_by_itself_does_not_say_that_it_stopped(command):
    arguments = ("replan", "visits_today.csv", "old.json", "--absent", "South", "--out", "new.html")
    assert command(*arguments).out.rstrip().endswith("More time would not improve it.")
    page = Path("new.html").read_text("utf-8")
    assert "more time would not improve it. It is not proved best" in page
    assert "Plan and bound over time" not in page
    cut_short = command(*arguments, "--method", "heuristic", "--work-limit", 0.01)
    assert "without a proof. Stopped after" in cut_short.out


def test_a_person_who_is_away_all_week_is_named_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("places.csv").write_text("Name,X,Y\nDepot,0,0\nYork,1,0\nHull,2,0\n")
    Path("team.csv").write_text("Name\nAnn\nBob\n")
    week = ("--team", "team.csv", "--days", "Mon-Tue")
    assert run("solve", "places.csv", *week, "--out", "old.json").status == 0
    for absent in ("Ann", "Ann Tue"):
        said = run("replan", "places.csv", "old.json", *week, "--absent", absent).out
        assert f". {absent} is absent." in " ".join(said.split())
