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
    scale = math.lcm(*(cost.denominator for cost in _costs(tables)))
    scaled = [[[_times(cost, scale) for cost in row] for row in table] for table in tables]
    limits = _limits(problem, tables)
    join = max if problem.get("objective") == "longest" else add

    plans = _routes(problem, scaled, 0)
    for salesman in range(1, len(problem["salesmen"])):
        routes, joined = _routes(problem, scaled, salesman), {}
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

    complete = plans.get(_cities_to_visit(problem, tables))
    if not complete:
        return None
    best = Fraction(min(complete.values()), scale)
    return int(best) if best.denominator == 1 else best


def assert_agrees(problem, result, proved=True):
    """Check a `Result` against the optimum. With `proved=False` the run may have stopped early."""
    best = optimum(problem)
    if best is None:
        assert result.status == "infeasible" or (not proved and result.status == "unknown")
        assert bool(result.reason) == (result.status == "infeasible")
        assert result.cost is None
        assert not result.routes
        return

    assert result.status in (("optimal",) if proved else ("optimal", "feasible", "unknown"))
    whole = all(cost.denominator == 1 for cost in _costs(_tables(problem)))
    slack = 0 if whole and abs(best) < 2**53 else TOLERANCE * abs(best)
    if result.bound is not None:
        assert Fraction(result.bound) <= best + slack, f"bound {result.bound} is above {best}"
    if result.status == "unknown":
        assert result.cost is None
        assert not result.routes
        return

    costs = route_costs(problem, result)
    cost = max(costs) if problem.get("objective") == "longest" else sum(costs)
    stated = [result.cost, *(route.cost for route in result.routes)]
    for figure, true in zip(stated, [cost, *costs], strict=True):
        assert abs(Fraction(figure) - true) <= (0 if whole else TOLERANCE * abs(true))
    if result.status == "optimal":
        assert abs(cost - best) <= slack, f"{result.cost} is called optimal, but {best} is"
        assert result.bound == result.cost
        assert result.gap == 0


def route_costs(problem, result):
    """Check that the plan of a `Result` keeps every rule, and return each route's exact cost."""
    tables, depot = _tables(problem), problem.get("depot", 0)
    assert [route.salesman for route in result.routes] == list(range(len(problem["salesmen"])))
    visits = [city for route in result.routes for city in route.cities]
    assert sorted(visits) == sorted(_cities_to_visit(problem, tables))

    costs, uses = [], Counter()
    for route in result.routes:
        least, most = _stop_range(problem, route.salesman)
        assert least <= len(route.cities) <= most
        legs = list(pairwise([depot, *route.cities, depot])) if route.cities else []
        if problem.get("by") == "facility":
            layers = route.facilities
        else:
            layers = [_layers(problem, tables, route.salesman, leg)[0] for leg in range(len(legs))]
        uses.update(layers)
        fares = [tables[layer][j][k] for layer, (j, k) in zip(layers, legs, strict=True)]
        assert None not in fares, "the plan takes a forbidden leg"
        costs.append(sum(fares))
    assert all(uses[layer] <= limit for layer, limit in enumerate(_limits(problem, tables)))
    return costs


def _routes(problem, tables, salesman):
    """Return {set of stops: {uses of each limited layer: least cost}} for one salesman."""
    depot, cities = problem.get("depot", 0), _cities_to_visit(problem, tables)
    least, most = _stop_range(problem, salesman)
    limits = _limits(problem, tables)
    unused = (0,) * len(limits)

    routes = {frozenset(): {unused: 0}} if least == 0 else {}
    paths = {(frozenset(), depot, unused): 0}
    for leg in range(min(most, len(cities)) + 1):
        longer = {}
        for (stops, here, used), cost in paths.items():
            for layer in _layers(problem, tables, salesman, leg):
                if used[layer] == limits[layer]:
                    continue
                fares, uses = tables[layer][here], list(used)
                uses[layer] += limits[layer] < math.inf
                if stops and len(stops) >= least and fares[depot] is not None:
                    _keep_least(routes.setdefault(stops, {}), tuple(uses), cost + fares[depot])
                for city in cities - stops:
                    if fares[city] is not None:
                        _keep_least(longer, (stops | {city}, city, tuple(uses)), cost + fares[city])
        paths = longer
    return routes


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


def _cities_to_visit(problem, tables):
    return frozenset(range(len(tables[0]))) - {problem.get("depot", 0)}


def _tables(problem):
    """Return layers x n x n Fractions, with None on the diagonal and for forbidden legs."""
    if "costs" in problem:
        tables = problem["costs"] if problem.get("by") else [problem["costs"]]
    else:
        points, metric = problem["points"], problem.get("metric", "euclidean")
        tables = [[[_distance(here, there, metric) for there in points] for here in points]]
    return [
        [
            [None if cost is None or j == k else Fraction(cost) for k, cost in enumerate(row)]
            for j, row in enumerate(table)
        ]
        for table in tables
    ]


def _costs(tables):
    return [cost for table in tables for row in table for cost in row if cost is not None]


def _times(cost, scale):
    return None if cost is None else int(cost * scale)


def _distance(here, there, metric):
    if metric == "haversine":
        return 2 * 6371.0088 * math.asin(math.dist(_on_globe(*here), _on_globe(*there)) / 2)
    length = math.dist(here, there)
    return math.floor(length + 0.5) if metric == "rounded" else length


def _on_globe(latitude, longitude):
    north, east = math.radians(latitude), math.radians(longitude)
    return math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)
