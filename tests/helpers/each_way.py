"""Solves tiny problems whole, by the heuristic and by each proof alone, against the oracle."""

import os
from dataclasses import replace

from lexitour import Problem
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver.settings import DEFAULTS, Settings
from tests.helpers.audits import audit
from tests.helpers.brute_force import assert_agrees, optimum
from tests.helpers.partial_plans import PartialOracle


def _alone(proof):
    return replace(DEFAULTS, engines=frozenset([proof]))


# The method, its settings, the work limit, and the least share that it must settle.
_WAYS = {
    "whole": ("auto", DEFAULTS, 0.05, 0.97),
    # It runs for at least one slice, and a usual one is far more than these need.
    "heuristic": ("heuristic", Settings(largest_slice=250_000), 0.0005, 0.97),
    "lagrangian": ("exact", _alone("lagrangian"), 0.05, 0.97),
    "branch-and-price": ("exact", _alone("branch-and-price"), 0.025, 0.8),
    "subsets": ("exact", _alone("subsets"), 0.05, 0.995),
}


def seeds_from(variable, count, rare=()):
    """The variable's N means N seeds, and N@S those from S on, without the rare ones."""
    count, _, first = os.environ.get(variable, str(count)).partition("@")
    start = int(first or 0)
    return [*range(start, start + int(count)), *(() if first else rare)]


def assert_each_way_agrees(draw, seeds, least_shares=None):
    """`least_shares` replaces those of some ways. With pytest's -s, it lists the unproved seeds."""
    unsettled, disagreements, without_plan = {way: [] for way in _WAYS}, [], 0
    for seed in seeds:
        stated = draw(seed)
        problem = Problem(**stated)
        without_plan += optimum(stated) is None
        for way, (method, settings, work, _) in _WAYS.items():
            try:
                result = solve_with(settings, problem, method, None, threads=1, work_limit=work)
                _check(stated, problem, result)
            except Exception as error:
                disagreements.append(f"{way} on {draw.__name__}({seed}): {error!r:.200}")
            else:
                unsettled[way] += [seed] * (not _has_settled(method, stated, result))

    print(f"\n{without_plan} of {len(seeds)} have no plan.")
    for way, left in unsettled.items():
        print(f"{way} left {len(left)} unsettled: {left}")
    assert not disagreements, "\n".join(disagreements)
    for way, (*_, usual_share) in _WAYS.items():
        least_share = (least_shares or {}).get(way, usual_share)
        assert len(unsettled[way]) <= 1 + (1 - least_share) * len(seeds), way


def _check(stated, problem, result):
    assert_agrees(stated, result, proved=False)
    if result.routes:
        audit(data_of(problem), result.to_dict())
    elif result.partial:
        PartialOracle(stated).assert_valid(result.partial)


def _has_settled(method, stated, result):
    """The heuristic proves nothing, but on these it should find a plan if there is one."""
    if method == "heuristic":
        return (result.cost is None) == (optimum(stated) is None)
    return result.status in ("optimal", "infeasible")
