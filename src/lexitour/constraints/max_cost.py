"""Limits on a route's cost: with its service, it is at most its salesman's `max_cost`."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from lexitour import _core
from lexitour.constraints.factor import FACTOR
from lexitour.constraints.service import SERVICE, Service
from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData
from lexitour.model.figures import added, checked_limit, exceeds, figure
from lexitour.model.keys import SalesmanKey
from lexitour.model.labels import AMONG_THE_ALLOWED, cities_label, salesman_label
from lexitour.model.plan import RouteCosts
from lexitour.obstacles.trips import Trips, has_negative_costs

if TYPE_CHECKING:
    from lexitour.model.access import Access
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint


# Costs of both signs may add up to a limit of 0 but for their last bits.
_ROUNDING_NOISE = 1e-15

MAX_COST = SalesmanKey(
    "max_cost", "figures", checked_limit, option_help="the most that a route may cost"
)


class MaxCost(Constraint):
    name = "max_cost"
    salesman_keys = (MAX_COST,)
    breach = "goes over a max_cost"
    when_relaxed = "without max_cost"
    limits_access = True
    is_exact_if_lossless = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    def __init__(self, problem: ProblemData) -> None:
        self.cost_limits = MAX_COST.of_team(problem)

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        fingerprint.by_salesman[5] = MAX_COST.of_team(problem)

    def route_faults(self, problem: ProblemData, route: RouteCosts) -> Iterator[str]:
        if (most := self.cost_limits[route.salesman]) is None:
            return
        items = route.legs + route.service
        cost = added(items, problem.whole)
        noise = 0 if problem.whole else _ROUNDING_NOISE * sum(map(abs, items))
        if exceeds(cost - noise, most):
            yield (
                f"The route of {salesman_label(problem, route.salesman)} costs {figure(cost)}, "
                f"but his max_cost is {figure(most)}."
            )

    def obstacle(self, problem: ProblemData) -> str | None:
        below_zero = [(who, most) for who, most in enumerate(self.cost_limits) if (most or 0) < 0]
        may_gain = bool(below_zero) and has_negative_costs(problem, SERVICE.of(problem))
        for salesman, most in below_zero:
            if not (may_gain and problem.stop_ranges[salesman][1]):
                return (
                    f"The max_cost of {salesman_label(problem, salesman)} is {figure(most or 0)}, "
                    "but no route of his costs less than 0."
                )
        return None

    def unreachable_city(self, problem: ProblemData, access: Access) -> str | None:
        return out_of_reach(problem, access)

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return self.cost_limits

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        limits = map(context.scaled_limit, context.of_team(self.cost_limits))
        rules.resources.append(_core.RouteCostResource(list(limits)))


def out_of_reach(problem: ProblemData, access: Access) -> str | None:
    """Keep each from the cities that no allowed legs within his limit reach, and name one that
    is thus left to nobody.
    """
    trips = Trips(problem, FACTOR.of_team(problem), SERVICE.of(problem), MAX_COST.of_team(problem))
    fits = access.able.copy()
    for salesman, flags in enumerate(access.able):
        if trips.are_spent:
            break
        flags &= np.isnan(trips.past_limit(salesman))
    if (city := access.first_unserved()) is None or not fits[:, city].any():
        return None
    return _why_nobody_can_reach(problem, trips, city, np.flatnonzero(fits[:, city]).tolist())


def _why_nobody_can_reach(problem: ProblemData, trips: Trips, city: int, fitting: list[int]) -> str:
    name = cities_label(problem, [city], capital=True)
    among = "" if len(fitting) == len(problem.salesmen) else AMONG_THE_ALLOWED
    costs = {salesman: float(trips.past_limit(salesman)[city]) for salesman in fitting}
    nearest = min(costs, key=lambda salesman: costs[salesman] - trips.limit_of(salesman))
    if costs[nearest] == math.inf:
        anyone = f"any{among}" if among else "any salesman"
        return f"{name} is on no route of allowed legs from the start to the end of {anyone}."
    start, end = problem.ends[nearest]
    way = "there and back" if start == end else "away" if end is None else "from start to end"
    if start is None:
        way = "as the only stop" if end is None else "from the end"
    cost = f"{name} is {'at least ' if trips.are_rough else ''}{figure(costs[nearest])} {way}"
    if problem.uses(Service):
        cost += ", service included"
    most = MAX_COST.of(problem.salesmen[nearest]) or 0
    if len(set(costs.values())) == 1:
        return f"{cost}; the highest max_cost{among} is {figure(most)}."
    return (
        f"{cost}, for {salesman_label(problem, nearest)}, whose max_cost is {figure(most)}. "
        "Nobody else who may go there comes closer."
    )
