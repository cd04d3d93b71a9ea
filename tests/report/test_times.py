"""The times of a plan with a clock, in the terminal and in each file."""

import csv
import io
import json
import os
from datetime import datetime, time, timedelta
from xml.etree import ElementTree

import openpyxl
import pytest

from lexitour import Problem, Salesman, solve
from lexitour.constraints.clock import clock_of
from lexitour.model.result import origin_of
from lexitour.model.source import Extra, Source
from lexitour.problem import with_source
from lexitour.report.handout import Handout
from lexitour.report.terminal import result_report
from lexitour.report.time_text import TimeText
from tests.helpers.command_line import run
from tests.helpers.random_clocks import random_clock_problem
from tests.helpers.working_days import crowded_problem, planned, two_vans


@pytest.fixture(scope="module")
def day():
    return two_vans()


def saved_as(result, folder, extension):
    result.save(path := folder / f"plan{extension}")
    return path


def csv_rows(result, folder):
    return list(
        csv.DictReader(io.StringIO(saved_as(result, folder, ".csv").read_text("utf-8-sig")))
    )


def printed(result, columns=80):
    return result_report(origin_of(result).problem, result, columns)


def test_the_terminal(day):
    _, ann, bob, *others = printed(day).split("\n\n")
    assert ann.splitlines() == [
        "Ann, shift 08:00-16:00",
        " Stop  Name   Slot         Arrive      Wait  Service          Break",
        "start  Depot                                 leave 08:40",
        "    1  Ely    08:30-09:00  09:00             09:00-09:15",
        "    2  Diss   11:30-12:00  09:35      1h25m  11:30-11:40      10:30-11:00",
        "  end  Depot               12:00",
    ]
    assert "23:30-00:15 +1d" in bob
    assert others[0].splitlines()[1].split()[3:] == ["08:40-12:00", "1h00m", "1h25m", "25m", "30m"]
    assert others[1] == "At home: Cy."


def test_a_long_name_is_whole_and_widens_only_its_own_line():
    name = "Saint Mary the Virgin, High Street"
    _, *tables, _ = printed(two_vans(cities=["Depot", name, "Diss", "Hull"])).split("\n\n")
    (long_line,) = (line for line in "\n".join(tables).splitlines() if len(line) > 80)
    assert long_line.endswith(name)


def test_a_large_plan_is_short_in_the_terminal_but_never_lost(saved, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = ["solve", saved(crowded_problem(600, 60).to_dict()), "--time-limit", 0]
    words = set(run(*command).out.split())
    assert words >= set(map(str, range(601)))
    out = run(*command, "--out", "plan.csv").out
    assert "And 10 more." in out
    assert len(out.splitlines()) < 65
    monkeypatch.setattr("lexitour.report.stop_table.stops_csv", lambda _: 1 / 0)
    assert run(*command, "--out", "plan.csv").status == 2
    assert len(list(tmp_path.glob("lexitour-rescued-*.json"))) == 1


def test_csv(day, tmp_path):
    start, _, diss, end, _, hull, _ = csv_rows(day, tmp_path)
    assert dict(list(diss.items())[8:]) == {
        **{"slot": "11:30-12:00", "arrive": "575", "wait": "85", "begin": "690"},
        **{"service_time": "10", "end": "700", "break_begin": "630", "break_time": "30"},
        **{"leave": "700", "arrive_clock": "09:35", "begin_clock": "11:30", "end_clock": "11:40"},
        **{"break_begin_clock": "10:30", "leave_clock": "11:40"},
    }
    assert (start["leave"], end["arrive"], hull["end_clock"]) == ("520", "720", "00:15 +1d")


def test_without_a_unit_there_are_only_figures_and_the_users_headings_stay(tmp_path):
    problem = Problem([[0, 1 / 3], [2, 0]], windows=[None, [[0, 0.1], [5, None]]])
    problem = with_source(problem, Source(extras=(Extra("Slot", ["", "late"]),)))
    _, stop, _ = csv_rows(planned(problem, [[1]]), tmp_path)
    assert list(stop)[6:9] == ["Slot", "slot (plan)", "arrive"]
    assert (stop["Slot"], stop["slot (plan)"]) == ("late", "until 0.1, from 5")
    assert list(stop)[-1] == "leave"
    assert csv_rows(planned(problem, [[1]]), tmp_path)[0]["leave"] == "4.66666666666667"


def test_the_workbook_has_real_times(day, tmp_path):
    book = openpyxl.load_workbook(saved_as(day, tmp_path, ".xlsx"))
    headings, _, _, diss, _ = book["Ann"].values
    assert headings[2:7] == ("name", "slot", "arrive", "wait", "begin")
    assert diss[3:7] == ("11:30-12:00", time(9, 35), timedelta(minutes=85), time(11, 30))
    back = book["Bob"]["E4"]
    assert (back.value, back.number_format) == (datetime(1900, 1, 1, 0, 35), 'hh:mm" +1d"')
    headings, ann, _, cy, *_ = book["Summary"].values
    ann = dict(zip(headings, ann, strict=True))
    assert (ann["day_end"], ann["break_time"]) == (time(12), timedelta(minutes=30))
    assert cy[3:5] == ("04:00-05:00", None)


def test_geojson_and_gpx(day, tmp_path):
    features = json.loads(saved_as(day, tmp_path, ".geojson").read_text())["features"]
    _, bob, _, _, diss, _ = (feature["properties"] for feature in features)
    assert (bob["day_end"], bob["day_end_clock"], bob["travel_time"]) == (1475, "00:35 +1d", 40)
    assert (diss["arrive"], diss["slot"]) == (575, "11:30-12:00")
    texts = [
        own.text
        for own in ElementTree.parse(saved_as(day, tmp_path, ".gpx")).iterfind(".//{*}desc")
    ]
    assert texts[:5] == [
        "Day 08:40-12:00, travel 1h00m, wait 1h25m, service 25m, breaks 30m, shift 08:00-16:00",
        "Leave 08:40",
        "Arrive 09:00, service 09:00-09:15, slot 08:30-09:00",
        "Arrive 09:35, wait 1h25m, service 11:30-11:40, break 10:30-11:00, slot 11:30-12:00",
        "Arrive 12:00",
    ]


def test_breaks_at_the_start_and_after_a_service_on_an_open_route():
    breaks = [{"window": [0, 5], "duration": 2}, {"window": [20, 22], "duration": 5}]
    problem = Problem(
        [[0, 10, 99], [99, 0, 20], [99, 99, 0]],
        salesmen=[Salesman(end="open", breaks=breaks)],
        windows=[None, [0, 12], None],
        service_times=[0, 4, 0],
        time_unit="minutes",
    )
    (own,) = Handout(planned(problem, [[1, 2]])).itineraries
    assert own.day.totals == [30, 4, 4, 7]
    assert [visit.times.leave for visit in own.visits] == [2, 25, 45]
    assert [visit.times.break_begin for visit in own.visits] == [0, 20, None]


@pytest.mark.parametrize(
    ("begin", "end", "text"),
    [
        (480, 540, "08:00-09:00"),
        (1430, 1450, "23:50-00:10 +1d"),
        (1920, 1980, "08:00-09:00 +1d"),
        (480, 1980, "08:00 +0d-09:00 +1d"),
        (2800, 2900, "22:40 +1d-00:20 +2d"),
    ],
)
def test_a_range_of_times_has_one_meaning(day, begin, end, text):
    assert TimeText(clock_of(origin_of(day).problem).times, []).between(begin, end) == text


@pytest.mark.parametrize("seed", range(int(os.environ.get("LEXITOUR_FUZZ", 300)) // 10))
def test_each_day_adds_up_to_its_legs_services_and_breaks(seed, tmp_path):
    problem = Problem(**random_clock_problem(seed))
    result = solve(problem, threads=1, work_limit=0.005, time_limit=None)
    handout = Handout(result, partial=True)
    times = handout.timetable
    for route, own in zip(handout.routes, handout.itineraries, strict=True):
        if route.cities:
            hours, back = times.hours[route.salesman], route.schedule.back
            taken = zip(hours.breaks, route.schedule.breaks, strict=True)
            travel = sum(times.legs(route.salesman, own.path)) / hours.speed
            service = sum(times.service[city] for city in route.cities)
            rest = sum(own.duration for own, begin in taken if begin is not None)
            wait = back - route.schedule.begin - travel - service - rest
            assert own.day.totals == pytest.approx([travel, wait, service, rest], abs=1e-9 * back)
            waits = sum(visit.times.wait or 0 for visit in own.visits)
            assert waits == pytest.approx(wait, abs=1e-9 * back)
    is_partial = result.partial is not None
    assert ("Partial plan" in printed(result)) == is_partial
    for extension in (".html", ".csv", ".xlsx"):
        result.save(tmp_path / f"plan{extension}", partial=True)
