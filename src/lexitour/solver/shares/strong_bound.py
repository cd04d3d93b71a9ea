"""The share of the strong bound beside a proof, until it stops rising."""

from lexitour import _core
from lexitour.solver.engines import StrongBound
from lexitour.solver.shares import SMALL_GAP

# It is small while the proof may still end within a second. A wide gap on so many cities rules that
# out sooner.
_WORK_BEFORE_STRONG_BOUND, _WORK_FOR_A_QUICK_PROOF = 200_000_000, 2_000_000_000
_WORK_TO_JUDGE_THE_GAP, _WIDE_GAP, _FEWEST_CITIES_TO_JUDGE_THE_GAP = 500_000_000, 0.05, 70
_EARLY_STRONG_SHARE, _TRAILING_STRONG_SHARE, _LEADING_STRONG_SHARE = 0.07, 0.25, 0.7
# On more cities the plan comes first, for so much work.
_MOST_CITIES_FOR_LEADING_BOUND, _WORK_PER_CITY_BEFORE_LEADING_BOUND = 150, 10_000_000


class StrongBoundShare:
    def __init__(self, core: _core.Engines, cities: int) -> None:
        self._core, self._cities, self._engine = core, cities, StrongBound(core)

    def take(self, work: int, work_so_far: int) -> int:
        if not self._engine.supports_problem():
            return work
        return work - self._engine.advance(int(self._share(work_so_far) * work))

    def _share(self, work_so_far: int) -> float:
        cost, bound = self._core.cost, self._core.bound
        is_ahead = self._engine.bound >= bound
        is_far_from_proof = (
            work_so_far >= _WORK_TO_JUDGE_THE_GAP
            and self._cities >= _FEWEST_CITIES_TO_JUDGE_THE_GAP
            and cost < _core.UNBOUNDED
            and cost - bound > (SMALL_GAP if is_ahead else _WIDE_GAP) * abs(cost)
        )
        if work_so_far < _WORK_FOR_A_QUICK_PROOF and not is_far_from_proof:
            return _EARLY_STRONG_SHARE if work_so_far >= _WORK_BEFORE_STRONG_BOUND else 0
        may_lead = (
            self._cities <= _MOST_CITIES_FOR_LEADING_BOUND
            or work_so_far >= _WORK_PER_CITY_BEFORE_LEADING_BOUND * self._cities
        )
        if may_lead and (is_ahead or is_far_from_proof):
            return _LEADING_STRONG_SHARE
        return _TRAILING_STRONG_SHARE
