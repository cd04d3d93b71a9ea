"""Prices a plan as it stands, and lists the rules that it breaks."""

from collections.abc import Iterator
from dataclasses import replace

from lexitour.model.checker import PricedPlan, check_visits, costed, summed
from lexitour.model.data import ProblemData, path_of
from lexitour.model.labels import salesman_label, team_label
from lexitour.model.plan import Plan, RouteCosts
from lexitour.model.violation import Fault, Violation, city_of


def inspected(problem: ProblemData, plan: Plan) -> tuple[PricedPlan, list[Violation]]:
    """The plan must be readable. A leg that has no cost, such as a forbidden one, counts 0."""
    skipped, faults = check_visits(problem, plan, problem.optional)
    routes = costed(problem, plan)
    found = list(_of_visits(problem, plan, faults))
    for rule in problem.constraints:
        found += (violation(problem, fault) for fault in rule.plan_faults(problem, plan))
        for route in routes:
            own = rule.route_faults(problem, route)
            found += (violation(problem, fault, route.salesman) for fault in own)
    found.sort(key=lambda own: _place_in(plan, own))
    return summed(problem, plan, [_padded(problem, own) for own in routes], skipped), found


def violation(problem: ProblemData, fault: str, salesman: int | None = None) -> Violation:
    if isinstance(fault, Fault) and fault.salesman is not None:
        salesman = fault.salesman
    city = city_of(fault)
    return Violation(
        message=str(fault),
        salesman=salesman,
        salesman_name=None if salesman is None else salesman_label(problem, salesman),
        city=city,
        city_name=None if city is None else problem.cities[city],
    )


def _of_visits(problem: ProblemData, plan: Plan, faults: list[str]) -> Iterator[Violation]:
    """A stop too many is a violation on each route that has it."""
    visitors: dict[int | None, list[int]] = {city_of(fault): [] for fault in faults}
    for salesman, route in enumerate(plan.routes):
        for city in visitors.keys() & route:
            visitors[city].append(salesman)
    for fault in faults:
        if not (team := visitors[city_of(fault)]):
            yield violation(problem, fault)
            continue
        routes = "route" if len(team) == 1 else "routes"
        message = f"{fault} It is on the {routes} of {team_label(problem, team)}."
        yield from (replace(violation(problem, fault, who), message=message) for who in team)


def _place_in(plan: Plan, found: Violation) -> tuple[int, int]:
    """Route by route, stop by stop. What concerns a whole route or plan comes after its parts."""
    if found.salesman is None:
        return len(plan.routes), found.city is None
    route = plan.routes[found.salesman]
    is_stop = found.city is not None and found.city in route
    return found.salesman, route.index(found.city) if is_stop else len(route)


def _padded(problem: ProblemData, route: RouteCosts) -> RouteCosts:
    lacking = len(path_of(problem, route.salesman, route.stops)[1:]) - len(route.legs)
    return route._replace(legs=route.legs + [0] * lacking) if lacking > 0 else route
