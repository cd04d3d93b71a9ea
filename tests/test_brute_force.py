"""The brute force that judges every engine is itself held to plain enumeration."""

from fractions import Fraction
from itertools import pairwise, permutations, product

from brute_force import optimum
from random_problems import random_problem

from lexitour import Problem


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
