"""A problem's warnings reach every place where its plan is shown."""

import html
import json
import pickle
import sys

import openpyxl
import pytest

import lexitour
from lexitour.model.warning import InputWarning
from tests.helpers.command_line import refusal, run

PLACES = "name,x,y\nYard,1,1\nAshby,4,5\nBrook,7,1\n"
MESSAGE = "<b>Brook</b> lies in a lake. Move it."
STATED = [{"kind": "wet", "message": MESSAGE}]


@pytest.fixture
def doubted(saved, monkeypatch):
    """A file to which the reader adds a warning, in this process alone."""
    reading = sys.modules["lexitour.read"]
    parts_of_input = reading.parts_of_input

    def with_a_doubt(*arguments):
        parts = parts_of_input(*arguments)
        parts[0].warnings.append(InputWarning("wet", MESSAGE))
        return parts

    monkeypatch.setattr(reading, "parts_of_input", with_a_doubt)
    return saved(PLACES, "places.csv")


def test_a_clean_problem_has_none_and_passes_strict(tiny):
    status, out, err = run("solve", tiny, "--json", "--strict")
    assert (status, json.loads(out)["warnings"], err) == (0, [], "")


def test_the_terminal_the_page_and_the_workbook(doubted, tmp_path):
    page, book = tmp_path / "plan.html", tmp_path / "plan.xlsx"
    status, out, err = run("solve", doubted, "--out", page, "--out", book)
    assert (status, err) == (0, "")
    cells = [row[0] for row in openpyxl.load_workbook(book)["Summary"].values]
    assert MESSAGE not in page.read_text()
    for shown in (out, html.unescape(page.read_text()), cells):
        assert f"Warning: {MESSAGE}" in shown
        assert f"Read {lexitour.read(doubted).understood}." in " ".join(str(shown).split())


def test_json_keeps_standard_output_clean(doubted):
    _, out, err = run("solve", doubted, "--json")
    assert json.loads(out)["warnings"] == STATED
    assert MESSAGE in err


def test_check_and_explain(doubted, saved):
    valid, invalid = (saved({"routes": [{"cities": own}]}, str(own)) for own in ([1, 2], [1]))
    for arguments in (["check", doubted, valid], ["check", doubted, invalid], ["explain", doubted]):
        err = run(*arguments).err
        assert MESSAGE in err
        assert lexitour.read(doubted).understood in err


def test_a_sweep_gives_each_once_also_for_a_team_that_cannot_fit(doubted):
    assert run("sweep", doubted, "--salesmen", "2,3").out.count(MESSAGE) == 1
    _, out, err = run("sweep", doubted, "--salesmen", 3, "--json")
    assert [entry["result"]["warnings"] for entry in json.loads(out)] == [STATED]
    assert err.count(MESSAGE) == 1


def test_a_batch_that_solves_and_one_that_reuses(doubted, tmp_path):
    kept = tmp_path / "out" / "places.csv.result.json"
    assert f"Warning for places.csv: {MESSAGE}" in run("batch", doubted, "--out", kept.parent).out
    stored = json.loads(kept.read_text())
    assert stored.pop("warnings") == STATED
    kept.write_text(json.dumps(stored))
    _, out, err = run("batch", doubted, "--out", kept.parent, "--json")
    [entry] = json.loads(out)
    assert (entry["reused"], entry["result"]["warnings"]) == (True, STATED)
    assert MESSAGE in err
    assert json.loads(kept.read_text())["warnings"] == STATED


def test_strict_refuses(doubted, tmp_path):
    for command in (["solve"], ["explain"], ["sweep", "--salesmen", 1]):
        assert MESSAGE in refusal(*command, doubted, "--strict")
    assert MESSAGE in refusal("check", doubted, tmp_path / "plan.json", "--strict")
    status, out, _ = run("batch", doubted, "--strict", "--out", tmp_path / "out")
    assert status == 2
    assert MESSAGE in out


def test_they_survive_pickling(doubted):
    result = pickle.loads(pickle.dumps(lexitour.solve(lexitour.read(doubted))))
    assert result.to_dict()["warnings"] == STATED


def test_a_solve_does_not_look_for_them(tiny, tmp_path, monkeypatch):
    problem = lexitour.read(tiny)
    monkeypatch.setattr(lexitour.Problem, "warnings", property(lambda _: pytest.fail("looked")))
    start = lexitour.solve(problem)
    assert lexitour.solve(problem, start=start, checkpoint=tmp_path / "checkpoint").cost == 39
