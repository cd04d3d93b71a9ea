"""A problem as the core sees it: the depot is city 0, and costs are whole numbers."""

import copy
import math
import os
from collections import Counter
from fractions import Fraction

import numpy as np

from lexitour import _core
from lexitour.exact.scaling import Scaled, scaled
from lexitour.exact.space import space_for
from lexitour.model.costs import Cost, Tables
from lexitour.model.errors import one_of
from lexitour.model.plan import Plan
from lexitour.model.problem import Problem, layers_needed

# `optimal` promises a relative 1e-9 where costs are not whole, or plans pass 2^53.
_TOLERANCE = Fraction(9, 10**10)
_LARGEST_EXACT_PLAN = 2**53


class Instance:
    def __init__(self, problem: Problem) -> None:
        size = len(problem.cities)
        self.problem = problem
        self._salesmen = _salesmen_that_matter(problem)
        self._team = [problem._stop_ranges[salesman] for salesman in self._salesmen]
        self._legs = size - 1 + min(size - 1, sum(most > 0 for _, most in self._team))
        self._tables: Tables | None = None
        if (space := space_for(problem, self._legs)) is not None:
            self._cities = space.origins
            self._scaled = Scaled(space, Fraction(2) ** space.exponent, lossless=False)
        else:
            self._cities = list(range(size))
            self._cities[0], self._cities[problem.depot] = problem.depot, 0
            self._tables = _tables_in_use(problem)
            self._scaled = self._scaled_from(self._tables)

    @property
    def may_get_finer(self) -> bool:
        return self._tables is not None and not self.lossless

    @property
    def lossless(self) -> bool:
        return self._scaled.lossless

    def engines(self, seed: int, route_cap: int | None = None) -> _core.Engines:
        """Set up the core. With a cap, in its units, it seeks the least total within that cap."""
        return _core.Engines(
            costs=self._scaled.costs,
            by=self.problem.by,
            team=self._team,
            facility_limits=[
                self._legs if limit is None else min(limit, self._legs)
                for limit in self.problem.facility_limits or ()
            ],
            longest=self.problem.objective == "longest" and route_cap is None,
            route_cap=route_cap,
            seed=seed % 2**64,
            kernel=_kernel(),
        )

    def offer(self, engines: _core.Engines, plan: Plan) -> None:
        routes = [plan.routes[salesman] for salesman in self._salesmen]
        facilities = [plan.facilities[who] for who in self._salesmen] if plan.facilities else []
        numbers = np.argsort(self._cities).tolist()
        engines.offer([[numbers[city] for city in route] for route in routes], facilities)

    def plan(self, engines: _core.Engines) -> Plan | None:
        if (found := engines.plan) is None:
            return None
        routes, facilities = (dict(zip(self._salesmen, part, strict=False)) for part in found)
        team = range(len(self.problem.salesmen))
        return Plan(
            [[self._cities[city] for city in routes.get(salesman, ())] for salesman in team],
            [facilities.get(salesman, []) for salesman in team] if facilities else None,
        )

    def bound(self, engines: _core.Engines) -> Cost:
        """Return the core's bound in the user's figures, rounded to the safe side."""
        bound = engines.bound * self._scaled.unit
        if self.problem._costs.whole:
            return math.ceil(bound)
        return float(bound) - abs(float(bound)) * 1e-14

    def proves(self, engines: _core.Engines, cost: Cost) -> bool:
        """Tell whether the core's bound proves this cost, despite what scaling has lost."""
        if self.lossless:
            return engines.settled
        return Fraction(cost) - self._slack(cost) <= engines.bound * self._scaled.unit

    def finer(self, cost: Cost) -> "Instance | None":
        """Return this instance without legs too dear for a plan of this cost, if that is of use.

        A few huge costs, as people write for "avoid this", would otherwise drown all the others.
        """
        unit = self._scaled.unit
        if self._tables is None or self._legs * unit <= self._slack(cost):
            return None
        values, forbidden = self._tables
        dearest = Fraction(cost) - self._legs * Fraction(min(0, values.min().item()))
        # The margin keeps every leg that rounding could put on the wrong side.
        dearest += (abs(dearest) + abs(Fraction(cost))) * _TOLERANCE
        if 4 * dearest >= values.max().item():
            return None
        forbidden = forbidden | (values > float(dearest))
        finer = copy.copy(self)
        finer._tables = Tables(np.where(forbidden, 0, values), forbidden)
        finer._scaled = self._scaled_from(finer._tables)
        return finer if finer.lossless or finer._scaled.unit < unit else None

    def _scaled_from(self, tables: Tables) -> Scaled:
        result, depot = scaled(tables, self._legs), self.problem.depot
        if depot != 0:
            costs = result.costs
            assert isinstance(costs, np.ndarray)
            costs[:, [0, depot]] = costs[:, [depot, 0]]
            costs[..., [0, depot]] = costs[..., [depot, 0]]
        return result

    def _slack(self, cost: Cost) -> Fraction:
        exact = self.problem._costs.whole and abs(cost) < 2 * _LARGEST_EXACT_PLAN
        return Fraction(0) if exact else _TOLERANCE * abs(Fraction(cost))


def _salesmen_that_matter(problem: Problem) -> list[int]:
    """Leave out those with more equals than there are cities: they can stay home."""
    if problem.by == "salesman" or len(problem.salesmen) <= len(problem.cities):
        return list(range(len(problem.salesmen)))
    seen: Counter[tuple[int, int]] = Counter()
    kept = []
    for salesman, stops in enumerate(problem._stop_ranges):
        seen[stops] += 1
        if seen[stops] <= len(problem.cities):
            kept.append(salesman)
    return kept


def _tables_in_use(problem: Problem) -> Tables:
    tables = problem._costs.tables()
    if problem.by != "leg":
        return tables
    layers = layers_needed(problem._stop_ranges)
    return Tables(tables.values[:layers], tables.forbidden[:layers])


def _kernel() -> str:
    names = _core.kernel_names()
    return one_of(os.environ.get("LEXITOUR_KERNEL") or names[-1], names, "LEXITOUR_KERNEL")
