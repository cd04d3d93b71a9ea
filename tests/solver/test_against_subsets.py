"""Each other proof alone against the programme over subsets, on problems of 8 to 12 stops.

They mix all rules, and are too large to try every order. Every bound on the way is checked too.

LEXITOUR_SUBSET_PROBLEMS=N tries N problems, and N@S those from seed S on. With pytest's -s, it
lists the seeds that stay unproved.
"""

import math
import os
from dataclasses import replace
from functools import cache
from random import Random

import pytest

from lexitour import Problem, _core
from lexitour.problem import data_of
from lexitour.solve import solve_with
from lexitour.solver.instance import Instance
from lexitour.solver.settings import Settings
from tests.helpers.random_teams import any_mix

_COUNT, _, _FIRST = os.environ.get("LEXITOUR_SUBSET_PROBLEMS", "40").partition("@")
SEEDS = range(int(_FIRST or 0), int(_FIRST or 0) + int(_COUNT))

PROVED = ("optimal", "infeasible")


def alone(engine, **changes):
    return replace(Settings(frozenset([engine]), seconds_between_reports=0), **changes)


# The settings, the work limit, and the least share that it must prove.
RUNS = {
    "lagrangian": (alone("lagrangian"), 0.1, 0.75),
    "lagrangian by branching": (alone("lagrangian", shortcuts=False), 0.05, 0.5),
    "branch-and-price": (alone("branch-and-price"), 0.2, 0.5),
    "bounds without a search": (alone("bounds"), 0.02, 0),
}


@cache
def solved(seed):
    problem = Problem(**any_mix(seed, 8 + seed % 5))
    return problem, solve_with(alone("subsets"), problem, "exact", None, 1, work_limit=5)


def rank(problem, result):
    """Plans compare by how many cities of each priority they leave out, and then by cost."""
    if result.cost is None:
        return [math.inf], math.inf
    priorities = problem.priorities or [None] * len(problem.cities)
    left_out = [priorities[city] for city in result.skipped]
    return [left_out.count(own) for own in sorted(set(priorities) - {None})], result.cost


def faults(problem, result, bounds, best):
    counts, cost = rank(problem, result)
    least_counts, optimum = rank(problem, best)
    whole = isinstance(optimum, int) and optimum < 2**53
    slack = 0 if whole or best.cost is None else 2e-9 * abs(optimum)
    if (counts, cost) < (least_counts, optimum - slack):
        yield f"has a plan of {counts, cost}, below the programme's {least_counts, optimum}"
    if result.status in PROVED and (counts, cost) > (least_counts, optimum + slack):
        yield f"calls {counts, cost} {result.status}, but {least_counts, optimum} is"
    # With priorities, a bound speaks only of the plans that leave out as much as its own.
    if problem.priorities:
        bounds = [result.bound] * (counts == least_counts)
    if high := [bound for bound in bounds if bound is not None and bound > optimum + slack]:
        yield f"has a bound of {max(high)}, above {optimum}"


def test_the_programme_settles_them():
    """Rounding may hide whether a route keeps a limit, and then no proof can end."""
    unsettled = [seed for seed in SEEDS if solved(seed)[1].status not in PROVED]
    print(f"\nThe programme left {len(unsettled)} of {len(SEEDS)} unsettled: {unsettled}")
    assert len(unsettled) <= 0.005 * len(SEEDS)


@pytest.mark.parametrize("name", RUNS)
def test_a_proof_alone_agrees_with_the_programme(name):
    settings, work_limit, least_share = RUNS[name]
    unproved, disagreements = [], []
    for seed in SEEDS:
        (problem, best), reports = solved(seed), []
        try:
            result = solve_with(
                settings, problem, "exact", None, 1, work_limit=work_limit, progress=reports.append
            )
        except Exception as error:
            disagreements.append(f"On seed {seed} it raises {error!r:.200}")
            continue
        unproved += [seed] * (result.status not in PROVED)
        if best.status in PROVED:
            bounds = [report.bound for report in (*reports, result)]
            found = faults(problem, result, bounds, best)
            disagreements += [f"On seed {seed} it {fault}." for fault in found]

    print(f"\n{name} proved {len(SEEDS) - len(unproved)} of {len(SEEDS)}.")
    if least_share:
        print(f"Unproved seeds: {unproved}")
    assert not disagreements, "\n".join(disagreements)
    assert len(unproved) <= 1 + (1 - least_share) * len(SEEDS)


def with_one_table(seed):
    """The assignment proof needs one asymmetric table for all, and no limit along a route."""
    random, stops = Random(f"one table {seed}"), 8 + seed % 5
    least, most = random.choice(((0, 100), (1, 4), (-30, 70)))
    forbidden, places = random.choice((0, 0, 0.3, 0.6)), range(stops + 1)
    costs = [
        [None if random.random() < forbidden else random.randint(least, most) for _ in places]
        for _ in places
    ]
    team, room = range(random.randint(1, 5)), random.choice((0, 1, 3))
    counts = list(map(random.choices(team, k=stops).count, team))
    rules = {"end": "open", "start": "open", "factor": 3, "fixed_cost": most}
    common = {key: value for key, value in rules.items() if random.random() < 0.25}
    return Problem(
        costs,
        salesmen=[common | {"stops": [max(0, count - room), count + room]} for count in counts],
        service=[random.randint(0, most) for _ in places] if random.random() < 0.3 else None,
    )


def test_the_assignment_proof_alone_agrees_with_the_programme():
    proved = 0
    for seed in SEEDS:
        instance = Instance(data_of(with_one_table(seed)))
        core = instance.engines(0)
        programme = _core.SubsetProgramme(core, 10**8)
        programme.advance(10**9)
        optimum = min(core.cost, core.ceiling)
        assert programme.bound == optimum, seed
        for work in (2_000, 20_000_000):
            core = instance.engines(0)
            if (bound := _core.prove_by_assignment(core, work)) is not None:
                assert min(bound, core.ceiling) <= optimum <= core.cost, seed
        proved += bound is not None and bound >= min(core.cost, core.ceiling)
    print(f"\nThe assignment proof proved {proved} of {len(SEEDS)}.")
    assert proved >= 0.7 * len(SEEDS) - 1
