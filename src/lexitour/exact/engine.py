"""Runs the core in slices of work, and hands its plans and bounds to the run.

Slices are counted in work, not time, so a run that ends in a proof is the same every time.
"""

from collections.abc import Callable

from lexitour import _core
from lexitour.exact.instance import Instance
from lexitour.model.plan import Plan
from lexitour.model.run import Run

# Does about so much work, of which one unit is roughly a nanosecond.
Slice = Callable[[_core.Engines, int], None]

_FIRST_SLICE = 500_000
_LARGEST_SLICE = 16_000_000
_SECONDS_BETWEEN_REPORTS = 0.1

# The second stage for `longest` gets this share of the first one's work or time.
_SECOND_STAGE_SHARE = 0.05
_SECOND_STAGE_LEAST_WORK = 2_000_000


def search(run: Run) -> None:
    """Prove a plan, with the annealing alongside to have a good one at any time."""
    # A proof is less likely with every city, and a good plan takes longer.
    annealing_share = min(0.6, max(0.1, len(run.problem.cities) / 200 - 0.2))

    def work_on(engines: _core.Engines, work: int) -> None:
        share = 1 if engines.exhausted else annealing_share
        engines.prove(int(work * (1 - share)))
        if not engines.settled:
            engines.anneal(int(work * share))

    _solve(run, work_on)


def search_without_proof(run: Run) -> None:
    """Anneal until the time is up, or until the plan meets the assignment bound."""

    def work_on(engines: _core.Engines, work: int) -> None:
        engines.anneal(work)
        engines.assign(work)

    _solve(run, work_on)


def _solve(run: Run, work_on: Slice) -> None:
    problem = run.problem
    if len(problem.cities) == 1:
        at_home = [()] * len(problem.salesmen)
        run.offer(Plan(at_home, at_home))
        run.conclude()
        return
    two_stages = problem.objective == "longest" and len(problem.salesmen) > 1
    seconds_kept = min(1.0, _SECOND_STAGE_SHARE * run.seconds_left) if two_stages else 0.0
    stage = _Stage(run, Instance(problem))
    work = stage.pursue(work_on, seconds_kept=seconds_kept)
    if two_stages and run.best is not None and run.seconds_left:
        second = _Stage(run, stage.instance, route_cap=stage.engines.cost)
        second.pursue(work_on, most_work=_SECOND_STAGE_LEAST_WORK + _SECOND_STAGE_SHARE * work)


class _Stage:
    """One search. Under a route cap it sees few of the plans, so its bounds are not passed on."""

    def __init__(self, run: Run, instance: Instance, route_cap: int | None = None) -> None:
        self._run = run
        self._route_cap = route_cap
        self._start(instance)

    def pursue(
        self, work_on: Slice, seconds_kept: float = 0.0, most_work: float = float("inf")
    ) -> int:
        """Work until the search ends, or its time or work does. Return the work done."""
        run, done = self._run, 0
        next_report = run.seconds + _SECONDS_BETWEEN_REPORTS
        try:
            while not self.engines.settled and done < most_work:
                work = min(_LARGEST_SLICE, _FIRST_SLICE + done // 4)
                work_on(self.engines, work)
                done += work
                self._refine_scale()
                if run.seconds_left <= seconds_kept:
                    break
                if run.seconds >= next_report:
                    self._deposit()
                    run.report()
                    next_report = run.seconds + _SECONDS_BETWEEN_REPORTS
        finally:
            self._deposit()
        return done

    def _start(self, instance: Instance) -> None:
        engines = instance.engines(self._run.seed, self._route_cap)
        if self._run.best is not None:
            instance.offer(engines, self._run.best.plan)
        self.instance, self.engines, self._improvements = instance, engines, 0
        self._refine_scale()

    def _refine_scale(self) -> None:
        if self._route_cap is not None or self.instance.lossless or not self._take_plan():
            return
        assert self._run.best is not None
        if (finer := self.instance.finer(self._run.best.cost)) is not None:
            self._start(finer)

    def _take_plan(self) -> bool:
        """Offer the core's plan to the run. Return whether it had a new one."""
        improvements = self.engines.improvements
        if improvements == self._improvements or (plan := self.instance.plan(self.engines)) is None:
            return False
        self._run.offer(plan)
        self._improvements = improvements
        return True

    def _deposit(self) -> None:
        run, engines = self._run, self.engines
        self._take_plan()
        if self._route_cap is not None:
            return
        if engines.settled and (run.best is None or self.instance.proves(engines, run.best.cost)):
            run.conclude()
        else:
            run.raise_bound(self.instance.bound(engines))
