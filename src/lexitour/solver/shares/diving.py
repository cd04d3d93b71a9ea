"""The share of diving, which depends on the gap and on its success."""

from lexitour import _core
from lexitour.solver.engines import Diving
from lexitour.solver.settings import Settings

_WORK_BEFORE_DIVING = 200_000_000
# On a map the gap is seldom so wide, and the annealing's plans are the better ones.
_GAP_TO_BEGIN_DIVING = 0.25
_GAP_TO_END_DIVING = 0.03
# Diving gets the first share for a while, and for twice as long after each plan that it finds.
_DIVING_SHARE, _DIVING_SHARE_WITHOUT_SUCCESS = 0.5, 0.04
_FIRST_DIVING_WORK_PER_CUBED_CITY = 2000


class DivingShare:
    """It serves a whole run, so it is told which core to work on."""

    def __init__(self, settings: Settings, cities: int) -> None:
        self._settings = settings
        self._work = 0
        self._allowance = _FIRST_DIVING_WORK_PER_CUBED_CITY * cities**3
        self._has_found_a_plan = False

    def take(self, core: _core.Engines, work: int, work_so_far: int) -> int:
        if not (share := self._share(core, work_so_far)):
            return work
        diving, cost = Diving(core), core.cost
        used = diving.advance(int(share * work)) if diving.supports_problem() else 0
        self._work += used
        if core.cost < cost:
            self._has_found_a_plan = True
            self._allowance = max(self._allowance, 2 * self._work)
        return work - used

    def _share(self, core: _core.Engines, work_so_far: int) -> float:
        if "diving" not in self._settings.engines:
            return 0
        if self._settings.diving_share is not None:
            return self._settings.diving_share
        if work_so_far < _WORK_BEFORE_DIVING or (cost := core.cost) == _core.UNBOUNDED:
            return 0
        least_gap = _GAP_TO_END_DIVING if self._has_found_a_plan else _GAP_TO_BEGIN_DIVING
        if cost - core.bound <= least_gap * abs(cost):
            return 0
        return _DIVING_SHARE if self._work < self._allowance else _DIVING_SHARE_WITHOUT_SUCCESS
