"""The plan checker. It shares no code with the engines, and vets every plan a user sees."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice
from typing import NamedTuple

from lexitour.model.costs import Cost, PointCosts
from lexitour.model.errors import counted, shown
from lexitour.model.figures import added, exceeds, figure
from lexitour.model.plan import Plan
from lexitour.model.problem import Problem, salesman_label

# Costs of both signs may add up to a limit of 0 but for their last bits.
_ROUNDING_NOISE = 1e-15


class BrokenPlanError(ValueError):
    """A plan breaks the problem's rules. `faults` has a sentence for each breach."""

    def __init__(self, faults: list[str]) -> None:
        super().__init__(" ".join(faults))
        self.faults = faults


class PricedPlan(NamedTuple):
    plan: Plan
    charges: list[list[Cost]]  # of each route: its legs, and then any service
    route_costs: list[Cost]
    skipped: list[int]
    skip_costs: list[Cost]
    total: Cost  # of the routes and the skip costs
    cost: Cost


def price(problem: Problem, plan: Plan) -> PricedPlan:
    """Work out what a plan costs, or raise BrokenPlanError."""
    if faults := _unreadable(problem, plan):
        raise BrokenPlanError(faults)
    skipped, faults = _check_visits(problem, plan)
    faults += _count_faults(problem, plan) + _facility_faults(problem, plan)
    if isinstance(problem._costs, PointCosts):
        charges = _measured_legs(problem, problem._costs, plan)
    else:
        charges = [_legs(problem, plan, salesman, faults) for salesman in range(len(plan.routes))]
    if problem._rules:
        _add_factors_and_service(problem, plan, charges)
        faults += _territory_faults(problem, plan) + _limit_faults(problem, plan, charges)
    if faults:
        raise BrokenPlanError(faults)
    whole = problem._whole
    route_costs = [added(costs, whole) for costs in charges]
    skip_costs = [(problem.skip_costs or ())[city] or 0 for city in skipped]
    total = added(chain(*charges, skip_costs), whole)
    cost = total if problem.objective == "total" else added([max(route_costs), *skip_costs], whole)
    return PricedPlan(plan, charges, route_costs, skipped, skip_costs, total, cost)


def load_of(problem: Problem, route: Sequence[int]) -> Cost:
    demands = problem.demands or ()
    return added((demands[city] for city in route), whole=isinstance(demands[0], int))


def path_of(problem: Problem, salesman: int, route: Sequence[int]) -> list[int]:
    """Return the cities that the legs of a route join. One who stays home has none."""
    start, end = problem._ends[salesman]
    if not route:
        return []
    return [start, *route] if end is None else [start, *route, end]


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
        legs = len(path_of(problem, salesman, route)[1:])
        if len(chosen) != legs or not all(0 <= used < problem._costs.layers for used in chosen):
            faults.append(
                f"The route of {salesman_label(problem, salesman)} needs a facility from 0 to "
                f"{problem._costs.layers - 1} for each of its {legs} legs."
            )
    return faults


def _check_visits(problem: Problem, plan: Plan) -> tuple[list[int], list[str]]:
    """Return the optional cities that are left out, and the faults."""
    visits = [0] * len(problem.cities)
    for route in plan.routes:
        for city in route:
            visits[city] += 1
    skipped, faults = [], []
    for base in problem._bases:
        if visits[base]:
            kind = "The depot" if base == problem.depot else "A base"
            faults.append(f"{kind}, {problem.cities[base]}, is listed as a stop.")
        visits[base] = 1
    for city, count in enumerate(visits):
        if count == 1:
            continue
        if not count and problem.skip_costs and problem.skip_costs[city] is not None:
            skipped.append(city)
        else:
            how = f"visited {count} times" if count else "not visited"
            faults.append(f"City {problem.cities[city]} is {how}.")
    return skipped, faults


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


def _territory_faults(problem: Problem, plan: Plan) -> list[str]:
    return [
        f"The route of {salesman_label(problem, salesman)} stops at city {problem.cities[city]}, "
        "where he is not allowed."
        for salesman, route in enumerate(plan.routes)
        for city in route
        if problem.allowed and (who := problem.allowed[city]) is not None and salesman not in who
    ]


def _limit_faults(problem: Problem, plan: Plan, charges: list[list[Cost]]) -> list[str]:
    faults = []
    for salesman, (member, route) in enumerate(zip(problem.salesmen, plan.routes, strict=True)):
        subject = f"The route of {salesman_label(problem, salesman)}"
        if member.capacity is not None and exceeds(
            load := load_of(problem, route), member.capacity
        ):
            faults.append(
                f"{subject} has a load of {figure(load)}, "
                f"but his capacity is {figure(member.capacity)}."
            )
        if member.max_cost is None:
            continue
        cost = added(charges[salesman], problem._whole)
        noise = 0 if problem._whole else _ROUNDING_NOISE * sum(map(abs, charges[salesman]))
        if exceeds(cost - noise, member.max_cost):
            faults.append(
                f"{subject} costs {figure(cost)}, but his max_cost is {figure(member.max_cost)}."
            )
    return faults


def _add_factors_and_service(problem: Problem, plan: Plan, charges: list[list[Cost]]) -> None:
    for member, route, costs in zip(problem.salesmen, plan.routes, charges, strict=True):
        if member.factor != 1:
            costs[:] = [member.factor * cost for cost in costs]
        if problem.service:
            costs += [problem.service[city] for city in route]


def _measured_legs(problem: Problem, costs: PointCosts, plan: Plan) -> list[list[Cost]]:
    """Measure all routes as one path, as there may be very many. The moves between are dropped."""
    paths = [path_of(problem, salesman, route) for salesman, route in enumerate(plan.routes)]
    legs = iter(costs.along(list(chain.from_iterable(paths)), ()))
    return [list(islice(legs, len(path)))[: len(path) - 1] for path in paths]


def _legs(problem: Problem, plan: Plan, salesman: int, faults: list[str]) -> list[Cost]:
    """Return the cost of each leg of one route, and add its forbidden legs to `faults`."""
    path = path_of(problem, salesman, plan.routes[salesman])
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
