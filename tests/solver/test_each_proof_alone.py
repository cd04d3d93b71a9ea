"""Each proof alone against the dynamic programme, on problems of 9 to 14 stops with mixed rules.

In a normal run a good plan hides a false bound, because no bound is shown above the cost. Alone, a
proof that wrongly drops the best plan ends with a false optimum or a false infeasibility.

LEXITOUR_MIXED_PROBLEMS=N tries N problems. With pytest's -s, it lists those that stay unproved.
"""

import os
from typing import NamedTuple

from lexitour import Problem
from lexitour.solve import solve_with
from lexitour.solver.settings import DEFAULTS, Settings
from tests.helpers.brute_force import assert_agrees
from tests.helpers.mixed_problems import mixed_problem

PROBLEMS = int(os.environ.get("LEXITOUR_MIXED_PROBLEMS", "50"))


class Run(NamedTuple):
    proof: str
    settings: Settings
    work_limit: float
    least_share_proved: float


RUNS = {
    "lagrangian": Run("lagrangian", DEFAULTS, 1, 0.98),
    # At this size, enumeration usually settles the root. Without it the proof has to branch.
    "lagrangian by branching": Run("lagrangian", Settings(shortcuts=False), 0.3, 0.9),
    "branch-and-price": Run("branch-and-price", DEFAULTS, 1, 0.9),
    "subsets": Run("subsets", DEFAULTS, 2, 1),
}


def is_expected_to_prove(proof, problem):
    """The LP gives a weak bound on the longest route if cities may be skipped."""
    is_weak = problem["objective"] == "longest" and "skip_costs" in problem
    return proof != "branch-and-price" or not is_weak


def test_each_proof_alone_agrees_with_the_dynamic_programme(monkeypatch):
    unproved, expected = {name: [] for name in RUNS}, {name: set() for name in RUNS}
    for seed in range(PROBLEMS):
        stated = mixed_problem(seed)
        problem = Problem(**stated)
        for name, (proof, settings, work_limit, _) in RUNS.items():
            monkeypatch.setenv("LEXITOUR_ONLY", proof)
            try:
                result = solve_with(settings, problem, "exact", None, 1, work_limit=work_limit)
                assert_agrees(stated, result, proved=False)
            except Exception as error:
                error.add_note(f"This is {name} on mixed_problem({seed}).")
                raise
            if is_expected_to_prove(proof, stated):
                expected[name].add(seed)
            if result.status not in ("optimal", "infeasible"):
                unproved[name].append(seed)

    for name, seeds in unproved.items():
        print(f"\n{name} proved {PROBLEMS - len(seeds)} of {PROBLEMS}. Unproved seeds: {seeds}")
    for name, run in RUNS.items():
        proved = expected[name].difference(unproved[name])
        assert len(proved) >= run.least_share_proved * len(expected[name]), name
