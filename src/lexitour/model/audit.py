"""Re-verify what a stored result says about its plan. What it leaves out is no fault."""

import math
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from lexitour.model.checker import PricedPlan
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, shown
from lexitour.model.figures import TOLERANCE
from lexitour.model.labels import cities_label, salesman_label
from lexitour.model.stored import positions
from lexitour.model.violation import Fault


def false_statements(
    problem: ProblemData, priced: PricedPlan, stated: Mapping[str, Any]
) -> list[str]:
    """Return a sentence for each untruth in what a result JSON says about a valid plan."""
    faults: list[str] = []
    for salesman, entry in enumerate(stated["routes"]):
        faults += (Fault(own, salesman) for own in _route_faults(problem, priced, salesman, entry))
    return faults + _plan_faults(problem, priced, stated)


def _route_faults(
    problem: ProblemData, priced: PricedPlan, salesman: int, entry: Mapping[str, Any]
) -> list[str]:
    place, route = f"routes[{salesman}]", f"route of {salesman_label(problem, salesman)}"
    faults = []
    cost, true_cost = _figure(entry.get("cost"), f"{place}.cost"), priced.route_costs[salesman]
    if cost is not None and not _agree(cost, true_cost, priced.route_items[salesman]):
        faults.append(f"The {route} is said to cost {cost}, but it costs {true_cost}.")
    if entry.get("names") is not None:
        names = [str(name) for name in as_list(entry["names"], f"{place}.names")]
        if names != [problem.cities[city] for city in priced.plan.routes[salesman]]:
            faults.append(f"The names on the {route} are not those of its cities.")
    for rule in problem.constraints:
        faults += rule.false_statements(problem, salesman, priced.plan.routes[salesman], entry)
    return faults


def _plan_faults(problem: ProblemData, priced: PricedPlan, stated: Mapping[str, Any]) -> list[str]:
    if stated.get("objective") not in (None, problem.objective):
        return [
            f"The result's objective is {shown(stated['objective'])}, but the problem's is "
            f"{shown(problem.objective)}. Use the same problem options as for the solve."
        ]
    items = list(chain.from_iterable(priced.route_items))
    if problem.objective == "longest":
        items = priced.route_items[priced.route_costs.index(max(priced.route_costs))]
    items = items + priced.charges
    cost, bound = _figure(stated.get("cost"), "cost"), _figure(stated.get("bound"), "bound")
    faults = []
    if cost is not None and not _agree(cost, priced.cost, items):
        faults.append(f"The plan is said to cost {cost}, but it costs {priced.cost}.")
    elif bound is not None and bound > priced.cost and not _agree(bound, priced.cost, items):
        faults.append(f"The bound, {bound}, is above the cost of the plan, {priced.cost}.")
    if stated.get("status") not in (None, "optimal", "feasible", "invalid"):
        faults.append(f"The status is {shown(stated['status'])}, but the result has a plan.")
    return faults + _skipped_faults(problem, priced, stated.get("skipped"))


def _skipped_faults(problem: ProblemData, priced: PricedPlan, stated: object) -> list[str]:
    if stated is None or sorted(positions(stated, "skipped")) == priced.skipped:
        return []
    if not problem.optional:
        return ["The result lists skipped cities, but every city must be visited."]
    left_out = cities_label(problem, priced.skipped) if priced.skipped else "none"
    return [f"The skipped cities are not those that the routes leave out: {left_out}."]


def _figure(value: object, place: str) -> Cost | None:
    if value is None:
        return None
    # Comparing with a float keeps out NaN, infinity and whole numbers that no float can hold.
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e308:
        raise InputError(f"{place}: {shown(value)} is not a finite number.")
    return value


def _agree(stated: Cost, true: Cost, legs: Sequence[Cost]) -> bool:
    if isinstance(true, int):
        # Other programs may store a whole number as a float, which rounds it above 2**53.
        return stated == (float(true) if isinstance(stated, float) else true)
    return abs(stated - true) <= TOLERANCE * math.fsum(map(abs, legs))
