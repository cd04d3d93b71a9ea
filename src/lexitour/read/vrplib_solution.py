"""A plan in a .sol file, as CVRPLIB publishes them and Lexitour writes them."""

import re
from contextlib import suppress
from typing import Any

from lexitour.model.checker import BrokenPlanError, price
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, counted, shown
from lexitour.model.plan import Plan
from lexitour.read.notation import is_id

_START = re.compile(r"^[ \t]*(?:route[ \t]*#?[ \t]*\d+[ \t]*:|cost\b|status\b)", re.I | re.M)
_ROUTE = re.compile(r"route\s*#?\s*(\d{1,18})\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"cost\b[\s:=]*(.*)", re.IGNORECASE)
_FIGURE = re.compile(r"[-+]?\d{1,308}(?:\.(\d*))?(e[-+]?\d{1,3})?", re.IGNORECASE)


def is_solution(text: str) -> bool:
    return not text.lstrip().startswith(("{", "[")) and _START.search(text) is not None


def solution_as_result(text: str, problem: ProblemData) -> dict[str, Any]:
    """Return the plan as a result JSON. A salesman whose route is not listed stays home."""
    routes: dict[int, list[int]] = {}
    cost = None
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if route := _ROUTE.fullmatch(line):
            if int(route[1]) in routes:
                raise InputError(f"line {number}: route {int(route[1])} is given twice.")
            words = route[2].replace(",", " ").split()
            if (stray := next((word for word in words if not is_id(word)), None)) is not None:
                raise InputError(f"line {number}: {shown(stray)} is not the position of a city.")
            routes[int(route[1])] = list(map(int, words))
        elif re.match(r"route\b|\d", line, re.IGNORECASE):
            raise InputError(f"line {number}: expected 'Route #1: 4 2 7', not {shown(line)}.")
        elif (stated := _COST.fullmatch(line)) and not (cost := _FIGURE.fullmatch(stated[1])):
            raise InputError(f"line {number}: the cost {shown(stated[1])} is not a number.")
    if not routes and cost is None:
        return {"routes": []}
    first, team = 0 if 0 in routes else 1, len(problem.salesmen)
    if (last := max((k for k in routes if routes[k]), default=0)) >= first + team:
        raise InputError(
            f"there is a route {last}, but the team has {counted(team, 'salesman', 'salesmen')}. "
            "Give the team of the plan, as with --salesmen."
        )
    plan = [routes.get(first + salesman, []) for salesman in range(team)]
    return {
        "routes": [{"cities": cities} for cities in plan],
        "cost": cost and _stated_cost(cost, problem, plan),
    }


def _stated_cost(written: re.Match[str], problem: ProblemData, routes: list[list[int]]) -> float:
    """A cost that is written to a few decimals is true if the plan's cost rounds to it."""
    decimals, power = written.groups()
    if decimals is None and power is None:
        return int(written[0])
    with suppress(BrokenPlanError):
        true_cost = price(problem, Plan(routes, None)).cost
        if decimals and power is None and round(true_cost, len(decimals)) == float(written[0]):
            return true_cost
    return float(written[0])
