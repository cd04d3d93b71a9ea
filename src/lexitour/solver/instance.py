"""A problem as the core sees it: the depot, the stops, then any other bases, and whole costs."""

import copy
import math
import os
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from lexitour import _core
from lexitour.constraints.facility_limits import limits_within
from lexitour.constraints.factor import FACTOR
from lexitour.constraints.priorities import priorities_of
from lexitour.model.checker import PricedPlan
from lexitour.model.costs import Cost, Tables
from lexitour.model.data import ProblemData, stop_cities
from lexitour.model.errors import one_of
from lexitour.model.plan import Plan
from lexitour.solver.rules import ScaledRules
from lexitour.solver.scaling import Scaled, scaled
from lexitour.solver.settings import DEFAULTS, Settings
from lexitour.solver.space import space_for

# `optimal` promises a relative 1e-9 where costs are not whole, or plans pass 2^53.
_TOLERANCE = Fraction(9, 10**10)
_LARGEST_EXACT_PLAN = 2**53
_LEVELLED_UNITS = 2**24
_MUCH_COARSER = 2**10

# How an instance got its scale: a plan's cost for each call of `finer`, and None for `levelled`.
Steps = tuple[Cost | None, ...]


class Instance:
    def __init__(self, problem: ProblemData, settings: Settings = DEFAULTS) -> None:
        stops = problem.visits.possible
        self.problem, self.settings = problem, settings
        self.steps: Steps = ()
        self._salesmen = _salesmen_that_matter(problem)
        self._team = [problem.stop_ranges[salesman] for salesman in self._salesmen]
        # The proofs give the skipped cities a route of their own.
        routes = sum(most > 0 for _, most in self._team) + bool(problem.optional)
        self._legs = stops + min(stops, routes)
        self._ceiling: Cost = math.inf  # of the figures that the rules add
        self._is_levelled = False
        self._priorities = priorities_of(problem) if problem.optional else None
        self._rules: ScaledRules | None = None
        self._tables: Tables | None = None
        if (space := space_for(problem, self._legs, settings.most_cities_in_table)) is not None:
            self._cities = space.origins
            self._scaled = Scaled(space, Fraction(2) ** space.exponent, lossless=False)
        else:
            self._cities = _in_core_order(problem)
            self._tables = problem.cost_kind.tables_in_use(problem)
        self._scale()

    @cached_property
    def _is_coarser_than_points(self) -> bool:
        """Tell whether a huge service or skip cost has set the unit."""
        factor = max(FACTOR.of_team(self.problem))
        return self.unit > _MUCH_COARSER * self._scaled.unit * Fraction(factor)

    @property
    def may_get_finer(self) -> bool:
        return not self.lossless and (self._tables is not None or self._is_coarser_than_points)

    @property
    def weighs_classes(self) -> bool:
        """Tell whether the core's cost of a plan may be far above the user's."""
        return self._priorities is not None

    @property
    def allows_second_stage(self) -> bool:
        return all(rule.allows_second_stage for rule in self.problem.constraints)

    @property
    def may_overrun(self) -> bool:
        """Tell whether rounding down may let the core's plan break a rule."""
        return not all(
            rule.ignores_rounding or (self.lossless and rule.is_exact_if_lossless)
            for rule in self.problem.constraints
        )

    def engines(
        self, seed: int, best: PricedPlan | None = None, route_cap: int | None = None
    ) -> _core.Engines:
        """Set up the core, with the best plan so far.

        With a cap, in its units, it seeks the least total within it that skips the same cities.
        """
        first = None if route_cap is None else best
        team, rules = (self._team, None) if self._rules is None else self._rules.for_core(first)
        engines = _core.Engines(
            costs=self._scaled.costs,
            by=self.problem.by,
            team=team,
            facility_limits=limits_within(self.problem, self._legs),
            longest=self.problem.objective == "longest" and route_cap is None,
            rules=rules,
            route_cap=route_cap,
            seed=seed % 2**64,
            kernel=_kernel(),
            shortcuts=self.settings.shortcuts,
            all_bounds="bounds" in self.settings.engines,
        )
        if best is not None:
            self.offer(engines, best.plan)
        return engines

    def offer(self, engines: _core.Engines, plan: Plan) -> None:
        routes = [plan.routes[salesman] for salesman in self._salesmen]
        facilities = [
            [0] * self._free_legs(who) + list(plan.facilities[who])
            for who in self._salesmen
            if plan.facilities
        ]
        numbers = np.argsort(self._cities).tolist()
        engines.offer([[numbers[city] for city in route] for route in routes], facilities)

    def plan(self, engines: _core.Engines) -> Plan | None:
        if (found := engines.plan) is None:
            return None
        routes, facilities = (dict(zip(self._salesmen, part, strict=False)) for part in found)
        team = range(len(self.problem.salesmen))
        return Plan(
            [[self._cities[city] for city in routes.get(salesman, ())] for salesman in team],
            [facilities.get(who, [])[self._free_legs(who) :] for who in team]
            if facilities
            else None,
        )

    def _free_legs(self, salesman: int) -> int:
        """In the core, an open start has a leg to the first stop, which costs nothing."""
        return self.problem.ends[salesman].start is None

    def bound(self, engines: _core.Engines, best: PricedPlan | None = None) -> Cost | None:
        """Return the core's bound in the user's figures, rounded to the safe side.

        With priorities, it is for the plans that leave out as much as the best one.
        """
        if self._priorities is not None and best is None:
            return None
        bound = self._bound_on_cost(engines, best) * self.unit
        if self.problem.whole:
            return math.ceil(bound)
        return float(bound) - abs(float(bound)) * 1e-14

    def proves(self, engines: _core.Engines, best: PricedPlan) -> bool:
        """Tell whether the core's bound proves this plan, despite what scaling has lost."""
        if self._priorities is None:
            if self.lossless and not self.may_overrun and engines.settled:
                return True
        elif best.skipped and not self._priorities.is_exact:
            return False
        noise = self.unit / 1000 if self.lossless and not self.problem.whole else 0
        least = Fraction(best.cost) - self._slack(best.cost) - noise
        return least <= (engines.bound - self._weight_of(best)) * self.unit

    def _bound_on_cost(self, engines: _core.Engines, best: PricedPlan | None) -> int:
        if not (weight := self._weight_of(best)):
            return engines.bound
        return max(engines.bound - weight, engines.floor)

    def _weight_of(self, best: PricedPlan | None) -> int:
        """Return what the core adds to a plan's cost for the classes of the cities left out."""
        if self._priorities is None or self._rules is None or best is None:
            return 0
        return sum(map(self._rules.scaled_costs(self._priorities).__getitem__, best.skipped))

    def meets(self, bound: Cost, cost: Cost) -> bool:
        """Tell whether a bound from another scale proves this cost."""
        return Fraction(cost) - self._slack(cost) <= bound

    def finer(self, cost: Cost) -> "Instance | None":
        """Return this instance without figures too dear for a plan of this cost, if that is of use.

        A few huge costs, as people write for "avoid this", would otherwise drown all the others.
        """
        if self._legs * self.unit <= self._slack(cost):
            return None
        problem, factors = self.problem, FACTOR.of_team(self.problem)
        if not all(rule.allows_finer_scale for rule in problem.constraints):
            return None
        legs = np.zeros(1) if self._tables is None else self._tables.values
        cheapest = Fraction(min(0, legs.min().item())) * Fraction(max(factors))
        extras = [0, *(figure for rule in problem.constraints for figure in rule.cost_figures)]
        dearest = Fraction(cost) - self._legs * (cheapest + Fraction(min(extras)))
        # The margin keeps every leg that rounding could put on the wrong side.
        dearest += (abs(dearest) + abs(Fraction(cost))) * _TOLERANCE
        dearest_leg = dearest / Fraction(min(factors))
        if 4 * dearest_leg >= legs.max().item() and 4 * dearest >= min(self._ceiling, max(extras)):
            return None
        finer = copy.copy(self)
        finer.steps = (*self.steps, cost)
        finer._ceiling = min(self._ceiling, math.ceil(dearest) if problem.whole else float(dearest))
        if self._tables is not None:
            forbidden = self._tables.forbidden | (legs > float(dearest_leg))
            finer._tables = Tables(np.where(forbidden, 0, legs), forbidden)
        finer._scale()
        return finer if finer.lossless or finer.unit < self.unit else None

    def levelled(self) -> "Instance | None":
        """Return this instance with its largest figures cut down, so that rounding hides less of
        what a route costs. Its bounds hold, but may be weak.
        """
        constraints = self.problem.constraints
        if not all(rule.allows_levelled_scale for rule in constraints):
            return None
        limits = [limit for rule in constraints for limit in rule.cost_limits if limit is not None]
        least_factor = min(1, *FACTOR.of_team(self.problem))
        ceiling = float(self.unit * _LEVELLED_UNITS)
        if ceiling * least_factor <= 2 * min(map(abs, limits), default=math.inf):
            return None
        levelled = copy.copy(self)
        levelled.steps = (*self.steps, None)
        levelled._ceiling = min(self._ceiling, ceiling)
        if self._tables is not None:
            values, forbidden = self._tables
            top = ceiling if values.dtype.kind == "f" else min(math.ceil(ceiling), 2**63 - 1)
            levelled._tables = Tables(np.minimum(values, top), forbidden)
        levelled._scale()
        levelled._is_levelled, levelled.lossless = True, False
        return levelled if levelled.unit < self.unit else None

    def after(self, steps: Sequence[Cost | None]) -> "Instance":
        """Return the instance that another thread, machine or run has reached from this one."""
        instance = self
        for cost in steps:
            instance = (instance.levelled() if cost is None else instance.finer(cost)) or instance
        return instance

    def _scale(self) -> None:
        if self._tables is not None:
            self._scaled = _reordered(scaled(self._tables, self._legs), self._cities)
        self.unit, self.lossless = self._scaled.unit, self._scaled.lossless
        if self.problem.team_rules:
            self._rules = ScaledRules(
                self.problem, self._cities, self._salesmen, self._scaled, self._legs, self._ceiling
            )
            self.unit = self._rules.unit
            self.lossless = self.lossless and self._rules.lossless and not self._is_levelled

    def _slack(self, cost: Cost) -> Fraction:
        exact = self.problem.whole and abs(cost) < 2 * _LARGEST_EXACT_PLAN
        return Fraction(0) if exact else _TOLERANCE * abs(Fraction(cost))


def _in_core_order(problem: ProblemData) -> list[int]:
    if len(problem.bases) > 1:
        return [problem.depot, *stop_cities(problem), *problem.bases[1:]]
    cities = list(range(len(problem.cities)))
    cities[0], cities[problem.depot] = problem.depot, 0
    return cities


def _reordered(result: Scaled, cities: list[int]) -> Scaled:
    """Move only the rows and columns that must, as mostly these are none or two."""
    if places := [place for place, city in enumerate(cities) if place != city]:
        costs, origins = result.costs, [cities[place] for place in places]
        assert isinstance(costs, np.ndarray)
        costs[:, places] = costs[:, origins]
        costs[..., places] = costs[..., origins]
    return result


def _salesmen_that_matter(problem: ProblemData) -> list[int]:
    """Leave out those with more equals than there are cities: they can stay home."""
    if len(problem.salesmen) <= len(problem.cities):
        return list(range(len(problem.salesmen)))
    traits = [part.salesman_traits(problem) for part in problem.constraints]
    seen: Counter[object] = Counter()
    kept = []
    for salesman, own in enumerate(
        zip(problem.cost_kind.salesman_traits(problem), *traits, strict=True)
    ):
        seen[own] += 1
        if seen[own] <= len(problem.cities):
            kept.append(salesman)
    return kept


def _kernel() -> str:
    names = _core.kernel_names()
    return one_of(os.environ.get("LEXITOUR_KERNEL") or names[-1], names, "LEXITOUR_KERNEL")
