"""LEXITOUR_ONLY: one proof runs from the start, with no other engine beside it."""

import numpy as np
import pytest

from lexitour import InputError, Problem, solve
from lexitour.solve import solve_with
from lexitour.solver import engines
from lexitour.solver.settings import PROOFS, Settings
from tests.helpers.brute_force import assert_agrees
from tests.helpers.random_rules import random_ruled_problem
from tests.helpers.sharing_paths import by_salesman, on_a_map

ENGINES = {
    "annealing": engines.Annealing,
    "diving": engines.Diving,
    "bounds": engines.Bounds,
    "lagrangian": engines.BranchAndBound,
    "branch-and-price": engines.BranchAndPrice,
    "subsets": engines.SubsetProgramme,
}


@pytest.fixture(params=[*PROOFS, "subsets"])
def proof(request, monkeypatch):
    monkeypatch.setenv("LEXITOUR_ONLY", request.param)
    return request.param


@pytest.fixture
def advanced(monkeypatch):
    """The names of the engines that have been given work, on any thread."""
    names = set()
    for name, engine in ENGINES.items():

        def advance(self, work, name=name, real=engine.advance):
            names.add(name)
            return real(self, work)

        monkeypatch.setattr(engine, "advance", advance)
    monkeypatch.setattr("lexitour._core.Engines.start_helpers", lambda *_: names.add("annealing"))
    return names


@pytest.mark.parametrize("seed", range(40))
def test_it_agrees_with_brute_force(proof, seed):
    stated = random_ruled_problem(seed)
    result = solve(Problem(**stated), time_limit=None, work_limit=0.2)
    assert_agrees(stated, result, proved=stated["objective"] == "total")


@pytest.mark.parametrize("objective", ["total", "longest"])
@pytest.mark.parametrize("threads", [1, 3])
def test_no_other_engine_runs(proof, threads, objective, advanced):
    costs = np.random.default_rng(0).integers(0, 101, (3, 12, 12))
    problem = Problem(costs, by="salesman", stops=[3, 4, 4], objective=objective)
    settings = Settings(most_threads=threads, work_before_threads=-1)
    assert solve_with(settings, problem, time_limit=60).status == "optimal"
    assert advanced == {proof}


def test_the_assignment_proof_is_left_out_too(monkeypatch):
    """It would prove this at once."""
    problem = Problem(np.random.default_rng(0).integers(0, 1000, (150, 150)))
    limits = {"time_limit": None, "work_limit": 0.05, "threads": 1}
    assert solve(problem, **limits).status == "optimal"
    monkeypatch.setenv("LEXITOUR_ONLY", "lagrangian")
    assert solve(problem, **limits).status != "optimal"


def test_a_proof_that_does_not_suit_ends_the_run_with_what_is_known(proof, advanced):
    problem = on_a_map(700)
    result = solve(problem, time_limit=None)
    assert (result.status, advanced) == ("unknown", set())
    known = solve(problem, "heuristic", 0)
    assert result.bound <= known.cost
    assert solve(problem, time_limit=None, start=known).cost == known.cost


def test_it_is_read_at_each_solve_and_a_bad_value_is_refused(monkeypatch):
    problem = by_salesman(8)
    monkeypatch.setenv("LEXITOUR_ONLY", "lagrange")
    with pytest.raises(InputError, match="LEXITOUR_ONLY: 'lagrange' is not one of lagrangian, br"):
        solve(problem)
    monkeypatch.setenv("LEXITOUR_ONLY", "")
    assert solve(problem).status == "optimal"
