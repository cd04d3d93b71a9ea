"""The oracle for up to about 14 stops: dynamic programming over the subsets of the stops.

The recursion of Bellman and of Held and Karp gives each salesman's cheapest route through every
subset, and the routes are then joined one salesman at a time. It keeps only the cheapest path for
each subset and last city, which is wrong for a rule that depends on order. So it refuses any key
that it does not know.

A subset is a bit mask, and indexes an array of costs, with infinity for what is impossible. There
is one such array for each number of uses of the limited facilities. All sums are exact.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import product
from operator import add

import numpy as np

from tests.helpers.stated_problem import exact, highest_within

_KEYS = {
    *("costs", "points", "metric", "by", "facility_limits", "cities", "depot", "objective"),
    *("salesmen", "service", "demands", "allowed", "skip_costs"),
}
_SALESMAN_KEYS = {"name", "stops", "start", "end", "factor", "capacity", "max_cost"}
_MOST_PAIRS_AT_ONCE = 2**16


def unknown_keys(problem):
    of_salesmen = {key for own in problem.team for key in own.json}
    unknown = (problem.json.keys() - _KEYS) | (of_salesmen - _SALESMAN_KEYS)
    if any(own.start == "open" for own in problem.team):
        unknown.add("start")
    if any(own.capacity.keys() - {0} for own in problem.team):
        unknown.add("capacity")
    return unknown


def optimum(problem):
    """Return the least cost of a plan for a `StatedProblem`, or None if there is no plan."""
    if unknown := unknown_keys(problem):
        raise ValueError(f"The dynamic programme does not know {sorted(unknown)}.")
    return _Programme(problem).optimum()


class _Programme:
    """Costs are multiplied by `scale`, which makes them whole.

    They are held as floats if no sum can reach 2^53, and otherwise as Python's slower integers.
    """

    def __init__(self, problem):
        self.problem = problem
        self.size = len(problem.stops)
        figures = problem.cost_figures()
        self.factor_scale = _common_denominator(own.factor for own in problem.team)
        self.leg_scale = _common_denominator(figures)
        self.scale = self.leg_scale * self.factor_scale
        terms = 3 * self.size + len(problem.team)
        largest = max(map(abs, figures)) * max(1, *(own.factor for own in problem.team))
        self.dtype = float if terms * largest * self.scale < 2**53 else object
        self.tables = [
            np.array([self._scaled(row, self.leg_scale) for row in table])
            for table in problem.tables
        ]
        self.service = _subset_sums(self._scaled(problem.service.values(), self.scale))
        self.known_paths = {}

    def optimum(self):
        plans = self._routes(0)
        for salesman in range(1, len(self.problem.team)):
            plans = self._joined(plans, self._routes(salesman))
        # Reversed, the array is indexed by the complement of each subset.
        skips = _subset_sums(self._scaled(self.problem.skip_costs.values(), self.scale))[::-1]
        best = min(((costs + skips).min() for costs in plans.values()), default=math.inf)
        return None if best == math.inf else exact(Fraction(int(best), self.scale))

    def _scaled(self, figures, scale):
        whole = [math.inf if figure is None else int(figure * scale) for figure in figures]
        return np.array(whole, self.dtype)

    def _infinite(self, shape):
        return np.full(shape, math.inf, self.dtype)

    def _routes(self, salesman):
        """Return {uses: the cost of his cheapest valid route through each subset}."""
        problem, own = self.problem, self.problem.team[salesman]
        key = salesman if problem.by == "salesman" else None, own.start, own.end, own.most
        if key not in self.known_paths:
            self.known_paths[key] = self._paths(salesman)
        permitted, routes = self._permitted(salesman), {}
        for uses, legs in self.known_paths[key].items():
            costs = legs * int(own.factor * self.factor_scale) + self.service
            costs[~permitted] = math.inf
            if own.max_cost is not None:
                costs[~_keeps(costs, self.scale, own.max_cost, problem.is_whole)] = math.inf
            routes[uses] = costs
        return routes

    def _permitted(self, salesman):
        """Return whether each subset suits his stop counts, territory and capacity."""
        problem, own = self.problem, self.problem.team[salesman]
        counts = _subset_sums(np.ones(self.size, int))
        holders = [problem.allowed[city] for city in problem.stops]
        barred = _subset_sums(
            np.array([who is not None and salesman not in who for who in holders], int)
        )
        permitted = (own.least <= counts) & (counts <= own.most) & (barred == 0)
        if not own.capacity:
            return permitted
        demands = [by_kind.get(0, 0) for by_kind in problem.demands.values()]
        scale = _common_denominator(demands)
        loads = _subset_sums(np.array([int(demand * scale) for demand in demands], object))
        exactly, nearly = (_keeps(loads, scale, own.capacity[0], whole) for whole in (True, False))
        return permitted & np.where(loads % scale == 0, exactly, nearly)

    def _paths(self, salesman):
        """Return {uses: the least sum of the legs of a route through each subset}."""
        problem, own = self.problem, self.problem.team[salesman]
        unused = problem.uses(())
        finished = {unused: self._infinite(2**self.size)}
        finished[unused][0] = 0
        # For the subsets of one size: {uses: the cheapest path by subset and last place}.
        paths, lasts = {unused: np.zeros((1, 1), self.dtype)}, [own.start]
        for count in range(1, min(own.most, self.size) + 1):
            subsets, has_stop, without_stop = _subsets_of_size(self.size, count)
            extended = self._extended(paths, salesman, count - 1, lasts, problem.stops)
            paths = {
                uses: np.where(has_stop, np.take_along_axis(costs, without_stop, 0), math.inf)
                for uses, costs in extended.items()
            }
            lasts = problem.stops
            is_open = own.end == "open"
            ended = paths if is_open else self._extended(paths, salesman, count, lasts, [own.end])
            for uses, costs in ended.items():
                finished.setdefault(uses, self._infinite(2**self.size))[subsets] = costs.min(axis=1)
        return finished

    def _extended(self, paths, salesman, leg, lasts, nexts):
        """Add one leg to the paths. Returns {uses: the least cost by old subset and next place}."""
        extended = {}
        for (used, costs), layer in product(paths.items(), self.problem.layers(salesman, leg)):
            uses = tuple(map(add, used, self.problem.uses([layer])))
            if not self.problem.keeps_limits(uses):
                continue
            least = extended.setdefault(uses, self._infinite((len(costs), len(nexts))))
            for column, last in enumerate(lasts):
                np.minimum(least, costs[:, [column]] + self.tables[layer][last, nexts], out=least)
        return extended

    def _joined(self, plans, routes):
        """Return {uses: the least objective for each subset}, with one more salesman."""
        join = np.maximum if self.problem.longest else np.add
        joined = {}
        for (used, costs, ones), (more, extras, others) in product(_finite(plans), _finite(routes)):
            uses = tuple(map(add, used, more))
            if not self.problem.keeps_limits(uses):
                continue
            least = joined.setdefault(uses, self._infinite(2**self.size))
            for one, other in _disjoint_pairs(ones, others, 1):
                np.minimum.at(least, one | other, join(costs[one], extras[other]))
        return joined


def _common_denominator(figures):
    return math.lcm(*(figure.denominator for figure in figures))


def _keeps(scaled, scale, limit, is_whole):
    return scaled <= math.floor(highest_within(limit, is_whole) * scale)


def _subset_sums(figures):
    sums = np.zeros(1, figures.dtype)
    for figure in figures:
        sums = np.concatenate([sums, sums + np.array([figure], figures.dtype)])
    return sums


@cache
def _subsets_of_size(size, count):
    """Return the subsets with `count` stops, and two arrays by subset and stop.

    The first says whether the subset has the stop. If it does, the second gives the place of the
    subset without that stop among the subsets of one stop fewer.
    """
    counts, bits = _subset_sums(np.ones(size, int)), 1 << np.arange(size)
    subsets, smaller = np.flatnonzero(counts == count), np.flatnonzero(counts == count - 1)
    has_stop = (subsets[:, None] & bits) != 0
    return subsets, has_stop, np.searchsorted(smaller, subsets[:, None] ^ bits) * has_stop


def _finite(by_uses):
    """List the uses, the costs and the possible subsets of each array that has any."""
    found = [(uses, costs, np.flatnonzero(costs < math.inf)) for uses, costs in by_uses.items()]
    return [
        (uses, costs, subsets.astype(np.int32)) for uses, costs, subsets in found if len(subsets)
    ]


def _disjoint_pairs(ones, others, bit):
    """Yield all disjoint pairs, as two arrays at a time. No pair shares a stop below `bit`."""
    if len(ones) * len(others) <= _MOST_PAIRS_AT_ONCE:
        rows, columns = np.divmod(np.flatnonzero((ones[:, None] & others) == 0), len(others))
        yield ones[rows], others[columns]
        return
    lacks, other_lacks = (ones & bit) == 0, (others & bit) == 0
    yield from _disjoint_pairs(ones[lacks], others[other_lacks], 2 * bit)
    yield from _disjoint_pairs(ones[lacks], others[~other_lacks], 2 * bit)
    yield from _disjoint_pairs(ones[~lacks], others[other_lacks], 2 * bit)
