"""Runs the core in slices of work, and hands its plans and bounds to the run.

Slices are counted in work, not time, so a run that ends in a proof is the same every time.
"""

import math
from collections.abc import Callable
from typing import Any, Protocol

from lexitour import _core
from lexitour.exact.instance import Instance
from lexitour.model.checker import BrokenPlanError
from lexitour.model.collector import collector_paused
from lexitour.model.figures import TOLERANCE
from lexitour.model.run import Run

# Does about so much work, of which one unit takes a nanosecond or two.
Slice = Callable[[_core.Engines, int], None]

_FIRST_SLICE = 2_000_000
_LARGEST_SLICE = 10_000_000
# Each slice ends with a copy of the plan, which must stay a small part of it.
_SLICE_PER_CITY = 200

# Most small problems are proved before further threads would be of use.
_WORK_BEFORE_HELPERS = 20_000_000

# A short run is over before a report is due. Where a check is cheap, these slices fill its history.
_SLICES_IN_HISTORY = (1, 2, 4, 8)
_MOST_CITIES_FOR_EARLY_HISTORY = 1000


class Sharing(Protocol):
    """A stage's link to further threads, a cluster and a checkpoint. `parallel` provides it."""

    @property
    def provers_here(self) -> int: ...

    def exchange(self, wants_help: bool) -> None: ...

    def collect(self) -> dict[str, Any] | None: ...

    def close(self) -> None: ...


class Stage:
    """One search. Under a route cap it sees few of the plans, so its bounds are not passed on."""

    def __init__(
        self,
        run: Run,
        instance: Instance,
        fitted: bool,
        route_cap: int | None = None,
        share: Callable[[Instance, _core.Engines], Sharing] | None = None,
    ) -> None:
        """If `fitted`, the annealing fits its cooling to the run's limit."""
        self._share = share
        self._sharing: Sharing | None = None
        self._fitted = fitted
        self._run = run
        self._route_cap = route_cap
        self._start(instance)

    def pursue(self, work_on: Slice, share_kept: float = 0.0, most_work: float = math.inf) -> int:
        """Work until the search ends, or all but a share of the run's time or work is used."""
        run, done, slices = self._run, 0, 0
        is_small = len(run.problem.cities) <= _MOST_CITIES_FOR_EARLY_HISTORY
        seconds_kept = min(1.0, share_kept * run.seconds_left) if share_kept else 0.0
        most_work = min(most_work, (1 - share_kept) * run.work_left)
        large_slice = _SLICE_PER_CITY * len(run.problem.cities)
        try:
            while not self.engines.settled:
                work = max(large_slice, min(_LARGEST_SLICE, _FIRST_SLICE + done // 4))
                self._work(work_on, work, wants_help=done > _WORK_BEFORE_HELPERS)
                done, slices = done + work, slices + 1
                run.spend(work)
                self._refine_scale()
                if done >= most_work or run.seconds_left <= seconds_kept:
                    break
                if run.counts_work:
                    self.engines.expect(done, most_work - done)
                elif self._fitted:
                    self.engines.expect(run.seconds, run.seconds_left - seconds_kept)
                if run.report_is_due or self._may_be_good_enough():
                    self._deposit()
                    if run.is_good_enough and self._route_cap is None:
                        break
                    run.report()
                elif is_small and slices in _SLICES_IN_HISTORY:
                    self._deposit()
                # A deposit can bring in a helper's plan, which may have settled a coarse scale.
                self._refine_scale()
        finally:
            self._end()
        return done

    def _work(self, work_on: Slice, work: int, wants_help: bool) -> None:
        helpers = self._run.threads - 1 if wants_help else 0
        if self._sharing is None and self._share and (wants_help or self._run.proofs):
            self._sharing = self._share(self.instance, self.engines)
        if self._sharing is not None:
            self._sharing.exchange(wants_help)
            helpers -= self._sharing.provers_here
        if helpers <= 0:
            return work_on(self.engines, work)
        try:
            self.engines.start_helpers(helpers, work if self._run.counts_work else None)
            return work_on(self.engines, work)
        finally:
            self.engines.stop_helpers()

    def _may_be_good_enough(self) -> bool:
        if self._run.limits.any_plan:
            return self.engines.improvements > 0
        if self._route_cap is not None:
            return False
        if self._is_proved_by_an_earlier_scale():
            return True
        cost, gap = self.engines.cost, max(self._run.limits.gap or 0, TOLERANCE)
        return cost - self.engines.bound <= gap * abs(cost)

    def _is_proved_by_an_earlier_scale(self) -> bool:
        instance, run = self.instance, self._run
        if not instance.steps or run.best is None or run.bound is None:
            return False
        return instance.meets(run.bound, run.best.cost)

    def _start(self, instance: Instance) -> None:
        engines = instance.engines(self._run.seed, self._run.best, self._route_cap)
        self.instance, self.engines, self._improvements = instance, engines, 0
        self._improvements_refined, self._has_overrun = 0, False
        self._refine_scale()

    def _refine_scale(self) -> None:
        if self._route_cap is not None or not self.instance.may_get_finer:
            return
        self._take_plan()
        if self._improvements == self._improvements_refined:
            return
        self._improvements_refined = self._improvements
        best = self._run.best
        finer = None if best is None else self.instance.finer(best.cost)
        if finer is None and self._has_overrun:
            finer = self.instance.levelled()
        if finer is not None:
            self._end()
            self._start(finer)

    def _end(self) -> None:
        try:
            if self._sharing is not None:
                self._sharing.close()
        finally:
            self._deposit()
            self._sharing = None

    @collector_paused()
    def _take_plan(self) -> None:
        """Offer the core's plan to the run, if it is new."""
        improvements = self.engines.improvements
        if improvements == self._improvements or (plan := self.instance.plan(self.engines)) is None:
            return
        try:
            self._run.offer(plan)
        except BrokenPlanError:
            if not self.instance.may_overrun:
                raise
            self._has_overrun = True
        self._improvements = improvements

    def _deposit(self) -> None:
        run, engines = self._run, self.engines
        proofs = run.proofs if self._sharing is None else self._sharing.collect()
        self._take_plan()
        run.proofs = proofs
        if self._route_cap is not None:
            return
        if run.best is None:
            is_complete = engines.settled and not self._has_overrun
        else:
            is_complete = self.instance.proves(engines, run.best.cost)
        if is_complete or self._is_proved_by_an_earlier_scale():
            run.conclude()
        elif not run.settled:
            run.raise_bound(self.instance.bound(engines))
