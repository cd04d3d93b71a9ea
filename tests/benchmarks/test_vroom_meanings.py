"""A problem for VROOM means the same to Lexitour as to VROOM itself."""

import json
from random import Random

import pytest

import lexitour

vroom = pytest.importorskip("vroom")

SIZE, JOBS = 6, 4
FEATURES = (
    *("delivery", "pickup", "skills", "windows", "stamps", "setup", "fixed", "per_hour", "per_km"),
    *("per_task_hour", "speed_factor", "max_tasks", "max_travel_time", "max_distance"),
    *("priority", "open", "profiles", "costs"),
)


def random_input(seed):
    """Both tables are always there, so VROOM has no reason to ask a routing server."""
    random = Random(seed)
    has = {own for own in FEATURES if random.random() < 0.2} | {FEATURES[seed % len(FEATURES)]}
    if limits := sorted(has & {"max_travel_time", "max_distance"}):
        has -= {*limits[1:], "per_km", "per_task_hour", "costs"}
    if "costs" in has:
        has -= {"per_hour", "per_km", "per_task_hour"}

    def table():
        """No detour is a short cut, as VROOM bars a vehicle from a job that it cannot do alone."""
        return [[(j != k) * random.randint(250, 500) for k in range(SIZE)] for j in range(SIZE)]

    keys = ["durations", "distances", *["costs"] * ("costs" in has)]
    profiles = ["car", *["bike"] * ("profiles" in has)]
    origin = 1_700_000_000 * ("stamps" in has)
    # The saving of a setup at a shared location is a stated difference.
    rows = random.sample(range(2, SIZE), JOBS)
    if "setup" not in has:
        rows = random.choices(range(SIZE), k=JOBS)
    return {
        "jobs": [
            _job(random, has, origin) | {"id": n, "location_index": rows[n]} for n in range(JOBS)
        ],
        "vehicles": [
            _vehicle(random, has, origin) | {"id": n, "profile": profiles[-n]} for n in (0, 1)
        ],
        "matrices": {own: {key: table() for key in keys} for own in profiles},
    }


def _job(random, has, origin):
    opens = origin + random.randint(0, 1500)
    choices = {
        "delivery": [random.randint(0, 5), random.randint(0, 5) * ("pickup" not in has)],
        "pickup": [0, random.randint(0, 5)],
        "skills": random.sample([1, 2, 3], random.randint(0, 2)),
        "setup": random.randint(0, 300),
        "priority": random.choice([0, 30]),
    }
    job = {key: value for key, value in choices.items() if key in has}
    if has & {"windows", "stamps", "setup"} and random.random() < 0.8:
        job["time_windows"] = [[opens, opens + 300], [opens + 900, opens + 1000]][
            : random.randint(1, 2)
        ]
    return job | {"service": random.randint(0, 300)}


def _vehicle(random, has, origin):
    ends = ["start_index", "end_index"]
    vehicle = {key: random.randint(0, 1) for key in random.sample(ends, 1 if "open" in has else 2)}
    choices = {
        "skills": random.sample([1, 2, 3], 2),
        "speed_factor": random.choice([0.7, 1.5, 1.6, 2]),
        "max_tasks": random.randint(1, 3),
        "max_travel_time": random.randint(500, 1500),
        "max_distance": random.randint(500, 1500),
    }
    prices = {
        "fixed": random.randint(0, 900),
        "per_hour": random.randint(1000, 9000),
        "per_km": random.randint(100, 2000),
        "per_task_hour": 1800,
    }
    vehicle |= {key: value for key, value in choices.items() if key in has}
    vehicle["costs"] = {key: value for key, value in prices.items() if key in has}
    if "max_distance" in has:
        vehicle["costs"] |= {"per_hour": 0, "per_km": prices["per_km"]}
    if has & {"delivery", "pickup"}:
        vehicle["capacity"] = [random.randint(3, 9), random.randint(3, 9)]
    if has & {"windows", "stamps"}:
        vehicle["time_window"] = [
            origin + random.randint(0, 300),
            origin + random.randint(1500, 3500),
        ]
    return vehicle


def vrooms_plan(given, path):
    """Return each vehicle's jobs, and the cost."""
    path.write_text(json.dumps(given))
    found = vroom.Input.from_json(path).solve(5, nb_threads=1).to_dict()
    routes = [[], []]
    for route in found["routes"]:
        routes[route["vehicle"]] = [step["id"] for step in route["steps"] if step["type"] == "job"]
    return routes, found["summary"]["cost"]


def nearly(cost, given):
    """VROOM rounds each route. It prices some from the rounded speed, and some from the exact."""
    return pytest.approx(cost, abs=3, rel=0.02 * ("speed_factor" in given["vehicles"][0]))


@pytest.mark.parametrize("feature", FEATURES)
def test_each_takes_the_others_plan_at_the_same_cost(feature, tmp_path):
    for seed in range(FEATURES.index(feature), 6 * len(FEATURES), len(FEATURES)):
        given, path = random_input(seed), tmp_path / "input.json"
        problem = lexitour.read(given, strict=True)
        first_job = len(problem.cities) - JOBS

        jobs, cost = vrooms_plan(given, path)
        routes = [{"cities": [first_job + job for job in own]} for own in jobs]
        checked = lexitour.check(problem, {"routes": routes})
        assert (checked.status, checked.cost) == ("feasible", nearly(cost, given)), seed

        # VROOM refuses to start from a plan that breaks a rule, and must not improve on the best.
        best = lexitour.solve(problem, threads=1)
        for vehicle, route in zip(given["vehicles"], best.routes, strict=True):
            vehicle["steps"] = [{"type": "job", "id": city - first_job} for city in route.cities]
        jobs, cost = vrooms_plan(given, path)
        assert (len(best.skipped), best.cost) == (
            JOBS - sum(map(len, jobs)),
            nearly(cost, given),
        ), seed
