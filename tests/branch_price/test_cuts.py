"""Each family of cuts against all plans of tiny problems."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

from lexitour import _core
from lexitour.branch_price.cuts import LegCuts
from lexitour.branch_price.rows import SubsetRow, second_visits
from lexitour.branch_price.search import Search
from lexitour.branch_price.self_check import check_cuts
from lexitour.branch_price.separation import LegCutSeparator
from lexitour.branch_price.subset_rows import separate_subset_rows, subset_row_cut
from lexitour.solver import engines
from tests.helpers.lp_models import (
    all_plans,
    engines_for,
    finished,
    legs_of,
    model_of,
    problem_with_stops,
    random_memory,
    times_counted,
    with_skipped,
)

SEEDS = range(40)


class Tiny:
    def __init__(self, stated):
        self.model = model_of(stated)
        self.cities = cities = self.model.cities
        self.cuts = LegCuts(self.model)
        self.plans = {with_skipped(plan, cities) for plan in all_plans(stated)}
        self._legs = np.array([legs_of(plan, cities).ravel() for plan in self.plans])

    def sets(self):
        return [np.array(flags) for flags in product((False, True), repeat=self.cities)]

    def slack(self, cut):
        """Return the least by which a plan exceeds the cut, with the worst facility on each leg."""
        worst = cut.coefficients.reshape(self.model.facilities, -1).min(axis=0)
        return (self._legs @ worst).min() - cut.rhs


@cache
def tiny_problems():
    stated = [problem_with_stops(seed, 5 + seed % 2) for seed in SEEDS]
    return [Tiny(own) for own in stated if next(all_plans(own), None)]


def on_equal_costs(cities, *team, **rules):
    return {"costs": np.ones((cities, cities), int).tolist(), "salesmen": list(team), **rules}


def flags(cities, *members):
    return np.isin(np.arange(cities), members)


def pair_flags(cities, *pairs):
    table = np.zeros((cities, cities), bool)
    table[tuple(zip(*pairs, strict=True))] = True
    return table


@pytest.mark.parametrize("family", ["enough_routes", "short_set"])
def test_no_set_gives_a_cut_that_removes_a_plan(family):
    slacks = [
        tiny.slack(cut)
        for tiny in tiny_problems()
        for inside in tiny.sets()
        if (cut := getattr(tiny.cuts, family)(inside))
    ]
    assert len(slacks) > 200
    assert min(slacks) == np.median(slacks) == 0


def test_no_set_and_teeth_give_a_blossom_that_removes_a_plan():
    random = np.random.default_rng(0)
    slacks = [
        tiny.slack(cut)
        for tiny in tiny_problems()
        for inside in tiny.sets()
        for share in (0.1, 0.3)
        if (cut := tiny.cuts.blossom(inside, random.random((tiny.cities,) * 2) < share))
    ]
    assert len(slacks) > 1000
    assert min(slacks) == 0


def test_no_subset_row_cut_removes_a_plan():
    random, counts = np.random.default_rng(0), []
    for tiny in tiny_problems()[:12]:
        routes = sorted({route for plan in tiny.plans for route in plan})
        paths = np.array([[0, *route, *[0] * (tiny.cities - len(route))] for route in routes])
        for triple in combinations(range(1, tiny.cities), 3):
            memory = random_memory(random, tiny.cities) if random.random() < 0.8 else None
            cut = subset_row_cut(triple, memory)
            by_route = {own: times_counted(own, cut.subset_row, tiny.cities) for own in routes}
            counted = second_visits([cut.subset_row], paths, tiny.cities)[0]
            assert counted.tolist() == list(by_route.values())
            counts += [sum(map(by_route.get, plan)) + cut.rhs for plan in tiny.plans]
    assert max(counts) == 0


@pytest.mark.parametrize(
    ("team", "rules", "routes"),
    [
        ([{"stops": [0, 6]}] * 3, {}, 1),
        ([{"stops": [0, 2]}] * 3, {}, 2),
        ([{"stops": [3, 6]}] * 2, {}, 2),
        ([{"stops": [0, 6], "capacity": 5}] * 4, {"demands": [0, 3, 3, 3, 2, 1, 1]}, 3),
        ([{"stops": [0, 6], "capacity": 11}] * 2, {"demands": [0, 3, 3, 3, 2, 1, 1]}, 1),
        ([{"stops": [0, 2]}] * 3, {"skip_costs": [None, *[1] * 6]}, 1),
    ],
    ids=["free", "by most stops", "by least stops", "by load", "just full", "all may be skipped"],
)
def test_a_capacity_cut_counts_the_routes_that_a_set_needs(team, rules, routes):
    cuts = LegCuts(model_of(on_equal_costs(7, *team, **rules)))
    assert cuts.enough_routes(flags(7, 1, 2, 3, 4)).rhs == 2 * routes


def test_a_blossom_needs_an_odd_number_of_teeth_that_no_plan_uses_twice():
    long_routes = LegCuts(model_of(on_equal_costs(7, *[{"stops": 3}] * 2)))
    round_trips = LegCuts(model_of(on_equal_costs(7, *[{"stops": [1, 5]}] * 2)))
    inside, two = flags(7, 1, 2, 3), [(1, 4), (2, 5)]
    assert long_routes.blossom(inside, pair_flags(7, *two)) is None
    assert round_trips.blossom(inside, pair_flags(7, *two, (3, 6))).rhs == -2
    assert long_routes.blossom(inside, pair_flags(7, *two, (0, 3))).rhs == -2
    assert round_trips.blossom(inside, pair_flags(7, *two, (0, 3))) is None


def test_large_cuts_do_not_overflow():
    cities = engines.MOST_LP_CITIES
    model = model_of(on_equal_costs(cities, *[{"stops": 1}] * (cities - 1)))
    stops = ~flags(cities, 0)
    assert LegCuts(model).enough_routes(stops).rhs == 2 * (cities - 1)
    teeth = pair_flags(cities, *((1, city) for city in range(2, cities - 1)))
    assert LegCuts(model).blossom(flags(cities, 1), teeth).rhs == 4 - cities
    longest = np.array([[0, *np.resize([1, 2, 3], cities - 1), 0]], np.int16)
    assert second_visits([SubsetRow((1, 2, 3), None)], longest, cities) == (cities - 1) // 2


def two_triangles(inner, link):
    flows = np.zeros((1, 7, 7))
    for pairs, flow in [
        ([(1, 2), (1, 3), (4, 5), (4, 6)], 0.5),
        ([(2, 3), (5, 6)], inner),
        ([(0, 1), (0, 4)], 1),
        ([(2, 5), (3, 6)], link),
    ]:
        flows[0][pair_flags(7, *pairs)] = flow
    return flows


@pytest.mark.parametrize(("inner", "link"), [(0.99, 0.51), (0.9899999, 0.5100001), (0.5, 1)])
def test_blossoms_at_the_threshold_of_violation_remove_no_tour(inner, link):
    tiny, flows = Tiny(on_equal_costs(7, {"stops": 6})), two_triangles(inner, link)
    cuts = LegCutSeparator(tiny.model).separate(flows)
    assert len(tiny.plans) == 720
    assert cuts or link < 1
    for cut in cuts:
        assert tiny.slack(cut) >= 0
        assert cut.coefficients @ flows.ravel() < cut.rhs - 0.019


def test_three_half_routes_violate_a_subset_row_cut():
    paths = np.array([[0, 1, 4, 2, 0], [0, 2, 3, 0, 0], [0, 3, 1, 0, 0], [0, 5, 0, 0, 0]])
    values = np.array([0.5, 0.5, 0.5, 1])
    members, memory = finished(separate_subset_rows(paths, values, 6, 1, [], False))[0].subset_row
    legs = {frozenset(divmod(pair, 6)) for pair in memory.tolist()}
    assert members == (1, 2, 3)
    assert {leg for leg in legs if not leg <= {1, 2, 3}} == {frozenset([1, 4]), frozenset([2, 4])}


def test_a_subset_row_cut_takes_over_the_memory_of_the_one_before():
    paths = np.array([[0, 1, 4, 2, 0], [0, 2, 3, 0, 0], [0, 3, 1, 0, 0]])
    known = SubsetRow((1, 2, 3), np.array([1 * 6 + 5, 5 * 6 + 1], np.int32))
    cut = finished(separate_subset_rows(paths, np.full(3, 0.5), 6, 1, [known], False))[0]
    assert {*known.memory.tolist(), 1 * 6 + 4} <= set(cut.subset_row.memory.tolist())


def test_the_self_check_finds_a_cut_that_removes_the_best_plan():
    model = model_of(on_equal_costs(7, *[{"stops": 2}] * 2, skip_costs=[None, *[1] * 6]))
    model.engines.offer([[1, 2], [3, 4]], [])
    tight = [
        LegCuts(model).enough_routes(flags(7, 5, 6)),
        subset_row_cut((1, 5, 6), None),
    ]
    check_cuts(model, tight)
    for cut in tight:
        with pytest.raises(AssertionError, match="removes the valid plan"):
            check_cuts(model, [cut._replace(rhs=cut.rhs + 1)])


@pytest.mark.skipif(not _core.SELF_CHECKS, reason="the core has no self-checks")
def test_a_search_under_the_self_checks_stops_at_a_wrong_cut(monkeypatch):
    def too_strong(self, inside, real=LegCuts.enough_routes):
        return real(self, inside)._replace(rhs=100)

    monkeypatch.setattr(LegCuts, "enough_routes", too_strong)
    engines = engines_for(problem_with_stops(0, 20))
    engines.anneal(3_000_000)
    search = Search(engines, engines.flat_instance, Fraction(0))
    with pytest.raises(AssertionError, match="removes the valid plan"):
        search.advance(10**9)
