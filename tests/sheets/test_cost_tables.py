"""Tables of costs, and lists of pairs."""

import io

import numpy as np
import pytest

import lexitour
from tests.helpers.sheet_files import as_csv, lines

N = None
BOTH_WAYS = [[N, 12, 30, 7], [12, N, 25, 9], [30, 25, N, 41], [7, 9, 41, N]]
ONE_WAY = [[N, 1, 2], [3, N, 4], [5, 6, N]]


def costs(problem):
    return problem.to_dict()["costs"]


@pytest.mark.parametrize(
    "content",
    [
        ",A,B,C,D / A,0,12,30,7 / B,12,0,25,9 / C,30,25,0,41 / D,7,9,41,0",
        "km,d,c ,B,A / A,7,30,12,- / B,9,25,-,12 / C,41,-,25,30 / D,-,41,9,7",
        "A,B,C,D / A,x,12,30,7 / B,12,x,25,9 / C,30,25,x,41 / D,7,9,41,x",
        "A,B,C,D / 0,12,30,7 / 12,0,25,9 / 30,25,0,41 / 7,9,41,0",
        "A,0,12,30,7 / B,12,0,25,9 / C,30,25,0,41 / D,7,9,41,0",
        ",A,B,C,D / A,,12,30,7 / B,,,25,9 / C,,,,41 / D,,,,",
        ",A,B,C,D / A / B,12 / C,30,25 / D,7,9,41",
        ",A,B,C / B,12 / C,30,25 / D,7,9,41",
        ",B,C,D / A,12,30,7 / B,-,25,9 / C,-,-,41",
        ",A,B,C,D / A,0,12,30,7 / B,0,0,25,9 / C,0,0,0,41 / D,0,0,0,0",
        "A / B,12 / C,30,25 / D,7,9,41",
        "A,- / B,12,- / C,30,25,- / D,7,9,41,-",
        "A,B,C,D / x / 12,x / 30,25,x / 7,9,41,x",
        "Distances / in km /  / no,,A,B,C,D,Total,note / 1,A,0,12,30,7,49,hub / 2,B,12,0,25,9,46"
        " / 3,C,30,25,0,41,96 / 4,D,7,9,41,0,57 / ,Total,49,46,96,57",
        ";A;B;C;D / A;;12 km;30 km;7 km / B;12,0 km;;25 km;9 km / C;30;25;;41 / D;7;9;41;",
        "from,to,km / A,B,12 / A,C,30 / A,D,7 / B,C,25 / D,B,9 / c,d,41",
        "A B 12 / A C 30 / A D 7 / B C 25 / B D 9 / C D 41",
        "Lähtö;Kohde;Matka / A;B;12 / A;C;30 / A;D;7 / B;C;25 / B;D;9 / C;D;41",
        "id,cost,Ziel,Von,note / 1,12,B,A / 2,30,C,A,ok / 3,7,D,A / 4,25,C,B / 5,9,D,B / 6,41,D,C",
    ],
)
def test_the_same_named_costs(read, content):
    problem = read(lines(content))
    assert (problem.cities, costs(problem)) == (tuple("ABCD"), BOTH_WAYS)


@pytest.mark.parametrize(
    "content",
    [
        "0,12,30,7 / 12,0,25,9 / 30,25,0,41 / 7,9,41,0",
        ",12,30,7 / 12,,25,9 / 30,25,,41 / 7,9,41,",
        "9999 12 30 7 / 12 9999 25 9 / 30 25 9999 41 / 7 9 41 9999",
        "4 / 0 12 30 7 / 12 0 25 9 / 30 25 0 41 / 7 9 41 0",
        "0 / 12 0 / 30 25 0 / 7 9 41 0",
        "12 / 30,25 / 7,9,41",
        "- / 12,- / 30,25,- / 7,9,41,-",
        "0,12,30,7 / 0,25,9 / 0,41 / 0",
        "12,30,7 / 25,9 / 41",
        ",12,30,7 / ,,25,9 / ,,,41 / ,,,",
        ",0,1,2,3 / 0,0,12,30,7 / 1,12,0,25,9 / 2,30,25,0,41 / 3,7,9,41,0",
        "2,3,41 / 0,1,12 / 0,2,30 / 0,3,7 / 1,2,25 / 1,3,9",
    ],
)
def test_the_same_numbered_costs(read, content):
    problem = read(lines(content))
    assert (problem.cities, costs(problem)) == (tuple("0123"), BOTH_WAYS)


def test_a_row_is_the_city_that_is_left(read):
    assert costs(read(lines(",Z,X,Y / X,2,0,1 / Y,4,3,0 / Z,0,5,6"))) == ONE_WAY
    assert costs(read(lines("0,1,2 / 3,0,4 / 5,6,0"))) == ONE_WAY


def test_one_way_costs_are_said_to_be_mirrored(read):
    assert "the same both ways" in read(lines(",A,B / A,,5 / B,,")).understood
    assert "the same both ways" in read(lines("from,to,cost / A,B,5")).understood


@pytest.mark.parametrize(
    ("blanks", "filled"), [("forbidden", [N, N]), ("mirror", [3, 4]), ("zero", [0, 0])]
)
def test_scattered_blanks(read, refused, blanks, filled):
    content = lines(",A,B,C / A,0,,2 / B,3,0,4 / C,5,,0")
    assert "row 2: the leg from 'A' to 'B' has no cost, nor for 1 other leg." in refused(content)
    table = costs(read(content, blanks=blanks))
    assert [table[0][1], table[2][1]] == filled


def test_marked_and_absent_legs_are_forbidden_and_counted(read):
    table = read(lines(",A,B,C / A,0,x,2 / B,3,0,4 / C,5,inf,0"))
    pairs = read(lines("from,to,cost / A,B,1 / B,A,3 / B,C,4 / C,A,5"))
    assert costs(table) == [[N, N, 2], [3, N, 4], [5, N, N]]
    assert costs(pairs) == [[N, 1, N], [3, N, 4], [5, N, N]]
    assert "2 legs are forbidden" in table.understood
    assert "2 legs are forbidden" in pairs.understood


@pytest.mark.parametrize(
    ("separator", "cells", "values"),
    [
        (";", "1.234,5|987", [1234.5, 987]),
        (";", "1.234|987", [1234, 987]),
        (";", "1,234|0,5", [1.234, 0.5]),
        (";", "1.234|0.5", [1.234, 0.5]),
        (";", "12,5|7.25", [12.5, 7.25]),
        (";", "1 234|1'234.5", [1234, 1234.5]),
        (";", "1,23,456|2,000", [123456, 2000]),
        (",", '"1,234"|987', [1234, 987]),
        (",", "1.234|987", [1.234, 987]),
        (",", "1.5E+03|-2", [1500, -2]),
        (",", "$1.50|$2", [1.5, 2]),
        (",", "1:30|0:05:30", [90, 5.5]),
        (",", "9007199254740993|1", [9007199254740993, 1]),
    ],
)
def test_numbers_as_people_type_them(read, separator, cells, values):
    there, back = cells.split("|")
    table = costs(read(lines(f"|A|B / A|0|{there} / B|{back}|0").replace("|", separator)))
    assert [table[0][1], table[1][0]] == values


def test_a_doubtful_mark_needs_the_option(read, refused):
    content = lines("\tA\tB / A\t0\t1.234 / B\t987\t0")
    assert "row 2, 'B': '1.234' may have three decimals" in refused(content)
    assert costs(read(content, decimal="point"))[0][1] == 1.234
    assert costs(read(content, decimal="comma"))[0][1] == 1234


def test_two_cost_columns(read, refused):
    content = lines("from,to,km,minutes / A,B,5,9")
    assert "Choose one: --columns cost=km" in refused(content)
    assert costs(read(content, columns={"cost": "Minutes"}))[0][1] == 9


def test_numbers_that_may_be_labels(read, refused):
    content = lines(",1,2,3 / 1,,5,6 / 2,5,,7 / 3,6,7,")
    assert "--layout table" in refused(content)
    assert len(read(content, layout="table").cities) == 3
    assert len(read(content, layout="bare-table").cities) == 4


def test_costs_by_salesman_follow_the_team(read):
    content = lines("from,to,driver,cost / A,B,Bike,9 / A,B,Van,5 / A,C,Bike,8 / A,C,Van,4")
    problem = read(content, team=io.StringIO("name,stops\nvan,1\nBike,1\n"))
    assert problem.by == "salesman"
    assert [layer[0][1] for layer in costs(problem)] == [5, 9]
    assert [member.name for member in read(content).salesmen] == ["Bike", "Van"]


def test_costs_by_leg_are_put_in_order(read):
    problem = read(lines("leg,from,to,cost / 2,A,B,7 / 1,A,B,5"))
    assert (problem.by, [layer[1][0] for layer in costs(problem)]) == ("leg", [5, 7])


def test_costs_by_facility_with_limits(read):
    problem = read(lines("from,to,facility,cost,limit / A,B,Rail,2,1 / A,B,Bus,5,"))
    assert (problem.by, problem.facility_limits) == ("facility", (1, None))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",A,B,C / A,0,1,2 / B,3,0,four / C,5,6,0", "row 3, 'C': 'four' is not a number."),
        (",A,B,C / A,0,1,2 / B,3,0,1e999 / C,5,6,0", "'1e999' is not a number."),
        (",A,B,C / A,0,1,2 / B,3,0,1_0 / C,5,6,0", "'1_0' is not a number."),
        (",A,B / A,0,1 km / B,800 m,0", "row 3, 'A': this is in m, but others are in km."),
        (",A,B,C / A,0,1,2 / B,3,0,4", "'C' has a column, but no row."),
        (",A,B,Koln / A,0,1,2 / B,3,0,4 / Köln,5,6,0", "Did you mean 'Koln'?"),
        (",A,B,B / A,0,1,2 / B,3,0,4 / B,5,6,0", "2 rows are called 'B'."),
        ("from,to,cost / A,B,1 / A,B,2", "row 3: this pair has another cost in row 2."),
        ("from,to,cost / A,B,1 / ,C,2", "row 3, 'from': the cell is empty."),
        ("from,to,cost / A,B,1 / B,A,", "the leg from 'B' to 'A' has no cost."),
        ("from,to,leg,cost / A,B,1,5 / A,B,3,5", "must count the legs from 0 or 1"),
    ],
)
def test_malformed_costs(refused, content, message):
    assert message in refused(lines(content))


@pytest.mark.parametrize("is_triangle", [False, True])
def test_a_wide_table(read, is_triangle):
    table = np.random.default_rng(0).integers(1, 10**6, (210, 210)) / 100
    rows = [
        [f"C{start}", "", *(f"{cost:_}".replace(".", ",").replace("_", ".") for cost in own)]
        for start, own in enumerate(table.tolist())
    ]
    if is_triangle:
        rows = [row[: start + 2] for start, row in enumerate(rows)]
        table = np.tril(table) + np.tril(table).T
    content = as_csv([["", "", *(row[0] for row in rows)], *rows], ";")
    assert costs(read(content)) == costs(lexitour.Problem(table))
