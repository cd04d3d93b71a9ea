"""Single legs as columns. Cuts alone make routes of them, which is quick where counts are loose."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexitour.branch_price import Job
from lexitour.branch_price.column_source import LARGEST_GAP, DualBound, PricingResult
from lexitour.branch_price.columns import NO_SUBTYPE, Columns
from lexitour.branch_price.master import Duals, Master
from lexitour.branch_price.model import Model, total
from lexitour.model.arrays import Flags, Numbers

_FORBIDDEN = 2**60


class LegSource(NamedTuple):
    """Where routes can be reversed, a leg from the lower city stands for both ways."""

    model: Model
    legs: Numbers
    scaled_costs: Numbers
    upper_bounds: Numbers

    @property
    def size_in_bytes(self) -> int:
        return 3 * self.legs.nbytes

    def price(self, master: Master, duals: Duals, heuristic: bool) -> Job[PricingResult]:
        reduced_costs = self.scaled_costs - master.leg_duals(duals).ravel()[self.legs]
        yield 20 * len(self.legs)
        negative = np.flatnonzero(reduced_costs < 0)
        bound = total(duals.rows, master.rhs) + total(
            reduced_costs[negative], self.upper_bounds[negative]
        )
        absent = negative[~np.isin(self.legs[negative], master.columns.legs(self.model.cities))]
        best = absent[np.argsort(reduced_costs[absent], kind="stable")[: 3 * self.model.cities]]
        return PricingResult(self.columns(best), bound)

    def contains(self, columns: Columns) -> Flags:
        return np.isin(columns.legs(self.model.cities)[:, 0], self.legs)

    def without(self, legs: Flags, vehicle_types: Sequence[int]) -> "LegSource":
        return self._chosen(~legs.ravel()[self.legs])

    def for_model(self, model: Model) -> "LegSource":
        return self._replace(model=model)

    def after_fixing(self, dual_bound: DualBound) -> Job["LegSource"]:
        yield 10 * len(self.legs)
        reduced_costs = self.scaled_costs - dual_bound.leg_duals.ravel()[self.legs]
        return self._chosen(
            reduced_costs <= min(LARGEST_GAP, self.model.scaled_limit - dual_bound.bound)
        )

    def columns(self, which: Numbers) -> Columns:
        facilities, *ends = np.unravel_index(self.legs[which], self.model.shape)
        return Columns(
            np.column_stack(ends).astype(np.int16),
            facilities[:, None].astype(np.int16),
            np.full(len(which), NO_SUBTYPE),
            self.scaled_costs[which],
            self.upper_bounds[which],
        )

    def first_columns(self) -> Columns:
        """Return a few of the cheapest legs at each city."""
        _, starts, ends = np.unravel_index(self.legs, self.model.shape)
        chosen = np.zeros(len(self.legs), np.bool_)
        for cities in (starts, ends):
            order = np.lexsort((self.scaled_costs, cities))
            chosen[order] |= (
                np.arange(len(order)) - np.searchsorted(cities[order], cities[order]) < 4
            )
        return self.columns(np.flatnonzero(chosen))

    def allowed(self) -> Flags:
        flags = np.zeros(self.model.shape, np.bool_)
        flags.flat[self.legs] = True
        return flags | np.swapaxes(flags, 1, 2) if self.model.reversible else flags

    def _chosen(self, which: Flags) -> "LegSource":
        return LegSource(
            self.model, self.legs[which], self.scaled_costs[which], self.upper_bounds[which]
        )


def all_legs(model: Model) -> LegSource:
    """Each leg has its least cost for any salesman, at any point of his route."""
    scaled_costs = np.full(model.shape, _FORBIDDEN)
    for vehicle_type in model.vehicle_types:
        own, allowed = vehicle_type.scaled_costs, vehicle_type.allowed
        if model.reversible:
            # A route costs the same both ways, so each leg may have the mean of its two costs.
            own, allowed = (own + np.swapaxes(own, 1, 2)) >> 1, allowed & np.swapaxes(allowed, 1, 2)
        own = np.where(allowed, own, _FORBIDDEN)
        scaled_costs = np.minimum(scaled_costs, own.min(axis=0) if model.by_leg else own)
    upper_bounds = np.ones(model.shape, np.int64)
    if model.reversible:
        scaled_costs = np.where(np.tri(model.cities, dtype=np.bool_), _FORBIDDEN, scaled_costs)
        upper_bounds[:, 0] += has_round_trips(model)
    legs = np.flatnonzero(scaled_costs < _FORBIDDEN)
    return LegSource(model, legs, scaled_costs.ravel()[legs], upper_bounds.ravel()[legs])


def has_round_trips(model: Model) -> bool:
    """Tell whether a route may have one stop, and so join it to the depot twice."""
    return any(subtype.least <= 1 for subtype in model.subtypes)
