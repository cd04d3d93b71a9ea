"""The true optimum of a tiny problem, from its JSON. Shares no code with the package.

Every route of every salesman is built, and then every way to join them. Of two that use the same
cities and facilities only the cheaper is kept. All sums are exact.
"""

import math
from collections import Counter
from fractions import Fraction
from itertools import pairwise, product
from operator import add, le

TOLERANCE = Fraction(1, 10**9)


def optimum(problem):
    """Return the least cost of a plan as an int or a Fraction, or None if there is no plan."""
    tables = _tables(problem)
    limits = _limits(problem, tables)
    join = max if problem.get("objective") == "longest" else add

    plans = _routes(problem, tables, 0)
    for salesman in range(1, len(problem["salesmen"])):
        routes, joined = _routes(problem, tables, salesman), {}
        for visited, stops in product(plans, routes):
            if visited & stops:
                continue
            for (used, cost), (more, extra) in product(
                plans[visited].items(), routes[stops].items()
            ):
                uses = tuple(map(add, used, more))
                if all(map(le, uses, limits)):
                    _keep_least(joined.setdefault(visited | stops, {}), uses, join(cost, extra))
        plans = joined

    costs = [
        min(by_uses.values()) + skip_sum
        for visited, by_uses in plans.items()
        if (skip_sum := _skip_sum(problem, _stop_cities(problem, tables) - visited)) is not None
    ]
    if not costs:
        return None
    best = Fraction(min(costs))
    return int(best) if best.denominator == 1 else best


def assert_agrees(problem, result, proved=True):
    """Check a `Result` against the optimum. With `proved=False` the run may have stopped early."""
    best = optimum(problem)
    # Beside figures this large, the core may not see whether a route keeps its max_cost.
    limits = [own["max_cost"] for own in problem["salesmen"] if own.get("max_cost") is not None]
    proved = proved and not (limits and max(map(abs, [*limits, best or 0])) > 2**53)
    if best is None:
        assert result.status == "infeasible" or (not proved and result.status == "unknown")
        assert result.reason
        assert result.cost is None
        assert not result.routes
        return

    assert result.status in (("optimal",) if proved else ("optimal", "feasible", "unknown"))
    whole = _is_whole(problem)
    slack = 0 if whole and abs(best) < 2**53 else TOLERANCE * abs(best)
    if result.bound is not None:
        assert Fraction(result.bound) <= best + slack, f"bound {result.bound} is above {best}"
    if result.status == "unknown":
        assert result.cost is None
        assert not result.routes
        return

    costs = route_costs(problem, result)
    cost = max(costs) if problem.get("objective") == "longest" else sum(costs)
    cost += _skip_sum(problem, result.skipped)
    stated = [result.cost, *(route.cost for route in result.routes)]
    for figure, true in zip(stated, [cost, *costs], strict=True):
        assert abs(Fraction(figure) - true) <= (0 if whole else TOLERANCE * abs(true))
    if result.status == "optimal":
        assert abs(cost - best) <= slack, f"{result.cost} is called optimal, but {best} is"
        assert result.bound == result.cost
        assert result.gap == 0


def route_costs(problem, result):
    """Check that the plan of a `Result` keeps every rule, and return each route's exact cost."""
    tables = _tables(problem)
    assert [route.salesman for route in result.routes] == list(range(len(problem["salesmen"])))
    visits = [city for route in result.routes for city in route.cities]
    assert sorted(visits + result.skipped) == sorted(_stop_cities(problem, tables))
    assert _skip_sum(problem, result.skipped) is not None

    costs, uses = [], Counter()
    for route in result.routes:
        salesman, stops = route.salesman, route.cities
        start, end = _ends(problem, salesman)
        legs = list(pairwise([start, *stops] + [end] * (end != "open"))) if stops else []
        if problem.get("by") == "facility":
            layers = route.facilities
        else:
            layers = [_layers(problem, tables, salesman, leg)[0] for leg in range(len(legs))]
        uses.update(layers)
        fares = [tables[layer][j][k] for layer, (j, k) in zip(layers, legs, strict=True)]
        assert None not in fares, "the plan takes a forbidden leg"
        costs.append(_finished_cost(problem, salesman, stops, sum(fares)))
        assert costs[-1] is not None, "the route breaks a rule"
    assert all(uses[layer] <= limit for layer, limit in enumerate(_limits(problem, tables)))
    return costs


def _routes(problem, tables, salesman):
    """Return {set of stops: {uses of each limited layer: least cost}} for one salesman."""
    (start, end), cities = _ends(problem, salesman), _stop_cities(problem, tables)
    _, most = _stop_range(problem, salesman)
    limits = _limits(problem, tables)
    unused = (0,) * len(limits)

    fares_of = {(frozenset(), unused): 0}
    paths = {(frozenset(), start, unused): 0}
    for leg in range(min(most, len(cities)) + 1):
        longer = {}
        for (stops, here, used), cost in paths.items():
            if end == "open":
                _keep_least(fares_of, (stops, used), cost)
            for layer in _layers(problem, tables, salesman, leg):
                if used[layer] == limits[layer]:
                    continue
                fares, uses = tables[layer][here], list(used)
                uses[layer] += limits[layer] < math.inf
                if stops and end != "open" and fares[end] is not None:
                    _keep_least(fares_of, (stops, tuple(uses)), cost + fares[end])
                for city in cities - stops:
                    if fares[city] is not None:
                        _keep_least(longer, (stops | {city}, city, tuple(uses)), cost + fares[city])
        paths = longer

    routes = {}
    for (stops, uses), fares in fares_of.items():
        if (cost := _finished_cost(problem, salesman, stops, fares)) is not None:
            routes.setdefault(stops, {})[uses] = cost
    return routes


def _finished_cost(problem, salesman, stops, fares):
    """Return the cost of a route whose legs add up to `fares`, or None if it breaks a rule."""
    own, (least, most) = problem["salesmen"][salesman], _stop_range(problem, salesman)
    cost = fares * _exact(own.get("factor", 1)) + sum(map(_exact, _at(problem, "service", stops)))
    load = sum(map(_exact, _at(problem, "demands", stops)))
    keeps_rules = (
        least <= len(stops) <= most
        and all(salesman in holders for holders in _at(problem, "allowed", stops))
        and _within(load, own.get("capacity"), lambda: load.denominator == 1)
        and _within(cost, own.get("max_cost"), lambda: _is_whole(problem))
    )
    return cost if keeps_rules else None


def _within(figure, limit, is_whole):
    if limit is None or figure <= limit:
        return True
    limit = _exact(limit)
    if figure > limit + TOLERANCE * abs(limit):
        return False
    return not (is_whole() and limit.denominator == 1 and abs(limit) < 2**63)


def _skip_sum(problem, cities):
    costs = _at(problem, "skip_costs", cities)
    return sum(map(_exact, costs)) if len(costs) == len(cities) else None


def _at(problem, key, cities):
    """Return the entries that these cities have in a list by city."""
    return [
        problem[key][city] for city in cities if key in problem and problem[key][city] is not None
    ]


def _ends(problem, salesman):
    own = problem["salesmen"][salesman]
    start = own.get("start", problem.get("depot", 0))
    return start, own.get("end", start)


def _is_whole(problem):
    tables = _tables(problem)
    stops, factors = (
        _stop_cities(problem, tables),
        [own.get("factor", 1) for own in problem["salesmen"]],
    )
    figures = [
        *_costs(tables),
        *factors,
        *_at(problem, "service", stops),
        *_at(problem, "skip_costs", stops),
    ]
    return all(figure == int(figure) for figure in figures)


def _exact(figure):
    """Whole numbers stay int, which is far quicker."""
    return int(figure) if figure == int(figure) else Fraction(figure)


def _keep_least(costs, key, cost):
    if key not in costs or cost < costs[key]:
        costs[key] = cost


def _layers(problem, tables, salesman, leg):
    """Return the layers that may price one leg of a salesman's route."""
    choices = {None: [0], "salesman": [salesman], "leg": [leg], "facility": range(len(tables))}
    return [layer for layer in choices[problem.get("by")] if layer < len(tables)]


def _limits(problem, tables):
    limits = problem.get("facility_limits") or [None] * len(tables)
    return [math.inf if limit is None else limit for limit in limits]


def _stop_range(problem, salesman):
    stops = problem["salesmen"][salesman].get("stops", [1, None])
    least, most = (stops, stops) if isinstance(stops, int) else stops
    return least, math.inf if most is None else most


def _stop_cities(problem, tables):
    ends = [_ends(problem, salesman) for salesman in range(len(problem["salesmen"]))]
    return frozenset(range(len(tables[0]))).difference([problem.get("depot", 0)], *ends)


def _tables(problem):
    """Return layers x n x n exact costs, with None on the diagonal and for forbidden legs."""
    if "costs" in problem:
        tables = problem["costs"] if problem.get("by") else [problem["costs"]]
    else:
        points, metric = problem["points"], problem.get("metric", "euclidean")
        tables = [[[_distance(here, there, metric) for there in points] for here in points]]
    return [
        [
            [None if cost is None or j == k else _exact(cost) for k, cost in enumerate(row)]
            for j, row in enumerate(table)
        ]
        for table in tables
    ]


def _costs(tables):
    return [cost for table in tables for row in table for cost in row if cost is not None]


def _distance(here, there, metric):
    if metric == "haversine":
        return 2 * 6371.0088 * math.asin(math.dist(_on_globe(*here), _on_globe(*there)) / 2)
    length = math.dist(here, there)
    return math.floor(length + 0.5) if metric == "rounded" else length


def _on_globe(latitude, longitude):
    north, east = math.radians(latitude), math.radians(longitude)
    return math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)
