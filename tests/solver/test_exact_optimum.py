"""The method `exact` against brute force, and against itself where that is out of reach.

LEXITOUR_FUZZ=N tries N tiny problems, and larger ones in proportion.
"""

import math
import os
from itertools import count
from random import Random

import numpy as np
import pytest

from lexitour import Problem, solve
from lexitour.solve import solve_with
from lexitour.solver.driver import Driver
from lexitour.solver.scheduler import ProofScheduler
from lexitour.solver.settings import Settings
from tests.helpers.brute_force import assert_agrees
from tests.helpers.clustered_problems import clustered_problem
from tests.helpers.engine_paths import PATHS, WITHOUT_ANNEALING
from tests.helpers.random_problems import random_problem
from tests.helpers.random_rules import random_ruled_problem, with_random_rules

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "200"))


def assert_each_path_agrees(problem):
    for path, settings in PATHS.items():
        # Branching alone is slow to tell apart costs that differ in their twelfth digit.
        in_full = path != "branching alone"
        result = solve_with(
            settings, Problem(**problem), "exact", time_limit=60 if in_full else 0.5
        )
        assert_agrees(problem, result, proved=in_full)


@pytest.mark.parametrize("seed", range(PROBLEMS))
def test_tiny_problems_agree_with_brute_force(seed):
    assert_each_path_agrees(random_problem(seed))


@pytest.mark.parametrize("seed", range(2 * PROBLEMS))
def test_mixed_team_rules_agree_with_brute_force(seed):
    assert_each_path_agrees(random_ruled_problem(seed))


@pytest.mark.parametrize("seed", range(PROBLEMS // 6))
def test_clustered_problems_agree_with_brute_force(seed):
    assert_each_path_agrees(clustered_problem(seed, 8 + seed % 3))


@pytest.mark.parametrize("seed", range(PROBLEMS // 2))
def test_clustered_problems_with_team_rules_agree_with_brute_force(seed):
    problem = with_random_rules(clustered_problem(seed, 8 + seed % 3), seed)
    assert_each_path_agrees(problem)


def test_a_plan_that_comes_with_a_report_refines_a_coarse_scale(monkeypatch):
    """A worker's plan can come in then. Beside the huge cost, every other one rounds to 0."""

    def wait_for_a_plan(self, work, real=ProofScheduler.advance):
        if self._core.plan is not None:
            real(self, work)

    def bring_a_plan(self, real=Driver._update_run):
        self.core.anneal(100_000)
        real(self)

    monkeypatch.setattr(ProofScheduler, "advance", wait_for_a_plan)
    monkeypatch.setattr(Driver, "_update_run", bring_a_plan)
    costs = np.random.default_rng(0).integers(1, 100, (7, 7)).tolist()
    costs[1][2] = 1e30
    problem = {"costs": costs, "salesmen": [{"stops": [3, 3]}] * 2}
    assert_agrees(problem, solve_with(WITHOUT_ANNEALING, Problem(**problem), "exact", threads=1))


def test_a_bound_from_an_earlier_scale_proves_a_later_plan():
    """The first scale hides that some plans pass max_cost, and the second has a low bound."""
    open_route, limited = {"stops": [0, 1], "end": "open"}, {"stops": [0, 1], "max_cost": 30}
    problem = {
        "costs": [[[0, 8, 1e30], [8, 0, 13], [1e30, 13, 0]], [[0, 1, 7], [1, 0, 20], [7, 20, 0]]],
        "by": "leg",
        "depot": 2,
        "salesmen": [open_route, limited, open_route],
        "skip_costs": [1e30, 0, 0],
        "objective": "longest",
    }
    result = solve(Problem(**problem), "exact")
    assert (result.status, result.cost) == ("optimal", 1e30)


def test_a_cut_leaves_room_for_the_cities_that_are_skipped():
    places = np.array([0, 2, 2, 50, 50, 50, 51, 51, 52, 52])
    problem = {
        "costs": abs(places[:, None] - places).tolist(),
        "salesmen": [{"stops": [1, 2]}] * 2,
        "skip_costs": [0] * 10,
    }
    assert_each_path_agrees(problem)


@pytest.mark.parametrize("seed", range(PROBLEMS // 6))
@pytest.mark.parametrize("ruled", [False, True])
def test_no_path_has_a_bound_above_the_plan_of_another(ruled, seed):
    stated = clustered_problem(seed, 12 + seed % 9)
    problem = Problem(**with_random_rules(stated, seed) if ruled else stated)
    results = [solve_with(each, problem, "exact", time_limit=0.3) for each in PATHS.values()]
    best = min((result.cost for result in results if result.routes), default=math.inf)
    for result in results:
        bound = math.inf if result.status == "infeasible" else result.bound
        assert bound <= best + 1e-9 * abs(best)


@pytest.mark.parametrize(
    ("cities", "stops", "forbidden_share"),
    [
        (25, [5, 8, 11], 0),
        (36, [11, 12, 12], 0),
        (40, [(0, 15), (5, 20), 9], 0),
        (70, [(1, None)] * 2, 0.96),
        (135, [134], 0.99),
    ],
)
def test_both_proofs_find_the_same_optimum(cities, stops, forbidden_share):
    random = np.random.default_rng(cities)
    costs = random.integers(0, 1000, (cities, cities)).astype(float)
    forbidden = random.random(costs.shape) < forbidden_share
    forbidden[0] = forbidden[:, 0] = forbidden[range(cities - 1), range(1, cities)] = False
    costs[forbidden] = np.inf
    by_assignment = solve(Problem(costs, stops=stops), "exact", time_limit=60)
    as_facility = Problem(costs[None], stops=stops, by="facility")
    by_layers = solve(as_facility, "exact", time_limit=60)
    assert by_assignment.status == by_layers.status == "optimal"
    assert by_assignment.cost == by_layers.cost


@pytest.mark.parametrize("seed", range(PROBLEMS // 3))
def test_the_heuristic_gives_a_true_result(seed):
    problem = random_problem(seed)
    assert_agrees(problem, solve(Problem(**problem), "heuristic", time_limit=0.002), proved=False)


@pytest.mark.parametrize("seed", range(PROBLEMS // 3))
@pytest.mark.parametrize("draw", [random_problem, random_ruled_problem])
def test_agrees_from_a_start_plan(draw, seed):
    problem = draw(seed, most_cities=6)
    other = "total" if problem["objective"] == "longest" else "longest"
    known = solve(Problem(**problem | {"objective": other}), time_limit=60)
    start = known if known.routes else None
    assert_agrees(problem, solve(Problem(**problem), time_limit=60, start=start))


@pytest.mark.parametrize("seed", range(PROBLEMS // 3))
def test_ctrl_c_at_any_step_leaves_a_true_result(seed):
    settings = Settings(seconds_between_reports=0, largest_slice=100)
    problem = random_problem(seed) if seed % 2 else clustered_problem(seed, 8)
    last, reports = Random(seed).randrange(40), count()

    def interrupt(progress):
        if next(reports) == last:
            raise KeyboardInterrupt

    result = solve_with(settings, Problem(**problem), "exact", time_limit=60, progress=interrupt)
    assert result.interrupted == (next(reports) > last)
    assert_agrees(problem, result, proved=not result.interrupted)
