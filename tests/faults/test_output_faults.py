"""Saved files and printed tables that would mislead whoever opens them."""

import csv
import io
import json
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest

import lexitour
from tests.helpers.command_line import run

FILES = Path(__file__).parent / "files"
SQUARE = [[0, 0], [0, 1], [1, 1], [1, 0]]


def column_of(path, heading):
    """Return the cells by city, from the first salesman's sheet, which must agree with the last."""
    found = []
    for sheet in openpyxl.load_workbook(path).worksheets[1:]:
        headings, *rows = sheet.rows
        names = [cell.value for cell in headings]
        found.append({row[names.index("name")].value: row[names.index(heading)] for row in rows})
    assert [cell.value for cell in found[0].values()] == [cell.value for cell in found[-1].values()]
    return [cell for _, cell in sorted(found[0].items())]


def test_a_column_of_numbers_has_number_cells_that_show_as_typed(tmp_path):
    assert run("solve", FILES / "number_column.csv", "--out", tmp_path / "plan.xlsx").status == 0
    cells = column_of(tmp_path / "plan.xlsx", "Rev")
    assert [cell.value for cell in cells] == [297000, 12.5, 12.5, 1200]
    assert [cell.number_format for cell in cells] == ["0.0", "0.00", "General", "General"]


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        (["12,50", "-3", "0,125"], [12.5, -3, 0.125]),
        (["0.30000000000000004", "1.5e-07", "n/a"], [0.3, 1.5e-07, "n/a"]),
        (["12345678901.25", "1.200", "12345678901"], [12345678901.25, 1.2, 12345678901]),
        (["01067", "10115", "80331"], None),
        (["441234567890", "112", "999"], None),
        (["1.200", "950", "12.000"], None),
        (["1.5", "1,5", "2"], None),
        (["1.2.3", "1.10", "12E3"], None),
    ],
)
def test_a_column_is_all_numbers_or_stays_text(tmp_path, typed, wanted):
    rows = [f"{'ABC'[at]};{at};{at * at};{cell}" for at, cell in enumerate(typed)]
    places = io.StringIO("\n".join(["name;x;y;Own", *rows]))
    lexitour.solve(lexitour.read(places)).save(tmp_path / "plan.xlsx")
    values = [cell.value for cell in column_of(tmp_path / "plan.xlsx", "Own")]
    assert values == (wanted or typed)


def lines_of(problem, folder):
    lexitour.solve(problem).save(folder / "plan.geojson")
    geometry = json.loads((folder / "plan.geojson").read_text())["features"][0]["geometry"]
    is_cut = geometry["type"] == "MultiLineString"
    lines = geometry["coordinates"] if is_cut else [geometry["coordinates"]]
    assert all(len(line) > 1 for line in lines)
    assert all(abs(a[0] - b[0]) <= 180 for line in lines for a, b in pairwise(line))
    for before, after in pairwise(lines):
        assert abs(before[-1][0]) == 180
        assert after[0] == [-before[-1][0], before[-1][1]]
    return lines


def test_a_route_round_fiji_is_cut_at_the_antimeridian(tmp_path):
    problem = lexitour.read(FILES / "fiji.geojson")
    lines = lines_of(problem, tmp_path)
    assert len(lines) == 3
    inland = {(y, x) for line in lines for x, y in line if abs(x) != 180}
    assert inland == set(map(tuple, problem.points.tolist()))


@pytest.mark.parametrize(
    ("points", "wanted"),
    [
        ([[0, 170], [8, -150]], [[[170, 0], [180, 2]], [[-180, 2], [-150, 8]]]),
        ([[0, -170], [8, 150]], [[[-170, 0], [-180, 2]], [[180, 2], [150, 8]]]),
        ([[0, 180], [8, -150]], [[[-180, 0], [-150, 8]]]),
        ([[0, 170], [8, -180]], [[[170, 0], [180, 8]]]),
        ([[0, 180], [8, -180]], [[[180, 0], [180, 8]]]),
        ([[0, -80], [8, 80]], [[[-80, 0], [80, 8]]]),
    ],
)
def test_where_a_leg_is_cut(tmp_path, points, wanted):
    problem = lexitour.Problem(points=points, metric="haversine", salesmen=[{"end": "open"}])
    assert lines_of(problem, tmp_path) == wanted


@pytest.mark.parametrize("separator", ",;|\t")
def test_no_separator_finds_a_formula_in_a_csv(tmp_path, separator):
    texts = ["a;=1+1", "b; +1;", 'c;"=1+1"', "d|@SUM(1)", "e,=1+1", "f\t=1", "g\n=1+1", "h;-A1"]
    places = io.StringIO()
    rows = [[text, at, at * at, text] for at, text in enumerate(texts)]
    csv.writer(places, quoting=csv.QUOTE_ALL).writerows([["name", "x", "y", "n;=2"], *rows])
    problem = lexitour.read(io.StringIO(places.getvalue()))
    lexitour.solve(problem).save(tmp_path / "plan.csv")
    lexitour.Summary(entries=[lexitour.Entry(name=text) for text in texts]).save(tmp_path / "s.csv")
    for path in tmp_path.iterdir():
        with path.open(encoding="utf-8-sig", newline="") as file:
            cells = [cell for row in csv.reader(file, delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@"))]
        assert separator != "," or {"a;'=1+1", "e,=1+1"} <= set(cells)


@pytest.mark.parametrize("command", ["solve", "explain"])
def test_a_long_name_does_not_widen_the_terminal(saved, command):
    name = "x" * 100_000
    team = [{"name": name}, {"name": "Bob"}]
    path = saved({"points": SQUARE, "cities": ["A", "y" + name, "C", "D"], "salesmen": team})
    status, out, _ = run(command, path, "--rows", 3) if command == "explain" else run(command, path)
    assert status == 0
    assert len(out) < 10_000
    assert "Names are cut to 200 characters" in out


def test_a_long_name_does_not_widen_a_summary():
    entries = [lexitour.Entry(name=name) for name in ("x" * 100_000, "b")]
    table = str(lexitour.Summary(entries=entries))
    assert len(table) < 1000
    assert "Names are cut" in table


@pytest.mark.parametrize(
    ("name", "is_cut"),
    [("x" * 32_767, False), ("x" * 32_768, True), ("<r>" * 20_000, True), ("🚚" * 20_000, True)],
    ids=["longest", "too long", "markup", "two units each"],
)
def test_a_workbook_says_that_it_cuts_a_name(tmp_path, name, is_cut):
    result = lexitour.solve(lexitour.Problem(points=SQUARE, cities=["0", "1", "2", name]))
    result.save(tmp_path / "plan.xlsx")
    text = column_of(tmp_path / "plan.xlsx", "name")[-1].value
    assert text.endswith("… [cut]") == is_cut
    assert name.startswith(text.removesuffix("… [cut]"))
    assert 32_766 <= len(text.encode("utf-16-le")) // 2 <= 32_767
    remarks = str([*openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values])
    assert ("at most 32,767 characters" in remarks) == is_cut
