"""The enumerated routes: all that may be in the best plan. What is left is set partitioning."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexitour import _core
from lexitour.branch_price import Job
from lexitour.branch_price.column_source import (
    LARGEST_GAP,
    DualBound,
    PricingResult,
    bound_with_routes,
    convexity_duals,
)
from lexitour.branch_price.columns import Columns, vehicle_types_of, within_max_cost
from lexitour.branch_price.master import Duals, Master
from lexitour.branch_price.model import Model
from lexitour.branch_price.rows import SubsetRowDuals
from lexitour.model.arrays import Flags, Numbers

_MOST_NEW_ROUTES = 150


@dataclass(frozen=True)
class RoutePool:
    model: Model
    routes: Columns

    @cached_property
    def legs(self) -> Numbers:
        counts = np.bincount(self.routes.legs(self.model.cities).ravel(), minlength=1)
        return np.flatnonzero(counts[1:]) + 1

    @property
    def size_in_bytes(self) -> int:
        return sum(field.nbytes for field in self.routes)

    most_subset_rows = 1000

    def price(self, master: Master, duals: Duals, heuristic: bool) -> Job[PricingResult]:
        least_reduced_costs = np.array(convexity_duals(self.model, duals))
        reduced_costs = yield from self._reduced_costs(
            master.leg_duals(duals), master.subset_row_duals(duals)
        )
        excesses = reduced_costs - least_reduced_costs[self.routes.subtypes]
        negative = np.flatnonzero(excesses < 0)
        np.minimum.at(least_reduced_costs, self.routes.subtypes[negative], reduced_costs[negative])
        best = negative[np.argsort(excesses[negative], kind="stable")[:_MOST_NEW_ROUTES]]
        bound = bound_with_routes(self.model, master, duals, least_reduced_costs.tolist())
        return PricingResult(self.routes.chosen(best), bound, least_reduced_costs.tolist())

    def contains(self, columns: Columns) -> Flags:
        is_listed = np.isin(_fingerprints(columns), self._fingerprints)
        is_allowed = np.isin(columns.legs(self.model.cities), np.append(self.legs, 0)).all(axis=1)
        return np.asarray(is_listed & is_allowed & within_max_cost(self.model, columns))

    def without(self, legs: Flags, vehicle_types: Sequence[int]) -> "RoutePool":
        is_barred = legs.ravel().copy()
        is_barred[0] = False
        takes_one = is_barred[self.routes.legs(self.model.cities)].any(axis=1)
        is_concerned = np.isin(vehicle_types_of(self.model, self.routes), vehicle_types)
        return RoutePool(self.model, self.routes.chosen(~(takes_one & is_concerned)))

    def for_model(self, model: Model) -> "RoutePool":
        return RoutePool(model, self.routes)

    def after_fixing(self, dual_bound: DualBound) -> Job["RoutePool"]:
        reduced_costs = yield from self._reduced_costs(dual_bound.leg_duals, dual_bound.subset_rows)
        gap = min(LARGEST_GAP, self.model.scaled_limit - dual_bound.bound)
        leasts = np.array(dual_bound.least_reduced_costs)[self.routes.subtypes]
        routes = self.routes.chosen(reduced_costs - leasts <= gap)
        return RoutePool(self.model, routes.chosen(within_max_cost(self.model, routes)))

    @cached_property
    def _fingerprints(self) -> Numbers:
        return _fingerprints(self.routes)

    def _reduced_costs(self, leg_duals: Numbers, subset_rows: SubsetRowDuals) -> Job[Numbers]:
        reduced_costs = self.routes.scaled_costs.copy()
        _core.add_reduced_costs(self.routes.paths, -leg_duals[0], subset_rows, reduced_costs)
        yield 4 * self.routes.paths.size
        return reduced_costs


def _fingerprints(columns: Columns) -> Numbers:
    """A clash would only leave a needless column in the LP, and no bound rests on the LP."""
    factors = np.random.default_rng(0).integers(2**40, size=columns.paths.shape[1])
    return np.asarray(np.einsum("cp,p->c", columns.paths, factors) + columns.subtypes)
