"""Forbidden legs: those that have no cost in the table."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lexitour.constraints.facility_limits import layer_limits
from lexitour.constraints.max_cost import MaxCost, out_of_reach
from lexitour.constraints.stop_counts import fewest_routes
from lexitour.model.arrays import Flags
from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData, path_of
from lexitour.model.errors import counted
from lexitour.model.labels import salesman_label
from lexitour.model.plan import Plan
from lexitour.model.violation import Fault

if TYPE_CHECKING:
    from lexitour.model.access import Access


_MOST_NAMES = 5


class ForbiddenLegs(Constraint):
    """They are part of the costs, and go with them into the fingerprint and to the core."""

    name = "the forbidden legs"
    is_in_paper = True
    breach = "takes a forbidden leg"
    when_relaxed = "if no leg is forbidden"
    limits_access = True
    ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        return problem.costs.any_forbidden

    def plan_faults(self, problem: ProblemData, plan: Plan) -> Iterator[str]:
        is_forbidden = problem.costs.tables().forbidden.item
        for salesman, route in enumerate(plan.routes):
            path = path_of(problem, salesman, route)
            layers = problem.cost_kind.layers_along(problem, plan, salesman)
            for layer, origin, target in zip(layers, path, path[1:], strict=False):
                # A leg from a city to itself already has a fault in the visits.
                if is_forbidden(layer, origin, target) and origin != target:
                    yield Fault(
                        f"The route of {salesman_label(problem, salesman)} takes the forbidden leg "
                        f"from {problem.cities[origin]} to {problem.cities[target]}.",
                        salesman,
                        target if target in route else origin,
                    )

    def obstacle(self, problem: ProblemData) -> str | None:
        due, possible, _ = problem.visits
        # With other ends or optional cities, each salesman's own reach is checked instead.
        if not 0 < due == possible or set(problem.ends) != {(problem.depot, problem.depot)}:
            return None
        usable = usable_legs(problem, problem.costs.tables().forbidden)
        return _blocked(problem, usable, "out of", "be reached from") or _blocked(
            problem, usable.transpose(0, 2, 1), "into", "get back to"
        )

    def unreachable_city(self, problem: ProblemData, access: Access) -> str | None:
        # A limit on the cost makes the same search, over the allowed legs.
        return None if problem.uses(MaxCost) else out_of_reach(problem, access)

    def relaxed(self, problem: ProblemData) -> dict[str, Any]:
        """A forbidden leg gets the cost of the dearest other one."""
        values, forbidden = problem.costs.tables()
        values = np.where(forbidden, values.max(), values)
        return {"costs": values if problem.costs.layered else values[0]}

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return problem.cost_kind.salesman_traits(problem)


def usable_legs(problem: ProblemData, forbidden: Flags) -> Flags:
    """Return layers x n x n flags, False for a leg that is forbidden or that fits no route."""
    limits = np.array(layer_limits(problem))
    usable = ~forbidden[: len(limits)]
    usable[limits == 0] = False
    problem.cost_kind.rule_out_legs(problem, usable)
    return usable


def _blocked(problem: ProblemData, usable: Flags, way: str, reach: str) -> str | None:
    """Look for a lack of legs out of a place, or, with `usable` transposed, into it."""
    depot = f"the depot, {problem.cities[problem.depot]}"
    legs = np.logical_or.reduce(usable, axis=0)
    if not (has_leg := np.logical_or.reduce(legs, axis=1)).all():
        return f"No allowed leg leads {way} {_named(problem, np.flatnonzero(~has_leg).tolist())}."
    if problem.cost_kind.has_layer_for_each_salesman:
        for salesman, (least, _) in enumerate(problem.stop_ranges):
            if least and not usable[salesman, problem.depot].any():
                return (
                    f"The route of {salesman_label(problem, salesman)} must have a stop, "
                    f"but has no allowed leg {way} {depot}."
                )
    neighbours, routes = int(legs[problem.depot].sum()), fewest_routes(problem)
    if neighbours < routes:
        return (
            f"At least {routes} salesmen must go out, but the allowed legs {way} {depot}, "
            f"serve only {counted(neighbours, 'city', 'cities')}."
        )
    if cut_off := _unreached(legs, problem.depot):
        return f"By allowed legs, {_named(problem, cut_off)} cannot {reach} {depot}."
    return None


def _unreached(legs: Flags, source: int) -> list[int]:
    frontier = np.arange(len(legs)) == source
    unreached = ~frontier
    while frontier.any():
        frontier = legs[frontier].any(axis=0) & unreached
        unreached &= ~frontier
    return [int(city) for city in np.flatnonzero(unreached)]


def _named(problem: ProblemData, cities: Sequence[int]) -> str:
    names = ", ".join(problem.cities[city] for city in cities[:_MOST_NAMES])
    more = f" and {len(cities) - _MOST_NAMES} more" if len(cities) > _MOST_NAMES else ""
    return f"{'city' if len(cities) == 1 else 'cities'} {names}{more}"
