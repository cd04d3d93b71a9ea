"""Owners: a city has its usual salesman, and a plan pays its move cost if another stops there."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from lexitour.constraints.persons import TeamIndex
from lexitour.constraints.territories import Allowed
from lexitour.model.constraint import Constraint
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError
from lexitour.model.keys import ProblemKey, amounts_by_city, list_by_city
from lexitour.model.plan import Plan

if TYPE_CHECKING:
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint


def _checked(given: object, problem: ProblemData) -> tuple[int | str | None, ...] | None:
    """A salesman becomes his position. A person with several routes keeps the name."""
    if given is None:
        return None
    team = TeamIndex(problem.salesmen)

    def owner(entry: object, place: str) -> int | str:
        salesmen = team.salesmen(entry, place)
        return salesmen[0] if len(salesmen) == 1 else str(entry)

    return list_by_city(given, problem, "owners", owner, None)


OWNERS = ProblemKey("owners", "salesmen", _checked)
MOVE_COSTS = amounts_by_city("move_costs", signed=False)


class Owners(Constraint):
    name = "owners"
    problem_keys = (OWNERS, MOVE_COSTS)
    ties_to_team = "Owners"
    charge_name = "moved"
    adds_to_legs = ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        return any(MOVE_COSTS.of(problem) or ())

    def __init__(self, problem: ProblemData) -> None:
        if OWNERS.of(problem) is None:
            raise InputError("The problem has move_costs, but no owners.")
        self._owners = owners_of(problem)
        pairs = zip(self._owners, MOVE_COSTS.of(problem) or (), strict=True)
        self.cost_figures = [0 if who is None else cost for who, cost in pairs]

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        if problem.uses(cls):
            fingerprint.by_key[cls.name] = [owners_of(problem), MOVE_COSTS.of(problem)]

    def charges(self, plan: Plan, skipped: Sequence[int]) -> Iterable[Cost]:
        return [self.cost_figures[city] for city in moved_cities(self._owners, plan)]

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        """The core sees the whole team, as all differ under this rule."""
        pairs = zip(self._owners, self.cost_figures, strict=True)
        owners = [who if cost else None for who, cost in pairs]
        if rules.first_stage is None:
            rules.owners = context.at_stops(owners)
            rules.move_costs = context.at_stops(context.scaled_costs(self))
            return
        # The charges must not rise, so no further city leaves its owner.
        for city in moved_cities(self._owners, rules.first_stage.plan):
            owners[city] = None
        rules.restrict(context.at_stops(owners))


def owners_of(problem: ProblemData) -> Allowed:
    """Return for each city None, or the salesmen at whose stop it has not moved."""
    stated, team = OWNERS.of(problem) or (None,) * len(problem.cities), TeamIndex(problem.salesmen)
    found = {own: tuple(team.salesmen(own, "owners")) for own in set(stated) if own is not None}
    return tuple([None if own is None else found[own] for own in stated])


def moved_cities(owners: Allowed, plan: Plan) -> list[int]:
    return [
        city
        for salesman, route in enumerate(plan.routes)
        for city in route
        if (who := owners[city]) is not None and salesman not in who
    ]
