"""Fixed costs: a charge for each salesman who goes out."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from lexitour.model.constraint import Constraint
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.figures import checked_figure
from lexitour.model.keys import SalesmanKey
from lexitour.model.plan import Plan

if TYPE_CHECKING:
    from lexitour.model.core_rules import CoreContext, CoreRules


FIXED_COST = SalesmanKey("fixed_cost", "figures", partial(checked_figure, signed=False), default=0)


class FixedCosts(Constraint):
    name = "fixed_cost"
    salesman_keys = (FIXED_COST,)
    charge_name = "fixed"
    adds_to_legs = ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    def __init__(self, problem: ProblemData) -> None:
        self.cost_figures = FIXED_COST.of_team(problem)

    def charges(self, plan: Plan, skipped: Sequence[int]) -> Iterable[Cost]:
        return [cost for cost, route in zip(self.cost_figures, plan.routes, strict=True) if route]

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return self.cost_figures

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        if rules.first_stage is None:
            rules.fixed_costs = context.of_team(context.scaled_costs(self))
            return
        # The charges must not rise, so those who would add to them stay home.
        pairs = zip(self.cost_figures, rules.first_stage.plan.routes, strict=True)
        may_go = context.of_team([bool(route) or not cost for cost, route in pairs])
        rules.most_stops = [most * may for most, may in zip(rules.most_stops, may_go, strict=True)]
