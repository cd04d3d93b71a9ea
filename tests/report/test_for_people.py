"""What people read has units, few digits, the user's own words, and lines that fit."""

import io

import pytest

import lexitour
from lexitour.problem import data_of
from lexitour.report.handout import Handout
from lexitour.report.text import brief, folded, rounded_down
from lexitour.report.wording import word_for_salesman
from tests.helpers.command_line import run
from tests.helpers.working_days import DELIVERIES, deliveries


def test_the_terminal_fits_80_columns(examples_dir, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    folder = examples_dir / "home_care"
    out = run("solve", folder / "visits.csv", "--team", folder / "carers.csv", "--speed", 30).out
    assert max(map(len, out.splitlines())) <= 80
    rows = [line.split() for line in out.splitlines()]
    assert ["break", "11:25-11:55"] in rows
    assert ["Salesman", "Stops", "Distance", "(km)"] in [row[:4] for row in rows]
    assert "Total 45.7 km: proved optimal" in out


def test_a_long_cell_runs_on_under_itself():
    assert folded("1  08:00  Long Named Garden Centre", 28).splitlines() == [
        "1  08:00  Long Named Garden",
        "          Centre",
    ]


@pytest.mark.parametrize(
    ("bound", "shown"),
    [(78.89, "78.8"), (-78.81, "-78.9"), (9.999, "9.99"), (0.012399, "0.0123"), (7542, "7542")],
)
def test_a_bound_is_never_rounded_up(bound, shown):
    assert brief(rounded_down(bound)) == shown


@pytest.mark.parametrize(
    ("heading", "word"),
    [
        *[("Driver", "Driver"), ("driver_name", "Driver"), ("Carer", "Carer")],
        *[("Sales rep", "Sales rep"), ("Name", None), ("First name", None)],
    ],
)
def test_the_word_for_a_salesman(heading, word, tiny):
    problem = lexitour.read(tiny, team=io.StringIO(f"{heading},Stops\nNorth,3\nSouth,1\n"))
    assert word_for_salesman(data_of(problem)) == word


def test_namesakes_are_told_apart_for_people_but_not_for_programs(saved, tmp_path):
    out = run("solve", saved(DELIVERIES, "day.csv"), "--speed", 30).out
    assert "Corner Shop (1 Mill Lane)" in out
    deliveries().save(tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text("utf-8").count(",stop,Corner Shop,") == 2
    bare = lexitour.Problem(points=[[0, 0], [1, 0], [2, 0]], cities=["A", "B", "B"])
    assert Handout(lexitour.solve(bare)).labels == ["A", "B (#1)", "B (#2)"]


def test_km_times_a_price_are_not_called_km(saved):
    path = saved("Name,Lat,Lon\nA,0,0\nB,0,1\n", "places.csv")
    assert "Total 222.4 km:" in run("solve", path).out
    assert "Total 444.8:" in run("solve", path, "--factor", 2).out
