"""A problem as the core sees it: the depot, the stops, then any other bases, and whole costs.

A few huge figures make the unit of cost coarse. Once there is a plan, a finer one may do.
"""

import copy
import math
from collections import Counter
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from lexitour.constraints.factor import FACTOR
from lexitour.constraints.priorities import priorities_of
from lexitour.model.arrays import Numbers
from lexitour.model.costs import Cost, Tables
from lexitour.model.data import ProblemData, stop_cities
from lexitour.model.search_state import Cap, Steps
from lexitour.solver.rules import ScaledRules
from lexitour.solver.scaling import Scaled, scaled
from lexitour.solver.settings import DEFAULTS, Settings
from lexitour.solver.space import space_for

# `optimal` promises a relative 1e-9 where costs are not whole, or plans pass 2^53.
_TOLERANCE = Fraction(9, 10**10)
_LARGEST_EXACT_PLAN = 2**53
_LEVELLED_UNITS = 2**24
_MUCH_COARSER = 2**10


class ScaledProblem:
    def __init__(self, problem: ProblemData, settings: Settings = DEFAULTS) -> None:
        stops = problem.visits.possible
        self.problem, self.settings = problem, settings
        self.steps: Steps = ()
        self._salesmen = _salesmen_that_matter(problem)
        self._team = [problem.stop_ranges[salesman] for salesman in self._salesmen]
        # The proofs give the skipped cities a route of their own.
        routes = sum(most > 0 for _, most in self._team) + bool(problem.optional)
        self._legs = stops + min(stops, routes)
        self._figures = {rule: rule.cost_figures for rule in problem.constraints}
        self._ceiling: Cost = math.inf  # of the figures, once they are capped
        self._dearest_plan: Cost = math.inf  # that is sure to have no capped figure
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
    def is_capped(self) -> bool:
        return self._dearest_plan < math.inf

    def is_capped_below(self, cost: Cost) -> bool:
        return self._dearest_plan < cost

    def finer(self, cost: Cost) -> Self | None:
        """Return this problem without figures too dear for a plan of this cost, if that is of use.

        A few huge costs, as people write for "avoid this", would otherwise drown all the others.
        """
        rules = self.problem.constraints
        if self._is_fine_enough(cost) or not all(rule.allows_finer_scale for rule in rules):
            return None
        dearest = self._dearest_figure(cost)
        dearest_leg = dearest / Fraction(min(FACTOR.of_team(self.problem)))
        extras = [0, *chain.from_iterable(self._figures.values())]
        if 4 * dearest_leg >= self._entries.max().item() and 4 * dearest >= max(extras):
            return None
        finer = self._next(cost, self._rounded_up(dearest))
        if self._tables is not None:
            forbidden = self._tables.forbidden | (self._entries > float(dearest_leg))
            finer._tables = Tables(np.where(forbidden, 0, self._entries), forbidden)
        finer._scale()
        return finer if finer.lossless or finer.unit < self.unit else None

    def capped(self, cost: Cost) -> Self | None:
        """Return this problem with the figures cut down that are far too dear for this cost.

        Unlike `finer`, it keeps all plans, as with priorities a dearer one may leave out less.
        """
        problem, priorities = self.problem, self._priorities
        others = [rule for rule in problem.constraints if rule is not priorities]
        if priorities is None or self._is_fine_enough(cost):
            return None
        # A ceiling is several times the cost, and of use only far below the dearest figure.
        if 16 * abs(cost) >= (largest := min(self._ceiling, priorities.dearest_figure)):
            return None
        if not all(rule.allows_finer_scale and rule.allows_levelled_scale for rule in others):
            return None
        # A route with a capped figure must still break its limit.
        dearest = self._dearest_figure(max([2 * abs(cost), *self._cost_limits]))
        top = 2 * dearest / Fraction(min(1, *FACTOR.of_team(problem)))
        if not 0 < 4 * top < largest:
            return None
        ceiling = self._rounded_up(top)
        capped = self._next(Cap(cost), ceiling)
        capped._dearest_plan = min(self._dearest_plan, 2 * abs(cost))
        capped._ceiling = ceiling
        capped._figures[priorities] = priorities.weights(problem, ceiling)
        capped._tables = self._tables_up_to(ceiling)
        capped._scale()
        return capped

    def levelled(self) -> Self | None:
        """Return this problem with its largest figures cut down, so that rounding hides less of
        what a route costs. Its bounds hold, but may be weak.
        """
        if not all(rule.allows_levelled_scale for rule in self.problem.constraints):
            return None
        least_factor = min(1, *FACTOR.of_team(self.problem))
        ceiling = float(self.unit * _LEVELLED_UNITS)
        if ceiling * least_factor <= 2 * min(map(abs, self._cost_limits), default=math.inf):
            return None
        levelled = self._next(None, ceiling)
        levelled._tables = self._tables_up_to(ceiling)
        levelled._scale()
        levelled._is_levelled, levelled.lossless = True, False
        return levelled if levelled.unit < self.unit else None

    def after(self, steps: Steps) -> Self:
        """Return the scale that another thread, machine or run has reached from this one."""
        reached = self
        for step in steps:
            if isinstance(step, Cap):
                reached = reached.capped(step.cost) or reached
            else:
                reached = (reached.levelled() if step is None else reached.finer(step)) or reached
        return reached

    def _next(self, step: Cost | Cap | None, ceiling: Cost) -> Self:
        """Return a copy, yet to be scaled, whose rules add no figure above the ceiling."""
        other = copy.copy(self)
        other.steps = (*self.steps, step)
        other._figures = {
            rule: [min(ceiling, figure) for figure in own] for rule, own in self._figures.items()
        }
        return other

    def _tables_up_to(self, ceiling: Cost) -> Tables | None:
        if self._tables is None:
            return None
        values, forbidden = self._tables
        top = float(ceiling) if values.dtype.kind == "f" else min(math.ceil(ceiling), 2**63 - 1)
        return Tables(np.minimum(values, top), forbidden)

    @property
    def _entries(self) -> Numbers:
        return np.zeros(1) if self._tables is None else self._tables.values

    @property
    def _cost_limits(self) -> list[Cost]:
        rules = self.problem.constraints
        return [limit for rule in rules for limit in rule.cost_limits if limit is not None]

    def _is_fine_enough(self, cost: Cost) -> bool:
        return self._legs * self.unit <= self._slack(cost)

    def _dearest_figure(self, cost: Cost) -> Fraction:
        """Return the most that one leg or one figure of a rule can add to a plan of this cost."""
        factor = Fraction(max(FACTOR.of_team(self.problem)))
        cheapest = Fraction(min(0, self._entries.min().item())) * factor
        least_extra = min([0, *chain.from_iterable(self._figures.values())])
        dearest = Fraction(cost) - self._legs * (cheapest + Fraction(least_extra))
        # The margin keeps every leg that rounding could put on the wrong side.
        return dearest + (abs(dearest) + abs(Fraction(cost))) * _TOLERANCE

    def _rounded_up(self, figure: Fraction) -> Cost:
        return math.ceil(figure) if self.problem.whole else float(figure)

    def _scale(self) -> None:
        if self._tables is not None:
            self._scaled = _reordered(scaled(self._tables, self._legs), self._cities)
        self.unit, self.lossless = self._scaled.unit, self._scaled.lossless
        if self.problem.team_rules:
            self._rules = ScaledRules(
                self.problem, self._cities, self._salesmen, self._scaled, self._legs, self._figures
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
