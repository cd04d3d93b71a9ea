"""Raises the bound under `longest`, by searches with cutoffs below the best plan's cost.

A cutoff limits the cost of each route, which pricing treats as a resource. A search that ends shows
that no plan is below its cutoff, and the lower that is, the sooner it ends. So the cutoffs close in
on the best plan from below, in smaller steps once a search has to branch.
"""

from collections.abc import Callable

from lexitour import _core
from lexitour.branch_price.node import NO_BOUND
from lexitour.branch_price.search import Search

# Shares of the gap.
_FIRST_STEP, _LEAST_STEP = 0.5, 0.125
# Below this share of the cost, the gap is left to the search of all plans.
_LEAST_GAP = 0.002


class Bisection:
    def __init__(self, engines: _core.Engines, search_below: Callable[[int], Search]) -> None:
        self._engines, self._search_below = engines, search_below
        self._search: Search | None = None
        self._step = _FIRST_STEP
        self.bound = NO_BOUND
        self.is_over = False

    def advance(self, work: int) -> int:
        """Do about so much work, and return it, or less if there is no more to do for now."""
        if self.is_over or (search := self._search or self._next_search()) is None:
            return 0
        self._search = search
        used = search.advance(work)
        self.bound = max(self.bound, search.bound)
        if search.is_over and search.bound < search.cutoff:
            self.end()
        elif max(self.bound, self._engines.bound) >= search.cutoff:
            self._drop_search()
        elif search.has_branched and self._step > _LEAST_STEP:
            self._step /= 2
            self._drop_search()
        return used

    def end(self) -> None:
        self._drop_search()
        self.is_over = True

    def _next_search(self) -> Search | None:
        cost, bound = self._engines.cost, max(self.bound, self._engines.bound)
        has_both = cost < _core.UNBOUNDED and bound > NO_BOUND
        if not has_both or cost - bound <= max(1, _LEAST_GAP * abs(cost)):
            return None
        return self._search_below(bound + max(1, int(self._step * (cost - bound))))

    def _drop_search(self) -> None:
        if self._search is not None:
            self._search.end()
        self._search = None
