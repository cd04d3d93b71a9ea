"""The open nodes of one proof's search tree, wherever they are being searched.

A node stays in the pool until its holder reports what is left of it, so a node that is lost with
its worker is never counted as searched. Ctrl-C may strike between any two lines, so a node that
moves is entered in its new place before it leaves the old one. At worst it is searched twice.
"""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Protocol

from lexitour.model.search_state import Node, TreeState


class TreeSearch(Protocol):
    """A proof that has solved its root, and can rebuild any other node from its branching path."""

    def hold(self, nodes: Sequence[Node], cutoff: int, /) -> None:
        """From now on, search just these nodes for plans that cost less than the cutoff."""

    def raise_bound(self, bound: int, /) -> None: ...

    @property
    def nodes(self) -> list[Node]:
        """The open nodes, with the best to give away first, and the current one last."""

    @property
    def cutoff(self) -> int: ...

    @property
    def bound(self) -> int: ...

    @property
    def closed_bound(self) -> int:
        """No plan costs less in those parts of the held nodes that are closed."""


class NodePool:
    def __init__(self, state: TreeState) -> None:
        self._bound, self.cutoff, self._closed_bound, self._waiting = state
        self._held: dict[Hashable, list[Node]] = {}

    @property
    def state(self) -> TreeState:
        nodes = list(chain(self._waiting, *self._held.values()))
        least = min((bound for bound, _ in nodes), default=self._closed_bound)
        self._bound = max(self._bound, min(least, self._closed_bound))
        return TreeState(self._bound, self.cutoff, self._closed_bound, nodes)

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def busy(self) -> int:
        return sum(map(bool, self._held.values()))

    def shortage(self, reserve: int) -> int:
        """Return how many more nodes should wait: one for each idle holder, and the reserve."""
        return len(self._held) - self.busy + reserve - self.waiting

    def restart(self, cutoff: int) -> None:
        """Open the root again, with a higher cutoff. No node may be open."""
        self._waiting = [(self.state.bound, [])]
        self.cutoff = self._closed_bound = cutoff

    def lend(self, holder: Hashable, reserve: int = 0) -> list[Node]:
        """Return all that a holder is to search now: the list it reported, if nothing changes."""
        own = self._held.setdefault(holder, [])
        spare = (not own) - self.shortage(reserve)
        if self._waiting and (spare > 0 or not own):
            taken = max(1, spare)
            self._held[holder] = self._waiting[:taken] + own
            self._waiting = self._waiting[taken:]
        # It gives up at most a quarter, as the deeper nodes are too small to be worth passing on.
        elif (given := min(-spare, (len(own) + 2) // 4)) > 0:
            self._waiting = self._waiting + own[:given]
            self._held[holder] = own[given:]
        return self._held[holder]

    def report(self, holder: Hashable, left: list[Node], closed_bound: int) -> None:
        """Record what is left of a holder's nodes. If it had none, its figures are out of date."""
        if self._held.get(holder):
            self._closed_bound = min(self._closed_bound, closed_bound)
            self._held[holder] = left

    def recall(self, holder: Hashable) -> None:
        """Take a holder's nodes back, as they were last reported."""
        self._waiting = self._waiting + self._held.get(holder, [])
        self._held.pop(holder, None)
