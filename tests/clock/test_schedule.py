"""The checker's schedules, against the oracle that tries every timing."""

import os
import random

import pytest

from lexitour import Problem
from lexitour.constraints.clock import clock_of
from lexitour.model.plan import RouteCosts
from lexitour.problem import data_of
from tests.helpers.every_timing import StatedClock
from tests.helpers.random_clocks import with_clock
from tests.helpers.stated_problem import StatedProblem

CASES = int(os.environ.get("LEXITOUR_FUZZ", "300"))
BATCHES = 10


def random_day(rng):
    size = rng.randint(2, 5)
    costs = [[rng.randint(0, 12) for _ in range(size)] for _ in range(size)]
    team = [{"stops": [0, None], "end": rng.choice([0, "open"])} for _ in range(rng.randint(1, 2))]
    return with_clock({"costs": costs, "salesmen": team}, rng)


@pytest.mark.parametrize("batch", range(BATCHES))
def test_schedules_agree_with_trying_every_timing(batch):
    verdicts = set()
    for seed in range(batch, CASES, BATCHES):
        stated = random_day(rng := random.Random(seed))
        problem, oracle = data_of(Problem(**stated)), StatedClock(StatedProblem(stated))
        clock, cities = clock_of(problem), range(1, len(problem.cities))
        for _ in range(8):
            salesman = rng.randrange(len(problem.salesmen))
            stops = rng.sample(cities, rng.randint(1, len(cities)))
            expected = oracle.best_day(salesman, stops)
            schedule = clock.schedule(problem, salesman, stops)
            faults = clock.route_faults(problem, RouteCosts(salesman, stops, [], []))
            verdicts.add(expected is None)
            assert (schedule is None) == bool(faults) == (expected is None), seed
            if expected is not None:
                slack = 0 if oracle.is_whole else 2e-9 * expected[1]
                assert abs(schedule.back - expected[1]) <= slack, seed
                assert abs(schedule.begin - expected[0]) <= slack, seed
                route = {"schedule": schedule.to_dict()}
                assert not list(clock.false_statements(problem, salesman, stops, route)), seed
    assert verdicts == {True, False}


def test_a_schedule_of_huge_whole_times_is_exact():
    stated = Problem([[0, 1e30], [1e30, 0]], salesmen=[{"shift": [1, None]}], service_times=[0, 1])
    problem = data_of(stated)
    clock = clock_of(problem)
    route = {"schedule": clock.schedule(problem, 0, [1]).to_dict()}
    assert route["schedule"]["back"] == 2 + 2 * int(1e30)
    assert not list(clock.false_statements(problem, 0, [1], route))
    route["schedule"]["back"] -= 1
    assert list(clock.false_statements(problem, 0, [1], route))
