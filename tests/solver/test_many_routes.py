"""Large plans with many routes: the savings method, and the annealing by regions."""

from itertools import pairwise

import numpy as np
import pytest

from lexitour import Problem
from lexitour.solve import solve_with
from lexitour.solver.settings import Settings

SIZE = 2001
DRAWS = np.random.default_rng(0)
POINTS = DRAWS.uniform(0, 1000, (SIZE, 2))
DEMANDS = [0, *DRAWS.integers(1, 4, SIZE - 1).tolist()]
VAN = {"stops": [0, None], "capacity": 50}
# Without reports by the clock or other engines, and with more threads than there may be cores.
SETTINGS = Settings(engines=frozenset(["annealing"]), most_threads=3, work_before_threads=0)


def solved(problem, work, threads=1, **options):
    return solve_with(
        SETTINGS, problem, "heuristic", None, threads=threads, work_limit=work, **options
    )


def loaded(points=POINTS, team=(VAN,) * 100, **rules):
    return Problem(points=points, demands=DEMANDS, salesmen=list(team), **rules)


def one_way_table():
    table = np.linalg.norm(POINTS[:, None] - POINTS, axis=2).round()
    return table + 5 * (POINTS[:, None, 0] < POINTS[:, 0])


SHAPES = {
    "loads": loaded,
    "all go out": lambda: loaded(team=[{"stops": [1, None], "capacity": 50}] * 100),
    "exact counts": lambda: Problem(points=POINTS, salesmen=80, stops="even"),
    "a most for cost": lambda: Problem(
        points=POINTS, salesmen=[{"stops": [0, 60], "max_cost": 2800}] * 80
    ),
    "bases and open ends": lambda: loaded(
        team=[VAN | {"start": who % 4, "end": "open" if who % 2 else 0} for who in range(100)]
    ),
    "mixed fleet": lambda: loaded(
        team=[VAN | {"capacity": 30 + who % 3 * 30, "fixed_cost": who % 3} for who in range(120)]
    ),
    "territories": lambda: loaded(
        allowed=[None if city % 40 or not city else [city % 100] for city in range(SIZE)]
    ),
    "one-way table": lambda: Problem(one_way_table(), demands=DEMANDS, salesmen=[VAN] * 100),
    "few places": lambda: loaded(points=POINTS.round(-2)),
}


def test_routes_far_from_the_depot_are_full_at_once():
    points = np.vstack([[-1e6, 0], POINTS[1:]])
    result = solved(loaded(points), 0.04)
    fewest = -(-sum(DEMANDS) // VAN["capacity"])
    assert sum(len(route.cities) > 2 for route in result.routes) == fewest


def test_a_fleet_without_a_spare_van_gets_a_plan_at_once():
    fewest = -(-sum(DEMANDS) // VAN["capacity"])
    assert solved(loaded(team=[VAN] * fewest), 0.04).status == "feasible"


def test_the_first_plan_is_not_cut_short():
    fewest = -(-sum(DEMANDS) // VAN["capacity"])
    result = solve_with(SETTINGS, loaded(team=[VAN] * fewest), "heuristic", 0)
    assert result.status == "feasible"


@pytest.mark.parametrize("shape", SHAPES)
def test_regions_keep_every_rule_and_lower_the_cost(shape):
    """A plan that broke a rule would be refused, and the cost would stay as it was."""
    problem = SHAPES[shape]()
    first = solved(problem, 0.25 if shape == "one-way table" else 0.05)
    assert solved(problem, 0.4 if shape == "one-way table" else 0.2, 3, start=first).cost < (
        0.998 * first.cost
    )


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_a_work_limit_repeats_exactly(threads):
    def routes(seed):
        return solved(loaded(), 0.07, threads, seed=seed).routes

    assert routes(1) == routes(1) != routes(2)


def test_small_regions_beat_the_general_moves():
    """One unlike salesman, who is of no use, keeps a problem with the general moves."""
    own, general = (
        solved(loaded(team=team), 0.9, 2).cost
        for team in ([VAN] * 100, [*[VAN] * 100, {"stops": [0, 0], "capacity": 1}])
    )
    assert own < general


def test_one_very_long_route_keeps_a_plan_with_the_general_moves():
    """A region's table would be huge. One salesman with a stop fewer keeps those moves too."""
    far, van = 1200, VAN | {"capacity": 36}
    points = np.vstack([POINTS[:-far], 5000 + POINTS[-far:] / 10])
    demands = [*DEMANDS[:-far], *[0] * far]
    own, general = (
        solved(Problem(points=points, demands=demands, salesmen=[*[van] * 59, last]), 0.6, 3).routes
        for last in (van, van | {"stops": [0, far + 35]})
    )
    assert own == general


def test_small_regions_repeat_exactly():
    assert solved(loaded(), 0.6, 3).routes == solved(loaded(), 0.6, 3).routes


def test_the_work_of_the_threads_adds_up():
    one, three = (solved(loaded(), 0.15, threads).cost for threads in (1, 3))
    one_for_longer = solved(loaded(), 0.45).cost
    assert three - one_for_longer < (one - one_for_longer) / 2


def test_the_reported_costs_only_fall():
    reports = []
    result = solve_with(
        Settings(seconds_between_reports=0.01),
        loaded(),
        time_limit=None,
        work_limit=0.3,
        threads=2,
        progress=reports.append,
    )
    costs = [report.cost for report in reports if report.cost is not None]
    assert all(later <= earlier for earlier, later in pairwise([*costs, result.cost]))
    assert len(set(costs)) >= 3
