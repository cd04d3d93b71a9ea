"""Routes as columns, priced by labelling in the network of each vehicle type."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from copy import copy, deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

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
from lexitour.branch_price.columns import Columns, joined, route_columns
from lexitour.branch_price.master import Duals, Master
from lexitour.branch_price.model import Model, Subtype
from lexitour.branch_price.ng_sets import NgSets
from lexitour.branch_price.route_pool import RoutePool
from lexitour.model.arrays import Flags, Numbers

_WORK_AT_ONCE = 5_000_000
_MOST_NEW_ROUTES = 60
_FIRST_ALLOWANCE = 150_000_000
_ALLOWED_SHARE = 0.7
_WORK_A_PATH = 300


@dataclass
class EnumerationHistory:
    """Enumeration gets far dearer with the gap, and a try that fails is wasted.

    So the tries may waste about the work that pricing takes. After a failure, the next one
    needs a much smaller gap, or much more work.
    """

    allowance: int = _FIRST_ALLOWANCE
    failed_gap: float = np.inf
    failed_allowance: int = 0

    @property
    def has_more(self) -> bool:
        """Tell whether a try has failed, and the next may take much more work."""
        return 0 < 2 * self.failed_allowance < self.allowance

    def is_worth_a_try(self, gap: int) -> bool:
        return gap < 0.8 * self.failed_gap or self.has_more

    def fail(self, gap: int, work: int) -> None:
        self.failed_gap, self.failed_allowance = gap, self.allowance
        self.allowance = max(_FIRST_ALLOWANCE, self.allowance - work)


@dataclass(frozen=True)
class RouteSource(ABC):
    """An arc's number is that of its leg, plus any multiple of the number of all legs."""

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

    @property
    @abstractmethod
    def most_subset_rows(self) -> int: ...

    @abstractmethod
    def contains(self, columns: Columns) -> Flags: ...

    def price(self, master: Master, duals: Duals, heuristic: bool) -> Job[PricingResult]:
        model, leasts = self.model, convexity_duals(self.model, duals)
        leg_duals, subset_rows = master.leg_duals(duals), master.subset_row_duals(duals)
        point = DualBound(0, leg_duals, subset_rows, list(leasts))
        parts = []
        for vehicle_type in range(len(model.vehicle_types)):
            pricer = self._pricer(vehicle_type, point, heuristic)
            pricer.begin_pricing(heuristic)
            work = yield from _run(pricer)
            if not pricer.is_complete:
                raise StuckError
            self.history.allowance += int(_ALLOWED_SHARE * work)
            paths, facilities, reduced_costs = _routes(pricer)
            for number, subtype in model.subtypes_of(vehicle_type):
                fits = _suits(pricer, subtype, paths) & (reduced_costs < leasts[number])
                order = np.flatnonzero(fits)[np.argsort(reduced_costs[fits], kind="stable")]
                best = order[: max(10, _MOST_NEW_ROUTES // len(model.subtypes))]
                parts.append(route_columns(model, number, paths[best], facilities[best]))
                leasts[number] = int(reduced_costs[best].min(initial=leasts[number]))
        bound = bound_with_routes(model, master, duals, leasts)
        return PricingResult(joined(parts), bound, leasts)

    def without(self, legs: Flags, vehicle_types: Sequence[int]) -> Self:
        arcs = [
            own[~legs.ravel()[own % legs.size]] if vehicle_type in vehicle_types else own
            for vehicle_type, own in enumerate(self.arcs)
        ]
        return replace(self, arcs=arcs)

    def for_model(self, model: Model) -> Self:
        return replace(
            self, model=model, ng_sets=deepcopy(self.ng_sets), history=copy(self.history)
        )

    def after_fixing(self, dual_bound: DualBound) -> Job[ColumnSource]:
        model, history = self.model, self.history
        gap = min(LARGEST_GAP, model.scaled_limit - dual_bound.bound + 1)
        enumerates = is_try = model.may_enumerate and history.is_worth_a_try(gap)
        allowance, work = history.allowance, 0
        most_paths = min(model.settings.most_paths, allowance // _WORK_A_PATH) // len(self.arcs)
        arcs, routes = [], []
        for vehicle_type, old in enumerate(self.arcs):
            pricer = self._pricer(vehicle_type, dual_bound, heuristic=False)
            pricer.begin_fixing(gap)
            yield from _run(pricer, allowance)
            arcs.append(self._surviving_arcs(pricer, old) if pricer.is_complete else old)
            if enumerates := enumerates and pricer.is_complete:
                pricer.begin_enumeration(most_paths)
                work += yield from _run(pricer, 2 * allowance)
                if enumerates := pricer.is_complete:
                    routes += self._listed(vehicle_type, pricer)
        if enumerates:
            return (yield from RoutePool(model, joined(routes)).after_fixing(dual_bound))
        if is_try:
            history.fail(gap, work)
        return replace(self, arcs=arcs)

    def _listed(self, vehicle_type: int, pricer: _core.Pricer) -> list[Columns]:
        paths, facilities, _ = _routes(pricer)
        return [
            route_columns(self.model, number, paths[fits], facilities[fits])
            for number, subtype in self.model.subtypes_of(vehicle_type)
            for fits in [_suits(pricer, subtype, paths)]
        ]

    @abstractmethod
    def _pricer(self, number: int, dual_bound: DualBound, heuristic: bool) -> _core.Pricer:
        """Return the pricer for a vehicle type, with the least reduced costs as convexity duals."""

    @abstractmethod
    def _surviving_arcs(self, pricer: _core.Pricer, old: Numbers) -> Numbers: ...


def _suits(pricer: _core.Pricer, subtype: Subtype, paths: Numbers) -> Flags:
    return subtype.allows(np.count_nonzero(paths, axis=1)) | (not pricer.counts_stops)


def _routes(pricer: _core.Pricer) -> tuple[Numbers, Numbers, Numbers]:
    """Return the paths, the facilities and the reduced costs."""
    count, legs = pricer.route_count, pricer.most_stops_found + 1
    paths, facilities = np.zeros((count, legs + 1), np.int16), np.zeros((count, legs), np.int16)
    pricer.copy_routes(paths, facilities, reduced_costs := np.zeros(count, np.int64))
    return paths, facilities, reduced_costs


def _run(pricer: _core.Pricer, most_work: float = np.inf) -> Job[int]:
    """Return the work done."""
    work = 0
    while not pricer.done and work < most_work:
        work += (step := pricer.advance(_WORK_AT_ONCE))
        yield step
    return work
