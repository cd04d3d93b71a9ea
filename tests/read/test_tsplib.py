"""TSPLIB: every distance rule and matrix layout, and one malformed file for each fault."""

import pytest

import lexitour
from lexitour.problem import data_of

POINTS = """\
NAME : three
TYPE : TSP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
EOF
"""
MATRIX = """\
TYPE : ATSP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EXPLICIT
EDGE_WEIGHT_FORMAT : FULL_MATRIX
EDGE_WEIGHT_SECTION
9999 1 2
3 9999 4
5 6 9999
EOF
"""


@pytest.fixture
def read(saved):
    return lambda text, **options: lexitour.read(saved(text, "problem.tsp"), **options)


def with_section(text, section):
    return text.replace("EOF", f"{section}\nEOF")


@pytest.mark.parametrize(
    ("rule", "here", "there", "distance"),
    [
        ("EUC_2D", "0 0", "1 1", 1),
        ("EUC_2D", "0 0", "1.5 2", 3),  # A half goes up, not to the even number.
        ("EUC_2D", "-3e+02 0", "0 4.0E2", 500),
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("CEIL_2D", "0 0", "3 4", 5),
        ("MAN_2D", "0 0", "1.4 -2.4", 4),
        ("MAN_3D", "0 0 0", "1 -2 3", 6),
        ("MAX_2D", "0 0", "1.4 -2.6", 3),
        ("MAX_3D", "0 0 0", "1 2 -9", 9),
        ("ATT", "0 0", "10 0", 4),
        ("ATT", "0 0", "30 10", 10),
        ("GEO", "0 0", "1.00 0", 112),
        ("GEO", "0 -0.30", "0 0.30", 112),  # .30 is thirty minutes.
        ("XRAY1", "350 0 0", "10 5 7", 2000),
        ("XRAY2", "350 0 0", "10 5 7", 1600),
        ("XRAY2", "0 0 0", "0 3 0", 200),
        ("XRAY2", "0 0 0", "0 0 2.3", 200),
    ],
)
def test_distance_rule(read, rule, here, there, distance):
    problem = read(
        f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n1 {here}\n2 {there}"
    )
    assert data_of(problem).costs.along([0, 1, 0], [0, 0]) == [distance, distance]
    assert data_of(problem).costs.tables().values.tolist() == [[[0, distance], [distance, 0]]]


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 12 13 14 12 0 23\n24 13 23 0 34 14 24 34 0"),
        ("UPPER_ROW", "12 13 14\n23 24\n34"),
        ("LOWER_ROW", "12\n13 23\n14 24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14\n0 23 24\n0 34\n0"),
        ("LOWER_DIAG_ROW", "0\n12 0\n13 23 0\n14 24 34 0"),
        ("UPPER_COL", "12\n13 23\n14 24 34"),
        ("LOWER_COL", "12 13 14\n23 24\n34"),
        ("UPPER_DIAG_COL", "0\n12 0\n13 23 0\n14 24 34 0"),
        ("LOWER_DIAG_COL", "0 12 13 14\n0 23 24\n0 34\n0"),
    ],
)
def test_matrix_layout(read, layout, numbers):
    problem = read(
        f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{numbers}"
    )
    assert problem.to_dict()["costs"] == [
        [None, 12, 13, 14],
        [12, None, 23, 24],
        [13, 23, None, 34],
        [14, 24, 34, None],
    ]


def test_a_full_matrix_runs_from_row_to_column(read):
    assert read(MATRIX).to_dict()["costs"] == [[None, 1, 2], [3, None, 4], [5, 6, None]]


def test_fractional_weights_are_not_rounded(read):
    assert read(MATRIX.replace("1 2", "1.5 2")).to_dict()["costs"][0] == [None, 1.5, 2]


@pytest.mark.parametrize("section", ["DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"])
def test_points_beside_a_matrix_leave_its_costs_alone(read, section):
    problem = read(with_section(MATRIX, f"{section}\n3 5 6\n1 1 2\n2 3 4"))
    assert problem.points.tolist() == [[1, 2], [3, 4], [5, 6]]
    assert problem.to_dict()["costs"] == read(MATRIX).to_dict()["costs"]


def test_cities_keep_the_numbers_of_the_file(read):
    problem = read(with_section(POINTS.replace("3 6 8", "70 6 8"), "DEPOT_SECTION\n70\n-1"))
    assert problem.cities == ("1", "2", "70")
    assert problem.depot == 2


@pytest.mark.parametrize(
    "text",
    [
        POINTS.lower(),
        POINTS.replace(" : ", ":"),
        POINTS.replace(" : ", " "),
        POINTS.replace(" ", "\t"),
        POINTS.replace("\n", "  \n\n  "),
        POINTS.replace("EOF\n", ""),
        POINTS + "Anything may follow the end.",
        POINTS.replace("TSP", "TSP (a remark)"),
        POINTS.replace("SECTION", "SECTION :"),
        "COMMENT : one\nCOMMENT : two\n" + POINTS,
        "COMMENT : Grötschel\n".encode("latin-1") + POINTS.encode(),
    ],
)
def test_loose_spellings_read_the_same(read, text):
    assert read(text).to_dict() == read(POINTS).to_dict()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (POINTS.replace("DIMENSION : 3\n", ""), "DIMENSION is missing."),
        (POINTS.replace(": 3", ": 4"), "DIMENSION is 4, but NODE_COORD_SECTION has 3 cities."),
        (POINTS.replace(": 3", ": 2"), "DIMENSION is 2, but NODE_COORD_SECTION has 3 cities."),
        (POINTS.replace(": 3", ": 0"), "line 3: DIMENSION '0' is not a number of cities."),
        (POINTS.replace(": 3", ": 2.5"), "line 3: DIMENSION '2.5' is not a number of cities."),
        (POINTS.replace("DIMENSION", "DIMENSON"), "'DIMENSON'. Did you mean 'DIMENSION'?"),
        ("DIMENSION : 3\n" + POINTS, "line 4: DIMENSION is given twice."),
        (POINTS.replace("TSP", "TOUR"), "line 2: TYPE 'TOUR' is not supported"),
        (POINTS.replace("EDGE_WEIGHT_TYPE : EUC_2D\n", ""), "EDGE_WEIGHT_TYPE is missing."),
        (POINTS.replace("EUC_2D", "EUC2D"), "Did you mean 'EUC_2D'?"),
        (POINTS.replace("EUC_2D", "SPECIAL"), "line 4: EDGE_WEIGHT_TYPE SPECIAL is not supported"),
        (POINTS.partition("NODE")[0], "NODE_COORD_SECTION is missing."),
        (POINTS.replace("NODE_COORD_SECTION\n", ""), "line 5: expected a TSPLIB keyword"),
        (POINTS.replace("COORD_", "COORDS_"), "Did you mean 'NODE_COORD_SECTION'?"),
        (POINTS.replace("2 3 4", "2 3"), "line 7: expected a city's number and 2 coordinates"),
        (POINTS.replace("2 3 4", "2 3 4 5"), "line 7: expected a city's number and 2 coordinates"),
        (POINTS.replace("2 3 4", "2.5 3 4"), "line 7: expected a city's number"),
        (POINTS.replace("2 3 4", "1 3 4"), "line 7: city 1 is listed twice."),
        (POINTS.replace("2 3 4", "2 NaN 4"), "line 7: 'NaN' is not a number."),
        (
            POINTS.replace("2 3 4", "2 3,500 4"),
            "line 7: '3,500' is not a number. Write decimals with",
        ),
        (POINTS.replace("2 3 4", "2 1e999 4"), "line 7: '1e999' is too large."),
        (with_section(POINTS, "EDGE_WEIGHT_SECTION\n1 2 3"), "needs EDGE_WEIGHT_TYPE EXPLICIT"),
        (with_section(POINTS, "DEPOT_SECTION\n9\n-1"), "line 10: the depot 9 is not one of the"),
        (with_section(POINTS, "DEPOT_SECTION\n1\n2\n-1"), "line 11: DEPOT_SECTION has 2 depots"),
        (MATRIX.replace("5 6 9999", "5"), "needs 9 numbers, but EDGE_WEIGHT_SECTION has 7."),
        (MATRIX.replace("FULL_MATRIX", "UPPER_ROW"), "so UPPER_ROW needs 3 numbers"),
        (MATRIX.replace(": 3", ": 1000000000"), "DIMENSION is 1000000000, so FULL_MATRIX needs"),
        (MATRIX.replace("3 9999 4", "NaN 9999 4"), "line 7: 'NaN' is not a number."),
        (MATRIX.replace("FULL_MATRIX", "FUNCTION"), "line 4: EDGE_WEIGHT_FORMAT: 'FUNCTION' is no"),
        (MATRIX.replace("EDGE_WEIGHT_FORMAT", "COMMENT"), "EDGE_WEIGHT_FORMAT is missing."),
        (MATRIX.partition("EDGE_WEIGHT_SECTION")[0], "EDGE_WEIGHT_SECTION is missing."),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_malformed_file(read, text, message):
    with pytest.raises(lexitour.InputError, match=r"problem\.tsp: ") as caught:
        read(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "name",
    [
        "FIXED_EDGES_SECTION",
        "EDGE_DATA_SECTION",
        "TOUR_SECTION",
        "PICKUP_AND_DELIVERY_SECTION",
        "EDGE_DATA_FORMAT",
    ],
)
def test_what_is_not_supported_is_refused_by_name(read, name):
    with pytest.raises(lexitour.InputError, match=f"line 9: {name} is not supported"):
        read(with_section(POINTS, f"{name}\n1 2\n-1"))


def test_decimal_commas_and_quotes(saved):
    typed = lexitour.read(saved(POINTS.replace("2 3 4", '2 3,5 "4"')))
    assert typed.points[1].tolist() == [3.5, 4]
