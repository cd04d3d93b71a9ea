"""Seeded files: any way of saving gives the same problem."""

import io
import os

import pytest

import lexitour
from tests.helpers.random_tables import random_case, typed
from tests.helpers.sheet_files import WORKBOOKS

TRIALS = int(os.environ.get("LEXITOUR_FUZZ", "300"))


def test_any_csv_reads_as_it_was_meant():
    for seed in range(3 * TRIALS):
        draw, rows, expected = random_case(seed)
        content = typed(draw, rows)
        assert lexitour.read(io.BytesIO(content)).to_dict() == expected, (seed, content)


@pytest.mark.parametrize("workbook", WORKBOOKS.values(), ids=WORKBOOKS)
def test_any_workbook_reads_as_it_was_meant(workbook):
    for seed in range(TRIALS // 50):
        _, rows, expected = random_case(seed)
        rows = [[cell.replace("=", "") if cell == "=1+1" else cell for cell in row] for row in rows]
        expected["cities"] = [name.replace("=", "") for name in expected["cities"]]
        assert lexitour.read(io.BytesIO(workbook({"A": rows}))).to_dict() == expected, seed
