"""The labels of a table of costs: numbers that are ids, edges that differ, and DataFrames."""

import numpy as np
import pandas as pd
import pytest

import lexitour
from tests.helpers.sheet_files import as_csv, lines

N = None
COSTS = [[N, 12, 30], [12, N, 25], [30, 25, N]]
BODY = [[0, 12, 30], [12, 0, 25], [30, 25, 0]]


def found(problem):
    return list(problem.cities), problem.to_dict()["costs"]


def labelled(ids, corner="", diagonal=""):
    rows = [[own, *(cost or diagonal for cost in row)] for own, row in zip(ids, BODY, strict=True)]
    return as_csv([[corner, *ids], *rows])


@pytest.mark.parametrize(
    ("ids", "corner", "diagonal"),
    [
        ("4711 1093 2750", "", ""),
        ("4711 1093 2750", "-", "-"),
        ("17 4 23", "", "-"),
        ("17 4 23", "", "x"),
        ("17 4 23", "", "0"),
        ("17 4 23", "0", ""),
        ("017 004 023", "", ""),
        ("0 1 2", "", ""),
    ],
)
def test_ids_on_both_edges(read, ids, corner, diagonal):
    problem = read(labelled(ids.split(), corner, diagonal))
    assert found(problem) == (ids.split(), COSTS)
    assert "are labels (or use --layout bare-table)" in problem.understood


@pytest.mark.parametrize(
    "content",
    [
        ",17,4,23 / 17,,12,30 / 4,13,,25 / 23,31,26,",
        ",17,4,23 / 17,,12,30 / 4,,,25 / 23,,,",
        ",17,4,23 / 17,,12.5,30.5 / 4,12.5,,25.5 / 23,30.5,25.5,",
        ",23,17,4 / 17,30,,12 / 4,25,12, / 23,,30,25",
    ],
)
def test_ids_that_the_costs_give_away(read, content):
    assert read(lines(content)).cities == ("17", "4", "23")


@pytest.mark.parametrize("ids", ["101 102 103", "10 20 30", "250 4 90"])
def test_ids_that_may_be_costs(read, refused, ids):
    content = labelled(ids.split())
    assert "--layout table if they are labels, or --layout bare-table" in refused(content)
    assert found(read(content, layout="table")) == (ids.split(), COSTS)
    assert len(read(content, layout="bare-table").cities) == 4


def test_costs_that_may_be_ids_get_a_note(read):
    assert "are costs (or use --layout table)" in read(labelled([17, 9, 23])).understood


@pytest.mark.parametrize(
    "content",
    [",1,2 / 2,,1 / 1,2,", "0,10,15 / 10,0,35 / 15,35,0", "10 / 15,35", "0,1,2 / 1,0,1 / 2,1,0"],
)
def test_small_tables_without_labels(read, content):
    assert read(lines(content)).cities == ("0", "1", "2")


def test_a_figure_in_the_corner_drops_no_city(read, refused):
    content = lines("5,12,30,7 / 12,6,25,9 / 30,25,4,41 / 7,9,41,8")
    assert "--layout bare-table for costs" in refused(content)
    for table in (content, labelled([17, 9, 23], 0, 0)):
        for layout in ("table", "bare-table"):
            assert len(read(table, layout=layout).cities) == 4


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("17,4,23 / 0,12,30 / 12,0,25 / 30,25,0", "17 4 23"),
        ("17,4,23 / -,12,30 / 12,-,25 / 30,25,-", "17 4 23"),
        ("17,0,12,30 / 4,12,0,25 / 23,30,25,0", "17 4 23"),
        ("17,,12,30 / 4,12,,25 / 23,30,25,", "17 4 23"),
        ("17,0 / 4,12,0 / 23,30,25,0", "17 4 23"),
        ("1001 / 1002,12 / 1003,30,25", "1001 1002 1003"),
        ("1001,,12,30 / 1002,,,25 / 1003,,,", "1001 1002 1003"),
        ("1001,1002,1003 / ,12,30 / ,,25", "1001 1002 1003"),
        ("1001,1002,1003 / 12 / 30,25", "1001 1002 1003"),
        (",0,1,2 / 17,0,12,30 / 4,12,0,25 / 23,30,25,0", "17 4 23"),
        (",1,2,3 / A,0,12,30 / B,12,0,25 / C,30,25,0", "A B C"),
        (",A,B,C / 1,0,12,30 / 2,12,0,25 / 3,30,25,0", "A B C"),
        ("A,B,C / 12 / 30,25", "A B C"),
        (",A,B,C,Mean / A,0,12,30,21 / B,12,0,25,18 / C,30,25,0,27 / Mean,21,18,27,", "A B C"),
        ("A,0,12,30 / B,12,0,25 / Suma,30,25,0", "A B Suma"),
        (",A,B,Suma / A,0,12,30 / B,12,0,25 / Suma,30,25,0", "A B Suma"),
        (",A,B,C,Total / A,0,12,30,42 / B,12,0,25,37 / C,30,25,0,55 / Total,42,37,55,", "A B C"),
    ],
)
def test_labels_on_one_edge_or_unlike_on_both(read, content, names):
    assert found(read(lines(content))) == (names.split(), COSTS)


def test_a_bare_triangle_says_that_its_edge_is_costs(read):
    assert "the numbers along the edge are costs" in read(lines("17 / 9,12 / 23,30,25")).understood


def test_edges_that_differ_in_names_and_order(refused):
    content = lines(",York,Hull,Ely / EL,2,3,0 / YRK,0,1,2 / HUL,1,0,3")
    assert "have different names, such as 'EL' and 'York'" in refused(content)


def test_a_triangle_whose_first_column_may_be_ids(read, refused):
    content = lines("1 / 2,12 / 3,30,25")
    assert "--layout table if they are labels" in refused(content)
    assert found(read(content, layout="table")) == (["1", "2", "3"], COSTS)


@pytest.mark.parametrize(
    "content",
    [
        ",York,Hull,Ely,LDS / York,0,1,2,3 / Hull,1,0,4,5 / Ely,2,4,0,6 / Leeds,3,5,6,0",
        ",YRK,HUL,EL,LDS / York,9,1,2,3 / Hull,1,8,4,5 / Ely,2,4,7,6 / Leeds,3,5,6,9",
    ],
)
def test_the_advice_on_edges_that_differ_works(read, refused, content):
    for options in ({}, {"layout": "table"}):
        assert "alike on both edges, or use --layout bare-table" in refused(
            lines(content), **options
        )
    names, costs = found(read(lines(content), layout="bare-table"))
    assert (names, costs[3]) == (["York", "Hull", "Ely", "Leeds"], [3, 5, 6, N])


@pytest.mark.parametrize("diagonal", [0, np.nan])
@pytest.mark.parametrize(
    ("index", "columns", "names"),
    [
        ([17, 9, 23], [17, 9, 23], "17 9 23"),
        ([1, 2, 3], [1, 2, 3], "1 2 3"),
        ([1.5, 2.5, 3.5], [1.5, 2.5, 3.5], "1.5 2.5 3.5"),
        (["17", "9", "23"], ["17", "9", "23"], "17 9 23"),
        ([17, 9, 23], None, "17 9 23"),
        (None, [17, 9, 23], "17 9 23"),
        ([17, 9, 23], [1, 2, 3], "17 9 23"),
        (list("ABC"), None, "A B C"),
        ([5, 7, 9], list("ABC"), "A B C"),
    ],
)
def test_the_labels_of_a_dataframe_are_never_costs(index, columns, names, diagonal):
    frame = pd.DataFrame(np.where(np.eye(3), diagonal, BODY), index, columns)
    assert found(lexitour.read(frame)) == (names.split(), COSTS)


def test_a_sorted_dataframe_is_matched_by_its_index():
    assert found(lexitour.read(pd.DataFrame(BODY).iloc[[2, 0, 1]])) == (
        ["2", "0", "1"],
        [[N, 30, 25], [30, N, 12], [25, 12, N]],
    )


def test_an_index_of_whole_numbers_names_the_places_and_is_no_figure():
    index = [101, 205, 150]
    for columns in (["x", "y"], [1, 2], None):
        frame = pd.DataFrame([[0, 0], [3, 4], [5, 7]], index, columns)
        problem = lexitour.read(frame, columns={"x": 1, "y": 2})
        assert (problem.cities, problem.points[1].tolist()) == (("101", "205", "150"), [3, 4])
    named = pd.DataFrame({"name": list("ABC"), "x": [0, 3, 5], "y": [0, 4, 7]}, index)
    assert lexitour.read(named, depot="205").depot == 1
    assert len(lexitour.read(pd.concat([named[["x", "y"]]] * 2)).cities) == 6
    pairs = pd.DataFrame([[0, 1, 12], [0, 2, 30], [1, 2, 25]], index)
    assert found(lexitour.read(pairs)) == (["0", "1", "2"], COSTS)
