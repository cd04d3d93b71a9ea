"""Equal vehicles with one load, which the annealing has moves of their own for."""

import numpy as np
import pytest

from lexitour import Problem
from lexitour.solve import solve_with
from lexitour.solver.settings import Settings

SETTINGS = Settings(engines=frozenset(["annealing"]), most_threads=3, work_before_threads=0)
CAPACITY = 60
VAN = {"stops": [0, None], "capacity": CAPACITY}

DRAWS = np.random.default_rng(0)
SIZE = 121
POINTS = DRAWS.uniform(0, 1000, (SIZE, 2))
DEMANDS = [0, *DRAWS.integers(0, 16, SIZE - 1).tolist()]
FEWEST = -(-sum(DEMANDS) // CAPACITY)
TABLE = np.linalg.norm(POINTS[:, None] - POINTS, axis=2).round()


def solved(problem, work, threads=1, **options):
    return solve_with(
        SETTINGS, problem, "heuristic", None, threads=threads, work_limit=work, **options
    )


def with_gaps(table):
    return np.where(np.random.default_rng(1).random(table.shape) < 0.03, np.inf, table)


SHAPES = {
    "points": ({"points": POINTS}, [VAN] * 30),
    "few places": ({"points": POINTS.round(-2)}, [VAN] * 30),
    "no spare van": ({"points": POINTS}, [VAN] * FEWEST),
    "a most for stops": ({"points": POINTS}, [VAN | {"stops": [0, 9]}] * 30),
    "one-way table": ({"costs": TABLE + 30 * (POINTS[:, None, 0] < POINTS[:, 0])}, [VAN] * 30),
    "forbidden legs": ({"costs": with_gaps(TABLE)}, [VAN] * 30),
    "huge costs": ({"costs": TABLE * 1e12}, [VAN] * 30),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_plans_match_those_of_the_general_moves(shape):
    """One unlike salesman, who is of no use, keeps a problem with the general moves."""
    costs, team = SHAPES[shape]
    own, general = (
        solved(Problem(**costs, demands=DEMANDS, salesmen=salesmen), 0.15)
        for salesmen in (team, [*team, {"stops": [0, 0], "capacity": 1}])
    )
    assert own.routes != general.routes[:-1]
    assert own.cost < 1.01 * general.cost


@pytest.mark.parametrize("seed", range(3))
def test_full_loads_are_found_where_a_further_trip_is_dear(seed):
    """Each far town fills exactly three vans, so the best plan has three trips to each."""
    draws = np.random.default_rng(seed)
    towns = [(1000, 0), (0, 1000), (-1000, 0), (0, -1000)]
    points, demands = [(0, 0)], [0]
    for town in towns * 3:
        cuts = np.sort(draws.choice(np.arange(1, CAPACITY), 5, replace=False))
        demands += np.diff([0, *cuts, CAPACITY]).tolist()
        points += [town] * 6
    problem = Problem(points=points, demands=demands, salesmen=[VAN] * 20)
    assert solved(problem, 0.1).cost == 12 * 2000


@pytest.mark.parametrize("threads", [1, 3])
def test_a_work_limit_repeats_exactly(threads):
    problem = Problem(points=POINTS, demands=DEMANDS, salesmen=[VAN] * 30)

    def routes(seed):
        return solved(problem, 0.02, threads, seed=seed).routes

    assert routes(1) == routes(1) != routes(2)
