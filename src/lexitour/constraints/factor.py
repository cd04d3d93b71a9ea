"""Factors: each of a salesman's legs costs so many times as much."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from lexitour.model.constraint import Constraint
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, shown
from lexitour.model.figures import checked_figure
from lexitour.model.keys import SalesmanKey
from lexitour.model.plan import RouteCosts

if TYPE_CHECKING:
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint


_LARGEST_FACTOR = 1e6


def _checked(given: object, place: str) -> Cost:
    factor = checked_figure(given, place)
    if not 1 / _LARGEST_FACTOR <= factor <= _LARGEST_FACTOR:
        raise InputError(f"{place}: {shown(given)} is not between 0.000001 and 1,000,000.")
    return factor


FACTOR = SalesmanKey(
    "factor",
    "figures",
    _checked,
    default=1,
    option_help="how many times as much a salesman's legs cost",
)


class Factor(Constraint):
    name = "factor"
    salesman_keys = (FACTOR,)
    ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    def __init__(self, problem: ProblemData) -> None:
        self._factors = FACTOR.of_team(problem)

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        fingerprint.by_salesman[6] = FACTOR.of_team(problem)

    def keeps_costs_whole(self) -> bool:
        return float not in map(type, self._factors)

    def add_costs(self, routes: Sequence[RouteCosts]) -> None:
        for route in routes:
            if (factor := self._factors[route.salesman]) != 1:
                route.legs[:] = [factor * cost for cost in route.legs]

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return self._factors

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        factors = context.of_team(self._factors)
        scaled = {factor: context.scaled_factor(factor) for factor in set(factors)}
        rules.factors = [scaled[factor] for factor in factors]
