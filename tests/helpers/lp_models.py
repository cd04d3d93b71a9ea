"""Problems as branch-and-price sees them, and all their plans, to test its parts one by one.

The depot of each is city 0, so the core numbers the stops from 1 in their own order.
"""

from fractions import Fraction
from itertools import chain, pairwise, permutations, product

import numpy as np

from lexitour import Problem
from lexitour.branch_price.model import Model
from lexitour.branch_price.settings import DEFAULTS
from lexitour.problem import data_of
from lexitour.solver.instance import Instance
from tests.helpers.clustered_problems import clustered_problem
from tests.helpers.random_rules import with_random_rules


def problem_with_stops(seed, stops):
    """Return problem JSON of any kind of cost. Two in three have team rules."""
    stated = clustered_problem(seed, stops + 1) | {"depot": 0}
    return with_random_rules(stated, seed) if seed % 3 else stated


def engines_for(stated):
    return Instance(data_of(Problem(**stated))).engines(0)


def model_of(stated, settings=DEFAULTS):
    engines = engines_for(stated)
    return Model(engines, engines.flat_instance, Fraction(0), settings)


def finished(job):
    while True:
        try:
            next(job)
        except StopIteration as end:
            return end.value


def stop_cities(stated):
    bases = {own.get(key) for own in stated["salesmen"] for key in ("start", "end")}
    return [city for city in range(1, len(stated["costs"][0])) if city not in bases]


def by_stop(stated, key):
    """Return a list by city in the core's numbers, with None where nothing is stated."""
    entries = stated.get(key) or [None] * len(stated["costs"][0])
    return [None, *(entries[city] for city in stop_cities(stated))]


def may_serve(stated, salesman, stops):
    """Tell whether a set of stops keeps a salesman's counts, territory and capacity."""
    own = stated["salesmen"][salesman]
    allowed, demands = by_stop(stated, "allowed"), by_stop(stated, "demands")
    least, most = [own["stops"]] * 2 if isinstance(own["stops"], int) else own["stops"]
    return (
        least <= len(stops) <= most
        and all(allowed[city] is None or salesman in allowed[city] for city in stops)
        and sum(demands[city] or 0 for city in stops) <= own.get("capacity", np.inf) * (1 + 1e-12)
    )


def all_plans(stated):
    """Yield each salesman's route, in every plan that keeps the rules on sets of stops."""
    team, skip_costs = range(len(stated["salesmen"])), by_stop(stated, "skip_costs")
    choices = [[*team, *[None] * (cost is not None)] for cost in skip_costs[1:]]
    for owners in product(*choices):
        sets = [[city for city, owner in enumerate(owners, 1) if owner == own] for own in team]
        if all(may_serve(stated, own, sets[own]) for own in team):
            yield from product(*map(permutations, sets))


def with_skipped(routes, cities):
    """Return the routes that have stops, and the skipped cities as one more."""
    skipped = tuple(sorted(set(range(1, cities)).difference(*routes)))
    return tuple(sorted(tuple(route) for route in (*routes, skipped) if route))


def legs_of(routes, cities):
    """Return cities x cities: how often the routes take each leg."""
    legs = np.zeros((cities, cities), np.int64)
    for start, end in chain(*(pairwise((0, *route, 0)) for route in routes)):
        legs[start, end] += 1
    return legs


def random_memory(random, cities):
    """Return some pairs of stops, each with its reverse."""
    pairs = np.triu(random.random((cities, cities)) < 0.6, 1)
    pairs[0] = False
    return np.flatnonzero(pairs | pairs.T).astype(np.int32)


def times_counted(route, subset_row, cities):
    """Return how often a route counts in a subset-row cut."""
    members, memory = subset_row
    count = visits = 0
    for before, city in pairwise((0, *route)):
        is_kept = memory is None or before * cities + city in memory
        visits = visits * is_kept + (city in members)
        count, visits = count + visits // 2, visits % 2
    return count
