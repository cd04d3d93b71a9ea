"""Runs a routing rival, and prices its plan with Lexitour's checker."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple, Protocol

import lexitour
from benchmarks.routers.task import task_of
from lexitour.model.checker import BrokenPlanError, price
from lexitour.model.plan import Plan
from lexitour.problem import data_of


class Posed(Protocol):
    @property
    def name(self) -> str: ...
    def problem(self) -> lexitour.Problem: ...


class Router(NamedTuple):
    name: str
    package: str
    can_state: Callable[[lexitour.Problem], bool]

    def cost(self, case: Posed, seconds: float, seed: int) -> float | None:
        """Return None without a valid plan. Stating the problem is not timed."""
        problem = case.problem()
        model = import_module(f"benchmarks.routers.{self.package}_model")
        routes = model.plan(task_of(problem), seconds, seed)
        try:
            return None if routes is None else price(data_of(problem), Plan(routes, None)).cost
        except BrokenPlanError:
            return None


def _suits_or_tools(problem: lexitour.Problem) -> bool:
    return problem.by in (None, "salesman") and not data_of(problem).team_rules


def _suits_pyvrp(problem: lexitour.Problem) -> bool:
    """It has no leasts, so the mosts of the others must force them."""
    ranges = data_of(problem).stop_ranges
    spare = sum(most for _, most in ranges) - data_of(problem).visits.due
    forced = all(least <= max(0, most - spare) for least, most in ranges)
    has_both_loads = problem.demands and any(member.most for member in problem.salesmen)
    modelled = {*data_of(problem).team_rules} <= {
        "start",
        "capacity",
        "skip_costs",
    } and not has_both_loads
    return forced and modelled and problem.objective == "total" and problem.by in (None, "salesman")


PYVRP = Router("PyVRP", "pyvrp", _suits_pyvrp)
OR_TOOLS = Router("OR-Tools", "ortools", _suits_or_tools)
