"""The restricted master LP, on HiGHS.

If the columns are routes, a convexity row for each subtype comes first. Artificial variables at a
high cost keep the LP feasible: one that meets every row by itself, and one for each city's visit.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from lexitour.branch_price import Job, StuckError
from lexitour.branch_price.columns import Columns, joined
from lexitour.branch_price.model import LEG_BITS, Model
from lexitour.branch_price.rows import Row, SubsetRowDuals, second_visits
from lexitour.model.arrays import Flags, Numbers

# HiGHS gets the dearest leg at about 1,000, far above its tolerances of 1e-7.
UNIT = 2.0 ** (LEG_BITS - 10)
_LARGEST_SUM_OF_DUALS = 2.0**53
_PRIMAL, _DUAL = 4, 1
_MOST_ITERATIONS = 200_000
_HIGHEST_ARTIFICIAL_COST = 2.0**20
_OPTIONS = {"output_flag": False, "presolve": "off", "solver": "simplex", "parallel": "off"}
_Highs: Any = highspy.Highs
_Status: Any = highspy.HighsModelStatus


class Duals(NamedTuple):
    """Whole numbers, and none below 0 for a row that is no equality."""

    subtypes: Numbers
    rows: Numbers


class Master:
    def __init__(
        self, model: Model, legs: Numbers, rows: Sequence[Row], columns: Columns, of_routes: bool
    ) -> None:
        """`legs` are the numbers of those that are still allowed."""
        self._model, self._iterations_at_once = model, model.settings.iterations_at_once
        self.rows: list[Row] = []
        self.columns = columns.chosen(np.zeros(0, np.int64))
        self.subtypes = model.subtypes if of_routes else []
        self._visits = model.cities - 1
        self._artificials = 1 + self._visits
        self._highs = _Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._method = _DUAL
        self.objective = 0.0
        self.values: Numbers = np.zeros(0)
        self.reduced_costs: Numbers = np.zeros(0)
        self.artificial_value = 0.0
        self.raw_duals: Numbers = np.zeros(0)
        self.slacks: Numbers = np.zeros(0)
        self.restrict_to(legs)
        self._add_fixed_part()
        self.add_rows(rows)
        for visit in range(self._visits):
            self._highs.changeCoeff(len(self.subtypes) + visit, 1 + visit, 2.0)
        self.add_columns(columns)
        self._method = _DUAL

    def restrict_to(self, legs: Numbers) -> None:
        """No column may have another leg."""
        self._legs = np.append(legs, 0)
        self._places = np.full(np.prod(self._model.shape), len(legs))
        self._places[legs] = np.arange(len(legs))
        self._coefficients = self._coefficients_of(self.rows)

    def add_rows(self, rows: Sequence[Row]) -> None:
        coefficients = self._coefficients_of(rows)
        lower = np.array([row.rhs for row in rows], np.float64)
        artificial = np.zeros((len(rows), self._artificials))
        artificial[:, 0] = lower
        matrix = np.hstack([artificial, self._entries(rows, coefficients, self.columns)])
        upper = np.where([row.is_equality for row in rows], lower, np.inf)
        self._highs.addRows(len(rows), lower, upper, *_sparse(matrix))
        self.rows += rows
        self._coefficients = np.vstack([self._coefficients, coefficients])
        self._method = _DUAL

    def add_columns(self, columns: Columns) -> None:
        if columns.size:
            matrix = self._matrix(columns).T
            lower = np.zeros(columns.size)
            costs, upper = columns.scaled_costs / UNIT, columns.upper_bounds.astype(np.float64)
            self._highs.addCols(columns.size, costs, lower, upper, *_sparse(matrix))
            self.columns = joined([self.columns, columns])
            self.values = np.append(self.values, lower)
            self.reduced_costs = np.append(self.reduced_costs, lower)
            self._method = _PRIMAL

    def keep_rows(self, kept: Flags) -> None:
        dropped = len(self.subtypes) + np.flatnonzero(~kept)
        self._highs.deleteRows(len(dropped), dropped.astype(np.int32))
        self.rows = [row for row, stays in zip(self.rows, kept, strict=True) if stays]
        self._coefficients = self._coefficients[kept]

    def keep_columns(self, kept: Flags) -> None:
        if not kept.all():
            dropped = self._artificials + np.flatnonzero(~kept)
            self._highs.deleteCols(len(dropped), dropped.astype(np.int32))
            self.columns = self.columns.chosen(kept)
            self.values, self.reduced_costs = self.values[kept], self.reduced_costs[kept]

    def solve(self) -> Job[None]:
        """HiGHS is stopped every few steps, and goes on from its basis. Clocks never shape it."""
        for attempt in range(2):
            status, iterations = _Status.kIterationLimit, 0
            while status == _Status.kIterationLimit and iterations < _MOST_ITERATIONS:
                status = self._run(self._iterations_at_once)
                iterations += self._iterations_at_once
                yield self._work()
            if status == _Status.kOptimal:
                break
            if attempt:
                raise StuckError
            self._highs.clearSolver()
            self._method = _DUAL
        solution = self._highs.getSolution()
        values, duals = np.array(solution.col_value), np.array(solution.row_dual) * UNIT
        self.objective = self._highs.getObjectiveValue() * UNIT
        self.values = values[self._artificials :]
        self.artificial_value = values[: self._artificials].sum()
        self.raw_duals = duals
        self.slacks = np.array(solution.row_value[len(self.subtypes) :]) - self.rhs
        self.reduced_costs = np.array(solution.col_dual[self._artificials :]) * UNIT

    @property
    def rhs(self) -> Numbers:
        return np.array([row.rhs for row in self.rows])

    def rounded_duals(self, duals: Numbers) -> Duals:
        duals = np.nan_to_num(duals)
        duals = duals * min(1.0, _LARGEST_SUM_OF_DUALS / max(1.0, np.abs(duals).sum()))
        subtypes, rows = np.split(np.rint(duals).astype(np.int64), [len(self.subtypes)])
        is_equality = np.array([row.is_equality for row in self.rows])
        return Duals(subtypes, np.where(is_equality, rows, np.maximum(rows, 0)))

    def leg_duals(self, duals: Duals) -> Numbers:
        """Return what the duals take off the cost of each leg."""
        used = np.flatnonzero(duals.rows)
        leg_duals = np.zeros(len(self._places), np.int64)
        leg_duals[self._legs] = np.einsum("r,rl->l", duals.rows[used], self._coefficients[used])
        return leg_duals.reshape(self._model.shape)

    def subset_row_duals(self, duals: Duals) -> SubsetRowDuals:
        pairs = zip(self.rows, duals.rows.tolist(), strict=True)
        return [(*row.subset_row, dual) for row, dual in pairs if row.subset_row and dual]

    def reduced_costs_of(self, columns: Columns) -> Numbers:
        """Return the reduced costs of columns that are not yet here."""
        return np.asarray(
            columns.scaled_costs - np.einsum("r,rc->c", self.raw_duals, self._matrix(columns))
        )

    def raise_artificial_costs(self) -> bool:
        """Return False if they are as high as they may go."""
        if self._artificial_costs[1] >= _HIGHEST_ARTIFICIAL_COST:
            return False
        self._artificial_costs += 7 * self._artificial_costs[1]
        numbers = np.arange(self._artificials, dtype=np.int32)
        self._highs.changeColsCost(self._artificials, numbers, self._artificial_costs)
        return True

    def try_branches(self, sums: Numbers, ranges: Numbers, iterations: int) -> Job[Numbers]:
        """Estimate the objective with each sum of columns held to each of its two ranges."""
        first, count = len(self.subtypes) + len(self.rows), len(sums)
        free = np.full(count, np.inf)
        matrix = np.hstack([np.zeros((count, self._artificials)), sums])
        self._highs.addRows(count, -free, free, *_sparse(matrix))
        self._method = _DUAL
        self._run(iterations)
        basis, values = self._highs.getBasis(), np.zeros((count, 2))
        for at, side in np.ndindex(count, 2):
            self._highs.changeRowBounds(first + at, *ranges[at, side].tolist())
            is_infeasible = self._run(iterations) == _Status.kInfeasible
            values[at, side] = np.inf if is_infeasible else self._highs.getObjectiveValue() * UNIT
            yield self._work()
            self._highs.changeRowBounds(first + at, -np.inf, np.inf)
            self._highs.setBasis(basis)
        self._highs.deleteRows(count, np.arange(first, first + count, dtype=np.int32))
        return values

    def _run(self, iterations: int) -> object:
        self._highs.setOptionValue("simplex_strategy", self._method)
        self._highs.setOptionValue("simplex_iteration_limit", iterations)
        self._highs.run()
        return self._highs.getModelStatus()

    def _work(self) -> int:
        # After a failure, the count may be anything.
        counted = self._highs.getInfoValue("simplex_iteration_count")[1]
        iterations = min(max(0, counted), self._iterations_at_once)
        entries = self._highs.getNumNz()
        return int(100_000 + 12 * entries + iterations * (6000 + entries // 2))

    def _add_fixed_part(self) -> None:
        counts = np.array([len(subtype.salesmen) for subtype in self.subtypes], np.float64)
        lower = np.where([subtype.least > 0 for subtype in self.subtypes], counts, -np.inf)
        self._highs.addRows(len(counts), lower, counts, *_sparse(np.zeros((len(counts), 0))))
        dearest_leg = 2.0**LEG_BITS / UNIT
        scaled_limit = max(self._model.scaled_limit, -(2**52)) / UNIT
        self._artificial_costs = np.full(self._artificials, 2 * dearest_leg)
        self._artificial_costs[0] = scaled_limit + abs(scaled_limit) / 4 + dearest_leg
        matrix = np.zeros((self._artificials, len(counts)))
        matrix[0] = counts
        lower, upper = np.zeros(self._artificials), np.full(self._artificials, np.inf)
        self._highs.addCols(
            self._artificials, self._artificial_costs, lower, upper, *_sparse(matrix)
        )

    def _coefficients_of(self, rows: Sequence[Row]) -> Numbers:
        coefficients = np.zeros((len(rows), len(self._legs)), np.int8)
        for at, row in enumerate(rows):
            if row.coefficients is not None:
                coefficients[at] = row.coefficients[self._legs]
        return coefficients

    def _entries(self, rows: Sequence[Row], coefficients: Numbers, columns: Columns) -> Numbers:
        by_leg = np.ascontiguousarray(coefficients.T)
        places = self._places[columns.legs(self._model.cities)]
        entries = by_leg[places.T].sum(axis=0, dtype=np.int16).T
        if subset_rows := {at: row.subset_row for at, row in enumerate(rows) if row.subset_row}:
            cuts, cities = list(subset_rows.values()), self._model.cities
            entries[list(subset_rows)] = -second_visits(cuts, columns.paths, cities)
        return np.asarray(entries)

    def _matrix(self, columns: Columns) -> Numbers:
        own_subtype = np.arange(len(self.subtypes))[:, None] == columns.subtypes
        return np.vstack([own_subtype, self._entries(self.rows, self._coefficients, columns)])


def _sparse(matrix: Numbers) -> tuple[int, Numbers, Numbers, Numbers]:
    lines, places = np.nonzero(matrix)
    starts = np.searchsorted(lines, np.arange(len(matrix))).astype(np.int32)
    return len(lines), starts, places.astype(np.int32), matrix[lines, places].astype(np.float64)
