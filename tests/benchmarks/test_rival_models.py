"""A rival's time means something only if its model states the same problem."""

from importlib.util import find_spec
from typing import get_args

import pytest

from benchmarks.cases import KIND_TITLES, Case
from benchmarks.isolation import in_fresh_process
from benchmarks.outcome import Outcome
from benchmarks.rivals.picks import candidates, rivals_for
from benchmarks.rivals.rival import CpSat, Highs
from benchmarks.ruled import OneRuleCase, Rule
from tests.helpers.brute_force import optimum

# Unequal counts, equal counts, routes of one stop, and one salesman.
TEAMS = [(1, 2, 3), (2, 2), (1, 1, 2), (4,)]


def solve_all(runs):
    return [rival.solve(case, time_limit=60) for rival, case in runs]


def installed(solver):
    missing = find_spec(solver.package) is None
    return pytest.param(solver, marks=pytest.mark.skipif(missing, reason=f"no {solver.package}"))


@pytest.mark.parametrize("solver", [installed(CpSat), installed(Highs)])
@pytest.mark.parametrize("kind", KIND_TITLES)
def test_every_model_proves_the_optimum(kind, solver):
    # With a facility for each leg, the brute force is slow on the largest team.
    cases = [Case(kind, stops) for stops in (TEAMS[1:] if kind == "slots" else TEAMS)]
    optima = {case: optimum(case.problem_json()) for case in cases}
    runs = [(rival, case) for rival in candidates(kind) for case in cases]
    runs = [(rival, case) for rival, case in runs if isinstance(rival, solver)]
    assert runs

    for (rival, case), outcome in zip(runs, in_fresh_process(solve_all, runs), strict=True):
        assert (outcome.proved, outcome.cost) == (True, optima[case]), f"{rival}, {case.name}"


@pytest.mark.skipif(find_spec(CpSat.package) is None, reason="no CP-SAT")
@pytest.mark.parametrize("rule", get_args(Rule))
def test_the_models_of_a_team_rule_prove_the_optimum(rule):
    cases = [OneRuleCase(rule, on_map, cities=7) for on_map in (False, True)]
    runs = [(rival, case) for rival in rivals_for(rule) for case in cases]
    for (rival, case), outcome in zip(runs, in_fresh_process(solve_all, runs), strict=True):
        assert (outcome.proved, outcome.cost) == (True, optimum(case.problem_json())), rival


@pytest.mark.parametrize("solver", [installed(CpSat), installed(Highs)])
def test_a_time_out_is_no_proof_and_counts_as_the_limit(solver):
    rival = next(rival for rival in candidates("leg") if isinstance(rival, solver))
    outcome = in_fresh_process(rival.solve, Case("leg", (5, 8, 6)), 1e-6)
    assert outcome == Outcome(cost=None, proved=False, seconds=1e-6)
