"""Holds a `Result` to the true optimum of a small problem, which is given as problem JSON.

The optimum comes from one of two oracles, `every_order` and `subset_dp`. Neither shares code with
the package, and all their sums are exact.
"""

import pickle
from fractions import Fraction
from functools import lru_cache

from tests.helpers import every_order, subset_dp
from tests.helpers.stated_problem import TOLERANCE, StatedProblem

_MOST_STOPS = 7
# Enough for any four salesmen with six stops, unless each leg has a choice of facilities.
_MOST_ROUTES = 8000


def optimum(problem):
    """Return the cost of the best plan as an int or a Fraction, or None if there is no plan."""
    costs = least_costs(problem)
    return costs[min(costs)] if costs else None


def least_costs(problem):
    """Return {how many cities of each priority are left out: the least cost of such a plan}."""
    return _solved(pickle.dumps(problem))[1]


@lru_cache(maxsize=1)
def _solved(pickled):
    """Return the `StatedProblem` and its least costs. Tests often ask again about one problem.

    Every order is tried if that is quick, or if the dynamic programme does not know a rule.
    """
    stated = StatedProblem(pickle.loads(pickled))
    is_tiny = len(stated.stops) <= _MOST_STOPS and every_order.routes_to_try(stated) <= _MOST_ROUTES
    if is_tiny or subset_dp.unknown_keys(stated):
        return stated, every_order.least_costs(stated)
    best = subset_dp.optimum(stated)
    return stated, {} if best is None else {(): best}


def assert_agrees(problem, result, proved=True):
    """Check a `Result` against the optimum. With `proved=False` the run may have stopped early."""
    stated, least = _solved(pickle.dumps(problem))
    best = least[min(least)] if least else None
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
    if result.status == "unknown":
        _assert_bound(stated, result, best)
        assert result.cost is None
        assert not result.routes
        return

    # The bound speaks only of the plans that leave out as many cities of each priority.
    counts = stated.left_out_by_class(result.skipped)
    _assert_bound(stated, result, least.get(counts, best))
    cost = _plan_cost(stated, result)
    if result.status == "optimal":
        assert counts == min(least), f"leaving out {counts} is called optimal, but {min(least)} is"
        is_best = abs(cost - best) <= _slack(stated, best)
        assert is_best, f"{result.cost} is called optimal, but {best} is"
        assert result.bound == result.cost
        assert result.gap == 0


def _slack(problem, cost):
    return 0 if problem.is_whole and abs(cost) < 2**53 else TOLERANCE * abs(cost)


def _assert_bound(problem, result, best):
    if result.bound is not None:
        holds = Fraction(result.bound) <= best + _slack(problem, best)
        assert holds, f"bound {result.bound} is above {best}"


def _plan_cost(problem, result):
    """Check the plan of a `Result` and the figures that it states, and return its exact cost."""
    costs = _route_costs(problem, result)
    assert problem.due.isdisjoint(result.skipped), "the plan skips a city that must be visited"
    charges = every_order.charges(problem, [own.cities for own in result.routes], result.skipped)
    cost = every_order.objective(problem, costs) + sum(charges.values())
    figures = [("the cost", result.cost, cost)]
    figures += [("a route's cost", own.cost, costs[own.salesman]) for own in result.routes]
    stated = result.to_dict()["charges"]
    figures += [(f"the charge {key!r}", stated[key], true) for key, true in charges.items()]
    for name, figure, true in figures:
        slack = 0 if problem.is_whole else TOLERANCE * abs(true)
        assert abs(Fraction(figure) - true) <= slack, f"{name} is {true}, not {figure}"
    return cost


def _route_costs(problem, result):
    """Check that the routes of a `Result` keep every rule, and return their exact costs."""
    assert [route.salesman for route in result.routes] == list(range(len(problem.team)))
    visits = [city for route in result.routes for city in route.cities]
    assert sorted(visits + result.skipped) == problem.stops

    costs, all_layers = [], []
    for route in result.routes:
        if problem.by == "facility":
            layers = route.facilities
        else:
            legs = len(problem.team[route.salesman].places(route.cities)) - 1
            layers = [problem.layers(route.salesman, leg)[0] for leg in range(legs)]
        all_layers += layers
        costs.append(every_order.route_cost(problem, route.salesman, route.cities, layers))
    assert None not in costs, "a route breaks a rule"
    assert problem.keeps_limits(problem.uses(all_layers)), "a facility is used too often"
    return costs
