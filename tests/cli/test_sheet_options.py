"""From a planner's file to the files that are handed out, by the command."""

import json
import subprocess

import pytest

from lexitour.report.formats import FORMATS
from tests.helpers.command_line import refusal, run, spawn

ROWS = "York,53.96,-1.08\nHull,53.74,-0.33\n[red]\x1b[2J,52.4,0.3\n"


def test_one_command_writes_every_format(examples_dir, tmp_path):
    outs = [word for extension in FORMATS for word in ("--out", tmp_path / f"plan{extension}")]
    problem = (examples_dir / "towns.csv", "--team", examples_dir / "team.csv")
    status, out, err = run("solve", *problem, *outs)
    assert (status, err) == (0, "")
    assert out.startswith("Read 40 places; latitude is column 2, longitude column 3;\n  'Parcels'")
    assert {path.suffix for path in tmp_path.iterdir() if path.stat().st_size} == set(FORMATS)
    assert run("check", problem[0], tmp_path / "plan.json", *problem[1:]).status == 0


def test_the_option_in_a_refusal_settles_it(saved):
    path = saved(ROWS, "places.csv")
    assert "--columns lat=2,lon=3" in refusal("solve", path)
    status, out, _ = run("solve", path, "--columns", "lat=2,lon=3", "--depot", "hull")
    assert status == 0
    assert "the depot is 'Hull'" in out
    assert "[red]\\x1b[2J" in out


@pytest.mark.parametrize(
    ("option", "message"),
    [
        (("--columns", "lat"), "is not of the form lat=2,lon=3"),
        (("--columns", "latt=2"), "Did you mean 'lat'?"),
        (("--blanks", "skip"), "is not one of forbidden, mirror, zero"),
        (("--sheet", "A"), "this is no workbook"),
    ],
)
def test_bad_reading_options(saved, option, message):
    assert message in refusal("solve", saved(ROWS, "places.csv"), *option)


def test_standard_input_with_json():
    process = spawn("solve", "-", "--json", stdin=subprocess.PIPE)
    out, err = process.communicate("x;y\n0;0\n3;4\n")
    assert json.loads(out)["cost"] == 10
    assert err.startswith("lexitour: read 2 places; x is column 1")


def test_a_file_on_standard_input_is_not_overwritten(saved):
    path = saved("x,y\n0,0\n3,4\n", "places.csv")
    with path.open() as file:
        _, err = spawn("solve", "-", "--out", path, stdin=file).communicate()
    assert "this is the problem's file" in err
