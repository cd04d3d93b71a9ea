"""What the engines share during one solve: the clock, the best plan and the bound."""

import math
import time
from collections.abc import Callable
from typing import Any

from lexitour.model.checker import PricedPlan, price
from lexitour.model.collector import collector_paused
from lexitour.model.costs import Cost
from lexitour.model.limits import STEPS_IN_WORK_UNIT, Limits
from lexitour.model.plan import Plan
from lexitour.model.problem import Problem
from lexitour.model.result import Origin, Progress, Result, Route, Status, relative_gap

# A report takes a check of the plan, which is slow for a large one.
_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_BETWEEN_REPORTS_PER_CITY = 1e-5

# Handing over the last plan takes about as long as so many checks of it.
_CHECKS_TO_FINISH = 4

_LONGEST_HISTORY = 1000


class Run:
    """An engine offers its plans and bounds here, and calls `report` whenever one is due."""

    def __init__(
        self,
        problem: Problem,
        limits: Limits,
        seed: int = 0,
        progress: Callable[[Progress], object] | None = None,
        threads: int = 1,
    ) -> None:
        self.problem = problem
        self.limits = limits
        self.seed = seed
        self.threads = threads
        self.best: PricedPlan | None = None
        self.bound: Cost | None = None
        self.infeasible_because: str | None = None
        # How far the proofs have come, as JSON. None unless the run has a checkpoint.
        self.proofs: dict[str, Any] | None = None
        self._listeners = [] if progress is None else [progress]
        self._start = time.perf_counter()
        self._work = 0
        self._last_report = 0.0
        self._work_at_report = 0
        self._seconds_to_check = 0.0
        self._history: list[Progress] = []

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._start

    @property
    def seconds_left(self) -> float:
        kept = _CHECKS_TO_FINISH * self._seconds_to_check
        return max(0.0, self.limits.seconds - self.seconds - kept)

    @property
    def work_left(self) -> float:
        return max(0.0, self.limits.work - self._work)

    @property
    def counts_work(self) -> bool:
        """With a work limit, the clock may end the run but must not shape it."""
        return self.limits.work < math.inf

    @property
    def report_is_due(self) -> bool:
        cities = 0 if self.best is None else len(self.problem.cities)
        pause = max(_SECONDS_BETWEEN_REPORTS, _SECONDS_BETWEEN_REPORTS_PER_CITY * cities)
        if self.counts_work:
            return self._work >= self._work_at_report + pause * STEPS_IN_WORK_UNIT
        return self.seconds >= self._last_report + pause

    @property
    def settled(self) -> bool:
        """Tell whether the best plan is proved optimal, or it is proved that there is none."""
        if self.best is None:
            return self.infeasible_because is not None
        return self.bound is not None and self.bound >= self.best.cost

    @property
    def is_good_enough(self) -> bool:
        """Tell whether the run is settled, or within the gap that was asked for."""
        if self.limits.any_plan and self.best is not None:
            return True
        if self.settled or self.best is None or self.bound is None or self.limits.gap is None:
            return self.settled
        gap = relative_gap(self.best.cost, self.bound)
        return gap is not None and gap <= self.limits.gap

    def spend(self, work: int) -> None:
        self._work += work

    def offer(self, plan: Plan) -> None:
        """Check a plan, and keep it if it costs less, or the same with a lower total."""
        start = self.seconds
        priced = price(self.problem, plan)
        self._seconds_to_check = self.seconds - start
        if self.best is None or (priced.cost, priced.total) < (self.best.cost, self.best.total):
            self.best = priced
            self._record()

    def raise_bound(self, bound: Cost) -> None:
        if self.bound is None or bound > self.bound:
            self.bound = bound
            self._record()

    def conclude(self) -> None:
        """Record that a search was complete: no plan is better than the best one offered."""
        if self.best is not None:
            self.bound = self.best.cost
        else:
            self.infeasible_because = _no_plan_reason(self.problem)

    def report_to(self, listener: Callable[[Progress], object]) -> None:
        self._listeners.append(listener)

    def report(self) -> None:
        for listener in self._listeners:
            listener(self._state())
        self._last_report, self._work_at_report = self.seconds, self._work

    def result(self, interrupted: bool = False) -> Result:
        status: Status
        if self.best is None:
            status = "infeasible" if self.settled else "unknown"
        else:
            status = "optimal" if self.settled else "feasible"
        result = Result(
            status=status,
            objective=self.problem.objective,
            cost=None if self.best is None else self.best.cost,
            bound=self._shown_bound(),
            routes=[] if self.best is None else _routes(self.problem, self.best),
            skipped=[] if self.best is None else self.best.skipped,
            reason=_advice(self.problem) if status == "unknown" else self.infeasible_because,
            interrupted=interrupted,
            seconds=self.seconds,
        )
        vars(result).update(_origin=Origin(self.problem, (*self._history, self._state())))
        return result

    def _state(self) -> Progress:
        cost = None if self.best is None else self.best.cost
        return Progress(seconds=self.seconds, cost=cost, bound=self._shown_bound())

    def _record(self) -> None:
        if len(self._history) == _LONGEST_HISTORY:
            del self._history[1::2]
        self._history.append(self._state())

    def _shown_bound(self) -> Cost | None:
        if not self.settled:
            return self.bound
        return None if self.best is None else self.best.cost


@collector_paused()
def _routes(problem: Problem, best: PricedPlan) -> list[Route]:
    routes = best.plan.routes
    facilities = best.plan.facilities or [()] * len(routes)
    return [
        Route(
            salesman=salesman,
            cities=list(stops),
            names=[problem.cities[city] for city in stops],
            cost=best.route_costs[salesman],
            facilities=list(facilities[salesman]) if problem.by == "facility" else None,
        )
        for salesman, stops in enumerate(routes)
    ]


def _hard_rules(problem: Problem) -> dict[str, str]:
    """Return what a user can loosen, with how a plan breaks it."""
    limited = any(limit is not None for limit in problem.facility_limits or ())
    kinds = (
        (problem._costs.any_forbidden, "the forbidden legs", "takes a forbidden leg"),
        (limited, "facility_limits", "uses a facility more often than its limit"),
        ("allowed" in problem._rules, "allowed", "stops where a salesman is not allowed"),
        ("capacity" in problem._rules, "capacity", "goes over a capacity"),
        ("max_cost" in problem._rules, "max_cost", "goes over a max_cost"),
    )
    return {rule: breach for in_use, rule, breach in kinds if in_use}


def _no_plan_reason(problem: Problem) -> str:
    cities = "the cities without a skip cost" if "skip_costs" in problem._rules else "all cities"
    breaches = " or ".join(_hard_rules(problem).values())
    return f"Every way to visit {cities} with these stop counts {breaches}."


def _advice(problem: Problem) -> str:
    if not (rules := _hard_rules(problem)):
        return "Try a longer time limit, or the method auto."
    loosen = f"loosen {', '.join(rules)} or the stop counts"
    advice = f"Try a longer time limit or another seed, or {loosen}."
    if problem._rules and problem._visits.due:
        advice += " With skip_costs, a plan may leave out the cities that do not fit."
    return advice
