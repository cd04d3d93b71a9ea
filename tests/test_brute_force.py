"""The two oracles that judge every engine are held to each other, and to plain enumeration."""

from fractions import Fraction
from itertools import pairwise, permutations, product

import pytest

from lexitour import Problem, solve
from tests.helpers import every_order, subset_dp
from tests.helpers.brute_force import assert_agrees, optimum
from tests.helpers.mixed_problems import mixed_problem
from tests.helpers.random_problems import random_problem
from tests.helpers.random_rules import random_ruled_problem
from tests.helpers.stated_problem import StatedProblem


def every_plan_cost(problem):
    by, depot, team = problem.get("by"), problem["depot"], problem["salesmen"]
    tables = problem["costs"] if by else [problem["costs"]]
    cities = [city for city in range(len(tables[0])) if city != depot]
    for counts in product(*(allowed_counts(member["stops"], len(cities)) for member in team)):
        if sum(counts) != len(cities):
            continue
        for order in map(iter, permutations(cities)):
            routes = [[next(order) for _ in range(count)] for count in counts]
            legs = [
                (salesman, leg, here, there)
                for salesman, route in enumerate(routes)
                for leg, (here, there) in enumerate(pairwise([depot, *route, depot]))
                if route
            ]
            for layers in every_choice_of_layers(problem, legs):
                costs = [Fraction(0)] * len(team)
                for layer, (salesman, _, here, there) in zip(layers, legs, strict=True):
                    if tables[layer][here][there] is None:
                        break
                    costs[salesman] += Fraction(tables[layer][here][there])
                else:
                    yield sum(costs) if problem["objective"] == "total" else max(costs)


def allowed_counts(stops, to_visit):
    least, most = (stops, stops) if isinstance(stops, int) else stops
    return range(least, min(to_visit, to_visit if most is None else most) + 1)


def every_choice_of_layers(problem, legs):
    by = problem.get("by")
    if by != "facility":
        return [[{None: 0, "salesman": salesman, "leg": leg}[by] for salesman, leg, _, _ in legs]]
    limits = list(enumerate(problem["facility_limits"]))
    return [
        layers
        for layers in product(range(len(limits)), repeat=len(legs))
        if all(limit is None or layers.count(facility) <= limit for facility, limit in limits)
    ]


def test_optimum_equals_plain_enumeration():
    for seed in range(300):
        problem = random_problem(seed, most_cities=4)
        if "costs" in problem and len(problem.get("facility_limits", ())) <= 4:
            assert optimum(problem) == min(every_plan_cost(problem), default=None), seed


def test_every_random_problem_is_valid_input():
    for seed in range(500):
        Problem(**random_problem(seed))


@pytest.mark.parametrize(
    ("draw", "problems"),
    [
        (random_problem, 100),
        (random_ruled_problem, 200),
        (lambda seed: mixed_problem(seed, 5), 150),
    ],
)
def test_the_two_oracles_agree(draw, problems):
    compared = 0
    for seed in range(problems):
        problem = StatedProblem(draw(seed))
        if every_order.routes_to_try(problem) <= 10_000:
            assert every_order.optimum(problem) == subset_dp.optimum(problem), seed
            compared += 1
    assert compared > 0.8 * problems


def test_the_programme_finds_a_known_optimum_among_many_subsets():
    """On a line, the route to the far end costs 24, and the other takes the nearest five stops."""
    problem = {"points": [[x, 0] for x in range(13)], "salesmen": [{"stops": [1, 7]}] * 2}
    assert optimum(problem) == 24 + 10
    assert optimum(problem | {"objective": "longest"}) == 24


def test_every_order_keeps_a_dearer_order_that_a_rule_needs(monkeypatch):
    """A rule that the programme does not know: city 2 must come before city 1."""
    costs = [[1 if k == (j + 1) % 4 else 10 for k in range(4)] for j in range(4)]
    problem = {"costs": costs, "salesmen": [{"stops": 3}]}
    assert optimum(problem) == 4

    def route_cost(stated, salesman, stops, layers, real=every_order.route_cost):
        first, second = map(stops.index, stated.json["precedence"])
        return real(stated, salesman, stops, layers) if first < second else None

    monkeypatch.setattr(every_order, "route_cost", route_cost)
    problem["precedence"] = [2, 1]
    assert optimum(problem) == 31
    with pytest.raises(ValueError, match="precedence"):
        subset_dp.optimum(StatedProblem(problem))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"salesmen": [{"stops": [0, 3]}] * 2}, "is above"),
        ({"allowed": [None, [1], [0], [1]]}, "breaks a rule"),
    ],
)
def test_a_result_is_refused_if_it_is_wrong_for_the_problem(change, complaint):
    problem = {"points": [[x, 0] for x in range(4)], "salesmen": [{"stops": 1}, {"stops": 2}]}
    result = solve(Problem(**problem))
    assert_agrees(problem, result)
    with pytest.raises(AssertionError, match=complaint):
        assert_agrees(problem | change, result)


def without(problem, key):
    team = [{name: own[name] for name in own if name != key} for own in problem["salesmen"]]
    return {name: problem[name] for name in problem if name != key} | {"salesmen": team}


@pytest.mark.parametrize("rule", ["capacity", "max_cost", "allowed", "facility_limits"])
def test_mixed_problems_mostly_have_a_plan_and_their_rules_often_bind(rule):
    drawn = (mixed_problem(seed, 9) for seed in range(120))
    problems = [problem for problem in drawn if without(problem, rule) != problem]
    optima = [(optimum(problem), optimum(without(problem, rule))) for problem in problems]
    assert sum(ruled is not None for ruled, _ in optima) > 0.7 * len(optima)
    assert sum(ruled != free for ruled, free in optima) > 0.25 * len(optima)
