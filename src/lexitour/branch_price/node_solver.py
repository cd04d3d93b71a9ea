"""Raises the bound of one node by column generation, reduced-cost fixing and cuts."""

from collections.abc import Hashable

import numpy as np

from lexitour import _core
from lexitour.branch_price import Job, StuckError
from lexitour.branch_price.column_source import DualBound, PricingResult
from lexitour.branch_price.columns import Columns
from lexitour.branch_price.leg_source import LegSource
from lexitour.branch_price.master import UNIT, Master
from lexitour.branch_price.model import Model
from lexitour.branch_price.node import Node
from lexitour.branch_price.plans import (
    INTEGRALITY_TOLERANCE,
    flows_of,
    offer_if_integral,
    visits_of,
)
from lexitour.branch_price.route_pool import RoutePool
from lexitour.branch_price.route_source import RouteSource
from lexitour.branch_price.rows import Row
from lexitour.branch_price.self_check import check_cuts
from lexitour.branch_price.separation import LegCutSeparator
from lexitour.branch_price.subset_rows import separate_subset_rows
from lexitour.model.arrays import Numbers

_LEAST_GAIN = 1e-6 * UNIT
_SMOOTHINGS = (0.7, 0.4, 0.0)
# Shares of the gap between the bound and the cutoff.
_CLOSE_ENOUGH = 0.1
_LEAST_RISE = 0.02
_LEAST_RISE_IN_BRANCH = 0.05
_SHRINKAGE_TO_FIX_AGAIN = 0.85
_SLOW_ROUNDS = 3
_PRICINGS_FOR_AN_ESTIMATE = 6
# Once one exact pricing takes so much work, nothing is added that would slow it further.
_TOO_SLOW_FOR_MORE = 100e6
_MOST_COLUMNS_A_ROW = 4
_SUBSET_ROWS_A_ROUND = 50


class NodeSolver:
    def __init__(self, model: Model, separator: LegCutSeparator, node: Node) -> None:
        self._model, self._separator, self._node = model, separator, node
        self.source, self.bound = node.source, node.bound
        columns = node.columns.chosen(self.source.contains(node.columns))
        self._of_routes = not isinstance(self.source, LegSource)
        self.master = Master(model, self.source.legs, node.rows, columns, self._of_routes)
        self._best_duals = dict(node.duals)
        self._dual_bound: DualBound | None = None
        self._gap_at_last_fixing = np.inf
        self._pricing_work = 0
        self._cutoff = model.cutoff

    @property
    def is_closed(self) -> bool:
        return self.bound > self._model.scaled_limit

    @property
    def solution(self) -> tuple[Columns, Numbers]:
        used = self.master.values > INTEGRALITY_TOLERANCE / 10
        return self.master.columns.chosen(used), self.master.values[used]

    def node(self) -> Node:
        """Return the node as it stands, for its children to start from."""
        self._drop_columns(_MOST_COLUMNS_A_ROW)
        rows, columns = list(self.master.rows), self.master.columns
        return self._node._replace(
            source=self.source, rows=rows, columns=columns, duals=self._best_duals, bound=self.bound
        )

    def run(self) -> Job[None]:
        """Go on until the node is closed, or its bound rises so slowly that it should branch.

        Only its bound closes a node. An integral solution does not: its plan may be refused.
        """
        least_rise = _LEAST_RISE_IN_BRANCH if self._node.branching_path else _LEAST_RISE
        slow_rounds, last = 0, -np.inf
        while True:
            yield from self._generate_columns()
            if self.is_closed:
                return
            flows = flows_of(self._model, *self.solution)
            offer_if_integral(self._model, flows, visits_of(self._model, *self.solution))
            if self.is_closed:
                return
            if self._model.longest and self._cutoff != self._model.cutoff:
                continue
            gap = self._gap
            is_slow = self.master.objective - last < least_rise * gap
            slow_rounds, last = (slow_rounds + 1) * is_slow, self.master.objective
            if (yield from self._fix_by_reduced_cost()):
                continue
            is_integral = np.abs(flows - np.rint(flows)).max() < INTEGRALITY_TOLERANCE
            if slow_rounds >= _SLOW_ROUNDS - bool(self._node.branching_path) and not is_integral:
                return
            if not (yield from self._tighten(flows)):
                return

    @property
    def is_slow_to_price(self) -> bool:
        is_slow = self._pricing_work > self._model.settings.work_for_two_phases
        return is_slow and isinstance(self.source, RouteSource)

    def estimate(self, child: Node) -> Job[tuple[float, Node]]:
        """Return a child's objective after some heuristic pricing, and the child as it is then."""
        solver = NodeSolver(self._model, self._separator, child)
        master = solver.master
        centre = np.array([child.duals.get(name, 0.0) for name in solver._dual_names()])
        yield child.work_to_set_up
        for _ in range(_PRICINGS_FOR_AN_ESTIMATE):
            yield from master.solve()
            centre = (centre + master.raw_duals) / 2
            result, _ = yield from solver._price(centre, heuristic=True)
            improves = master.reduced_costs_of(result.columns) < -_LEAST_GAIN
            master.add_columns(result.columns.chosen(improves))
        yield from master.solve()
        return master.objective, solver.node()

    @property
    def _gap(self) -> float:
        return float(max(1, self._model.scaled_limit - self.bound))

    def _dual_names(self) -> list[Hashable]:
        return [*range(len(self.master.subtypes)), *(row.name for row in self.master.rows)]

    def _generate_columns(self) -> Job[None]:
        """The duals swing wildly, so routes are priced at a point near the best duals so far.

        This is the smoothing of Wentges (1997), "Weighted Dantzig-Wolfe decomposition for linear
        mixed-integer programming". While pricing finds nothing, the point moves to the LP's duals.
        Between exact pricings, the estimates of heuristic ones tell which duals are best.
        """
        master, names = self.master, self._dual_names()
        centre = np.array([self._best_duals.get(name, 0.0) for name in names])
        self._dual_bound, estimate = None, -np.inf
        while not self.is_closed:
            self._follow_cutoff()
            yield from master.solve()
            if self._is_close_enough():
                return
            for heuristic, smoothing in self._tries():
                point = smoothing * centre + (1 - smoothing) * master.raw_duals
                result, is_best = yield from self._price(point, heuristic)
                if is_best or (heuristic and result.bound > estimate):
                    centre, self._best_duals = point, dict(zip(names, point.tolist(), strict=True))
                    estimate = result.bound
                if self.is_closed:
                    return
                if heuristic and self._is_near(result.bound, _CLOSE_ENOUGH / 2):
                    continue
                if self._is_close_enough():
                    return
                improves = master.reduced_costs_of(result.columns) < -_LEAST_GAIN
                if improves.any():
                    self._drop_columns(2 * _MOST_COLUMNS_A_ROW)
                    master.add_columns(result.columns.chosen(improves))
                    break
            else:
                if master.artificial_value < INTEGRALITY_TOLERANCE:
                    return
                if not master.raise_artificial_costs():
                    raise StuckError

    def _tries(self) -> list[tuple[bool, float]]:
        """Return whether each try at pricing is heuristic, and its smoothing."""
        if not isinstance(self.source, RouteSource):
            return [(False, 0.0)]
        smoothings = _SMOOTHINGS if self._best_duals else (0.0,)
        exact = [(False, smoothing) for smoothing in smoothings]
        is_slow = self._pricing_work > self._model.settings.work_for_heuristic_pricing
        return [(True, smoothings[0]), *exact] if is_slow else exact

    def _is_close_enough(self) -> bool:
        return self._dual_bound is not None and self._is_near(self._dual_bound.bound, _CLOSE_ENOUGH)

    def _is_near(self, bound: int, share_of_gap: float) -> bool:
        """Tell whether the LP can fall so little further that cuts or branching gain more."""
        if self.master.artificial_value > INTEGRALITY_TOLERANCE:
            return False
        room = self._model.scaled_limit - self.master.objective
        return bool(self.master.objective - bound < share_of_gap * room)

    def _price(self, point: Numbers, heuristic: bool) -> Job[tuple[PricingResult, bool]]:
        """Also return whether these duals give the best bound since the rows last changed."""
        master, work = self.master, 0
        duals = master.rounded_duals(point)
        pricing = self.source.price(master, duals, heuristic)
        try:
            while True:
                work += (step := next(pricing))
                yield step
        except StopIteration as end:
            result: PricingResult = end.value
        yield 300_000
        if heuristic:
            return result, False
        self._pricing_work = work
        self.bound = max(self.bound, result.bound)
        if is_best := self._dual_bound is None or result.bound > self._dual_bound.bound:
            subset_rows = master.subset_row_duals(duals)
            self._dual_bound = DualBound(
                result.bound, master.leg_duals(duals), subset_rows, result.least_reduced_costs
            )
        return result, is_best

    def _follow_cutoff(self) -> None:
        if self._model.longest and self._cutoff != self._model.cutoff:
            self._cutoff = self._model.cutoff
            self.master.keep_columns(self.source.contains(self.master.columns))

    def _fix_by_reduced_cost(self) -> Job[bool]:
        """Return whether the LP's solution used a column that is dropped."""
        if self._dual_bound is None:
            return False
        gap = self._model.scaled_limit - self._dual_bound.bound
        has_shrunk = gap < _SHRINKAGE_TO_FIX_AGAIN * self._gap_at_last_fixing
        if not (
            has_shrunk or (isinstance(self.source, RouteSource) and self.source.history.has_more)
        ):
            return False
        self._gap_at_last_fixing = gap
        self.source = yield from self.source.after_fixing(self._dual_bound)
        kept = self.source.contains(self.master.columns)
        is_lost = bool((self.master.values[~kept] > INTEGRALITY_TOLERANCE).any())
        self.master.keep_columns(kept)
        self.master.restrict_to(self.source.legs)
        return is_lost

    def _tighten(self, flows: Numbers) -> Job[bool]:
        """Add cuts or grow the ng-sets. Return False if neither is possible."""
        model, master = self._model, self.master
        columns, values = self.solution
        separates = model.settings.separates_cuts
        self._drop_slack_cuts()
        rows = self._new(self._separator.separate(flows)) if separates else []
        yield 1_000_000 + model.cities**3
        has_room = self._pricing_work < _TOO_SLOW_FOR_MORE or isinstance(self.source, RoutePool)
        has_grown = False
        if isinstance(self.source, RouteSource) and has_room:
            ng_sets = self.source.ng_sets
            if has_grown := ng_sets.grow(columns.paths):
                master.keep_columns(ng_sets.allow(master.columns.paths))
        if self._of_routes and model.most_routes > 1 and has_room and separates:
            assert isinstance(self.source, RouteSource | RoutePool)
            known = [row.subset_row for row in master.rows if row.subset_row]
            most = min(self.source.most_subset_rows - len(known), _SUBSET_ROWS_A_ROUND)
            subset_rows = yield from separate_subset_rows(
                columns.paths, values, model.cities, most, known, isinstance(self.source, RoutePool)
            )
            rows += self._new(subset_rows)
        if _core.SELF_CHECKS:
            check_cuts(model, rows)
        if rows:
            master.add_rows(rows)
        return bool(rows) or has_grown

    def _new(self, rows: list[Row]) -> list[Row]:
        names = {row.name for row in self.master.rows}
        return [row for row in rows if row.name not in names]

    def _drop_slack_cuts(self) -> None:
        master = self.master
        duals = master.raw_duals[len(master.subtypes) :]
        is_cut = np.array([row.is_cut for row in master.rows])
        is_subset_row = np.array([row.subset_row is not None for row in master.rows])
        is_idle = (master.slacks > 0.01) | (is_subset_row & (duals < _LEAST_GAIN))
        master.keep_rows(~(is_cut & is_idle))

    def _drop_columns(self, most_a_row: float) -> None:
        master = self.master
        most = int(most_a_row * len(master.rows))
        if self._of_routes and master.columns.size > most:
            kept = np.argsort(np.argsort(master.reduced_costs, kind="stable")) < most // 2
            master.keep_columns(kept | (master.reduced_costs < _LEAST_GAIN))
