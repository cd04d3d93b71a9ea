"""Pricing in buckets against pricing in layers, on problems that mix all rules.

The two share no code for labels. LEXITOUR_FUZZ=N tries more problems, in proportion.
"""

import os
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from lexitour.branch_price.bucket_source import bucket_routes
from lexitour.branch_price.column_source import DualBound
from lexitour.branch_price.columns import no_columns
from lexitour.branch_price.layered_source import layered_routes
from lexitour.branch_price.master import Duals, Master
from lexitour.branch_price.model import LEG_BITS
from lexitour.branch_price.route_pool import RoutePool
from lexitour.branch_price.rows import degree_and_facility_rows
from lexitour.branch_price.subset_rows import subset_row_cut
from tests.helpers.lp_models import engines_for, finished, model_of, random_memory
from tests.helpers.random_teams import any_mix

PROBLEMS = int(os.environ.get("LEXITOUR_FUZZ", "300")) // 5


def mixed(seed):
    """How far segments relax a rule depends on where a route is split, so those are left out."""
    stated = any_mix(seed, 7)
    flat = engines_for(stated).flat_instance
    is_fit = flat is not None and not (flat.by_leg or flat.has_relaxed_rules)
    return stated if is_fit else mixed(seed + 10**6)


def on_a_map(seed):
    """Alike salesmen, with the one or two rules that labels carry as plain levels."""
    random, stops = np.random.default_rng(seed), 9
    salesman = {"stops": [int(random.integers(3)), int(random.integers(3, stops + 1))]}
    stated = {"points": random.integers(50, size=(stops + 1, 2)).tolist(), "metric": "rounded"}
    if random.random() < 0.6:
        stated["demands"] = [0, *random.integers(seed % 2, 300, stops).tolist()]
        salesman["capacity"] = int(random.integers(300, 900))
    if random.random() < 0.4:
        salesman["max_cost"] = int(random.integers(120, 180))
    if random.random() < 0.4:
        opens = random.integers(150, size=stops).tolist()
        stated["windows"] = [None, *([own, own + 90] for own in opens)]
        stated["service_times"] = [0, *random.integers(15, size=stops).tolist()]
        salesman["shift"] = [0, 300]
    return stated | {"salesmen": [salesman] * 4}


class Duel:
    def __init__(self, stated, seed, share_of_cuts=0.2):
        random = np.random.default_rng(seed)
        self.model = model = model_of(stated)
        triples = [
            own
            for own in combinations(range(1, model.cities), 3)
            if random.random() < share_of_cuts
        ]
        cuts = [subset_row_cut(own, random_memory(random, model.cities)) for own in triples]
        rows = degree_and_facility_rows(model) + cuts
        legs = np.ones(model.shape, bool)
        self.buckets, self.layers = bucket_routes(model, legs), layered_routes(model, legs)
        for source in (self.buckets, self.layers):
            source.ng_sets.current[1:, 1:] = True
        self.master = Master(model, np.flatnonzero(legs), rows, no_columns(1), of_routes=True)
        convexity = random.integers(2**LEG_BITS, size=len(model.subtypes))
        self.duals = Duals(convexity, random.integers(2**LEG_BITS // 3, size=len(rows)))

    def leasts(self, source):
        return finished(source.price(self.master, self.duals, heuristic=False)).least_reduced_costs

    def fixed(self, source, gap):
        master, duals = self.master, self.duals
        bound, leasts = self.model.scaled_limit - gap, self.leasts(self.layers)
        dual_bound = DualBound(
            bound, master.leg_duals(duals), master.subset_row_duals(duals), leasts
        )
        return finished(source.after_fixing(dual_bound))


def each_problem(test):
    test = pytest.mark.parametrize("seed", range(PROBLEMS))(test)
    return pytest.mark.parametrize("draw", [mixed, on_a_map])(test)


@each_problem
def test_both_find_the_same_least_reduced_costs(draw, seed):
    duel = Duel(draw(seed), seed)
    expected = duel.leasts(duel.layers)
    assert duel.leasts(duel.buckets) == pytest.approx(expected, rel=0, abs=duel.model.cities)


@each_problem
def test_small_ng_sets_lose_no_route_however_they_grow(draw, seed):
    duel = Duel(draw(seed), seed)
    ng_sets, expected = duel.buckets.ng_sets, duel.leasts(duel.layers)
    ng_sets.current[:] = ng_sets.small[:] = False
    for _ in range(4):
        result = finished(duel.buckets.price(duel.master, duel.duals, heuristic=False))
        assert (np.array(result.least_reduced_costs) <= expected).all()
        assert ng_sets.allow(result.columns.paths).all()
        ng_sets.grow(result.columns.paths)


@each_problem
def test_both_list_the_same_routes_and_fixing_keeps_them(draw, seed):
    """With cuts, a dearer order of the same stops may or may not be listed."""
    duel, gap = Duel(draw(seed), seed, share_of_cuts=0), 2**LEG_BITS // (1 + seed % 4)
    ours, theirs = duel.fixed(duel.buckets, gap), duel.fixed(duel.layers, gap)
    assert isinstance(ours, RoutePool) == isinstance(theirs, RoutePool) == duel.model.may_enumerate
    if duel.model.may_enumerate:
        assert sets_in(ours) == sets_in(theirs)
        duel.model.settings = replace(duel.model.settings, most_paths=0)
        assert duel.fixed(duel.buckets, gap).contains(theirs.routes).all()


def test_a_path_with_segments_never_goes_round_a_cycle_until_its_cost_overflows():
    """Floats fill the range of costs. The load alone would allow 400 legs between 1 and 2."""
    costs = np.full((5, 5), np.e)
    costs[1, 2] = costs[2, 1] = -np.pi
    salesman = {"stops": [0, None], "capacity": 400, "max_cost": 6}
    stated = {"costs": costs, "demands": [0, 1, 1, 300, 300], "salesmen": [salesman] * 3}
    duel = Duel(stated, 0, share_of_cuts=0)
    duel.buckets.ng_sets.current[:] = duel.buckets.ng_sets.small[:] = False
    result = finished(duel.buckets.price(duel.master, duel.duals, heuristic=False))
    assert 0 < np.count_nonzero(result.columns.paths, axis=1).max() <= 4 * duel.model.cities


def sets_in(pool):
    pairs = zip(pool.routes.subtypes.tolist(), pool.routes.paths.tolist(), strict=True)
    return {(subtype, frozenset(path)) for subtype, path in pairs}


def test_cuts_beyond_the_bits_of_a_label_are_priced_where_their_memories_are_apart():
    """Each of 200 cuts is on three cities in a row, and remembers just their legs."""
    size = 203
    points = [[city, city % 2] for city in range(size)]
    model = model_of({"points": points, "stops": [[0, 3]] * 70})
    triples = [(first, first + 1, first + 2) for first in range(1, size - 2)]
    pairs = [[one * size + other for one in own for other in own] for own in triples]
    cuts = list(map(subset_row_cut, triples, np.array(pairs, np.int32)))
    rows = degree_and_facility_rows(model) + cuts
    source = bucket_routes(model, np.ones(model.shape, bool))
    master = Master(model, source.legs, rows, no_columns(1), of_routes=True)
    duals = np.zeros(len(rows), np.int64)
    # Only the last three cities pay, and their cuts are the last to get a bit.
    duals[size - 4 : size - 1], duals[-len(cuts) :] = 2**LEG_BITS, 2**LEG_BITS // 100
    result = finished(source.price(master, Duals(np.zeros(1, np.int64), duals), heuristic=False))
    master.raw_duals = np.append(0, duals)
    least = master.reduced_costs_of(result.columns).min()
    assert set(result.columns.paths[0]) == {0, size - 3, size - 2, size - 1}
    assert result.least_reduced_costs[0] == pytest.approx(least, rel=0, abs=size)
