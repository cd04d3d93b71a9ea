"""The account of one proof's open blocks, wherever they are being searched.

A block stays on the books until its holder reports what is left of it, so one that is lost is
never counted as searched. Ctrl-C may strike between any two lines. So a block that moves is
entered in its new place before it leaves the old one: at worst it is searched twice.
"""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any, NamedTuple, Protocol

# A bound on its plans, and its leader: the answers to some questions, which its plans agree with.
Block = tuple[int, Sequence[Sequence[Any]]]


class Search(Protocol):
    """A proof that has bounded the block of all plans, and can make any other from its leader."""

    def hold(self, blocks: Sequence[Block], trial: int, /) -> None:
        """From now on, search just these blocks for plans below the trial value."""

    def raise_bound(self, bound: int, /) -> None: ...

    @property
    def blocks(self) -> list[Block]:
        """What is left, with the best to give away first, and the one in hand last."""

    @property
    def trial(self) -> int: ...

    @property
    def bound(self) -> int: ...

    @property
    def closed_bound(self) -> int:
        """No plan costs less in the parts of the held blocks that are not left."""


class Round(NamedTuple):
    """How far a proof has come, in the core's units."""

    bound: int  # on all plans
    trial: int
    closed_bound: int  # on the plans outside the blocks
    blocks: list[Block]


class Ledger:
    def __init__(self, round_: Round) -> None:
        self._bound, self.trial, self._closed_bound, self._waiting = round_
        self._held: dict[Hashable, list[Block]] = {}

    @property
    def round(self) -> Round:
        blocks = list(chain(self._waiting, *self._held.values()))
        least = min((bound for bound, _ in blocks), default=self._closed_bound)
        self._bound = max(self._bound, min(least, self._closed_bound))
        return Round(self._bound, self.trial, self._closed_bound, blocks)

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def busy(self) -> int:
        return sum(map(bool, self._held.values()))

    def shortage(self, reserve: int) -> int:
        """Return how many more should wait: one for each holder who has none, and the reserve."""
        return len(self._held) - self.busy + reserve - self.waiting

    def begin_round(self, trial: int) -> None:
        """No block may be open."""
        self._waiting = [(self.round.bound, [])]
        self.trial = self._closed_bound = trial

    def lend(self, holder: Hashable, reserve: int = 0) -> list[Block]:
        """Return all that he is to search now. It is the list that he filed, if nothing changes."""
        own = self._held.setdefault(holder, [])
        spare = (not own) - self.shortage(reserve)
        if self._waiting and (spare > 0 or not own):
            taken = max(1, spare)
            self._held[holder] = self._waiting[:taken] + own
            self._waiting = self._waiting[taken:]
        # At most a quarter: the later ones are too small to be worth the passing.
        elif (given := min(-spare, (len(own) + 2) // 4)) > 0:
            self._waiting = self._waiting + own[:given]
            self._held[holder] = own[given:]
        return self._held[holder]

    def file(self, holder: Hashable, left: list[Block], closed_bound: int) -> None:
        """Record what is left of his blocks. If he has none, his figures are of another round."""
        if self._held.get(holder):
            self._closed_bound = min(self._closed_bound, closed_bound)
            self._held[holder] = left

    def recall(self, holder: Hashable) -> None:
        """Take his blocks back as they were last filed."""
        self._waiting = self._waiting + self._held.get(holder, [])
        self._held.pop(holder, None)
