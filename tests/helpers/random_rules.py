"""Tiny random problems that mix the team rules with every other feature, as problem JSON."""

from itertools import pairwise
from random import Random

from tests.helpers.random_problems import random_problem

RULES = ("bases", "open", "factor", "allowed", "skip_costs", "capacity", "service", "max_cost")


def random_ruled_problem(seed, most_cities=7):
    """Return the arguments of a valid `Problem`, which may have no plan."""
    return with_random_rules(random_problem(seed, most_cities), seed)


def with_random_rules(problem, seed):
    random = Random(f"rules {seed}")
    problem = {"depot": 0, **problem, "salesmen": [dict(own) for own in problem["salesmen"]]}
    share = random.choice((0.1, 0.3, 0.6))
    rules = {random.choice(RULES), *(rule for rule in RULES if random.random() < share)}
    size, team = _size(problem), problem["salesmen"]
    bases = _add_bases(random, problem, size) if "bases" in rules else {problem["depot"]}
    stops = [city for city in range(size) if city not in bases]
    leg = _leg_drawer(random, problem)

    def give_some(key, draw):
        alike = draw() if random.random() < 0.4 else None
        for own in team:
            if alike is not None or random.random() < 0.7:
                own[key] = draw() if alike is None else alike

    if "open" in rules:
        for own in team:
            if own.get("end", problem["depot"]) == problem["depot"] and random.random() < 0.7:
                own["end"] = "open"
    if "factor" in rules:
        give_some(
            "factor", lambda: random.choice((1, 2, 3, 0.5, 1.1, 1 / 3, random.uniform(0.5, 2)))
        )
    if "allowed" in rules:
        problem["allowed"] = [_territory(random, len(team)) for _ in range(size)]
    if "service" in rules:
        problem["service"] = [random.choice((0, leg())) for _ in range(size)]
    if "skip_costs" in rules:
        _add_skips(random, problem, stops, leg)
    if "capacity" in rules:
        draw = random.choice(
            (lambda: random.randint(0, 9), lambda: random.randint(1, 4) / 10, random.random)
        )
        demands = problem["demands"] = [draw() for _ in range(size)]
        give_some("capacity", lambda: sum(random.sample(demands, _some_count(random, size))))
    if "max_cost" in rules:
        give_some("max_cost", lambda: sum(leg() for _ in range(1 + _some_count(random, size))))
    return problem


def _size(problem):
    return len(problem.get("points") or problem["costs"][0])


def _some_count(random, size):
    return max(random.randint(1, size), random.randint(1, size))


def _add_bases(random, problem, size):
    team = problem["salesmen"]
    places = [problem["depot"], *random.sample(range(size), min(size, random.randint(1, 2)))]
    for own in team:
        own |= {key: random.choice(places) for key in ("start", "end") if random.random() < 0.6}
    bases = {
        problem["depot"],
        *(own[key] for own in team for key in ("start", "end") if key in own),
    }
    _lower_counts(random, team, size - len(bases))
    return bases


def _add_skips(random, problem, stops, leg):
    share, free = random.choice((0.3, 0.7, 1)), random.random() < 0.3
    costs = problem["skip_costs"] = [
        (0 if free else random.choice((1, 2)) * leg()) if random.random() < share else None
        for _ in range(_size(problem))
    ]
    optional = sum(costs[city] is not None for city in stops)
    _lower_counts(random, problem["salesmen"], len(stops) - random.randint(0, optional))


def _lower_counts(random, team, visits):
    """Take stops off the leasts, and off exact counts, until so many visits are enough."""

    def least(own):
        return own["stops"] if isinstance(own["stops"], int) else own["stops"][0]

    while sum(map(least, team)) > visits:
        own = random.choice([own for own in team if least(own)])
        exact = isinstance(own["stops"], int)
        own["stops"] = least(own) - 1 if exact else [least(own) - 1, own["stops"][1]]


def _territory(random, salesmen):
    if random.random() < 0.4:
        return None
    return random.sample(
        range(salesmen), 0 if random.random() < 0.03 else random.randint(1, salesmen)
    )


def _leg_drawer(random, problem):
    """Draw figures like the problem's own costs, so that limits often bind or are just met."""
    if "costs" in problem:
        tables = problem["costs"] if problem.get("by") else [problem["costs"]]
        costs = [cost for table in tables for row in table for cost in row if cost is not None]
    else:
        scale = 100 if problem["metric"] == "haversine" else 1
        costs = [
            round(scale * abs(a[0] - b[0]) + scale * abs(a[1] - b[1]))
            for a, b in pairwise(problem["points"])
        ]
    return lambda: random.choice(costs or [0])
