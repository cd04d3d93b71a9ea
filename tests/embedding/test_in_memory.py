"""Problems from dicts, and results to open files and DataFrames."""

import copy
import io
import json
import tempfile

import numpy as np
import pytest

from lexitour import InputError, read
from lexitour.report.formats import FORMATS
from tests.helpers.random_clocks import random_clock_problem
from tests.helpers.working_days import short_handed, two_vans


@pytest.mark.parametrize("seed", range(12))
def test_a_dict_reads_as_its_file_does(saved, seed):
    before = copy.deepcopy(stated := random_clock_problem(seed))
    assert read(stated).to_dict() == read(saved(stated)).to_dict()
    assert stated == before


def test_a_dict_may_hold_arrays_and_takes_options():
    costs = np.array([[0, 1, np.inf], [2, 0, 3], [4, 5, 0]])
    problem = read({"costs": costs, "depot": np.int64(1)}, stops=[1, 1])
    assert (problem.depot, len(problem.salesmen)) == (1, 2)
    assert problem.to_dict()["costs"][0][2] is None


def test_a_bad_dict_is_bad_input():
    endless = {}
    endless["costs"] = endless
    for given, words in [
        ({"costs": [[0, 1], [1]]}, r"the dict: costs\[1\] has 1"),
        ({"costs": {1, 2}}, "is no JSON value"),
        ({("a", 1): 2}, "it is no JSON"),
        (endless, "it is no JSON"),
    ]:
        with pytest.raises(InputError, match=words):
            read(given)


@pytest.mark.parametrize("extension", FORMATS)
def test_an_open_file_gets_what_a_path_gets(tmp_path, extension):
    result = two_vans()
    result.save(file := io.BytesIO(), format=extension[1:])
    result.save(path := tmp_path / f"plan{extension}")
    # Workbooks and drawings hold the moment at which they were made.
    compared = 4 if extension in (".xlsx", ".zip", ".svg") else None
    assert file.getvalue()[:compared] == path.read_bytes()[:compared]


def test_a_file_for_text_gets_text(tmp_path):
    result = two_vans()
    result.save(text := io.StringIO(), format="CSV")
    assert text.getvalue().startswith("salesman,")
    with (path := tmp_path / "plan.json").open("w") as file:
        result.save(file)
    assert json.loads(path.read_text())["cost"] == result.cost
    with tempfile.SpooledTemporaryFile(mode="w+") as file:
        result.save(file, format=".sol")
        assert file.tell()


def test_the_format_overrides_the_extension(tmp_path):
    two_vans().save(path := tmp_path / "plan.txt", format="sol")
    assert path.read_text().startswith("Route #1: 1 2")


def test_what_cannot_be_saved_is_refused():
    (closed := io.BytesIO()).close()
    for file, kind, words in [
        (io.BytesIO(), None, "say which format"),
        (io.BytesIO(), "xls", "is not supported"),
        (io.StringIO(), "xlsx", 'the mode "wb"'),
        (closed, "csv", "the stream: cannot be written"),
        (7, "csv", "expected the path of a file"),
    ]:
        with pytest.raises(InputError, match=words):
            two_vans().save(file, format=kind)


def test_the_frame_has_a_row_for_each_stop():
    frame = two_vans().to_frame()
    assert frame[["salesman", "name", "begin"]].to_numpy().tolist() == [
        ["Ann", "Ely", 540],
        ["Ann", "Diss", 690],
        ["Bob", "Hull", 1410],
    ]


def test_the_frame_of_no_plan_is_empty_unless_the_partial_one_is_wanted():
    result = short_handed()
    assert result.to_frame().empty
    assert list(result.to_frame(partial=True)["name"]) == ["Ely", "Diss"]
