"""The LP may relax a rule. A plan that the core refuses for it must close no node with others."""

import os
from fractions import Fraction
from functools import partial
from itertools import product

import numpy as np
import pytest

from lexitour import _core
from lexitour.branch_price.search import Search
from tests.helpers.lp_models import all_plans, engines_for, problem_with_stops
from tests.helpers.lp_paths import PATHS

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "200")) // 20
METHODS = ["whole", "routes", "branching, depth first"]


class Changed:
    """An object of the core, with some attributes replaced."""

    def __init__(self, original, **changes):
        self.original = original
        vars(self).update(changes)

    def __getattr__(self, name):
        return getattr(self.original, name)


@pytest.fixture(autouse=True)
def pricer_takes_changed_objects(monkeypatch):
    def pricer(real, *arguments):
        return real(*(own.original if isinstance(own, Changed) else own for own in arguments))

    for name in ("LayeredPricer", "BucketPricer"):
        monkeypatch.setattr(_core, name, partial(pricer, getattr(_core, name)))


def search_with_rule(stated, keeps_rule, method, reversible=False):
    """Return the bound and the best cost of a whole search, in the core's units."""
    engines = engines_for(stated)

    def offer(routes, facilities):
        if keeps_rule(routes):
            engines.offer(routes, facilities)

    instance = Changed(engines.flat_instance, reversible=reversible, has_relaxed_rules=True)
    search = Search(Changed(engines, offer=offer), instance, Fraction(0), 1, PATHS[method])
    search.advance(10**10)
    assert search.is_over
    return search.bound, engines.cost


def brute_force(stated, keeps_rule):
    """The core prices every plan that keeps the rule. Return what a whole search must give."""
    engines = engines_for(stated)
    for routes in filter(keeps_rule, all_plans(stated)):
        if stated.get("by") != "facility":
            engines.offer(routes, [])
            continue
        choices = [product(range(2), repeat=len(route) + bool(route)) for route in routes]
        for facilities in product(*choices):
            engines.offer(routes, facilities)
    return min(engines.cost, engines.ceiling), engines.cost


def rule_on_order(stated, seed):
    """Each stop has a last position in its route, and some may not come anywhere after others.

    One plan, drawn at random, keeps the rule.
    """
    random, plans = np.random.default_rng(seed), list(all_plans(stated))
    latest, barred = random.integers(1, 9, 8), random.random((8, 8)) < 0.15
    for route in plans[random.integers(len(plans))]:
        for at, city in enumerate(route):
            latest[city] = max(latest[city], at)
            barred[list(route[:at]), city] = False
    return lambda routes: all(
        at <= latest[city] and not any(barred[earlier, city] for earlier in route[:at])
        for route in routes
        for at, city in enumerate(route)
    )


def on_a_map(stops, team, **rules):
    points = np.random.default_rng(stops).uniform(0, 100, (stops + 1, 2))
    costs = np.linalg.norm(points[:, None] - points, axis=-1).round().astype(int)
    return {"costs": costs.tolist(), "salesmen": [{"stops": own} for own in team], **rules}


@pytest.mark.parametrize("seed", range(PROBLEMS))
def test_a_relaxed_rule_on_order_agrees_with_brute_force(seed):
    stated = problem_with_stops(seed, 5)
    if stated["by"] == "facility":
        stated = problem_with_stops(seed, 4)
    if next(all_plans(stated), None):
        keeps_rule = rule_on_order(stated, seed)
        expected = brute_force(stated, keeps_rule)
        for method in METHODS:
            assert search_with_rule(stated, keeps_rule, method) == expected, method


@pytest.mark.parametrize("method", ["whole", "routes"], ids=["legs", "routes"])
@pytest.mark.parametrize("team", [[5], [[1, 4]] * 2], ids=["one tour", "free counts"])
@pytest.mark.parametrize("seed", range(2))
def test_a_dearer_order_is_found_where_the_cheapest_is_refused(seed, team, method):
    stated = on_a_map(5, team)
    keeps_rule = rule_on_order(stated, seed)
    assert search_with_rule(stated, keeps_rule, method) == brute_force(stated, keeps_rule)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("reversible", [False, True])
@pytest.mark.parametrize("team", [[3], [[1, 2]] * 2, [[0, 3]] * 2, [1, 2]], ids=str)
def test_a_core_that_refuses_everything_is_offered_every_plan(team, reversible, method):
    stated, offered = on_a_map(3, team), set()

    def as_one(routes):
        routes = map(tuple, routes)
        return frozenset(min(route, route[::-1]) if reversible else route for route in routes)

    def refuses(routes):
        offered.add(as_one(routes))
        return False

    _, cost = search_with_rule(stated, refuses, method, reversible)
    assert cost == _core.UNBOUNDED
    assert offered >= set(map(as_one, all_plans(stated)))


@pytest.mark.parametrize("method", METHODS)
def test_a_refused_plan_is_offered_with_its_routes_on_other_vehicle_types(method):
    stated, offered = on_a_map(3, [[1, 2], [1, 2]]), set()
    stated["salesmen"][1]["factor"] = 2
    search_with_rule(stated, lambda routes: offered.add(tuple(map(tuple, routes))), method)
    assert offered >= set(all_plans(stated))
