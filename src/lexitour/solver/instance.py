"""Sets up the core for a problem, and reads its plans and bounds in the user's terms."""

import math
import os
from fractions import Fraction

import numpy as np

from lexitour import _core
from lexitour.constraints.facility_limits import limits_within
from lexitour.model.checker import PricedPlan
from lexitour.model.costs import Cost
from lexitour.model.errors import one_of
from lexitour.model.plan import Plan
from lexitour.solver.scaled_problem import ScaledProblem


class Instance(ScaledProblem):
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


def _kernel() -> str:
    names = _core.kernel_names()
    return one_of(os.environ.get("LEXITOUR_KERNEL") or names[-1], names, "LEXITOUR_KERNEL")
