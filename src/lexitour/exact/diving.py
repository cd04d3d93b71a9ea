"""Decides how much work goes to dives in the layers, which look for plans beside the annealing."""

from lexitour import _core

_WORK_BEFORE_DIVES = 200_000_000
# On a map the gap is seldom so wide, and the annealing's plans are the better ones.
_GAP_TO_BEGIN = 0.25
_GAP_TO_END = 0.03
# While they pay, dives get this share of all the work, and otherwise the second.
_SHARE, _SHARE_IN_VAIN = 0.5, 0.04
_FIRST_CHANCE_PER_CUBED_CITY = 2000


class Diving:
    def __init__(self, cities: int) -> None:
        self._work = self._dived = 0
        self._pays_until = _FIRST_CHANCE_PER_CUBED_CITY * cities**3
        self._has_paid = False

    def take_from(self, work: int, engines: _core.Engines) -> int:
        """Dive for a part of this work, and return the rest."""
        self._work += work
        if self._work < _WORK_BEFORE_DIVES or (cost := engines.cost) == _core.UNBOUNDED:
            return work
        if cost - engines.bound <= (_GAP_TO_END if self._has_paid else _GAP_TO_BEGIN) * abs(cost):
            return work
        share = _SHARE if self._dived < self._pays_until else _SHARE_IN_VAIN
        used = engines.dive(int(share * work))
        self._dived += used
        if engines.cost < cost:
            self._has_paid, self._pays_until = True, max(self._pays_until, 2 * self._dived)
        return work - used
