"""The plan checker. It shares no code with the engines, and vets every plan a user sees.

It checks that each city is visited once, and prices the legs. Each rule in use checks the rest.
"""

from collections.abc import Container, Sequence
from itertools import chain, islice
from typing import NamedTuple

from lexitour.model.costs import Cost, PointCosts
from lexitour.model.data import ProblemData, path_of
from lexitour.model.errors import counted, shown
from lexitour.model.figures import added
from lexitour.model.labels import salesman_label
from lexitour.model.plan import Charges, Plan, RouteCosts
from lexitour.model.schedule import Schedule
from lexitour.model.violation import Fault


class BrokenPlanError(ValueError):
    """A plan breaks the problem's rules. `faults` has a sentence for each breach."""

    def __init__(self, faults: list[str]) -> None:
        super().__init__(" ".join(faults))
        self.faults = faults


class PricedPlan(NamedTuple):
    plan: Plan
    route_items: list[list[Cost]]  # of each route: its legs, and then any service
    route_costs: list[Cost]
    skipped: list[int]
    charges: list[Cost]  # paid besides the routes, such as skip costs
    total: Cost  # of the routes and the charges
    cost: Cost
    left_out_by_class: tuple[int, ...]  # with priorities, the highest first

    @property
    def rank(self) -> tuple[tuple[int, ...], Cost, Cost]:
        """The lower, the better."""
        return self.left_out_by_class, self.cost, self.total


def price(problem: ProblemData, plan: Plan) -> PricedPlan:
    """Work out what a plan costs, or raise BrokenPlanError."""
    if faults := unreadable(problem, plan):
        raise BrokenPlanError(faults)
    skipped, faults = check_visits(problem, plan, problem.optional)
    routes = costed(problem, plan)
    for constraint in problem.constraints:
        faults += constraint.plan_faults(problem, plan)
    for route in routes:
        for constraint in problem.constraints:
            faults += constraint.route_faults(problem, route)
    if faults:
        raise BrokenPlanError(faults)
    return summed(problem, plan, routes, skipped)


def costed(problem: ProblemData, plan: Plan) -> list[RouteCosts]:
    """Return each route with what its legs and stops cost under all the rules."""
    routes = [
        RouteCosts(salesman, plan.routes[salesman], legs, [])
        for salesman, legs in enumerate(_legs(problem, plan))
    ]
    for constraint in problem.constraints:
        constraint.add_costs(routes)
    return routes


def summed(
    problem: ProblemData, plan: Plan, routes: list[RouteCosts], skipped: list[int]
) -> PricedPlan:
    charges: list[Cost] = []
    counts: tuple[int, ...] = ()
    for constraint in problem.constraints:
        charges += constraint.charges(plan, skipped)
        counts += constraint.left_out_by_class(skipped)
    whole, items = problem.whole, [route.legs + route.service for route in routes]
    route_costs = [added(costs, whole) for costs in items]
    total = added(chain(*items, charges), whole)
    cost = total if problem.objective == "total" else added([max(route_costs), *charges], whole)
    return PricedPlan(plan, items, route_costs, skipped, charges, total, cost, counts)


def charges_of(problem: ProblemData, priced: PricedPlan) -> Charges:
    return Charges(
        **{
            rule.charge_name: added(rule.charges(priced.plan, priced.skipped), problem.whole)
            for rule in problem.constraints
            if rule.charge_name is not None
        }
    )


def schedule_of(problem: ProblemData, salesman: int, stops: Sequence[int]) -> Schedule | None:
    """Return the times of a valid route, if it has stops and the problem has a clock."""
    for constraint in problem.constraints:
        if (schedule := constraint.schedule(problem, salesman, stops)) is not None:
            return schedule
    return None


def unreadable(problem: ProblemData, plan: Plan) -> list[str]:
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
    return faults + problem.cost_kind.unreadable(problem, plan)


def check_visits(
    problem: ProblemData, plan: Plan, optional: Container[int]
) -> tuple[list[int], list[str]]:
    """Return the optional cities that are left out, and the faults."""
    visits = [0] * len(problem.cities)
    for route in plan.routes:
        for city in route:
            visits[city] += 1
    skipped: list[int] = []
    faults: list[str] = []
    for base in problem.bases:
        if visits[base]:
            kind = "The depot" if base == problem.depot else "A base"
            faults.append(Fault(f"{kind}, {problem.cities[base]}, is listed as a stop.", city=base))
        visits[base] = 1
    for city, count in enumerate(visits):
        if count == 1:
            continue
        if not count and city in optional:
            skipped.append(city)
        else:
            how = f"visited {count} times" if count else "not visited"
            faults.append(Fault(f"City {problem.cities[city]} is {how}.", city=city))
    return skipped, faults


def _legs(problem: ProblemData, plan: Plan) -> list[list[Cost]]:
    """Return the cost of each leg of each route, as the table or the metric gives it."""
    paths = [path_of(problem, salesman, route) for salesman, route in enumerate(plan.routes)]
    if isinstance(problem.costs, PointCosts):
        # Measured as one path, as there may be very many routes. The moves between are dropped.
        legs = iter(problem.costs.along(list(chain.from_iterable(paths)), ()))
        return [list(islice(legs, len(path)))[: len(path) - 1] for path in paths]
    return [
        problem.costs.along(path, problem.cost_kind.layers_along(problem, plan, salesman))
        for salesman, path in enumerate(paths)
    ]
