"""What the engines share during one solve: the clock, the best plan and the bound."""

import math
import time
from collections.abc import Callable
from contextlib import suppress

from lexitour.model import log
from lexitour.model.advice import advice, no_plan_reason
from lexitour.model.checker import BrokenPlanError, PricedPlan, charges_of, price, schedule_of
from lexitour.model.collector import collector_paused_for
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.labels import salesman_label
from lexitour.model.limits import STEPS_IN_WORK_UNIT, Limits
from lexitour.model.partial import PricedPartial, price_partial
from lexitour.model.plan import Charges, Plan
from lexitour.model.result import (
    Origin,
    PartialPlan,
    Progress,
    ResultData,
    Route,
    Status,
    relative_gap,
    set_origin,
    with_routes,
)
from lexitour.model.search_state import SearchState

# A report takes a check of the plan, which is slow for a large one.
SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_BETWEEN_REPORTS_PER_CITY = 1e-5

# Handing over the last plan takes about as long as so many checks of it.
_CHECKS_TO_FINISH = 4

# Saying why a partial plan leaves out each city may take so long.
_MOST_SECONDS_FOR_REASONS = 0.25
_MOST_SHARE_FOR_REASONS = 0.03

_LONGEST_HISTORY = 1000


class Run:
    """An engine offers its plans and bounds here, and calls `report` whenever one is due."""

    def __init__(
        self,
        problem: ProblemData,
        limits: Limits,
        seed: int = 0,
        progress: Callable[[Progress], object] | None = None,
        threads: int = 1,
        seconds_between_reports: float = SECONDS_BETWEEN_REPORTS,
        is_stopped: Callable[[], bool] = bool,
    ) -> None:
        self.is_stopped = is_stopped  # by the caller. It then has no time left
        self.problem = problem
        self.limits = limits
        self.seed = seed
        self.threads = threads
        self.best: PricedPlan | None = None
        self.bound: Cost | None = None
        self.infeasible_because: str | None = None
        self.seeks_partial = False  # while it has no plan
        self.partial: PricedPartial | None = None
        self.has_checkpoint = False
        self.search_state: SearchState | None = None  # kept only for a checkpoint
        self._seconds_between_reports = seconds_between_reports
        self._lacks_threads = self._is_concluded = False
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
        if self.is_stopped():
            return 0.0
        kept = _CHECKS_TO_FINISH * self._seconds_to_check
        if self.partial is not None:
            kept += min(_MOST_SECONDS_FOR_REASONS, _MOST_SHARE_FOR_REASONS * self.limits.seconds)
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
        cities = 0 if self.best is None and self.partial is None else len(self.problem.cities)
        pause = max(self._seconds_between_reports, _SECONDS_BETWEEN_REPORTS_PER_CITY * cities)
        if self.counts_work:
            return self._work >= self._work_at_report + pause * STEPS_IN_WORK_UNIT
        return self.seconds >= self._last_report + pause

    @property
    def settled(self) -> bool:
        """Tell whether the best plan is proved optimal, or it is proved that there is none."""
        if self.best is None:
            return self.infeasible_because is not None
        if self._lacks_proof_of_classes:
            return False
        return self.bound is not None and self.bound >= self.best.cost

    @property
    def _lacks_proof_of_classes(self) -> bool:
        """With priorities, a bound says nothing of the plans that leave out less."""
        return self.best is not None and any(self.best.left_out_by_class) and not self._is_concluded

    @property
    def is_good_enough(self) -> bool:
        """Tell whether the run is settled, or within the gap that was asked for."""
        if self.limits.any_plan and self.best is not None:
            return True
        if self.settled or self.best is None or self.bound is None or self.limits.gap is None:
            return self.settled
        gap = relative_gap(self.best.cost, self.bound)
        return gap is not None and gap <= self.limits.gap and not self._lacks_proof_of_classes

    def spend(self, work: int) -> None:
        self._work += work

    def go_on_with_fewer_threads(self, threads: int | None = None) -> None:
        """Record that the system refused a thread, and how many to ask for from now on."""
        if threads is not None:
            self.threads = threads
        if not self._lacks_threads:
            self._lacks_threads = True
            log.warning(
                "The system refused to start a thread, so the run goes on with fewer. "
                "It may be short of memory, or at its limit of processes."
            )

    def offer(self, plan: Plan) -> PricedPlan:
        """Check a plan, and keep it if it ranks before the best."""
        start = self.seconds
        priced = price(self.problem, plan)
        self._seconds_to_check = self.seconds - start
        if self.best is None or priced.rank < self.best.rank:
            if self.best is not None and priced.left_out_by_class != self.best.left_out_by_class:
                self.bound = None
            self.best, self.partial = priced, None
            self._record()
        return priced

    def offer_partial(self, plan: Plan) -> None:
        """Check a partial plan, and keep it if there is no plan, and no better partial one."""
        if self.best is None:
            start = self.seconds
            partial = price_partial(self.problem, plan)
            self._seconds_to_check = self.seconds - start
            if self.partial is None or partial.rank < self.partial.rank:
                self.partial = partial

    def offer_if_complete(self, plan: Plan) -> None:
        """Take a partial plan as a plan, if it lacks no city and keeps the leasts."""
        if self.seeks_partial and not self.settled:
            with suppress(BrokenPlanError):
                self.offer(plan)

    def raise_bound(self, bound: Cost) -> None:
        if self.bound is None or bound > self.bound:
            self.bound = bound
            self._record()

    def conclude(self) -> None:
        """Record that a search was complete: no plan is better than the best one offered."""
        if self.best is not None:
            self.bound, self._is_concluded = self.best.cost, True
        else:
            self.infeasible_because = no_plan_reason(self.problem)

    def report_to(self, listener: Callable[[Progress], object]) -> None:
        self._listeners.append(listener)

    def report(self) -> None:
        problem, best = self.problem, self.best
        for listener in self._listeners:
            listener(with_routes(self._state(), lambda: routes_of(problem, best) if best else []))
        self._last_report, self._work_at_report = self.seconds, self._work

    def result(self, interrupted: bool = False, partial: PartialPlan | None = None) -> ResultData:
        status: Status
        if self.best is None:
            status = "infeasible" if self.settled else "unknown"
        else:
            status = "optimal" if self.settled else "feasible"
        result = ResultData(
            status=status,
            objective=self.problem.objective,
            cost=None if self.best is None else self.best.cost,
            bound=self._shown_bound(),
            routes=[] if self.best is None else routes_of(self.problem, self.best),
            skipped=[] if self.best is None else self.best.skipped,
            charges=Charges() if self.best is None else charges_of(self.problem, self.best),
            reason=advice(self.problem) if status == "unknown" else self.infeasible_because,
            interrupted=interrupted,
            partial=partial,
            seconds=self.seconds,
        )
        set_origin(result, Origin(self.problem, (*self._history, self._state())))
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


def routes_of(problem: ProblemData, best: PricedPlan) -> list[Route]:
    routes = best.plan.routes
    facilities = best.plan.facilities or [()] * len(routes)
    with collector_paused_for(len(routes)):
        return [
            Route(
                salesman=salesman,
                cities=list(stops),
                names=[problem.cities[city] for city in stops],
                cost=best.route_costs[salesman],
                facilities=list(facilities[salesman]) if problem.cost_kind.has_facilities else None,
                schedule=schedule_of(problem, salesman, stops) if problem.team_rules else None,
                salesman_name=salesman_label(problem, salesman),
                start_name=None if start is None else problem.cities[start],
                end_name=None if end is None else problem.cities[end],
            )
            for salesman, (stops, (start, end)) in enumerate(zip(routes, problem.ends, strict=True))
        ]
