"""VROOM's problem JSON. tests/benchmarks compares its meanings with VROOM itself."""

from copy import deepcopy

import pytest

import lexitour
from tests.helpers.brute_force import least_costs, optimum

DURATIONS = [[0, 100, 200], [110, 0, 50], [220, 60, 0]]
PLAIN = {
    "vehicles": [{"id": 7, "start_index": 0, "end_index": 0}],
    "jobs": [{"id": 1, "location_index": 1}, {"id": 2, "location_index": 2}],
    "matrices": {"car": {"durations": DURATIONS}},
}
# A degree of longitude on the equator is 111.195 km.
LOCATED = {
    "vehicles": [{"id": 7, "start": [10, 0]}],
    "jobs": [{"id": 1, "location": [11, 0]}, {"id": 2, "location": [12, 0]}],
}
BREAK = {"id": 1, "time_windows": [[0, 300]], "service": 60}


def changed(base=PLAIN, job=None, vehicle=None, second=None, **keys):
    """Change the first job and the first vehicle, and perhaps add a second vehicle."""
    given = deepcopy(base) | keys
    given["jobs"][0] |= job or {}
    if second is not None:
        given["vehicles"].append(given["vehicles"][0] | {"id": 8} | second)
    given["vehicles"][0] |= vehicle or {}
    return given


def best(problem):
    return optimum(problem.to_dict())


def kinds(problem):
    return [warning.kind for warning in problem.warnings]


def test_the_example_is_solved_with_its_names_and_times(examples_dir):
    result = lexitour.solve(lexitour.read(examples_dir / "vroom.json", strict=True))
    assert (result.status, result.skipped) == ("optimal", [])
    van, car = result.routes
    assert van.names == ["Clinic (job 2)", "Dairy (job 3)", "Dairy shop (job 4)"]
    assert car.names == ["Bakery (job 1)"]
    assert van.schedule.stops[-1].begin == 36000
    assert result.cost == 1800 + (1140 + 840 + 1440) + 720


def test_a_plain_problem_costs_its_seconds_and_has_no_clock(read):
    problem = read(PLAIN)
    assert problem.cities == ("location 0", "job 1", "job 2")
    assert (best(problem), problem.time_unit, kinds(problem)) == (370, None, [])
    assert "seconds" in problem.understood


def test_the_options_of_the_clock_know_that_the_costs_are_seconds(read):
    assert best(read(PLAIN, max_duration="4 min")) == 210


@pytest.mark.parametrize(
    ("given", "cost"),
    [
        (changed(vehicle={"end_index": None}), 150),
        (changed(vehicle={"start_index": None}), 170),
        (changed(job={"location_index": 2}), 420),
        (changed(job={"location_index": 0}), 420),
        (changed(vehicle={"speed_factor": 3}), 0.33 * 370),
        (changed(vehicle={"costs": {"fixed": 5, "per_hour": 7200}}), 745),
        (changed(job={"service": 30, "setup": 6}, vehicle={"costs": {"per_task_hour": 100}}), 371),
        (changed(vehicle={"max_travel_time": 369}), 210),
        (changed(vehicle={"max_travel_time": 185, "speed_factor": 2}), 185),
        (changed(vehicle={"max_tasks": 1}), 210),
        (changed(job={"skills": [4]}), 420),
        (changed(job={"amount": [2]}, vehicle={"capacity": [1]}), 420),
        (changed(job={"delivery": [1], "pickup": [1]}, vehicle={"capacity": [2]}), 370),
        (changed(matrices=None, matrix=DURATIONS), 370),
        (changed(shipments=[], options={"g": True}), 370),
        (changed(matrices={"car": {"durations": [[0, 100, None], *DURATIONS[1:]]}}), 370),
    ],
)
def test_each_key_has_its_effect(read, given, cost):
    assert best(read(given, strict=True)) == pytest.approx(cost, abs=0.01)


def test_a_service_for_the_one_type_of_vehicle_replaces_the_usual_one(read):
    job = {"service": 5, "service_per_type": {"van": 9, "bike": 1}}
    assert read(changed(job=job, vehicle={"type": "van"})).service_times[1] == 9


def test_timestamps_count_from_the_midnight_before(read):
    stamp = 1_600_416_000
    problem = read(
        changed(
            job={"time_windows": [[0, stamp + 99]]}, vehicle={"time_window": [stamp, stamp + 3600]}
        )
    )
    assert tuple(problem.salesmen[0].shift) == (8 * 3600, 9 * 3600)
    assert "1600387200, which is 00:00 UTC on 2020-09-18" in problem.understood
    assert best(problem) == 420


def test_a_higher_priority_wins_and_the_difference_from_a_sum_is_named(read):
    given = changed(job={"priority": 3}, vehicle={"max_tasks": 1})
    assert kinds(read(given)) == []
    given["jobs"][1]["priority"] = 50
    problem = read(given)
    assert min(least_costs(problem.to_dict()).items()) == ((0, 1), 420)
    assert "adds priorities up" in problem.warnings[0].message


@pytest.mark.parametrize(
    ("given", "kind", "words"),
    [
        (changed(vehicle={"breaks": [BREAK]}), "differs_from_vroom", "takes every break"),
        (changed(job={"setup": 9, "location_index": 2}), "differs_from_vroom", "setup of job 1"),
        (LOCATED, "differs_from_vroom", "straight lines"),
        (changed(vehicle={"steps": [{"type": "job", "id": 1}]}), "unread_key", "'steps'"),
        (changed(job={"time_window": [0, 5]}), "unread_key", "Did you mean 'time_windows'?"),
    ],
)
def test_a_difference_gets_a_warning(read, given, kind, words):
    (warning,) = read(given).warnings
    assert warning.kind == kind
    assert words in warning.message


def test_coordinates_are_longitude_first(read):
    problem = read(LOCATED)
    assert problem.points.tolist() == [[0, 10], [0, 11], [0, 12]]
    assert best(problem) == pytest.approx(222.39, abs=0.01)


def test_windows_without_matrices_need_a_speed(read, refused):
    given = changed(LOCATED, job={"time_windows": [[0, 3600]]})
    assert "--speed" in refused(given)
    assert best(read(given, speed=111.195, strict=True)) == 7200
    assert min(least_costs(read(given, speed=100).to_dict())) == (1,)
    assert "--speed" in refused(given, speed="fast")
    assert "--speed cannot apply" in refused(PLAIN, speed=30)


@pytest.mark.parametrize(
    ("given", "key"),
    [
        (changed(shipments=[{"pickup": {"id": 1}, "delivery": {"id": 1}}]), "shipments"),
        (changed(job={"delivery": [1], "pickup": [1]}, vehicle={"capacity": [1]}), "pickup"),
        (changed(vehicle={"max_distance": 5}), "max_distance"),
        (
            changed(
                job={"service": 9}, vehicle={"max_travel_time": 5, "costs": {"per_task_hour": 1}}
            ),
            "max_travel_time",
        ),
        (changed(vehicle={"costs": {"per_task_hour": 1}}, second={}), "per_task_hour"),
        (changed(job={"setup_per_type": {"van": 9}}, second={"type": "van"}), "setup_per_type"),
        (changed(vehicle={"breaks": [BREAK | {"max_load": [0]}]}), "max_load"),
        (changed(vehicle={"breaks": [{"id": 1, "service": 60}]}), "breaks"),
        (changed(LOCATED, second={"profile": "bike"}), "profile"),
    ],
)
def test_a_key_that_cannot_be_honoured_is_refused_by_name_or_ignored(read, refused, given, key):
    assert f"cannot honour VROOM's '{key}'" in refused(given)
    assert (
        f"nothing is read from the key '{key}'" in read(given, columns={"ignore": key}).understood
    )


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        (changed(job={"id": 2}), "two jobs have the id 2"),
        (changed(job={"id": None}), "jobs[0] has no 'id'"),
        (changed(vehicles=[{"id": 7}]), "vehicle 7 has neither a start nor an end"),
        (PLAIN | {"vehicles": []}, "there are no vehicles"),
        (PLAIN | {"vehicles": 3}, "vehicles: expected a list"),
        (changed(job={"location_index": 3}), "job 1, location_index: 3 is beyond"),
        (
            changed(job={"location_index": None, "location": [1, 1]}),
            "job 1 has no 'location_index'",
        ),
        (changed(matrices=None), "vehicle 7 has no coordinates in 'start'"),
        (changed(LOCATED, job={"location": [48, 120]}), "is not [longitude, latitude]"),
        (changed(job={"service": -1}), "job 1, service: -1 is below 0"),
        (changed(job={"time_windows": [5, 9]}), "job 1, time_windows: expected [start, end]"),
        (changed(job={"time_windows": [[9, 5]]}), "ends before it starts"),
        (changed(job={"delivery": [1]}), "job 1: 'delivery' has 1 figure, but the 'capacity'"),
        (changed(vehicle={"profile": "cars"}), "no matrices. Did you mean 'car'?"),
        (changed(vehicle={"speed_factor": 0}), "vehicle 7, speed_factor"),
        (changed(vehicle={"costs": {"per_km": 1}}), "have no 'distances'"),
        (changed(matrices={"car": {"costs": DURATIONS}}), "'durations' is missing"),
        (changed(matrices={"car": {"durations": DURATIONS[:2]}}), "expected a square matrix"),
        (
            changed(matrices={"car": {"durations": [[0, -1], [1, 0]]}}),
            "[0][1]: -1 is not 0 or more",
        ),
    ],
)
def test_bad_input_is_named_in_vrooms_words(refused, given, complaint):
    assert complaint in refused(given)
