"""Service: what a stop at a city adds to the cost of its route."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from lexitour.model.constraint import Constraint, all_alike
from lexitour.model.data import ProblemData
from lexitour.model.keys import amounts_by_city
from lexitour.model.plan import RouteCosts

if TYPE_CHECKING:
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint


SERVICE = amounts_by_city("service", signed=True)


class Service(Constraint):
    name = "service"
    problem_keys = (SERVICE,)
    ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        return any(SERVICE.of(problem) or ())

    def __init__(self, problem: ProblemData) -> None:
        self.cost_figures = SERVICE.of(problem) or ()

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        fingerprint.by_city[1] = SERVICE.of(problem)

    def add_costs(self, routes: Sequence[RouteCosts]) -> None:
        for route in routes:
            route.service[:] = [self.cost_figures[city] for city in route.stops]

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return all_alike(problem)

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        rules.service = context.at_stops(context.scaled_costs(self))
