"""The plan checker. It shares no code with the engines, and vets every plan a user sees."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice
from typing import NamedTuple

from lexitour.model.costs import Cost, PointCosts
from lexitour.model.errors import counted, shown
from lexitour.model.plan import Plan
from lexitour.model.problem import Problem, salesman_label


class BrokenPlanError(ValueError):
    """A plan breaks the problem's rules. `faults` has a sentence for each breach."""

    def __init__(self, faults: list[str]) -> None:
        super().__init__(" ".join(faults))
        self.faults = faults


class PricedPlan(NamedTuple):
    plan: Plan
    leg_costs: list[list[Cost]]
    route_costs: list[Cost]
    total: Cost
    cost: Cost


def price(problem: Problem, plan: Plan) -> PricedPlan:
    """Work out what a plan costs, or raise BrokenPlanError."""
    if faults := _unreadable(problem, plan):
        raise BrokenPlanError(faults)
    faults = _visit_faults(problem, plan) + _count_faults(problem, plan)
    faults += _facility_faults(problem, plan)
    if isinstance(problem._costs, PointCosts):
        leg_costs = _measured_legs(problem._costs, problem.depot, plan)
    else:
        leg_costs = [_legs(problem, plan, salesman, faults) for salesman in range(len(plan.routes))]
    if faults:
        raise BrokenPlanError(faults)
    route_costs = [_sum(problem, costs) for costs in leg_costs]
    total = _sum(problem, list(chain.from_iterable(leg_costs)))
    cost = total if problem.objective == "total" else max(route_costs)
    return PricedPlan(plan, leg_costs, route_costs, total, cost)


def _sum(problem: Problem, costs: Sequence[Cost]) -> Cost:
    return sum(costs) if problem._costs.whole else math.fsum(costs)


def _unreadable(problem: Problem, plan: Plan) -> list[str]:
    """Return the faults that make it impossible to look up the plan's legs."""
    if len(plan.routes) != len(problem.salesmen):
        team = counted(len(problem.salesmen), "salesman", "salesmen")
        return [f"The plan has {counted(len(plan.routes), 'route')} for {team}."]
    size = len(problem.cities)
    faults = [
        f"The route of {salesman_label(problem, salesman)} has city {shown(city)}, "
        f"but positions run from 0 to {size - 1}."
        for salesman, route in enumerate(plan.routes)
        for city in route
        if not 0 <= city < size
    ]
    if problem.by != "facility":
        return faults
    for salesman, route in enumerate(plan.routes):
        chosen = plan.facilities[salesman] if plan.facilities else ()
        legs = len(route) + 1 if route else 0
        if len(chosen) != legs or not all(0 <= used < problem._costs.layers for used in chosen):
            faults.append(
                f"The route of {salesman_label(problem, salesman)} needs a facility from 0 to "
                f"{problem._costs.layers - 1} for each of its {legs} legs."
            )
    return faults


def _visit_faults(problem: Problem, plan: Plan) -> list[str]:
    visits = [0] * len(problem.cities)
    for route in plan.routes:
        for city in route:
            visits[city] += 1
    faults = []
    if visits[problem.depot]:
        faults.append(f"The depot, {problem.cities[problem.depot]}, is listed as a stop.")
    for city, count in enumerate(visits):
        if count != 1 and city != problem.depot:
            how = f"visited {count} times" if count else "not visited"
            faults.append(f"City {problem.cities[city]} is {how}.")
    return faults


def _count_faults(problem: Problem, plan: Plan) -> list[str]:
    faults = []
    for salesman, (member, route) in enumerate(zip(problem.salesmen, plan.routes, strict=True)):
        if len(route) < member.least:
            rule = f"at least {member.least}"
        elif member.most is not None and len(route) > member.most:
            rule = f"at most {member.most}"
        else:
            continue
        faults.append(
            f"The route of {salesman_label(problem, salesman)} has {counted(len(route), 'stop')}, "
            f"but must have {member.least if member.least == member.most else rule}."
        )
    return faults


def _facility_faults(problem: Problem, plan: Plan) -> list[str]:
    if problem.facility_limits is None:
        return []
    uses = Counter(chain.from_iterable(plan.facilities or ()))
    return [
        f"Facility {facility} is used {counted(uses[facility], 'time')}, but its limit is {limit}."
        for facility, limit in enumerate(problem.facility_limits)
        if limit is not None and uses[facility] > limit
    ]


def _measured_legs(costs: PointCosts, depot: int, plan: Plan) -> list[list[Cost]]:
    """Measure all routes as one path, as there may be very many."""
    path = [depot]
    for route in filter(None, plan.routes):
        path += [*route, depot]
    legs = iter(costs.along(path, ()))
    return [list(islice(legs, len(route) + 1)) if route else [] for route in plan.routes]


def _legs(problem: Problem, plan: Plan, salesman: int, faults: list[str]) -> list[Cost]:
    """Return the cost of each leg of one route, and add its forbidden legs to `faults`."""
    route = plan.routes[salesman]
    if not route:
        return []
    path = [problem.depot, *route, problem.depot]
    layers: Sequence[int]
    if problem.by == "facility" and plan.facilities:
        layers = plan.facilities[salesman]
    elif problem.by == "leg":
        # A route with more legs than there are layers already has a fault in its counts.
        layers = range(problem._costs.layers)
    else:
        layers = [salesman if problem.by == "salesman" else 0] * len(path)
    costs = problem._costs.along(path, layers)
    faults += [
        f"The route of {salesman_label(problem, salesman)} takes the forbidden leg from "
        f"{problem.cities[path[leg]]} to {problem.cities[path[leg + 1]]}."
        for leg, cost in enumerate(costs)
        # A leg from a city to itself already has a fault in the visits.
        if cost is None and path[leg] != path[leg + 1]
    ]
    return [cost for cost in costs if cost is not None]
