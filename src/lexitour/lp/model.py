"""The problem as this proof sees it: groups of salesmen, and costs on a scale that suits an LP.

A leg is a facility and two cities, and has a number: (facility * n + start) * n + end. Without
facilities there is just one. Under `longest` the proof asks for the least total among plans whose
routes are all cheaper than the best plan's, and a plan is beaten once no such total is left.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from lexitour import _core
from lexitour.model.arrays import Flags, Numbers

# The dearest leg gets about so many bits, which leaves room for duals and for sums of them.
LEG_BITS = 41


@dataclass
class Group:
    """Salesmen with the same costs and limits. The arrays are tables x n x n."""

    costs: Numbers
    allowed: Flags
    prices: Numbers  # the costs on this proof's scale, rounded down
    max_cost: int
    capacity: int
    skips: bool  # his route is the cities that are left out
    most: int = 0


class Kind(NamedTuple):
    """The salesmen of a group who have the same stop counts."""

    group: int
    least: int
    most: int
    salesmen: list[int]


class Model:
    def __init__(self, engines: _core.Engines, plain: _core.Plain, tolerance: Fraction) -> None:
        """A plan need not be beaten by less than a share `tolerance` of its cost."""
        self.engines, self._tolerance = engines, tolerance
        self.cities: int = plain.tables.shape[1]
        self.facility_limits = plain.facility_limits
        self.facilities = max(1, len(self.facility_limits))
        self.shape = (self.facilities, self.cities, self.cities)
        self.by_leg, self.longest = plain.by_leg, plain.longest
        self.reversible = plain.reversible and not plain.by_leg
        self.demands = [0, *plain.demands[1:]] if plain.demands else [0] * self.cities
        self.travellers, self._least_skip_sum = plain.travellers, plain.least_skip_sum
        self.groups, self.kinds = self._team(plain)
        self.most_stops = max(group.most for group in self.groups)
        self.most_routes = sum(len(kind.salesmen) for kind in self.kinds)
        self.least_routes = sum(len(kind.salesmen) for kind in self.kinds if kind.least)
        self.trial = _core.UNBOUNDED
        self.follow_incumbent()
        self._scale()

    def follow_incumbent(self) -> None:
        """Only plans below the trial value are sought."""
        cost = self.engines.cost
        self.trial = min(self.trial, self.engines.ceiling, cost - int(abs(cost) * self._tolerance))

    @property
    def limit(self) -> int:
        """The most that the prices of a plan below the trial value add up to."""
        return min(self._dearest_plan, _shifted(self._most_total - self._offset, self._shift))

    def bound_of(self, price: int) -> int:
        """Return a bound on the objective from one on the prices."""
        total = self._offset - _shifted(-price, -self._shift)
        return min(self.trial, -(-total // self.travellers) if self.longest else total)

    def max_cost(self, group: Group) -> int:
        if not self.longest or group.skips:
            return group.max_cost
        return min(group.max_cost, self.trial - 1 - self._least_skip_sum)

    @property
    def _most_total(self) -> int:
        return (self.trial - 1) * (self.travellers if self.longest else 1)

    def _team(self, plain: _core.Plain) -> tuple[list[Group], list[Kind]]:
        groups: dict[tuple[int, int, int, bool], Group] = {}
        kinds: dict[tuple[int, int, int], Kind] = {}
        team, tables = plain.team, plain.tables
        legs = 1 + max(most for _, most, *_ in team)
        for salesman, (least, most, first, max_cost, capacity) in enumerate(team):
            if most == 0:
                continue
            skips = salesman >= self.travellers
            if (key := (first, max_cost, capacity, skips)) not in groups:
                count = legs if self.by_leg and not skips else self.facilities
                costs = tables[np.minimum(first + np.arange(count), len(tables) - 1)]
                allowed = costs != _core.FORBIDDEN
                groups[key] = Group(costs * allowed, allowed, costs, max_cost, capacity, skips)
            groups[key].most = max(groups[key].most, most)
            number = list(groups).index(key)
            kinds.setdefault((number, least, most), Kind(number, least, most, []))
            kinds[number, least, most].salesmen.append(salesman)
        return list(groups.values()), list(kinds.values())

    def _scale(self) -> None:
        """Take off what every plan pays, and forbid legs too dear for any, to keep detail."""
        for group in self.groups:
            group.prices = group.costs * (self.travellers if self.longest and group.skips else 1)
        self._offset = self._take_off_least(axis=1) + self._take_off_least(axis=2)
        lowest = min(int(group.prices.min()) for group in self.groups)
        dearest = self._most_total - self._offset - lowest * (self.cities + self.most_routes)
        for group in self.groups:
            group.allowed &= group.prices <= max(-_core.UNBOUNDED, min(dearest, _core.UNBOUNDED))
            group.prices *= group.allowed
        largest = max(int(np.abs(group.prices).max()) for group in self.groups)
        self._shift = shift = LEG_BITS - max(1, largest).bit_length()
        for group in self.groups:
            group.prices = group.prices << shift if shift >= 0 else group.prices >> -shift
        most_legs = self.cities - 1 + min(self.most_routes, self.cities - 1)
        self._dearest_plan = most_legs * max(int(group.prices.max()) for group in self.groups)

    def _take_off_least(self, axis: int) -> int:
        """Each stop has one leg in and one out. Take the cheapest one's price off all of a kind."""
        leasts = [
            group.prices.min(axis=(0, axis), initial=_core.UNBOUNDED, where=group.allowed)
            for group in self.groups
        ]
        least = np.min(leasts, axis=0)
        least[least == _core.UNBOUNDED] = 0
        least[0] *= self.least_routes == self.most_routes
        for group in self.groups:
            group.prices = (group.prices - np.expand_dims(least, (0, axis))) * group.allowed
        return total(least, [self.most_routes, *[1] * (self.cities - 1)])


def fits_64_bits(plain: _core.Plain) -> bool:
    """Under `longest`, a skip cost counts once for each salesman."""
    if not plain.longest or len(plain.team) == plain.travellers:
        return True
    _, _, first_table, *_ = plain.team[-1]
    skip_costs = plain.tables[first_table:]
    largest = int(np.abs(skip_costs[skip_costs != _core.FORBIDDEN]).max(initial=0))
    return largest * plain.travellers <= _core.LARGEST_SUM


def folded(legs: Numbers) -> Numbers:
    """Add each leg to its reverse, and keep the one from the lower city."""
    return np.triu(legs + np.swapaxes(legs, -1, -2))


def total(figures: Sequence[int] | Numbers, weights: Sequence[int] | Numbers) -> int:
    """Return a dot product that cannot overflow."""
    return sum(map(int.__mul__, np.asarray(figures).tolist(), np.asarray(weights).tolist()))


def _shifted(figure: int, bits: int) -> int:
    return figure << bits if bits >= 0 else figure >> -bits
