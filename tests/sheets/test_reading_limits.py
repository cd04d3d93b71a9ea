"""What is too large is refused before the memory for it is taken."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest

import lexitour
from lexitour.read import limits
from lexitour.read.sheets.delimited import delimited_grid
from tests.helpers.sheet_files import as_ods, as_xlsx

PLACES = [["x", "y"], [0, 0], [1, 1], [2, 5]]
PLACES_CSV = "x,y\n0,0\n1,1\n2,5\n"


def test_a_huge_file_is_not_opened(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(lexitour.InputError, match="larger than the limit of 1,000 MB"):
        lexitour.read(path)


@pytest.mark.parametrize(
    ("limit", "content", "message"),
    [
        ("MOST_BYTES", PLACES_CSV, "the file is larger than the limit"),
        ("MOST_CELLS", PLACES_CSV, "cells, above the limit of 2."),
        ("MOST_CELLS", '{"costs": [[0, 1], [1, 0]]}', "cells, above the limit of 2."),
        ("MOST_CITIES", PLACES_CSV, "there are 3 cities, above the limit of 2."),
        ("MOST_UNPACKED_BYTES", as_xlsx({"A": PLACES}), "the workbook unpacks to more than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_limit_on_a_stream(monkeypatch, limit, content, message):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(lexitour.InputError, match=message):
        lexitour.read(io.BytesIO(content.encode() if isinstance(content, str) else content))


def test_cells_along_a_long_diagonal(refused):
    workbook = openpyxl.Workbook()
    for at in range(1, 11_001):
        workbook.active.cell(at, at, 1)
    workbook.save(file := io.BytesIO())
    assert "has 121,000,000 cells, above the limit" in refused(file.getvalue())


@pytest.mark.parametrize("row", ["A,1,2\n", '"A",1,2\n\n', '"A\nB",1,2\n'])
def test_too_many_places_are_counted_without_being_held(monkeypatch, read, refused, row):
    monkeypatch.setattr(limits, "MOST_CITIES", 5000)
    top, end = "Week 12\nname,x,y\n", "Total,,\n"
    assert len(read(top + row * 5000 + end, repeats="keep").cities) == 5000
    assert "there are 5,001 cities, above" in refused(top + row * 5001 + end)
    assert len(delimited_grid(top + row * 5001).rows) <= 2000


def test_pairs_may_outnumber_the_limit_of_places(monkeypatch, read):
    monkeypatch.setattr(limits, "MOST_CITIES", 5000)
    pairs = "".join(f"c{a},c{b},{a + b}\n" for a in range(80) for b in range(80))
    assert read("from,to,cost\n" + pairs).to_dict()["costs"][40][41] == 81


def test_too_large_a_team(refused):
    team = io.StringIO("name,stops\n" + "Van,1\n" * 200_000)
    assert "more salesmen than the limit of 100,000" in refused(PLACES_CSV, team=team)


def test_rows_that_claim_to_repeat(refused):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(as_ods({"A": PLACES}))) as old,
        zipfile.ZipFile(file, "w") as new,
    ):
        for name in old.namelist():
            repeated = b'<table:table-row table:number-rows-repeated="999999999">'
            new.writestr(name, old.read(name).replace(b"<table:table-row>", repeated))
    assert "more rows than the limit of 5,000,000" in refused(file.getvalue())


def test_an_array_that_claims_to_be_huge(refused):
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    assert "cells, above the limit" in refused(file.getvalue())


def test_a_few_pairs_of_very_many_cities(refused):
    content = "from,to,cost\n" + "".join(f"a{city},b{city},1\n" for city in range(6000))
    assert "a table for these 12,000 cities" in refused(content)


def test_one_very_long_row_among_many(refused):
    assert "cells, above the limit" in refused("1," * 20_000 + "1\n" + "1,2\n" * 20_000)


def test_nesting(read, refused):
    assert "The limit is 100 levels" in refused('{"cities": ' + "[" * 100 + "]" * 100 + "}")
    assert read({"cities": ["[" * 200], "costs": [[0]]}).cities == ("[" * 200,)


def test_a_large_wide_list_with_a_repeated_header(read):
    header = "name,x,y," + ",".join(f"note{at}" for at in range(300))
    rows = [f"P{row},{row},1," + ",".join(["ring" * 1500] * 300) for row in range(3)]
    problem = read("sep=,\n" + "\n".join([header, *rows[:2], header, rows[2]]))
    assert problem.points.tolist() == [[0, 1], [1, 1], [2, 1]]
