"""Routes that are priced in buckets, by whichever of load, time, cost and stops binds them most."""

import numpy as np

from lexitour import _core
from lexitour.branch_price.column_source import DualBound
from lexitour.branch_price.columns import Columns, vehicle_types_of, within_max_cost
from lexitour.branch_price.model import Model
from lexitour.branch_price.ng_sets import NgSets
from lexitour.branch_price.route_source import EnumerationHistory, RouteSource
from lexitour.model.arrays import Flags, Numbers

_MOST_SUBSET_ROWS = 1000
# Heuristic pricing has so many of the legs out of each stop, and into it.
_HEURISTIC_LEGS = 8


class BucketSource(RouteSource):
    """An arc is a leg. Where routes can be reversed, each comes with its reverse."""

    @property
    def most_subset_rows(self) -> int:
        return _MOST_SUBSET_ROWS

    def contains(self, columns: Columns) -> Flags:
        model = self.model
        is_active = np.zeros((len(self.arcs), np.prod(model.shape)), np.bool_)
        for own, arcs in zip(is_active, self.arcs, strict=True):
            own[arcs] = own[0] = True
        vehicle_types = vehicle_types_of(model, columns)[:, None]
        has_its_legs = is_active[vehicle_types, columns.legs(model.cities)].all(axis=1)
        return np.asarray(has_its_legs & within_max_cost(model, columns))

    def _pricer(self, number: int, dual_bound: DualBound, heuristic: bool) -> _core.BucketPricer:
        model, vehicle_type, arcs = self.model, self.model.vehicle_types[number], self.arcs[number]
        reduced_costs = vehicle_type.scaled_costs - dual_bound.leg_duals
        return _core.BucketPricer(
            _cheapest(model, arcs, reduced_costs) if heuristic else arcs,
            reduced_costs,
            vehicle_type.costs,
            [
                (subtype.least, subtype.most, dual_bound.least_reduced_costs[at])
                for at, subtype in model.subtypes_of(number)
            ],
            model.instance,
            vehicle_type.salesman,
            model.max_cost(vehicle_type),
            model.reversible,
            dual_bound.subset_rows,
            self.ng_sets.small,
            self.ng_sets.current,
            self.ng_sets.legs,
        )

    def _surviving_arcs(self, pricer: _core.Pricer, old: Numbers) -> Numbers:
        return _arcs(self.model, _flags(self.model, old[pricer.surviving_arcs]))


def bucket_routes(model: Model, legs: Flags) -> BucketSource:
    arcs = [_arcs(model, vehicle_type.allowed & legs) for vehicle_type in model.vehicle_types]
    return BucketSource(model, arcs, NgSets(model, grows_by_legs=True), EnumerationHistory())


def _flags(model: Model, arcs: Numbers) -> Flags:
    flags = np.zeros(model.shape, np.bool_)
    flags.flat[arcs] = True
    return flags


def _arcs(model: Model, legs: Flags) -> Numbers:
    """If a route can be reversed, it is of no use once its reverse is known to be of none."""
    if model.reversible:
        legs = legs & np.swapaxes(legs, 1, 2)
    return np.flatnonzero(legs).astype(np.int32)


def _cheapest(model: Model, arcs: Numbers, reduced_costs: Numbers) -> Numbers:
    if len(arcs) < 2 * _HEURISTIC_LEGS * model.cities or model.cities <= _HEURISTIC_LEGS:
        return arcs
    is_active = _flags(model, arcs)
    table = np.where(is_active, reduced_costs, _core.UNBOUNDED)
    kept = np.zeros(model.shape, np.bool_)
    for axis in (1, 2):
        kept |= table <= np.partition(table, _HEURISTIC_LEGS, axis).take([_HEURISTIC_LEGS], axis)
    kept[:, 0] = kept[:, :, 0] = True
    if model.reversible:
        kept = kept | np.swapaxes(kept, 1, 2)
    return _arcs(model, kept & is_active)
