"""Tiny problems that mix the rules of real teams with every other rule, against the oracle.

LEXITOUR_TEAM_PROBLEMS=N tries N problems, and N@S those from seed S on. With pytest's -s, it lists
the seeds that stay unproved.
"""

import os
from collections import Counter

from lexitour import Problem
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver.settings import DEFAULTS, Settings
from tests.helpers.audits import audit
from tests.helpers.brute_force import assert_agrees, optimum
from tests.helpers.partial_plans import PartialOracle
from tests.helpers.random_teams import random_team_problem

_COUNT, _, _FIRST = os.environ.get("LEXITOUR_TEAM_PROBLEMS", "150").partition("@")
# These have costs by facility, and many routes that are open at both ends.
_RARE = (243, 253, 264, 321, 392, 11719)
SEEDS = [*range(int(_FIRST or 0), int(_FIRST or 0) + int(_COUNT)), *(() if _FIRST else _RARE)]

# The method, the proof that runs alone, the work limit, and the least share that it must settle.
RUNS = {
    "whole": ("auto", "", 0.05, 0.97),
    "heuristic": ("heuristic", "", 0.0005, 0.97),
    "lagrangian": ("exact", "lagrangian", 0.05, 0.97),
    "branch-and-price": ("exact", "branch-and-price", 0.025, 0.7),
    "subsets": ("exact", "subsets", 0.05, 0.995),
}
# The heuristic runs for at least one slice, and a usual one is far more than these need.
SHORT_SLICES = Settings(largest_slice=250_000)


def has_settled(method, stated, result):
    """The heuristic proves nothing, but on these it should find a plan if there is one."""
    if method == "heuristic":
        return (result.cost is None) == (optimum(stated) is None)
    return result.status in ("optimal", "infeasible")


def checked_result(stated, problem, method, work_limit):
    settings = SHORT_SLICES if method == "heuristic" else DEFAULTS
    result = solve_with(settings, problem, method, None, threads=1, work_limit=work_limit)
    assert_agrees(stated, result, proved=False)
    if result.routes:
        audit(data_of(problem), result.to_dict())
    elif result.partial:
        PartialOracle(stated).assert_valid(result.partial)
    return result


def test_each_way_to_solve_agrees_with_trying_every_order(monkeypatch):
    unsettled, disagreements, outcomes = {name: [] for name in RUNS}, [], Counter()
    for seed in SEEDS:
        stated = random_team_problem(seed)
        outcomes[optimum(stated) is None] += 1
        problem = None
        for name, (method, proof, work_limit, _) in RUNS.items():
            monkeypatch.setenv("LEXITOUR_ONLY", proof)
            try:
                problem = problem or Problem(**stated)
                result = checked_result(stated, problem, method, work_limit)
            except Exception as error:
                disagreements.append(f"{name} on random_team_problem({seed}): {error!r:.200}")
            else:
                unsettled[name] += [seed] * (not has_settled(method, stated, result))

    print(f"\n{outcomes[True]} of {len(SEEDS)} have no plan.")
    for name, seeds in unsettled.items():
        print(f"{name} left {len(seeds)} unsettled: {seeds}")
    assert not disagreements, "\n".join(disagreements)
    for name, (*_, least_share) in RUNS.items():
        assert len(unsettled[name]) <= 1 + (1 - least_share) * len(SEEDS), name
