"""Solomon's files, VRPLIB's windows and the TSPTW files."""

import csv

import pytest

import lexitour
from tests.helpers.command_line import run

SOLOMON = """TINY

VEHICLE
NUMBER     CAPACITY
  2         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0     0      0      5    100      0
    1      1     1     10     20     30      4
    2      3     4     20      0     15      6
"""
POINTS = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 3 4\n"
FLEET = f"CAPACITY: 50\n{POINTS}DEMAND_SECTION\n1 0\n2 10\n3 20\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 5 100\n2 20 30\n3 0 15\n"
SERVICE = "SERVICE_TIME_SECTION\n1 0\n2 4\n3 6\n"
TSPTW = "3\n0 2 5\n6 4 8\n11 10 6\n5 100\n20 30\n0 15\n"


@pytest.mark.parametrize(
    "text",
    [
        SOLOMON,
        SOLOMON.replace("\n", "\r\n"),
        SOLOMON.replace("VEHICLE\nNUMBER     CAPACITY\n  2  ", "VEHICLE NUMBER 2\nCAPACITY"),
        f"TYPE: VRPTW\nVEHICLES: 2\n{FLEET}{WINDOWS}{SERVICE}",
        f"TYPE: CVRPTW\n{FLEET}{SERVICE}{WINDOWS}",
    ],
)
def test_a_fleet_with_windows(read, text):
    stated = read(text).to_dict()
    assert stated["windows"] == [None, [20, 30], [0, 15]]
    assert stated["service_times"] == [0, 4, 6]
    assert stated["salesmen"] == [{"stops": [0, None], "capacity": 50, "shift": [5, 100]}] * 2
    assert "service" not in stated


@pytest.mark.parametrize(
    "text",
    [TSPTW, f"# A remark\n{TSPTW}# Sum of service times: 10\n", TSPTW.replace("\n", " \r\n")],
)
def test_a_tour_with_windows(read, text):
    stated = read(text).to_dict()
    assert stated["costs"][2][:2] == [11, 10]
    assert stated["windows"] == [None, [20, 30], [0, 15]]
    assert [member["shift"] for member in stated["salesmen"]] == [[5, 100]]


def test_windows_without_a_fleet_are_for_one_salesman(read):
    (alone,) = read(f"TYPE: TSPTW\n{POINTS}{WINDOWS}").salesmen
    assert (alone.least, alone.shift) == (1, (5, 100))


def test_service_is_time_only_beside_windows_or_by_option(read):
    text = f"SERVICE_TIME: 3\nDISTANCE: 40\n{FLEET}"
    plain, timed = read(text), read(text, service_as="time")
    assert (plain.service, plain.service_times, plain.salesmen[0].max_cost) == ((0, 3, 3), None, 40)
    assert (timed.service, timed.service_times) == (None, (0, 3, 3))
    assert (timed.salesmen[0].max_cost, timed.salesmen[0].max_duration) == (None, 40)
    assert (read(text + WINDOWS).service, read(text + WINDOWS).service_times) == (None, (0, 3, 3))


@pytest.mark.parametrize("text", [SOLOMON, FLEET + WINDOWS])
def test_distances_are_cut_down_and_the_points_are_kept(read, text):
    problem = read(text, truncate=1)
    assert problem.to_dict()["costs"][1] == [1.4, None, 3.6]
    assert problem.points.tolist() == [[0, 0], [1, 1], [3, 4]]
    assert read(text, truncate=0).to_dict()["costs"][1] == [1, None, 3]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (SOLOMON.replace("30      4", "30"), {}, "line 11: expected number, x, y"),
        (SOLOMON.replace("20     30", "40     30"), {}, "line 11: the window from 40 to 30 ends"),
        (SOLOMON.replace("  2         50", "0 50"), {}, "line 3: expected the number of vehicles"),
        (SOLOMON + "2 1 1 1 0 9 0", {}, "customer 2 is listed twice"),
        (TSPTW.removesuffix("0 15\n"), {}, "there are 3 cities, but 2 windows"),
        (TSPTW.replace("11 10 6", "11 10"), {}, "line 4: expected a row of 3 travel times"),
        (TSPTW, {"truncate": 1}, "--truncate needs coordinates"),
        (f"TYPE: VRPTW\n{FLEET}", {}, "TIME_WINDOW_SECTION is missing"),
        (FLEET + WINDOWS.replace("3 0 15\n", ""), {}, "has no line for city 3"),
        (FLEET + WINDOWS.replace("3 0 15", "3 15"), {}, "its earliest and latest, not '3 15'"),
        (f"SERVICE_TIME: 3\n{FLEET}{SERVICE}", {}, "but not both"),
    ],
)
def test_faults_are_named(refused, text, options, words):
    assert words in refused(text, **options)


def test_published_plans_are_valid_at_their_published_costs(data_dir):
    with (data_dir / "best_known_rules.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["file"].startswith(("solo", "tsptw"))]
    assert len(rows) > 100
    for row in rows:
        file = data_dir / row["file"]
        plan = file.with_suffix(".sol")
        assert float(plan.read_text().split()[-1]) == float(row["best_known"])
        rounding = ["--truncate", 1] * (file.suffix == ".vrp")
        outcome = run("check", file, plan, *rounding)
        assert outcome.status == 0, (file, outcome)


def test_published_windows_give_no_warning(data_dir):
    files = [*data_dir.glob("tsptw/*/*.t[xw]*"), *data_dir.glob("solomon/*101.vrp")]
    assert {file.name: doubts for file in files if (doubts := lexitour.read(file).warnings)} == {}
