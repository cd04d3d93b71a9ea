"""The problem as branch-and-price sees it: vehicle types, and costs on a scale that suits an LP.

A leg is a facility and two cities, and has a number: (facility * n + start) * n + end. Without
facilities there is just one. Under `longest` the proof looks for the least total among plans whose
routes are all cheaper than the best plan's. That plan is optimal once no such plan is left.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from lexitour import _core
from lexitour.branch_price.settings import Settings
from lexitour.model.arrays import Flags, Numbers

# The dearest leg gets about so many bits, which leaves room for duals and for sums of them.
LEG_BITS = 41


@dataclass
class VehicleType:
    """Salesmen with the same costs and limits, who share a network. Arrays are tables x n x n."""

    costs: Numbers
    allowed: Flags
    scaled_costs: Numbers  # rounded down
    max_cost: int
    salesman: int  # any one of them
    skips: bool  # his route is the cities that are left out
    most: int = 0


class Subtype(NamedTuple):
    """The salesmen of a vehicle type with the same stop counts. They share a convexity row."""

    vehicle_type: int
    least: int
    most: int
    salesmen: list[int]

    def allows(self, stops: Numbers | int) -> Flags:
        return np.asarray((self.least <= stops) & (stops <= self.most))


class Packing(NamedTuple):
    """In every plan, the sizes of a route's stops fit the room of its salesman."""

    sizes: list[int]
    rooms: list[int]


class Model:
    def __init__(
        self,
        engines: _core.Engines,
        instance: _core.FlatInstance,
        tolerance: Fraction,
        settings: Settings,
        cutoff: int = _core.UNBOUNDED,
    ) -> None:
        """A plan need not be beaten by less than a share `tolerance` of its cost."""
        self.engines, self._tolerance, self.settings = engines, tolerance, settings
        self.cities: int = instance.tables.shape[1]
        self.facility_limits = instance.facility_limits
        self.facilities = max(1, len(self.facility_limits))
        self.shape = (self.facilities, self.cities, self.cities)
        self.by_leg, self.longest = instance.by_leg, instance.longest
        self.reversible = instance.reversible and not instance.by_leg
        # Enumeration drops a route for a cheaper order of its stops. That order could break a
        # facility's limit, or a rule that the labels do not know.
        self.may_enumerate = not (self.facility_limits or instance.has_relaxed_rules)
        self.instance = instance
        self.packings = [Packing(*packing) for packing in instance.packings]
        self.real_salesmen, self._least_skip_sum = instance.real_salesmen, instance.least_skip_sum
        self.vehicle_types, self.subtypes = self._team(instance)
        self.most_stops = max(vehicle_type.most for vehicle_type in self.vehicle_types)
        self.most_routes = sum(len(subtype.salesmen) for subtype in self.subtypes)
        self.least_routes = sum(len(subtype.salesmen) for subtype in self.subtypes if subtype.least)
        self.cutoff = cutoff
        self.follow_incumbent()
        self._scale()

    def follow_incumbent(self) -> None:
        """Only plans below the cutoff are sought."""
        cost = self.engines.cost
        self.cutoff = min(
            self.cutoff, self.engines.ceiling, cost - int(abs(cost) * self._tolerance)
        )

    @property
    def scaled_limit(self) -> int:
        """The most that the scaled costs of a plan below the cutoff add up to."""
        return min(self._dearest_plan, _shifted(self._most_total - self._offset, self._shift))

    def bound_of(self, scaled_cost: int) -> int:
        """Return a bound on the objective from one on the scaled costs."""
        total = self._offset - _shifted(-scaled_cost, -self._shift)
        return min(self.cutoff, -(-total // self.real_salesmen) if self.longest else total)

    def subtypes_of(self, vehicle_type: int) -> list[tuple[int, Subtype]]:
        """Return each with its number."""
        return [pair for pair in enumerate(self.subtypes) if pair[1].vehicle_type == vehicle_type]

    def max_cost(self, vehicle_type: VehicleType) -> int:
        if not self.longest or vehicle_type.skips:
            return vehicle_type.max_cost
        return min(vehicle_type.max_cost, self.cutoff - 1 - self._least_skip_sum)

    @property
    def _most_total(self) -> int:
        return (self.cutoff - 1) * (self.real_salesmen if self.longest else 1)

    def _team(self, instance: _core.FlatInstance) -> tuple[list[VehicleType], list[Subtype]]:
        vehicle_types: dict[tuple[int, int], VehicleType] = {}
        subtypes: dict[tuple[int, int, int], Subtype] = {}
        team, tables = instance.team, instance.tables
        legs = 1 + max(most for _, most, *_ in team)
        for salesman, (least, most, first, by_resources, max_cost) in enumerate(team):
            if most == 0:
                continue
            skips = salesman >= self.real_salesmen
            if (key := (first, by_resources)) not in vehicle_types:
                count = legs if self.by_leg and not skips else self.facilities
                costs = tables[np.minimum(first + np.arange(count), len(tables) - 1)]
                allowed = costs != _core.FORBIDDEN
                vehicle_types[key] = VehicleType(
                    costs * allowed, allowed, costs, max_cost, salesman, skips
                )
            vehicle_types[key].most = max(vehicle_types[key].most, most)
            number = list(vehicle_types).index(key)
            subtypes.setdefault((number, least, most), Subtype(number, least, most, []))
            subtypes[number, least, most].salesmen.append(salesman)
        return list(vehicle_types.values()), list(subtypes.values())

    def _scale(self) -> None:
        """Take off what every plan pays, and forbid legs too dear for any, to keep detail."""
        types = self.vehicle_types
        for own in types:
            own.scaled_costs = own.costs * (self.real_salesmen if self.longest and own.skips else 1)
        self._offset = self._take_off_least(axis=1) + self._take_off_least(axis=2)
        lowest = min(int(own.scaled_costs.min()) for own in types)
        dearest = self._most_total - self._offset - lowest * (self.cities + self.most_routes)
        for own in types:
            own.allowed &= own.scaled_costs <= max(-_core.UNBOUNDED, min(dearest, _core.UNBOUNDED))
            own.scaled_costs *= own.allowed
        largest = max(int(np.abs(own.scaled_costs).max()) for own in types)
        self._shift = shift = LEG_BITS - max(1, largest).bit_length()
        for own in types:
            costs = own.scaled_costs
            own.scaled_costs = costs << shift if shift >= 0 else costs >> -shift
        most_legs = self.cities - 1 + min(self.most_routes, self.cities - 1)
        self._dearest_plan = most_legs * max(int(own.scaled_costs.max()) for own in types)

    def _take_off_least(self, axis: int) -> int:
        """Each stop has one leg in and one out. Take the cheapest one's cost off all of them."""
        leasts = [
            own.scaled_costs.min(axis=(0, axis), initial=_core.UNBOUNDED, where=own.allowed)
            for own in self.vehicle_types
        ]
        least = np.min(leasts, axis=0)
        least[least == _core.UNBOUNDED] = 0
        least[0] *= self.least_routes == self.most_routes
        for own in self.vehicle_types:
            own.scaled_costs = (own.scaled_costs - np.expand_dims(least, (0, axis))) * own.allowed
        return total(least, [self.most_routes, *[1] * (self.cities - 1)])


def fits_64_bits(instance: _core.FlatInstance) -> bool:
    """Under `longest`, a skip cost counts once for each salesman."""
    if not instance.longest or len(instance.team) == instance.real_salesmen:
        return True
    _, _, first_table, *_ = instance.team[-1]
    skip_costs = instance.tables[first_table:]
    largest = int(np.abs(skip_costs[skip_costs != _core.FORBIDDEN]).max(initial=0))
    return largest * instance.real_salesmen <= _core.LARGEST_SUM


def folded(legs: Numbers) -> Numbers:
    """Add each leg to its reverse, and keep the one from the lower city."""
    return np.triu(legs + np.swapaxes(legs, -1, -2))


def total(figures: Sequence[int] | Numbers, weights: Sequence[int] | Numbers) -> int:
    """Return a dot product that cannot overflow."""
    return sum(map(int.__mul__, np.asarray(figures).tolist(), np.asarray(weights).tolist()))


def _shifted(figure: int, bits: int) -> int:
    return figure << bits if bits >= 0 else figure >> -bits
