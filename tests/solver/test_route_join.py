"""The join of route lists, which needs a few salesmen with narrow counts, against other proofs.

The Lagrangian proof runs alone, so that no good plan can hide a false bound.
LEXITOUR_JOIN_PROBLEMS=N tries N small problems, and a fifth as many larger ones.
"""

import os

import numpy as np
import pytest

from lexitour import Problem, solve
from lexitour.solve import solve_with
from lexitour.solver.settings import Settings

PROBLEMS = int(os.environ.get("LEXITOUR_JOIN_PROBLEMS", "150"))
KINDS = ("salesman", "leg", "facility", None)


def random_costs(random, shape):
    """Return whole numbers, with ties or without, or numbers that the kernels must round."""
    least, most = [(0, 100), (0, 100), (0, 12), (-50, 50), (0, 10**12)][random.integers(5)]
    costs = random.integers(least, most + 1, shape)
    if random.random() < 0.15:
        costs = np.minimum(costs, costs.swapaxes(1, 2))
    if random.random() < 0.15:
        costs = np.where(random.random(shape) < 0.1, 10**6 + costs, costs)
    open_share = random.choice([1, 1, 1, 0.7, 0.35])
    return np.where(random.random(shape) < open_share, costs, None).tolist()


def with_narrow_counts(seed, stops):
    random = np.random.default_rng(seed)
    salesmen = int(random.integers(2, 7))
    counts = 1 + random.multinomial(stops - salesmen, [1 / salesmen] * salesmen)
    if random.random() < 0.3:
        counts = np.bincount(np.arange(stops) % salesmen)
    problem = {"salesmen": [{"stops": int(count)} for count in counts]}
    if random.random() < 0.4:
        for own in problem["salesmen"][:3]:
            own["stops"] = [max(1, own["stops"] - 1), own["stops"] + int(random.integers(2))]
    if random.random() < 0.15:
        problem["salesmen"][0] |= {"end": "open", "factor": 2}
    by = KINDS[seed % len(KINDS)]
    tables = {"salesman": salesmen, "leg": counts.max() + 2, "facility": 3, None: 1}[by]
    costs = random_costs(random, (tables, stops + 1, stops + 1))
    if by == "facility":
        legs = stops + salesmen + int(random.choice([0, 0, 2]))
        problem["facility_limits"] = random.multinomial(legs, [1 / 6, 1 / 3, 1 / 2]).tolist()
    return problem | {"costs": costs if by else costs[0], "by": by}


def alone(engine, problem):
    """Return the result, and every bound on the way."""
    settings, reports = Settings(frozenset([engine]), seconds_between_reports=0), []
    result = solve_with(
        settings, Problem(**problem), "exact", None, 1, work_limit=20, progress=reports.append
    )
    return result, [report.bound for report in reports if report.bound is not None]


def with_loose_limit(problem):
    """A limit on a route's cost makes the proof enumerate depth-first, even if it never binds."""
    return problem | {"salesmen": [own | {"max_cost": 10**14} for own in problem["salesmen"]]}


def assert_finds(problem, best):
    result, bounds = alone("lagrangian", problem)
    assert best.status in ("optimal", "infeasible")
    assert (result.status, result.cost) == (best.status, best.cost)
    assert best.cost is None or max(bounds) <= best.cost


@pytest.mark.parametrize("seed", range(PROBLEMS))
def test_it_agrees_with_the_programme_over_subsets(seed):
    problem = with_narrow_counts(seed, 7 + seed % 5)
    assert_finds(problem, alone("subsets", problem)[0])


@pytest.mark.parametrize("seed", range(PROBLEMS // 5))
def test_it_agrees_with_the_depth_first_enumeration(seed):
    problem = with_narrow_counts(seed, 18 + seed % 9)
    best, _ = alone("lagrangian", with_loose_limit(problem))
    if best.status in ("feasible", "unknown"):
        pytest.skip("So many plans tie that the proof stalls.")
    assert_finds(problem, best)


def test_it_agrees_below_the_root():
    """With two long routes the lists outgrow their budget at the root, so the proof branches."""
    costs = np.random.default_rng(1).integers(0, 101, (2, 39, 39))
    problem = {"costs": costs, "by": "salesman", "salesmen": [{"stops": 17}, {"stops": 21}]}
    best, _ = alone("lagrangian", with_loose_limit(problem))
    assert_finds(problem, best)
    shared = solve(Problem(**problem), time_limit=None, threads=2)
    assert (shared.status, shared.cost) == ("optimal", best.cost)
