"""Routes as columns, priced by labelling in the network of each vehicle type."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexitour import _core
from lexitour.branch_price import Job, StuckError
from lexitour.branch_price.column_source import (
    LARGEST_GAP,
    ColumnSource,
    DualBound,
    PricingResult,
    bound_with_routes,
    convexity_duals,
)
from lexitour.branch_price.columns import (
    Columns,
    joined,
    route_columns,
    vehicle_types_of,
    within_max_cost,
)
from lexitour.branch_price.master import Duals, Master
from lexitour.branch_price.model import Model, VehicleType
from lexitour.branch_price.ng_sets import NgSets
from lexitour.branch_price.route_pool import RoutePool
from lexitour.model.arrays import Flags, Numbers

_WORK_AT_ONCE = 5_000_000
_BEAM = 6
_MOST_NEW_ROUTES = 90


@dataclass
class EnumerationHistory:
    """Enumeration gets dearer with the gap, so it is tried again only on a much smaller one."""

    failed_gap: float = np.inf


@dataclass(frozen=True)
class RouteSource:
    """An arc is a leg at some position in a route. Its number is position * all legs + leg."""

    model: Model
    arcs: list[Numbers]  # the active ones, by vehicle type, in rising order
    ng_sets: NgSets
    history: EnumerationHistory

    @cached_property
    def legs(self) -> Numbers:
        return np.unique(np.concatenate(self.arcs) % np.prod(self.model.shape))

    @property
    def size_in_bytes(self) -> int:
        return sum(own.nbytes for own in self.arcs)

    def price(self, master: Master, duals: Duals, heuristic: bool) -> Job[PricingResult]:
        model, leasts = self.model, convexity_duals(self.model, duals)
        leg_duals, subset_rows = master.leg_duals(duals), master.subset_row_duals(duals)
        point = DualBound(0, leg_duals, subset_rows, list(leasts))
        parts = []
        for vehicle_type in range(len(model.vehicle_types)):
            pricer, by_stops = self._pricer(vehicle_type, point)
            pricer.begin_pricing(_BEAM if heuristic else 0)
            if not (yield from _finished(pricer)):
                raise StuckError
            paths, facilities, excesses = self._routes(pricer)
            stops = np.count_nonzero(paths, axis=1)
            reduced_costs = excesses + np.array(by_stops)[stops]
            for number, subtype in enumerate(model.subtypes):
                if subtype.vehicle_type == vehicle_type:
                    fits = subtype.allows(stops) & (reduced_costs < leasts[number])
                    order = np.flatnonzero(fits)[np.argsort(reduced_costs[fits], kind="stable")]
                    best = order[: max(10, _MOST_NEW_ROUTES // len(model.subtypes))]
                    parts.append(route_columns(model, number, paths[best], facilities[best]))
                    leasts[number] = int(reduced_costs[best].min(initial=leasts[number]))
        bound = None if heuristic else bound_with_routes(model, master, duals, leasts)
        return PricingResult(joined(parts), bound, leasts)

    def contains(self, columns: Columns) -> Flags:
        legs, vehicle_types = columns.legs(self.model.cities), vehicle_types_of(self.model, columns)
        fit, count = within_max_cost(self.model, columns), np.prod(self.model.shape)
        for vehicle_type, arcs in enumerate(self.arcs):
            own = vehicle_types == vehicle_type
            is_active = np.zeros((legs.shape[1], count), np.bool_)
            is_active.flat[arcs] = is_active[:, 0] = True
            fit[own] &= is_active[np.arange(legs.shape[1]), legs[own]].all(axis=1)
        return fit

    def without(self, legs: Flags, vehicle_types: Sequence[int]) -> "RouteSource":
        arcs = [
            own[~legs.ravel()[own % legs.size]] if vehicle_type in vehicle_types else own
            for vehicle_type, own in enumerate(self.arcs)
        ]
        return RouteSource(self.model, arcs, self.ng_sets, self.history)

    def after_fixing(self, dual_bound: DualBound) -> Job[ColumnSource]:
        gap = min(LARGEST_GAP, self.model.scaled_limit - dual_bound.bound + 1)
        enumerates = self.model.may_enumerate and gap < 0.7 * self.history.failed_gap
        arcs, routes = [], []
        for vehicle_type, old in enumerate(self.arcs):
            pricer, _ = self._pricer(vehicle_type, dual_bound)
            pricer.begin_fixing(gap)
            is_fixed = yield from _finished(pricer)
            arcs.append(np.sort(np.array(pricer.surviving_arcs, np.int32)) if is_fixed else old)
            if enumerates := enumerates and is_fixed:
                most_paths = self.model.settings.most_paths // len(self.arcs)
                pricer.begin_enumeration(self.model.reversible, most_paths)
                if enumerates := (yield from _finished(pricer)):
                    routes += self._for_each_subtype(vehicle_type, *self._routes(pricer)[:2])
                else:
                    self.history.failed_gap = gap
        if enumerates:
            return (yield from RoutePool(self.model, joined(routes)).after_fixing(dual_bound))
        return RouteSource(self.model, arcs, self.ng_sets, self.history)

    def _for_each_subtype(
        self, vehicle_type: int, paths: Numbers, facilities: Numbers
    ) -> list[Columns]:
        stops = np.count_nonzero(paths, axis=1)
        return [
            route_columns(self.model, number, paths[fits], facilities[fits])
            for number, subtype in enumerate(self.model.subtypes)
            if subtype.vehicle_type == vehicle_type
            for fits in [subtype.allows(stops)]
        ]

    def _pricer(self, number: int, dual_bound: DualBound) -> tuple[_core.Pricer, list[int]]:
        """Also return the convexity dual by stops: the highest of any subtype with that many."""
        model, vehicle_type = self.model, self.model.vehicle_types[number]
        pairs = zip(model.subtypes, dual_bound.least_reduced_costs, strict=True)
        duals = [(subtype, dual) for subtype, dual in pairs if subtype.vehicle_type == number]
        by_stops = [_core.FORBIDDEN] + [
            max((dual for subtype, dual in duals if subtype.allows(stops)), default=_core.FORBIDDEN)
            for stops in range(1, vehicle_type.most + 1)
        ]
        pricer = _core.Pricer(
            self.arcs[number],
            model.facilities,
            vehicle_type.scaled_costs - dual_bound.leg_duals,
            vehicle_type.costs,
            by_stops,
            model.instance,
            vehicle_type.salesman,
            model.max_cost(vehicle_type),
            dual_bound.subset_rows,
            self.ng_sets.small,
            self.ng_sets.current,
        )
        return pricer, by_stops

    def _routes(self, pricer: _core.Pricer) -> tuple[Numbers, Numbers, Numbers]:
        count, legs = pricer.route_count, self.model.most_stops + 1
        paths, facilities = np.zeros((count, legs + 1), np.int16), np.zeros((count, legs), np.int16)
        pricer.copy_routes(paths, facilities, excesses := np.zeros(count, np.int64))
        return paths, facilities, excesses


def all_routes(model: Model, legs: Flags) -> RouteSource:
    arcs = [_arcs(model, vehicle_type, legs) for vehicle_type in model.vehicle_types]
    return RouteSource(model, arcs, NgSets(model), EnumerationHistory())


def most_arcs(model: Model) -> int:
    layers = sum(vehicle_type.most + 1 for vehicle_type in model.vehicle_types)
    return layers * int(np.prod(model.shape))


def _arcs(model: Model, vehicle_type: VehicleType, legs: Flags) -> Numbers:
    allowed = vehicle_type.allowed
    if model.by_leg:
        allowed = allowed[np.minimum(np.arange(vehicle_type.most + 1), len(allowed) - 1), None]
    arcs = np.broadcast_to(allowed & legs, (vehicle_type.most + 1, *model.shape)).copy()
    arcs[0, :, 1:] = arcs[1:, :, 0] = arcs[-1, :, :, 1:] = False
    return np.flatnonzero(arcs).astype(np.int32)


def _finished(pricer: _core.Pricer) -> Job[bool]:
    while not pricer.done:
        yield pricer.advance(_WORK_AT_ONCE)
    return pricer.is_complete
