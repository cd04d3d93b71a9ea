"""Labelling, reduced-cost fixing and route enumeration, against all routes of tiny networks."""

from functools import cache
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np
import pytest

from lexitour.branch_price.column_source import DualBound, convexity_duals
from lexitour.branch_price.columns import joined, no_columns, route_columns
from lexitour.branch_price.master import Duals, Master
from lexitour.branch_price.model import LEG_BITS
from lexitour.branch_price.route_pool import RoutePool
from lexitour.branch_price.route_source import RouteSource
from lexitour.branch_price.rows import degree_and_facility_rows
from lexitour.branch_price.search import all_routes
from lexitour.branch_price.settings import Settings
from lexitour.branch_price.subset_rows import subset_row_cut
from tests.helpers.lp_models import (
    all_plans,
    finished,
    may_serve,
    model_of,
    problem_with_stops,
    random_memory,
    times_counted,
)


class Route(NamedTuple):
    subtype: int
    stops: tuple
    facilities: tuple
    cost: int
    reduced_cost: int


class Network:
    """A tiny problem at random duals, some of them of subset-row cuts."""

    def __init__(self, stated, seed):
        self._always_layers = seed % 4 == 3
        self.stated, random = stated, np.random.default_rng(seed)
        self.model = model = model_of(stated)
        rows = degree_and_facility_rows(model) + list(self._subset_rows(random))
        columns = no_columns(model.most_stops + 1)
        self.master = Master(model, self.source().legs, rows, columns, of_routes=True)
        dearest = 2**LEG_BITS
        convexity = random.integers(-dearest // 4, 2 * dearest, len(model.subtypes))
        self.duals = Duals(convexity, random.integers(dearest // 4, size=len(rows)))
        self._leg_duals = sum(
            dual * row.coefficients.astype(np.int64).reshape(model.shape)
            for row, dual in zip(rows, self.duals.rows, strict=True)
            if row.subset_row is None
        )
        self.routes = [
            route for number in range(len(model.subtypes)) for route in self._routes_of(number)
        ]
        self.least_reduced_costs = convexity_duals(model, self.duals)
        for route in self.routes:
            least = self.least_reduced_costs[route.subtype]
            self.least_reduced_costs[route.subtype] = min(least, route.reduced_cost)

    def source(self, **settings):
        model = model_of(self.stated, Settings(always_layers=self._always_layers, **settings))
        return all_routes(model, np.ones(model.shape, bool))

    def excess(self, route):
        return route.reduced_cost - self.least_reduced_costs[route.subtype]

    def fixed(self, gap, **settings):
        dual_bound = DualBound(
            self.model.scaled_limit - gap,
            self.master.leg_duals(self.duals),
            self.master.subset_row_duals(self.duals),
            self.least_reduced_costs,
        )
        return finished(self.source(**settings).after_fixing(dual_bound))

    def gaps(self):
        excesses = sorted(map(self.excess, self.routes))
        return [excesses[int(share * len(excesses))] for share in (0, 0.1, 0.6)]

    def columns(self, routes):
        legs = self.model.most_stops + 1

        def padded(entries, size):
            return np.array([[*entries, *[0] * (size - len(entries))]], np.int16)

        return joined(
            [no_columns(legs)]
            + [
                route_columns(self.model, own, padded((0, *stops), legs + 1), padded(used, legs))
                for own, stops, used, *_ in routes
            ]
        )

    def _subset_rows(self, random):
        cities = self.model.cities
        for triple in combinations(range(1, cities), 3):
            if random.random() < 0.3:
                yield subset_row_cut(triple, random_memory(random, cities))

    def _routes_of(self, number):
        model, subtype = self.model, self.model.subtypes[number]
        own = model.vehicle_types[subtype.vehicle_type]
        for size in range(max(1, subtype.least), subtype.most + 1):
            for stops in permutations(range(1, model.cities), size):
                if not (own.skips or may_serve(self.stated, subtype.salesmen[0], stops)):
                    continue
                by_leg = np.minimum(np.arange(size + 1), len(own.costs) - 1)
                for used in product(range(model.facilities), repeat=size + 1):
                    ends = (0, *stops), (*stops, 0)
                    legs = (by_leg if model.by_leg else used, *ends)
                    if own.allowed[legs].all() and own.costs[legs].sum() <= model.max_cost(own):
                        reduced_cost = (own.scaled_costs[legs] - self._leg_duals[used, *ends]).sum()
                        reduced_cost += self._subset_row_duals(stops)
                        yield Route(number, stops, used, own.costs[legs].sum(), int(reduced_cost))

    def _subset_row_duals(self, stops):
        pairs = zip(self.master.rows, self.duals.rows, strict=True)
        return sum(
            dual * times_counted(stops, cut, self.model.cities) for (*_, cut), dual in pairs if cut
        )


@cache
def network(seed):
    stated = problem_with_stops(seed, 5)
    if stated["by"] == "facility":
        stated = problem_with_stops(seed, 4)
    if next(all_plans(stated), None) is None or not (found := Network(stated, seed)).routes:
        return network(seed + 1000)
    return found


each_network = pytest.mark.parametrize("seed", range(60))


@each_network
def test_labelling_finds_the_least_reduced_cost_of_each_subtype(seed):
    net = network(seed)
    result = finished(net.source().price(net.master, net.duals, heuristic=False))
    # Where routes can be reversed, each leg has the mean of its two costs, rounded down.
    lower = np.subtract(net.least_reduced_costs, result.least_reduced_costs)
    assert 0 <= lower.min() <= lower.max() <= net.model.cities


@each_network
def test_small_ng_sets_give_a_lower_bound(seed):
    net = network(seed)
    source = net.source()
    source.ng_sets.current = source.ng_sets.small = np.eye(net.model.cities, dtype=bool)
    result = finished(source.price(net.master, net.duals, heuristic=False))
    assert (np.array(result.least_reduced_costs) <= net.least_reduced_costs).all()


@each_network
@pytest.mark.parametrize("heuristic", [False, True])
def test_pricing_gives_only_valid_routes_of_negative_reduced_cost(seed, heuristic):
    net = network(seed)
    result = finished(net.source().price(net.master, net.duals, heuristic))
    negative = {
        route[:3] for route in net.routes if route.reduced_cost < net.duals.subtypes[route.subtype]
    }
    assert set(routes_in(result.columns)) <= negative


def routes_in(columns):
    for path, facilities, subtype in zip(*(field.tolist() for field in columns[:3]), strict=True):
        stops = tuple(filter(None, path))
        yield subtype, stops, tuple(facilities[: len(stops) + 1])


@each_network
def test_fixing_keeps_every_route_within_the_gap(seed):
    net = network(seed)
    for gap in net.gaps():
        within = [route for route in net.routes if net.excess(route) <= gap]
        assert net.fixed(gap, most_paths=0).contains(net.columns(within)).all()


def test_fixing_drops_most_arcs_at_a_small_gap():
    stated = problem_with_stops(0, 6) | {"by": None, "salesmen": [{"stops": [1, 5]}] * 2}
    costs = np.random.default_rng(0).integers(100, size=(7, 7)).tolist()
    net = Network(stated | {"costs": costs, "facility_limits": None}, 0)
    source = net.fixed(net.gaps()[0], most_paths=0)
    assert isinstance(source, RouteSource)
    assert 0 < len(source.arcs[0]) < len(net.source().arcs[0]) / 3


@each_network
def test_enumeration_lists_the_cheapest_order_of_each_set_within_the_gap(seed):
    net = network(seed)
    by_set = {}
    for route in net.routes:
        by_set.setdefault((route.subtype, frozenset(route.stops)), []).append(route)
    for gap in net.gaps():
        pool = net.fixed(gap)
        # The cheapest order could break a facility's limit.
        assert isinstance(pool, RoutePool) == (net.stated["by"] != "facility")
        if isinstance(pool, RoutePool):
            listed = set(routes_in(pool.routes))
            assert listed <= {route[:3] for route in net.routes if net.excess(route) <= gap}
            for routes in by_set.values():
                least = min(route.cost for route in routes)
                cheapest = [route for route in routes if route.cost == least]
                if all(net.excess(route) <= gap for route in cheapest):
                    assert listed & {route[:3] for route in cheapest}
