"""Tiny days are replanned at a random moment, and held to the checker and to brute force.

LEXITOUR_REPLANS=N tries N seeds, and N@S those from seed S on.
"""

import os
from collections import Counter
from itertools import pairwise
from random import Random

import pytest

from lexitour import InputError, Problem, check, replan, solve
from tests.helpers.every_timing import has_clock
from tests.helpers.random_clocks import random_clock_problem
from tests.helpers.random_teams import random_team_problem
from tests.helpers.rest_of_day import RestOfDay

_COUNT, _, _FIRST = os.environ.get("LEXITOUR_REPLANS", "250").partition("@")
SEEDS = range(int(_FIRST or 0), int(_FIRST or 0) + int(_COUNT))
QUICK = {"time_limit": None, "threads": 1, "work_limit": 0.05}


def old_plan(stated, rng):
    """Most are made for other costs, so that there is something to gain."""
    other = stated
    if rng.random() < 0.7:
        size = len(stated.get("points") or stated["costs"][0])
        team = range(len(stated["salesmen"]))
        other = stated | {
            "owners": [rng.choice(team) for _ in range(size)],
            "move_costs": [1000] * size,
        }
    found = solve(Problem(**other), **QUICK)
    return check(Problem(**stated), found).to_dict() if found.routes else None


def moment_in(old, rng):
    """Where the times are whole, it is often one at which something begins."""
    days = [route["schedule"] for route in old["routes"] if "schedule" in route]
    times = [own for day in days for own in (day["leave"], day["back"], *day["breaks"])]
    times += [time for day in days for stop in day["stops"] for time in stop.values()]
    times = sorted({0, *filter(None, times)})
    if times[-1] > 1e12:
        return None  # as floats, they no longer say when each leg began
    at = rng.randrange(len(times))
    if all(isinstance(time, int) for time in times):
        return times[at] + rng.choice([0, 1, 1, 2, 0.5])
    apart = [(a + b) / 2 for a, b in pairwise(times) if b - a > 1e-6 * b]
    return rng.choice(apart) * (1 + 1e-7) if apart else None


def assert_keeps_the_past(oracle, routes):
    for salesman, route in enumerate(routes):
        begun, before = oracle.begun[salesman], oracle.old[salesman].get("schedule")
        assert route["cities"][: len(begun.stops)] == begun.stops
        if salesman in oracle.absent or begun.is_going_home:
            assert route["cities"] == begun.stops
        if (after := route.get("schedule")) is None:
            continue
        if begun.tasks:
            assert after["leave"] == before["leave"]
        else:
            assert after["leave"] >= oracle.now
        for at, stop in enumerate(after["stops"]):
            if at < len(begun.stops):
                assert stop["arrive"] == before["stops"][at]["arrive"]
            if at < len(begun.stops) and before["stops"][at]["begin"] < oracle.now:
                assert stop == before["stops"][at]
            else:
                assert stop["begin"] >= oracle.now * (1 - 1e-12)
        for number, begin in enumerate(after["breaks"]):
            if begin is not None:
                assert begin == begun.breaks.get(number) or begin >= oracle.now * (1 - 1e-12)


def outcome_of(seed):
    rng = Random(f"replan {seed}")
    stated = random_team_problem(seed) if seed % 3 == 0 else random_clock_problem(seed)
    if not has_clock(stated) or (old := old_plan(stated, rng)) is None:
        return "no day"
    if (now := moment_in(old, rng)) is None:
        return "no day"
    problem, team = Problem(**stated), range(len(stated["salesmen"]))
    absent = [rng.choice(team)] if len(team) > 1 and rng.random() < 0.5 else []
    oracle = RestOfDay(stated, old, now, absent)
    best, result = oracle.best(), replan(problem, old, absent, now, firmness="afresh", **QUICK)
    assert result.bound is None
    if best is None:
        assert not result.routes
        assert_keeps_the_past(oracle, result.partial.to_dict()["routes"])
        return result.status
    assert result.status == "feasible"
    counts = oracle.problem.left_out_by_class(result.skipped)
    assert (counts, result.cost) == (best[0], pytest.approx(float(best[1]), rel=2e-9, abs=1e-9))
    for firmness in ("afresh", "normal", "never-move"):
        new = replan(problem, old, absent, now, firmness=firmness, **QUICK).to_dict()
        assert new["routes"] or (firmness == "never-move" and absent)
        if new["routes"]:
            assert_keeps_the_past(oracle, new["routes"])
            verdict = check(problem, new)
            assert (verdict.status, verdict.violations) == ("feasible", [])
            assert verdict.cost == new["cost"]
    is_changed = [own.cities for own in result.routes] != [own["cities"] for own in old["routes"]]
    return "changed" if is_changed else "same"


def test_the_rest_of_the_day_is_the_best_that_can_follow_its_past():
    outcomes = Counter()
    for seed in SEEDS:
        try:
            outcomes[outcome_of(seed)] += 1
        except (AssertionError, InputError) as error:
            error.add_note(f"seed {seed}")
            raise
    assert min(outcomes[own] for own in ("changed", "same", "infeasible")) >= len(SEEDS) // 50
    assert outcomes["unknown"] <= len(SEEDS) // 50
