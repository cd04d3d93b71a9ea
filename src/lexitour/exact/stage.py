"""Runs the core in slices of work, and hands its plans and bounds to the run.

Slices are counted in work, not time, so a run that ends in a proof is the same every time.
"""

from collections.abc import Callable

from lexitour import _core
from lexitour.exact.instance import Instance
from lexitour.model.run import Run

# Does about so much work, of which one unit takes a nanosecond or two.
Slice = Callable[[_core.Engines, int], None]

_FIRST_SLICE = 2_000_000
_LARGEST_SLICE = 10_000_000

# Most small problems are proved before further threads would be of use.
_WORK_BEFORE_HELPERS = 20_000_000


class Stage:
    """One search. Under a route cap it sees few of the plans, so its bounds are not passed on."""

    def __init__(
        self, run: Run, instance: Instance, timed: bool, route_cap: int | None = None
    ) -> None:
        """If `timed`, the annealing fits its cooling to the time limit."""
        self._timed = timed
        self._run = run
        self._route_cap = route_cap
        self._start(instance)

    def pursue(
        self, work_on: Slice, seconds_kept: float = 0.0, most_work: float = float("inf")
    ) -> int:
        """Work until the search ends, or its time or work does. Return the work done."""
        run, done = self._run, 0
        try:
            while not self.engines.settled and done < most_work:
                work = min(_LARGEST_SLICE, _FIRST_SLICE + done // 4)
                self._work(work_on, work, run.threads - 1 if done > _WORK_BEFORE_HELPERS else 0)
                done += work
                self._refine_scale()
                if run.seconds_left <= seconds_kept:
                    break
                if self._timed and not self.engines.settled:
                    self.engines.expect(run.seconds, run.seconds_left - seconds_kept)
                if run.report_is_due:
                    self._deposit()
                    if run.settled and self._route_cap is None:
                        break
                    run.report()
        finally:
            self._deposit()
        return done

    def _work(self, work_on: Slice, work: int, helpers: int) -> None:
        if helpers == 0:
            return work_on(self.engines, work)
        try:
            self.engines.start_helpers(helpers)
            return work_on(self.engines, work)
        finally:
            self.engines.stop_helpers()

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
        if engines.settled if run.best is None else self.instance.proves(engines, run.best.cost):
            run.conclude()
        else:
            run.raise_bound(self.instance.bound(engines))
