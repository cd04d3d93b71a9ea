"""The search over blocks: lowest bound first, and depth first once they fill their memory."""

import heapq
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count
from typing import Any

from lexitour import _core
from lexitour.lp import Job, StuckError
from lexitour.lp.block import NO_BOUND, Block
from lexitour.lp.bounding import Bounding
from lexitour.lp.branching import Brancher
from lexitour.lp.cuts import Cutter
from lexitour.lp.leg_stock import LegStock, all_legs
from lexitour.lp.model import Model
from lexitour.lp.plans import best_plan_columns
from lexitour.lp.route_stock import all_routes, most_letters
from lexitour.lp.rows import balance_rows, first_rows

MOST_BYTES_IN_BLOCKS = 1_500_000_000
_MOST_LETTERS = 4_000_000
# On routes as long as this, cuts on legs alone do better than columns.
_LONG_ROUTE = 20


class Search:
    """It searches all plans, until it is told which blocks to hold."""

    def __init__(
        self, engines: _core.Engines, plain: _core.Plain, tolerance: Fraction, threads: int = 1
    ) -> None:
        """So many threads share the memory for open blocks."""
        self._most_bytes = MOST_BYTES_IN_BLOCKS // threads
        self._model = Model(engines, plain, tolerance)
        self._cutter, self._brancher = Cutter(self._model), Brancher(self._model)
        self._open: list[tuple[int, int, int, Block]] = []
        self._deep: list[Block] = []
        self._bytes = 0
        self._numbers = count()
        self._root: Block | None = None
        self._at_hand: Block | None = None
        self._bounding: Bounding | None = None
        self._abandoned_bound = _core.UNBOUNDED
        self._shared_bound: int | None = None
        self._job: Job[None] | None = self._begin()
        self._credit = 0
        self.is_over = False
        self.has_branched = False

    @property
    def has_root(self) -> bool:
        return self._root is not None

    @property
    def trial(self) -> int:
        return self._model.trial

    @property
    def bound(self) -> int:
        """No plan costs less, in the core's units."""
        if self._shared_bound is not None:
            return self._shared_bound
        if self._root is None and self._at_hand is None:
            return NO_BOUND
        bounds = [bound for bound, *_ in self._open[:1]]
        return min([self.closed_bound, *bounds, *map(self._least_cost, self._stack)])

    @property
    def closed_bound(self) -> int:
        return min(self.trial, self._abandoned_bound)

    @property
    def blocks(self) -> list[tuple[int, Sequence[Sequence[Any]]]]:
        """Return the bound and the leader of each open one."""
        stacked = [(self._least_cost(block), block.leader) for block in self._stack]
        return [*((bound, block.leader) for bound, _, _, block in self._open), *stacked]

    def hold(self, blocks: Sequence[tuple[int, Sequence[Sequence[Any]]]], trial: int) -> None:
        """Search just these from now on. It has no rounds, so the best plan is the trial value."""
        assert self._root is not None
        self.raise_bound(NO_BOUND)
        self.is_over, self.has_branched = False, True
        wanted = {tuple(map(tuple, leader)): bound for bound, leader in blocks}
        if self._at_hand is None or wanted.pop(self._at_hand.leader, None) is None:
            self._job = self._at_hand = self._bounding = None
        self._deep = [block for block in self._deep if wanted.pop(block.leader, None) is not None]
        entries, self._open = self._open, []
        for entry in entries:
            if wanted.pop(entry[-1].leader, None) is None:
                self._bytes -= entry[-1].size_in_bytes
            else:
                self._open.append(entry)
        heapq.heapify(self._open)
        for leader, bound in wanted.items():
            self._put(self._root._replace(leader=leader, least_cost=bound, is_made=False))

    def raise_bound(self, bound: int) -> None:
        self._shared_bound = bound if self._shared_bound is None else max(self._shared_bound, bound)

    def advance(self, work: int) -> int:
        """Do about so much work, and return it, or less if there is no more to do.

        What a long step takes in excess is taken off later calls.
        """
        self._credit += work
        self._model.follow_incumbent()
        while self._credit > 0 and not self.is_over:
            if self._job is None and not self._open and not self._deep:
                self.is_over = self._shared_bound is None
                break
            self._job = self._job or self._work_on(self._take())
            if (step := next(self._job, None)) is None:
                self._job = None
            self._credit -= step or 0
        unused = min(work, max(0, self._credit))
        self._credit = min(0, self._credit)
        return work - unused

    def end(self) -> None:
        """Its job refers back to it, and would keep its memory until the next full collection."""
        self._job, self.is_over = None, True

    @property
    def _stack(self) -> list[Block]:
        if self._at_hand is None:
            return self._deep
        bound = (self._bounding or self._at_hand).bound
        return [*self._deep, self._at_hand._replace(bound=bound)]

    def _least_cost(self, block: Block) -> int:
        if block.bound == NO_BOUND:
            return block.least_cost
        return max(block.least_cost, self._model.bound_of(block.bound))

    def _begin(self) -> Job[None]:
        self._at_hand = block = self._first_block()
        if not legs_suffice(self._model):
            block = yield from self._after_legs(block)
            if most_letters(self._model) > _MOST_LETTERS:
                return
            block = self._with_routes(block)
        yield from self._work_on(block)

    def _first_block(self) -> Block:
        model, stock = self._model, all_legs(self._model)
        rows = first_rows(model) + ([] if model.reversible else balance_rows(model))
        return Block(stock, rows, stock.first_columns(), {})

    def _after_legs(self, block: Block) -> Job[Block]:
        """The LP on legs gives the one on routes its first cuts and duals, and fewer legs."""
        if not self._model.by_leg:
            self._bounding = bounding = Bounding(self._model, self._cutter, block)
            with suppress(StuckError):
                yield from bounding.run()
                return bounding.block()
        return block

    def _with_routes(self, block: Block) -> Block:
        model = self._model
        assert isinstance(block.stock, LegStock)
        balances = {row.name for row in balance_rows(model)}
        return block._replace(
            stock=all_routes(model, block.stock.allowed()),
            rows=[row for row in block.rows if row.name not in balances],
            columns=best_plan_columns(model),
        )

    def _work_on(self, block: Block) -> Job[None]:
        self._at_hand, self._bounding = block, None
        if block.bound <= self._model.limit and block.least_cost < self.trial:
            yield from self._bound_and_split(block if block.is_made else self._brancher.made(block))
        self._root = self._root or self._stack[-1]
        self._at_hand = self._bounding = None

    def _bound_and_split(self, block: Block) -> Job[None]:
        self._bounding = bounding = Bounding(self._model, self._cutter, block)
        yield 1_000_000 + 100 * len(block.rows) * block.columns.size
        try:
            yield from bounding.run()
            if not bounding.is_closed:
                self._root, self.has_branched = self._root or bounding.block(), True
                for part in (yield from self._brancher.split(bounding)):
                    self._put(part)
        except (StuckError, MemoryError):
            self._abandoned_bound = min(self._abandoned_bound, self._least_cost(self._stack[-1]))

    def _put(self, block: Block) -> None:
        if block.is_made and (self._deep or self._bytes > self._most_bytes):
            self._deep.append(block)
        else:
            self._bytes += block.size_in_bytes
            rank = self._least_cost(block), block.bound, -next(self._numbers)
            heapq.heappush(self._open, (*rank, block))

    def _take(self) -> Block:
        if self._deep:
            return self._deep.pop()
        block = heapq.heappop(self._open)[-1]
        self._bytes -= block.size_in_bytes
        return block


def legs_suffice(model: Model) -> bool:
    """Tell whether cuts on legs can state every rule, and the routes are few, long and loose."""
    if len(model.kinds) > 1 or model.by_leg or model.max_cost(model.groups[0]) < _core.UNBOUNDED:
        return False
    stops, kind = (model.cities - 1) / model.most_routes, model.kinds[0]
    is_free = kind.most > model.cities - 1 - model.most_routes and not any(model.demands)
    return model.most_routes == 1 or is_free or (stops >= _LONG_ROUTE and kind.least < kind.most)
