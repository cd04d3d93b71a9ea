"""Routes that are priced in a graph with a layer for each position, as costs by leg need."""

import numpy as np

from lexitour import _core
from lexitour.branch_price.column_source import DualBound
from lexitour.branch_price.columns import Columns, vehicle_types_of, within_max_cost
from lexitour.branch_price.model import Model, VehicleType
from lexitour.branch_price.ng_sets import NgSets
from lexitour.branch_price.route_source import EnumerationHistory, RouteSource
from lexitour.model.arrays import Flags, Numbers

_MOST_ARCS = 4_000_000


class LayeredSource(RouteSource):
    """An arc is a leg at some position in a route. Its number is position * all legs + leg."""

    @property
    def most_subset_rows(self) -> int:
        return _core.MOST_LAYERED_SUBSET_ROWS

    def contains(self, columns: Columns) -> Flags:
        model = self.model
        legs, vehicle_types = columns.legs(model.cities), vehicle_types_of(model, columns)
        fit = within_max_cost(model, columns)
        for vehicle_type, arcs in enumerate(self.arcs):
            own = vehicle_types == vehicle_type
            is_active = np.zeros((model.most_stops + 1, np.prod(model.shape)), np.bool_)
            is_active.flat[arcs] = is_active[:, 0] = True
            fit[own] &= is_active[np.arange(legs.shape[1]), legs[own]].all(axis=1)
        return fit

    def _pricer(self, number: int, dual_bound: DualBound, heuristic: bool) -> _core.LayeredPricer:
        """The convexity dual for so many stops is the highest of any subtype with that many."""
        model, vehicle_type = self.model, self.model.vehicle_types[number]
        duals = [(own, dual_bound.least_reduced_costs[at]) for at, own in model.subtypes_of(number)]
        by_stops = [_core.FORBIDDEN] + [
            max((dual for subtype, dual in duals if subtype.allows(stops)), default=_core.FORBIDDEN)
            for stops in range(1, vehicle_type.most + 1)
        ]
        return _core.LayeredPricer(
            self.arcs[number],
            model.facilities,
            vehicle_type.scaled_costs - dual_bound.leg_duals,
            vehicle_type.costs,
            by_stops,
            model.instance,
            vehicle_type.salesman,
            model.max_cost(vehicle_type),
            model.reversible,
            dual_bound.subset_rows,
            self.ng_sets.small,
            self.ng_sets.current,
        )

    def _surviving_arcs(self, pricer: _core.Pricer, old: Numbers) -> Numbers:
        return np.sort(np.array(pricer.surviving_arcs, np.int32))


def layered_routes(model: Model, legs: Flags) -> LayeredSource:
    arcs = [_arcs(model, vehicle_type, legs) for vehicle_type in model.vehicle_types]
    return LayeredSource(model, arcs, NgSets(model, grows_by_legs=False), EnumerationHistory())


def fits_layers(model: Model) -> bool:
    layers = sum(vehicle_type.most + 1 for vehicle_type in model.vehicle_types)
    arcs = layers * int(np.prod(model.shape))
    return model.cities <= _core.MOST_LAYERED_CITIES and arcs <= _MOST_ARCS


def _arcs(model: Model, vehicle_type: VehicleType, legs: Flags) -> Numbers:
    allowed = vehicle_type.allowed
    if model.by_leg:
        allowed = allowed[np.minimum(np.arange(vehicle_type.most + 1), len(allowed) - 1), None]
    arcs = np.broadcast_to(allowed & legs, (vehicle_type.most + 1, *model.shape)).copy()
    arcs[0, :, 1:] = arcs[1:, :, 0] = arcs[-1, :, :, 1:] = False
    return np.flatnonzero(arcs).astype(np.int32)
