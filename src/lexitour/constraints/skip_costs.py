"""Skip costs: a plan may leave out a city that has one, and then pays it."""

from __future__ import annotations

import copy
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING

from lexitour.constraints.priorities import PRIORITIES, Priorities
from lexitour.model.constraint import Constraint, all_alike
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError
from lexitour.model.figures import checked_limit
from lexitour.model.keys import ProblemKey, list_by_city
from lexitour.model.plan import Plan

if TYPE_CHECKING:
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint


def _checked(given: object, problem: ProblemData) -> tuple[Cost | None, ...] | None:
    return list_by_city(given, problem, "skip_costs", checked_limit, None)


SKIP_COSTS = ProblemKey("skip_costs", "figures", _checked)


class SkipCosts(Constraint):
    name = "skip_costs"
    problem_keys = (SKIP_COSTS,)
    charge_name = "skipped"
    due_cities = "the cities without a skip cost"
    ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        return any(cost is not None for cost in SKIP_COSTS.of(problem) or ())

    def __init__(self, problem: ProblemData) -> None:
        self._stated = SKIP_COSTS.of(problem) or ()
        self.cost_figures = [cost or 0 for cost in self._stated]

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        fingerprint.by_city[3] = SKIP_COSTS.of(problem)

    def charges(self, plan: Plan, skipped: Sequence[int]) -> Iterable[Cost]:
        return [self.cost_figures[city] for city in skipped]

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return all_alike(problem)

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        pairs = zip(self._stated, context.scaled_costs(self), strict=True)
        rules.let_skip(context, [None if stated is None else whole for stated, whole in pairs])


def optional_cities(problem: ProblemData) -> frozenset[int]:
    """Return those with a skip cost, or else those with a priority."""
    by_cost, by_class = (
        frozenset([city for city, own in enumerate(key.of(problem) or ()) if own is not None])
        for key in (SKIP_COSTS, PRIORITIES)
    )
    if by_cost and by_class:
        raise InputError(
            "The problem has both priorities and skip_costs. Give just one of them, as each says "
            "in its own way which cities to leave out."
        )
    return by_cost or by_class


def with_skip_costs(problem: ProblemData, costs: tuple[Cost | None, ...]) -> ProblemData:
    """Return a copy in which these alone say what may be left out. It shares all else."""
    other = copy.copy(problem)
    other.values = problem.values | {SKIP_COSTS.name: costs, PRIORITIES.name: None}
    other.optional = optional_cities(other)
    other.visits = problem.visits._replace(due=problem.visits.possible - len(other.optional))
    kept = [rule for rule in problem.constraints if not isinstance(rule, SkipCosts | Priorities)]
    other.constraints = (*kept, SkipCosts(other))
    return other
