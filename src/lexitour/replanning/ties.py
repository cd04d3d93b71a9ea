"""Undoes the changes that gain nothing, such as driving the same round the other way."""

from contextlib import suppress

from lexitour.model.checker import BrokenPlanError, PricedPlan, costed, price
from lexitour.model.data import ProblemData
from lexitour.model.figures import added, exceeds
from lexitour.model.partial import first_breach
from lexitour.model.plan import Plan


def without_idle_changes(problem: ProblemData, old: Plan, new: Plan) -> Plan:
    """`new` is valid, and so is what is returned."""
    found = price(problem, new)
    with suppress(BrokenPlanError):
        if _is_as_good(price(problem, old), found):
            return old
    routes, facilities = list(new.routes), list(new.facilities or ())
    for salesman, items in enumerate(costed(problem, old)):
        stops, cost = old.routes[salesman], added(items.legs + items.service, problem.whole)
        if (
            sorted(stops) == sorted(routes[salesman])
            and not exceeds(cost, found.route_costs[salesman])
            and first_breach(problem, salesman, stops, old.facilities) is None
        ):
            routes[salesman] = stops
            if old.facilities:
                facilities[salesman] = old.facilities[salesman]
    # The old facilities may be needed on other routes.
    with suppress(BrokenPlanError):
        return price(problem, Plan(routes, facilities or None)).plan
    return new


def _is_as_good(old: PricedPlan, new: PricedPlan) -> bool:
    """Under the objective `longest`, a lower total alone is no reason to change anybody's day."""
    return old.left_out_by_class == new.left_out_by_class and not exceeds(old.cost, new.cost)
