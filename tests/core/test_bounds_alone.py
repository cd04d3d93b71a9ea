"""Each bound that needs no search is held to the optimum alone, as a plan would hide a fault."""

import os
from fractions import Fraction
from functools import partial
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from lexitour import InputError, Problem, _core
from lexitour.problem import data_of
from lexitour.solver.instance import Instance
from lexitour.solver.settings import Settings
from tests.helpers.brute_force import optimum
from tests.helpers.mixed_problems import mixed_problem
from tests.helpers.random_clocks import random_clock_problem
from tests.helpers.random_problems import random_point_problem, random_problem
from tests.helpers.random_rules import random_ruled_problem, with_random_rules
from tests.helpers.random_teams import random_team_problem

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "30"))
WORK = 3_000_000
WITHOUT_A_TABLE = Settings(most_cities_in_table=0)


def flow_bound(core, commodities=20, levels=48, by_time=False, work=WORK):
    return _core.flow_bound(core, commodities, levels, by_time, work)


BOUNDS = {
    "radial, by paths": lambda core: _core.radial_bound(core, True),
    "radial, by direct trips": lambda core: _core.radial_bound(core, False),
    "tree": _core.tree_bound,
    "flow": flow_bound,
    "flow, between levels": partial(flow_bound, levels=3),
    "flow, in two blocks": partial(flow_bound, commodities=2, levels=13),
    "flow, as one commodity": partial(flow_bound, commodities=1, levels=6),
    "flow, by time": partial(flow_bound, by_time=True),
    "flow, by coarse time": partial(flow_bound, commodities=1, levels=5, by_time=True),
    "ng-routes": lambda core: _core.ng_route_bound(core, WORK),
}


def value_of(bound, problem, settings=WITHOUT_A_TABLE):
    instance = Instance(data_of(problem), settings)
    found = bound(instance.engines(seed=0))
    return None if found is None else found * instance.unit


def loaded_problem(seed):
    """Loads that bind, and often so few units between places that rounding breaks triangles."""
    random = Random(seed)
    side, stops = random.choice((3, 6, 1000)), random.randint(5, 9)
    demands = [0] + [random.choice((0, 1, 2, random.randint(3, 40))) for _ in range(stops)]
    room = max(*demands, sum(demands) // 2 + 1)
    team = [
        {
            "stops": [0, None],
            "capacity": room + random.choice((0, 0, 7)),
            "factor": random.choice((1, 1, 2, 0.5)),
            "end": random.choice((0, 0, "open")),
        }
        for _ in range(3)
    ]
    return {
        "points": [[random.uniform(0, side), random.uniform(0, side)] for _ in demands],
        "metric": random.choice(("rounded", "rounded", "euclidean", "tsplib-ceil", "tsplib-man")),
        "demands": demands,
        "salesmen": team if seed % 2 else team[:1] * 3,
        "objective": "total",
    }


def own_bases_problem(seed):
    """Two clusters, and salesmen who each take a part of the flow in them."""
    random = Random(seed)
    towns = [(random.uniform(0, 100), random.uniform(0, 100)) for _ in range(2)]
    bases = [[random.uniform(0, 100), random.uniform(0, 100)] for _ in range(3)]
    stops = [[random.gauss(figure, 6) for figure in random.choice(towns)] for _ in range(9)]
    counts = random.choice(([3, 3, 3], [2, 3, 4], [[0, 5]] * 3, [[1, None]] * 3))
    return {
        "points": bases + stops,
        "metric": "rounded",
        "salesmen": [{"start": who, "stops": count} for who, count in enumerate(counts)],
        "allowed": [random.choice((None, None, [0, 1], [1, 2])) for _ in range(12)],
        "objective": "total",
    }


def problem_by_leg(seed):
    """Waiting times, or any costs of either sign, for salesmen who differ only in their counts."""
    random = np.random.default_rng(seed)
    size = int(random.integers(5, 10))
    costs = random.integers(-20, 100, (size, size, size))
    if seed % 2:
        points = random.integers(0, 30, (size, 2))
        costs = np.arange(size, 0, -1)[:, None, None] * np.abs(points[:, None] - points).sum(axis=2)
    ends = [{}, {"end": "open"}, {"start": "open"}, {"start": "open", "end": 0}, {"end": 1}]
    shared = ends[seed // 2 % 5] | {"factor": 1 + seed % 3, "fixed_cost": seed % 4}
    counts = [[1, None], [0, 3], [2, 2], [0, 1], [0, 2]][: (1, 1, 2, 3, 5)[seed % 7 % 5]]
    return {
        "costs": costs.tolist(),
        "by": "leg",
        "service": random.integers(0, 3, size).tolist(),
        "salesmen": [shared | {"stops": stops} for stops in counts],
        "objective": "total",
    }


def with_table(stated):
    """The oracles do not know the metrics of TSPLIB."""
    if not stated.get("metric", "").startswith("tsplib"):
        return stated
    rest = {key: value for key, value in stated.items() if key not in ("points", "metric")}
    return rest | {"costs": legs_of(Problem(**stated)).tolist()}


def legs_of(problem):
    size = len(problem.cities)
    return data_of(problem).costs.tables().values.reshape(size, size)


def ruled_point_problem(seed):
    return with_random_rules(random_point_problem(seed), seed)


def larger_problem(seed):
    return mixed_problem(seed, 9)


DRAWS = [
    random_problem,
    random_ruled_problem,
    ruled_point_problem,
    random_clock_problem,
    random_team_problem,
    larger_problem,
    loaded_problem,
    own_bases_problem,
    problem_by_leg,
]


@pytest.mark.parametrize("draw", DRAWS)
def test_no_bound_is_above_the_optimum(draw):
    tried = 0
    for seed in range(PROBLEMS):
        stated = draw(seed)
        if stated.get("priorities") or (best := optimum(with_table(stated))) is None:
            continue
        try:
            problem = Problem(**stated)
        except InputError:
            continue
        if not data_of(problem).visits.possible:
            continue
        tried += 1
        # The oracle's distances are floats, and the core's are within their last digits.
        most = best + abs(Fraction(best)) / 10**12
        for name, bound in BOUNDS.items():
            value = value_of(bound, problem)
            assert value is None or value <= most, (name, seed)
    assert tried > PROBLEMS / 4


@pytest.mark.parametrize(
    ("name", "draw"),
    [
        ("flow", loaded_problem),
        ("flow", own_bases_problem),
        ("ng-routes", problem_by_leg),
    ],
)
def test_a_bound_is_near_enough_to_show_a_fault(name, draw):
    shares = []
    for seed in range(12):
        stated = draw(seed)
        if best := optimum(with_table(stated)):
            shares.append(value_of(BOUNDS[name], Problem(**stated)) / best)
    assert np.median(shares) > 0.9


def planted_problem(seed, size=16):
    """Only the legs of one plan are free, and it just meets its windows, shifts and loads."""
    random = Random(seed)
    costs = np.full((size, size), 100)
    durations = [[random.choice((1, 7, 30)) for _ in range(size)] for _ in range(size)]
    services = [random.choice((0, 3, 20)) for _ in range(size)]
    demands = [random.choice((0, 1, 9, 200)) for _ in range(size)]
    order = random.sample(range(1, size), size - 1)
    windows, team = [None] * size, []
    for route in (order[:2], order[2:7], order[7:]):
        start, end = random.choice((0, 0, "open")), random.choice((0, 0, "open"))
        time = begin = random.choice((0, 15))
        costs[[0, *route], [*route, 0]] = 0
        for last, city in pairwise([0, *route]):
            time += (durations[last][city] if last or start == 0 else 0) + random.choice((0, 0, 11))
            window = [max(0, time - random.choice((0, 9))), time + random.choice((0, 0, 40))]
            windows[city] = random.choice((None, window, window))
            time += services[city]
        time += durations[route[-1]][0] if end == 0 else 0
        team.append(
            {
                "start": start,
                "end": end,
                "stops": random.choice((len(route), [0, None])),
                "capacity": sum(demands[city] for city in route),
                "shift": [begin, random.choice((None, time, time))],
            }
        )
    # A base that nobody uses would be one more stop.
    team.append({"stops": 0})
    rules = {"durations": durations, "service_times": services, "windows": windows}
    return Problem(costs, salesmen=team, demands=demands, **rules)


def test_no_bound_loses_a_plan_that_is_at_its_limits():
    for seed in range(PROBLEMS):
        problem = planted_problem(seed)
        for name, bound in BOUNDS.items():
            assert (value_of(bound, problem) or 0) <= 0, (name, seed)


def test_the_time_of_day_keeps_a_late_stop_from_coming_before_an_early_one():
    """The free way from stop 1 to stop 3 is by stop 2, which has no window."""
    costs = np.full((4, 4), 100)
    costs[[0, 1, 2, 3], [1, 2, 3, 0]] = 0
    problem = Problem(costs, durations=np.ones((4, 4)), windows=[None, [50, 60], None, [10, 20]])
    assert value_of(flow_bound, problem) <= 0
    assert value_of(BOUNDS["flow, by time"], problem) > 100


def test_rounded_legs_may_be_far_shorter_than_the_direct_trip():
    """Each step along the line is rounded to 0."""
    points = [[0.49 * step, 0] for step in range(41)]
    problem = Problem(points=points, metric="rounded", salesmen=[{"end": "open"}])
    for name, bound in BOUNDS.items():
        assert (value_of(bound, problem) or 0) <= 0, name


@pytest.mark.parametrize("metric", ["rounded", "euclidean", "haversine", "tsplib-att"])
def test_the_flow_bound_holds_where_long_legs_cost_no_detour(metric):
    """Each vehicle has a ray. The core's self-checks see that the search misses no arc."""
    rays, steps = 8, 25
    angles = 2 * np.pi * np.arange(rays) / rays
    directions = np.c_[np.cos(angles), np.sin(angles)]
    scale = 0.01 if metric == "haversine" else 10
    points = [(0, 0), *(scale * step * ray for ray in directions for step in range(1, steps + 1))]
    problem = Problem(points=points, metric=metric, stops=[(0, steps)] * rays)
    legs = legs_of(problem)
    tours = [[0, *range(1 + ray * steps, 1 + (ray + 1) * steps), 0] for ray in range(rays)]
    cost = sum(legs[tour[:-1], tour[1:]].sum() for tour in tours)
    assert 0.9 * cost < value_of(partial(flow_bound, work=3 * 10**8), problem) <= cost
