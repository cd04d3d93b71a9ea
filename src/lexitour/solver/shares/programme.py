"""The share of the programme over subsets."""

from lexitour import _core
from lexitour.solver.engines import SubsetProgramme

# It is small while the other proofs may still end far sooner than the programme would. That leads
# once they have had so many times its estimated work, or the longest wait.
_PROGRAMME_SHARE, _LEADING_PROGRAMME_SHARE = 0.07, 0.9
_WORK_BEFORE_PROGRAMME = 4_000_000
_ESTIMATES_BEFORE_PROGRAMME_LEADS = 10
_MOST_WAIT = 300_000_000
# With a clock, their bounds are weaker, and they seldom end after so much.
_MOST_WAIT_WITH_CLOCK = 80_000_000
# Where it has proved the longest route, it gets so many times that work for the least total.
_PROGRAMME_WORK_FOR_TIES = 5
_MOST_WORK_FOR_TIES = 300_000_000


class ProgrammeShare:
    def __init__(
        self, core: _core.Engines, programme: SubsetProgramme, is_alone: bool, leads_at_once: bool
    ) -> None:
        self._core, self._programme = core, programme
        self._is_alone, self._leads_at_once = is_alone, leads_at_once

    @property
    def is_over(self) -> bool:
        return self._programme.is_over

    @property
    def work_for_ties(self) -> int:
        return min(_PROGRAMME_WORK_FOR_TIES * self._programme.work, _MOST_WORK_FOR_TIES)

    def take(self, work: int, work_so_far: int) -> int:
        if not (share := self._share(work_so_far)):
            return work
        used = self._programme.advance(int(share * work))
        self._core.adopt(self._programme.bound)
        return max(0, work - used)

    def _share(self, work_so_far: int) -> float:
        if self._is_alone:
            return 1
        if work_so_far < _WORK_BEFORE_PROGRAMME:
            return 0
        estimate = self._programme.estimated_work
        wait = min(
            _ESTIMATES_BEFORE_PROGRAMME_LEADS * estimate,
            _MOST_WAIT_WITH_CLOCK if self._programme.order_matters else _MOST_WAIT,
        )
        if self._leads_at_once or work_so_far >= wait:
            return _LEADING_PROGRAMME_SHARE
        # Before that, merely setting up its tables would be more than its share.
        return _PROGRAMME_SHARE if work_so_far >= estimate else 0
