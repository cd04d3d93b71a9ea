"""The oracle that tries every order of every route, and every split of the stops among the team.

It never compares or drops an unfinished route, and assumes nothing about reversed routes or about
cities or salesmen that are alike. So it stays right for a rule that depends on the order of the
stops. Such a rule needs a test in `route_cost`, and no other change.
"""

import math
from itertools import combinations, pairwise, permutations, product
from operator import add

from tests.helpers.every_timing import keeps_clock
from tests.helpers.stated_problem import exact, reaches, within


def route_cost(problem, salesman, stops, layers):
    """Return the cost of a whole route, or None if it breaks a rule.

    `layers` names the table of each leg.
    """
    own = problem.team[salesman]
    places = own.places(stops)
    legs = [
        problem.tables[layer][here][there]
        for layer, (here, there) in zip(layers, pairwise(places), strict=True)
    ]
    if any(leg is None for leg in legs) or not may_take(problem, salesman, stops):
        return None
    cost = 0
    for leg, there in zip([0, *legs], places, strict=False):
        cost += leg * own.factor
        if there in stops:
            cost += problem.service[there]
    keeps_rules = within(cost, own.max_cost, problem.is_whole) and keeps_clock(
        problem, salesman, stops
    )
    return cost if keeps_rules else None


def may_take(problem, salesman, stops):
    """Tell whether a set of stops keeps the rules for which their order does not matter."""
    own = problem.team[salesman]
    if not own.may_make(len(stops)):
        return False
    for city in stops:
        if problem.allowed[city] is not None and salesman not in problem.allowed[city]:
            return False
        if not problem.skills[city] <= own.skills:
            return False
    for limits, keeps in ((own.capacity, within), (own.min_load if stops else {}, reaches)):
        for kind, limit in limits.items():
            load = sum(problem.demands[city].get(kind, 0) for city in stops)
            if not keeps(load, limit, load.denominator == 1):
                return False
    return True


def charges(problem, routes, skipped):
    """Return the sums of a plan's charges, by their keys in the result JSON."""
    return {
        "skipped": sum(problem.skip_costs[city] for city in skipped),
        "fixed": sum(_fixed(problem, *route) for route in enumerate(routes)),
        "moved": sum(_moved(problem, *route) for route in enumerate(routes)),
    }


def _fixed(problem, salesman, stops):
    return problem.team[salesman].fixed_cost if stops else 0


def _moved(problem, salesman, stops):
    return sum(
        problem.move_costs[city]
        for city in stops
        if problem.owners[city] is not None and salesman not in problem.owners[city]
    )


def objective(problem, route_costs):
    """Return the cost of a plan before its charges."""
    return (max if problem.longest else sum)(route_costs)


def optimum(problem):
    """Return the cost of the best plan for a `StatedProblem`, or None if there is no plan."""
    costs = least_costs(problem)
    return costs[min(costs)] if costs else None


def least_costs(problem):
    """Return {how many cities of each priority are left out: the least cost of such a plan}."""
    routes = [_valid_routes(problem, salesman) for salesman in range(len(problem.team))]
    by_skipped, best = {}, {}
    for skipped, cost in _plans(problem, routes, frozenset(problem.stops), problem.uses(()), (), 0):
        by_skipped[skipped] = min(cost, by_skipped.get(skipped, cost))
    for skipped, routed in by_skipped.items():
        cost = exact(routed + charges(problem, [], skipped)["skipped"])
        counts = problem.left_out_by_class(skipped)
        best[counts] = min(cost, best.get(counts, cost))
    return best


def routes_to_try(problem):
    """Return how many routes `optimum` would judge, at most."""
    return sum(
        math.perm(len(problem.stops), count) * math.prod(map(len, choices))
        for salesman in range(len(problem.team))
        for count, choices in _shapes(problem, salesman)
    )


def _shapes(problem, salesman):
    """Yield each number of stops that he may make, with the tables that each leg may then use."""
    own = problem.team[salesman]
    for count in filter(own.may_make, range(len(problem.stops) + 1)):
        legs = len(own.places(problem.stops[:count])) - 1
        yield count, [problem.layers(salesman, leg) for leg in range(legs)]


def _valid_routes(problem, salesman):
    """List each set of stops and uses of the limited tables, with its least cost and charges."""
    best = {}
    for count, choices in _shapes(problem, salesman):
        ways = [(layers, problem.uses(layers)) for layers in product(*choices)]
        ways = [(layers, uses) for layers, uses in ways if problem.keeps_limits(uses)]
        for chosen in combinations(problem.stops, count):
            if not may_take(problem, salesman, chosen):
                continue
            for stops, (layers, uses) in product(permutations(chosen), ways):
                if (cost := route_cost(problem, salesman, stops, layers)) is not None:
                    key = frozenset(stops), uses
                    best[key] = min(cost, best.get(key, cost))
    return [
        (stops, uses, cost, _fixed(problem, salesman, stops) + _moved(problem, salesman, stops))
        for (stops, uses), cost in best.items()
    ]


def _plans(problem, routes, left, uses, costs, charged):
    """Try every way to give routes to the salesmen who have none yet.

    Yields the cities that each plan skips, and its cost without their skip costs.
    """
    if len(costs) == len(routes):
        if left.isdisjoint(problem.due):
            yield left, objective(problem, costs) + charged
        return
    for stops, more, cost, charge in routes[len(costs)]:
        if stops <= left and problem.keeps_limits(used := tuple(map(add, uses, more))):
            yield from _plans(problem, routes, left - stops, used, (*costs, cost), charged + charge)
