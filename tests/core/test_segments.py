"""The segments of the resources keep the promises that the moves and the proofs rely on."""

from itertools import permutations, product

import pytest

from lexitour import _core
from tests.helpers.probed_routes import STOPS, TEAM, ProbedProblem


def orders(stops, lengths):
    return [order for length in lengths for order in permutations(stops, length)]


@pytest.mark.parametrize("seed", range(60))
def test_segments_judge_a_route_as_the_oracle_does_wherever_it_is_split(seed):
    problem = ProbedProblem(seed)
    for salesman in TEAM:
        probe = _core.SegmentProbe(problem.engines, salesman)
        for route in orders(STOPS, [1, 2, 3]):
            is_valid = problem.cost(salesman, route) is not None
            for split in range(len(route) + 1):
                is_feasible = probe.is_feasible(route[:split], route[split:])
                if is_valid or (problem.is_whole and not probe.is_relaxed):
                    assert is_feasible == is_valid, (salesman, route, split)


@pytest.mark.parametrize("seed", range(60))
def test_a_segment_that_dominates_keeps_the_rules_wherever_the_other_does(seed):
    problem = ProbedProblem(seed)
    probe = _core.SegmentProbe(problem.engines, seed % 2)
    joint, *others = problem.rng.sample(STOPS, len(STOPS))
    for one, other in product(orders(others, [0, 1, 2]), repeat=2):
        rests = orders(set(others) - {*one, *other}, [0, 1, 2])
        if probe.head_dominates([*one, joint], [*other, joint]):
            for rest in rests:
                fits = probe.is_feasible([*other, joint], rest)
                assert probe.is_feasible([*one, joint], rest) >= fits
        if probe.tail_dominates([joint, *one], [joint, *other]):
            for rest in rests:
                fits = probe.is_feasible(rest, [joint, *other])
                assert probe.is_feasible(rest, [joint, *one]) >= fits
