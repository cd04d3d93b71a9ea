"""Runs and times a routing rival, and prices its plan with Lexitour's checker."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from benchmarks.outcome import DisagreementError, Outcome
from benchmarks.routers.fleet_task import fleet_task_of
from benchmarks.routers.router import Posed
from benchmarks.timed_task import timed_task_of
from lexitour.model.checker import BrokenPlanError, price
from lexitour.model.plan import Plan
from lexitour.problem import Problem, data_of


class TimedRouter(NamedTuple):
    name: str
    package: str
    module: str
    task_of: Callable[[Problem], object] = timed_task_of

    def solve(self, case: Posed, seconds: float | None) -> Outcome:
        """Stating the problem is not timed. A plan that the checker refuses shows a wrong model."""
        problem = case.problem()
        model = import_module(f"benchmarks.routers.{self.module}")
        routes, taken = model.plan(self.task_of(problem), seconds)
        if routes is None:
            return Outcome(None, proved=False, seconds=taken)
        routes += [[]] * (len(problem.salesmen) - len(routes))
        try:
            return Outcome(price(data_of(problem), Plan(routes)).cost, proved=False, seconds=taken)
        except BrokenPlanError as error:
            raise DisagreementError(f"{case.name}: in {self.name}'s plan: {error}") from None


PYVRP_WITH_WINDOWS = TimedRouter("PyVRP", "pyvrp", "pyvrp_windows")
PYVRP_WITH_FLEETS = TimedRouter("PyVRP", "pyvrp", "pyvrp_fleets", fleet_task_of)
VROOM = TimedRouter("VROOM", "pyvroom", "vroom_model")
