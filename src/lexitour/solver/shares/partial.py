"""The share of the search for a partial plan, which runs while there is no plan."""

from typing import TYPE_CHECKING

from lexitour import _core
from lexitour.model.run import Run
from lexitour.solver.instance import Instance
from lexitour.solver.settings import Settings
from lexitour.solver.shares import MOST_CITIES_UNTIMED, WORK_PER_CITY_FOR_A_GOOD_PLAN

if TYPE_CHECKING:
    from lexitour.solver.partial_annealing import PartialAnnealing

# A run that has no plan after so much work, or a share of its limit, also seeks a partial one.
_WORK_BEFORE_PARTIAL = 50_000_000
_WORK_PER_CITY_BEFORE_PARTIAL = 100_000
_SHARE_OF_LIMIT_BEFORE_PARTIAL = 0.3
_PARTIAL_SHARE, _LATE_PARTIAL_SHARE = 0.15, 0.03


class PartialShare:
    """It serves a whole run, so it is told which core to work beside."""

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run, self._settings = run, settings
        self._cities = len(run.problem.cities)
        self._work_without_plan = 0
        self.annealing: PartialAnnealing | None = None

    def take(self, instance: Instance, core: _core.Engines, work: int) -> int:
        run = self._run
        if not run.seeks_partial or run.best is not None or core.cost < _core.UNBOUNDED:
            self.annealing = None
            return work
        if self.annealing is None and self._is_due():
            from lexitour.solver.partial_annealing import PartialAnnealing

            self.annealing = PartialAnnealing(run, self._settings)
        self._work_without_plan += work
        if self.annealing is None:
            return work
        is_late = self._work_without_plan > WORK_PER_CITY_FOR_A_GOOD_PLAN * self._cities
        share = _LATE_PARTIAL_SHARE if is_late else _PARTIAL_SHARE
        self.annealing.learn_from(core)
        used = self.annealing.advance(int(share * work))
        if run.best is not None:
            instance.offer(core, run.best.plan)
        return work - used

    def _is_due(self) -> bool:
        run, work = self._run, self._work_without_plan
        if work >= max(_WORK_BEFORE_PARTIAL, _WORK_PER_CITY_BEFORE_PARTIAL * self._cities):
            return True
        if not work or self._cities <= MOST_CITIES_UNTIMED:
            return False
        if run.counts_work:
            return work >= _SHARE_OF_LIMIT_BEFORE_PARTIAL * run.limits.work
        return run.seconds >= _SHARE_OF_LIMIT_BEFORE_PARTIAL * run.limits.seconds
