"""Runs the engines in slices of work, and hands their plans and bounds to the run.

Slices are counted in work, not time, so a run that ends in a proof is the same every time.
"""

import math
from collections.abc import Callable
from typing import Protocol

from lexitour import _core
from lexitour.model.checker import BrokenPlanError, PricedPlan
from lexitour.model.collector import collector_paused_for
from lexitour.model.figures import TOLERANCE
from lexitour.model.run import Run
from lexitour.model.search_state import SearchState
from lexitour.solver.instance import Instance
from lexitour.solver.scheduler import Scheduler

_FIRST_SLICE = 2_000_000
# Each slice ends with a copy of the plan, which must stay a small part of it.
_SLICE_PER_CITY = 200

# A short run is over before a report is due. Where a check is cheap, these slices fill its history.
_SLICES_IN_HISTORY = (1, 2, 4, 8)
_MOST_CITIES_FOR_EARLY_HISTORY = 1000


class Coordinator(Protocol):
    """The link to further workers and to a checkpoint. `parallel` provides it."""

    @property
    def proving_threads(self) -> int: ...

    def exchange(self, wants_help: bool) -> None: ...

    def collect(self) -> SearchState | None: ...

    def close(self) -> None: ...


Coordinate = Callable[[Scheduler, Instance, _core.Engines], Coordinator]


class Driver:
    """It drives one search, and restarts it on a finer scale of costs when a plan allows that.

    Under a route cap the search sees only some of the plans, so its bounds are not passed on.
    """

    def __init__(
        self,
        run: Run,
        instance: Instance,
        scheduler: Scheduler,
        route_cap: int | None = None,
        coordinate: Coordinate | None = None,
    ) -> None:
        self._run, self._scheduler, self._route_cap = run, scheduler, route_cap
        self._coordinate = coordinate
        self._coordinator: Coordinator | None = None
        self._start(instance)

    def drive(self, share_kept: float = 0.0, most_work: float = math.inf) -> int:
        """Work until the search ends, or all but a share of the run's time or work is used."""
        run, settings, done, slices = self._run, self.instance.settings, 0, 0
        is_small = len(run.problem.cities) <= _MOST_CITIES_FOR_EARLY_HISTORY
        seconds_kept = min(1.0, share_kept * run.seconds_left) if share_kept else 0.0
        most_work = min(most_work, (1 - share_kept) * run.work_left)
        least_slice = _SLICE_PER_CITY * len(run.problem.cities)
        try:
            while not self.core.settled and not self._scheduler.is_idle:
                work = max(least_slice, min(settings.largest_slice, _FIRST_SLICE + done // 4))
                self._advance(work, wants_help=done > settings.work_before_threads)
                done, slices = done + work, slices + 1
                run.spend(work)
                self._refine_scale()
                if done >= most_work or run.seconds_left <= seconds_kept:
                    break
                if self.core.settled and self._coordinator is None:
                    break
                if run.counts_work:
                    self._scheduler.expect(done, most_work - done)
                elif self._scheduler.cools_by_clock:
                    self._scheduler.expect(run.seconds, run.seconds_left - seconds_kept)
                if run.report_is_due or self._may_be_good_enough():
                    self._update_run()
                    if run.is_good_enough and self._route_cap is None:
                        break
                    run.report()
                elif is_small and slices in _SLICES_IN_HISTORY:
                    self._update_run()
                # An update can bring in a worker's plan, which may have settled a coarse scale.
                self._refine_scale()
        finally:
            self._end()
        return done

    def _advance(self, work: int, wants_help: bool) -> None:
        """Further threads that work on no proof anneal during this slice."""
        run, scheduler = self._run, self._scheduler
        if self._coordinator is None and self._coordinate and (wants_help or run.search_state):
            self._coordinator = self._coordinate(scheduler, self.instance, self.core)
        if self._coordinator is not None:
            self._coordinator.exchange(wants_help)
        helpers = run.threads - 1 if wants_help and scheduler.anneals else 0
        if self._coordinator is not None:
            helpers -= self._coordinator.proving_threads
        if helpers <= 0:
            return scheduler.advance(work)
        try:
            if not self.core.start_helpers(helpers, work if run.counts_work else None):
                run.go_on_with_fewer_threads(run.threads - 1)
            return scheduler.advance(work)
        finally:
            self.core.stop_helpers()

    def _may_be_good_enough(self) -> bool:
        if self._run.limits.any_plan:
            return self.core.improvements > 0
        if self._route_cap is not None:
            return False
        if self._is_proved_by_an_earlier_scale():
            return True
        cost, gap = self.core.cost, max(self._run.limits.gap or 0, TOLERANCE)
        return cost - self.core.bound <= gap * abs(cost)

    def _is_proved_by_an_earlier_scale(self) -> bool:
        instance, run = self.instance, self._run
        if not instance.steps or run.best is None or run.bound is None:
            return False
        # The bound says nothing of the plans that leave out less.
        return not any(run.best.left_out_by_class) and instance.meets(run.bound, run.best.cost)

    def _start(self, instance: Instance) -> None:
        core = instance.engines(self._run.seed, self._run.best, self._route_cap)
        self.instance, self.core, self._improvements = instance, core, 0
        self._scheduler.begin(instance, core, breaks_ties=self._route_cap is not None)
        self._improvements_refined, self._has_overrun = 0, False
        self._refine_scale()

    def _refine_scale(self) -> None:
        instance = self.instance
        if self._route_cap is not None or not (instance.may_get_finer or instance.is_capped):
            return
        self._take_plan()
        if self._improvements == self._improvements_refined:
            return
        self._improvements_refined = self._improvements
        other = None if (best := self._run.best) is None else self._rescaled_for(best)
        if other is None and self._has_overrun and instance.may_get_finer:
            other = instance.levelled()
        if other is not None:
            self._end()
            self._start(other)

    def _rescaled_for(self, best: PricedPlan) -> Instance | None:
        instance = self.instance
        if instance.is_capped_below(best.cost):
            return Instance(instance.problem, instance.settings)
        if not instance.may_get_finer:
            return None
        # A dearer plan that leaves out less may need any leg.
        return (instance.capped if any(best.left_out_by_class) else instance.finer)(best.cost)

    def _end(self) -> None:
        try:
            if self._coordinator is not None:
                self._coordinator.close()
        finally:
            self._update_run()
            self._coordinator = None

    def _take_plan(self) -> None:
        """Offer the core's plan to the run, if it is new."""
        if (improvements := self.core.improvements) == self._improvements:
            return
        with collector_paused_for(len(self._run.problem.salesmen)):
            if (plan := self.instance.plan(self.core)) is None:
                return
            try:
                self._run.offer(plan)
            except BrokenPlanError:
                if not self.instance.may_overrun:
                    raise
                self._has_overrun = True
        self._improvements = improvements

    def _update_run(self) -> None:
        run, core = self._run, self.core
        state = run.search_state if self._coordinator is None else self._coordinator.collect()
        # The plan comes first, as the state has closed the nodes that cannot beat it.
        self._take_plan()
        self._scheduler.offer_partial()
        run.search_state = state if run.has_checkpoint else None
        if self._route_cap is not None:
            return
        if run.best is None:
            is_complete = core.settled and not self._has_overrun
        else:
            is_complete = self.instance.proves(core, run.best)
        if is_complete or self._is_proved_by_an_earlier_scale():
            run.conclude()
        elif not run.settled and (bound := self.instance.bound(core, run.best)) is not None:
            run.raise_bound(bound)
