"""The clock as users state it: in Python and in JSON."""

import json
import pickle

import numpy as np
import pytest

from lexitour import InputError, Problem, Salesman, read, solve, sweep
from lexitour.constraints import fingerprint
from lexitour.model.times import clock_time, time_span
from lexitour.problem import data_of, replaced
from tests.helpers.random_clocks import random_clock_problem

LINE = [[10 * abs(here - there) for there in range(3)] for here in range(3)]
LUNCH = {"window": [12, 13], "duration": 1}
USES = [
    {"durations": LINE},
    {"service_times": [0, 1, 1]},
    {"windows": [None, [0, 90], None]},
    {"salesmen": [{"speed": 2}]},
    {"salesmen": [{"shift": [0, 90]}]},
    {"salesmen": [{"max_duration": 90}]},
    {"salesmen": [{"breaks": [LUNCH]}]},
    {"time_unit": "hours"},
]


def one(**keys):
    return {"salesmen": [keys]}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"durations": [[0, 1], [1, 0]]}, "durations is 2 x 2, but for 3 cities and 1 salesman"),
        ({"durations": [LINE, LINE]}, "must be 3 x 3, or 1 x 3 x 3 with a table for each"),
        ({"durations": [[0, -1, 1]] * 3}, "durations[0][1]: -1 is not a time from 0"),
        ({"durations": np.full((3, 3), np.nan)}, "durations[0][1]: NaN is not a time"),
        ({"service_times": [0, -1, 0]}, "service_times[1]: -1 is below 0."),
        (
            {"windows": [None, [9, 8], None]},
            "windows[1]: the latest, 8, is before the earliest, 9.",
        ),
        ({"windows": [None, [1, 2, 3], None]}, "windows[1]: expected [earliest, latest], not"),
        ({"windows": [None, 5, None]}, "windows[1]: expected [earliest, latest], or a list"),
        ({"windows": [None, [], None]}, "windows[1] is an empty list."),
        ({"windows": [None, [[5, 6], [1, 2]], None]}, "windows[1][1] opens before the window"),
        ({"windows": [None, ["08:30", None], None]}, "the time '08:30' needs a time_unit"),
        ({"windows": [None, [0, "8:75"], None]}, "windows[1][1]: '8:75' is neither a number nor"),
        ({"time_unit": "minute"}, "Did you mean 'minutes'?"),
        (one(speed=0), "salesman 0, speed: 0 is not between"),
        (one(shift=8), "salesman 0, shift: expected [earliest, latest], not 8."),
        (one(shift=["08:00", None]), "salesman 0, shift: the time '08:00' needs a time_unit"),
        (one(shift=["22:00", "06:00"]) | {"time_unit": "hours"}, "After midnight, count on"),
        (one(max_duration=-1), "salesman 0, max_duration: -1 is below 0."),
        (one(breaks=LUNCH), "salesman 0, breaks: expected a list of breaks"),
        (one(breaks=[[12, 13]]), 'salesman 0, breaks[0]: expected {"window"'),
        (one(breaks=[{"window": [1, 2]}]), "salesman 0, breaks[0] has no 'duration'."),
        (one(breaks=[LUNCH | {"durations": 1}]), "breaks[0]: unknown key 'durations'. Did you"),
        (one(breaks=[LUNCH | {"window": [1, None]}]), "breaks[0].window has no latest"),
        (one(breaks=[LUNCH, LUNCH | {"window": [1, 2]}]), "breaks[1]: its latest, 2, is before"),
        ({"costs": [[0, -1], [1, 0]], **one(speed=2)}, "costs[0][1] is -1. Without durations"),
        ({"costs": [LINE] * 3, "by": "leg", **one(speed=2)}, "costs by leg needs durations."),
        ({"costs": [LINE], "by": "facility", **one(speed=2)}, "by facility needs durations."),
    ],
)
def test_a_bad_clock_is_refused_with_its_place(arguments, message):
    with pytest.raises(InputError) as caught:
        Problem(**{"costs": LINE} | arguments)
    assert message in str(caught.value)


@pytest.mark.parametrize(("unit", "leave"), [("seconds", 30600), ("minutes", 510), ("hours", 8.5)])
def test_a_time_may_be_written_on_the_clock(unit, leave):
    problem = Problem(LINE, time_unit=unit, **one(shift=["08:30", None]))
    assert solve(problem).routes[0].schedule.leave == leave


def test_json_may_quote_numbers_unless_they_look_like_a_time_of_day(tmp_path):
    path = tmp_path / "day.json"
    stated = {"costs": LINE, "Time Unit": "Minutes", "windows": [None, ["480", "9:00"], None]}
    path.write_text(json.dumps(stated | one(breaks=[{"Window": ["1", "2"], "duration": "7.5"}])))
    problem = read(path)
    assert problem.windows[1] == ((480, 540),)
    assert problem.salesmen[0].breaks == (((1, 2), 7.5),)
    for doubtful in ("8.30", "0830"):
        path.write_text(json.dumps(stated | one(shift=[doubtful, None])))
        with pytest.raises(InputError, match="is neither a number nor a time"):
            read(path)


def test_a_problem_survives_json_pickling_and_replacing(tmp_path):
    path = tmp_path / "day.json"
    for seed in range(60):
        problem = Problem(**random_clock_problem(seed))
        path.write_text(json.dumps(problem.to_dict()))
        for copy in (read(path), pickle.loads(pickle.dumps(problem)), replaced(data_of(problem))):
            assert copy.to_dict() == problem.to_dict()
            assert fingerprint(data_of(copy)) == fingerprint(data_of(problem))


def test_each_time_is_in_the_fingerprint():
    others = [{}, {"durations": [[0, None, 20], *LINE[1:]]}, {"durations": np.add(LINE, 1)}]
    prints = {fingerprint(data_of(Problem(LINE, **keys))) for keys in USES + others}
    assert len(prints) == len(USES + others)


@pytest.mark.parametrize("keys", USES)
def test_any_key_gives_a_schedule_and_the_paper_refuses_it_by_name(keys):
    problem = Problem(LINE, **keys)
    assert "schedule" in solve(problem).to_dict()["routes"][0]
    (name,) = keys.get("salesmen", [keys])[0]
    with pytest.raises(InputError, match=f"does not cover the team rule '{name}'"):
        solve(problem, "paper")


def test_only_one_who_goes_out_under_a_clock_has_a_schedule():
    assert "schedule" not in solve(Problem(LINE)).to_dict()["routes"][0]
    routes = solve(Problem(LINE, stops=[2, 0], time_unit="hours")).to_dict()["routes"]
    assert ["schedule" in route for route in routes] == [True, False]


def test_a_sweep_gives_each_salesman_the_same_hours():
    own = Salesman(shift=("08:00", "09:00"), breaks=[LUNCH])
    problem = Problem(LINE, salesmen=[own], service_times=[0, 15, 15], time_unit="minutes")
    summary = sweep(problem, [1, 2], workers=1)
    assert [entry.result.cost for entry in summary.entries] == [None, 60]
    with pytest.raises(InputError, match="Durations by salesman belong to one team"):
        sweep(Problem(LINE, durations=[LINE]), [1, 2])


def test_points_with_a_clock_need_no_table(monkeypatch):
    monkeypatch.delattr("lexitour.model.costs.PointCosts.tables")
    points = np.random.default_rng(0).uniform(0, 100, (4000, 2))
    team = [Salesman((0, None), speed=2, breaks=[LUNCH])] * 3
    problem = Problem(points=points, salesmen=team, service_times=[1] * 4000)
    result = solve(problem, time_limit=None, work_limit=0.05, threads=1)
    assert sum(len(route.schedule.stops) for route in result.routes if route.cities) == 3999


def test_times_are_written_for_people():
    assert clock_time(509.7, "minutes") == "08:30"
    assert clock_time(509.7, "minutes", with_seconds=True) == "08:29:42"
    assert clock_time(26, "hours") == "02:00 +1d"
    assert clock_time(509.7, None) == "509.7"
    assert time_span(3900, "seconds") == "1 h 5 min"
    assert time_span(0.001, "minutes", with_seconds=True) == "0.06 s"
