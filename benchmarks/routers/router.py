"""Runs a routing rival, and prices its plan with Lexitour's checker."""

from importlib import import_module
from typing import NamedTuple, Protocol

import lexitour
from benchmarks.routers.task import task_of
from lexitour.model.checker import BrokenPlanError, price
from lexitour.model.plan import Plan


class Posed(Protocol):
    @property
    def name(self) -> str: ...
    def problem(self) -> lexitour.Problem: ...


class Router(NamedTuple):
    name: str
    package: str

    def cost(self, case: Posed, seconds: float, seed: int) -> float | None:
        """Return None without a valid plan. Stating the problem is not timed."""
        problem = case.problem()
        model = import_module(f"benchmarks.routers.{self.package}_model")
        routes = model.plan(task_of(problem), seconds, seed)
        try:
            return None if routes is None else price(problem, Plan(routes, None)).cost
        except BrokenPlanError:
            return None


PYVRP = Router("PyVRP", "pyvrp")
OR_TOOLS = Router("OR-Tools", "ortools")
