"""Adds a random clock to a problem's JSON. Its limits lie close to what some random routes need."""

from itertools import pairwise
from random import Random

from tests.helpers.mixed_problems import mixed_problem
from tests.helpers.random_problems import random_problem
from tests.helpers.random_rules import with_random_rules
from tests.helpers.stated_problem import StatedProblem

# Whole, exact as floats, and not exact.
_STEPS = (1, 1, 1, 60, 0.5, 0.1, 0.1, 1 / 3, 1e-4)


def random_clock_problem(seed):
    """Return the arguments of a valid `Problem`. Most have other team rules too.

    Half have those drawn around a plan, so that the clock more often decides the optimum.
    """
    problem = mixed_problem(seed, 4 + seed // 2 % 2) if seed % 2 else random_problem(seed)
    if seed % 4 == 2:
        problem = with_random_rules(problem, seed)
    return with_clock(problem, Random(f"clock {seed}"))


def with_clock(problem, rng, routes=None):
    """Draw the clock around the given routes, or around random ones."""
    stated, step = StatedProblem(problem), rng.choice(_STEPS)
    problem = problem | {"salesmen": [dict(own) for own in problem["salesmen"]]}
    legs = [cost for table in stated.tables for row in table for cost in row if cost is not None]
    size, team = len(stated.tables[0]), problem["salesmen"]
    tables = stated.tables
    if stated.by in ("leg", "facility") or min(legs, default=0) < 0 or rng.random() < 0.6:
        layers = len(team) if rng.random() < 0.25 else 0
        tables = [_durations(rng, size, step) for _ in range(layers or 1)]
        problem["durations"] = tables if layers else tables[0]
    elif legs and (typical := float(sorted(legs)[len(legs) // 2])):
        step = max(1, round(typical / 6)) if stated.is_whole else typical / 6
    service = [step * rng.choice([0, 1, 2, 5, 9]) for _ in range(size)]
    if rng.random() < 0.7:
        problem["service_times"] = service
    else:
        service = [0] * size
    if rng.random() < 0.25:
        for own in team:
            own["speed"] = rng.choice([1, 2, 0.5, 1.5, 3, 0.7])
    offset = step * rng.choice([0, 0, 0, 40, 10**6])
    routes = routes or random_routes(rng, stated)
    days, begins = _hidden_days(rng, stated, routes, team, tables, service, step, offset)
    if rng.random() < 0.8:
        problem["windows"] = [
            _windows(rng, begins.get(city, offset + step * rng.randint(0, 40)), step)
            for city in range(size)
        ]
    shares = [rng.choice([0, 0.5, 1]) for _ in range(3)]
    for own, day in zip(team, days, strict=True):
        own |= _hours(rng, *day, step, shares)
    if rng.random() < 0.3:
        alike = {key: team[0][key] for key in team[0].keys() & {"shift", "max_duration", "breaks"}}
        for own in team:
            own |= alike
    if "service_times" not in problem or rng.random() < 0.2:
        problem["time_unit"] = "minutes"
    return problem


def _durations(rng, size, step):
    """They break the triangle inequality freely. Some are forbidden, or huge."""
    odd_share, odd = rng.choice([0, 0, 0.15]), rng.choice([None, None, 10**9, 10**18])
    table = [
        [odd if rng.random() < odd_share else step * rng.randint(0, 12) for _ in range(size)]
        for _ in range(size)
    ]
    if rng.random() < 0.3:
        return [[table[min(j, k)][max(j, k)] for k in range(size)] for j in range(size)]
    return table


def random_routes(rng, stated):
    """Share out the stops with an eye to the stop counts alone."""
    left = rng.sample(stated.stops, len(stated.stops))
    routes = [[left.pop() for _ in range(min(own.least, len(left)))] for own in stated.team]
    for city in left:
        roomy = [at for at, own in enumerate(stated.team) if len(routes[at]) < own.most]
        routes[rng.choice(roomy or [0])].append(city)
    return routes


def _hidden_days(rng, stated, routes, team, tables, service, step, offset):
    """Return each day's beginning and end, and when each service begins."""
    days, begins = [], {}
    for number, (own, route) in enumerate(zip(stated.team, routes, strict=True)):
        time = begin = offset + step * rng.randint(0, 15)
        if route and own.start == "open":
            begins[route[0]] = time
            time += service[route[0]]
        for here, there in pairwise(own.places(route)):
            leg = tables[number % len(tables)][here][there]
            leg = float(leg) if leg is not None and leg < 10**5 * step else step
            time += leg / team[number].get("speed", 1)
            if there in route:
                begins[there] = time = time + step * rng.choice([0, 0, 0, 3, 10])
                time += service[there]
        days.append((begin, time if route else begin + step * rng.randint(5, 40)))
    return days, begins


def _margin(rng, step):
    return step * rng.choice([0, 0, 1, 2, 4, 8, 15, 40])


def _windows(rng, time, step):
    if rng.random() < 0.25:
        return None
    windows = [[max(0, time - _margin(rng, step)), time + _margin(rng, step)]]
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2])):
        gap, width = step * rng.randint(0, 25), step * rng.randint(0, 8)
        if rng.random() < 0.5 and (closes := windows[0][0] - gap) >= 0:
            windows.insert(0, [max(0, closes - width), closes])
        else:
            windows.append([windows[-1][1] + gap, windows[-1][1] + gap + width])
    if rng.random() < 0.1:
        windows[-1][1] = None
    return windows if len(windows) > 1 or rng.random() < 0.1 else windows[0]


def _hours(rng, begin, end, step, shares):
    hours, rest = {}, 0
    if rng.random() < shares[0]:
        steps = int((end - begin) / step) + 8
        offsets = [rng.randint(-3, steps) for _ in range(rng.choice([1, 1, 1, 2, 2, 3, 4]))]
        hours["breaks"] = [
            {
                "window": [max(0, latest - step * rng.choice([0, 2, 6, 15])), latest],
                "duration": step * rng.choice([0, 1, 2, 4, 9]),
            }
            for latest in sorted(max(0, begin + step * offset) for offset in offsets)
        ]
        rest = sum(one["duration"] for one in hours["breaks"] if rng.random() < 0.7)
    if rng.random() < shares[1]:
        latest = None if rng.random() < 0.15 else end + rest + _margin(rng, step)
        hours["shift"] = [max(0, begin - _margin(rng, step)), latest]
    if rng.random() < shares[2]:
        hours["max_duration"] = max(
            0, end - begin + rest + step * rng.choice([-6, -1, 0, 0, 2, 15])
        )
    return hours
