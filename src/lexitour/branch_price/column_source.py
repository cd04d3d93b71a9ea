"""What the three sources of columns have in common: single legs, a network, or a pool of routes.

Why their bounds are valid: add to a plan's scaled cost each row's dual times (the row's right-hand
side - what the plan has there). That is never above 0. The sum falls apart into the duals times the
right-hand sides, and a reduced cost for each route or leg. So the least reduced costs give a
Lagrangian bound, whatever the duals are. A route or leg whose reduced cost exceeds the least by
more than the gap is in no plan below the cutoff, which is why reduced-cost fixing may drop it.

A route's reduced cost here leaves out the convexity dual, as the convexity rows are not relaxed.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from lexitour.branch_price import Job
from lexitour.branch_price.columns import Columns
from lexitour.branch_price.master import Duals, Master
from lexitour.branch_price.model import Model, total
from lexitour.branch_price.rows import SubsetRowDuals
from lexitour.model.arrays import Flags, Numbers

# A gap is cut off here, so that it fits 64 bits beside a reduced cost.
LARGEST_GAP = 2**60


class PricingResult(NamedTuple):
    columns: Columns
    bound: int
    least_reduced_costs: Sequence[int] = ()  # by subtype


class DualBound(NamedTuple):
    """A bound, with the duals that it rests on. It outlives changes to the master's rows."""

    bound: int
    leg_duals: Numbers
    subset_rows: SubsetRowDuals
    least_reduced_costs: Sequence[int]


class ColumnSource(Protocol):
    """It never changes, so nodes can share it."""

    @property
    def legs(self) -> Numbers:
        """The numbers of the legs that its columns may have."""

    @property
    def size_in_bytes(self) -> int: ...

    def price(self, master: Master, duals: Duals, heuristic: bool) -> Job[PricingResult]:
        """Return the columns of least reduced cost at these duals.

        After a heuristic pricing, the bound and the least reduced costs are mere estimates.
        """

    def contains(self, columns: Columns) -> Flags: ...

    def without(self, legs: Flags, vehicle_types: Sequence[int]) -> "ColumnSource":
        """Return the source in which some vehicle types may not take some legs."""

    def for_model(self, model: Model) -> "ColumnSource":
        """Return the same source for a copy of its model, which another thread may use."""

    def after_fixing(self, dual_bound: DualBound) -> Job["ColumnSource"]:
        """Reduced-cost fixing: return the source of what can be in a plan below the cutoff."""


def bound_with_routes(
    model: Model, master: Master, duals: Duals, least_reduced_costs: Sequence[int]
) -> int:
    counts = [len(subtype.salesmen) for subtype in model.subtypes]
    return total(duals.rows, master.rhs) + total(least_reduced_costs, counts)


def convexity_duals(model: Model, duals: Duals) -> list[int]:
    """Pricing looks only below these. A salesman who may stay home has a route of cost 0."""
    pairs = zip(model.subtypes, duals.subtypes.tolist(), strict=True)
    return [dual if subtype.least else min(0, dual) for subtype, dual in pairs]
