"""The search over blocks: lowest bound first, and depth first once they fill their memory."""

import heapq
from contextlib import suppress
from fractions import Fraction
from itertools import count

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
    def __init__(self, engines: _core.Engines, plain: _core.Plain, tolerance: Fraction) -> None:
        self._model = Model(engines, plain, tolerance)
        self._cutter, self._brancher = Cutter(self._model), Brancher(self._model)
        self._open: list[tuple[int, int, Block]] = []
        self._deep: list[Block] = []
        self._bytes = 0
        self._numbers = count()
        self._at_hand: Bounding | Block | None = None
        self._abandoned: list[int] = []
        self._has_begun = False
        self._job = self._run()
        self._credit = 0
        self.is_over = False
        self.has_branched = False

    @property
    def bound(self) -> int:
        """No plan costs less, in the core's units."""
        if not self._has_begun:
            return -_core.UNBOUNDED
        bounds = [block.bound for block in self._deep] + [bound for bound, *_ in self._open[:1]]
        bounds += [] if self._at_hand is None else [self._at_hand.bound]
        bounds += self._abandoned
        if NO_BOUND in bounds:
            return -_core.UNBOUNDED
        return self._model.bound_of(min(bounds)) if bounds else self._model.trial

    def advance(self, work: int) -> None:
        """Do about so much work. What a long step takes in excess is taken off later calls."""
        self._credit += work
        self._model.follow_incumbent()
        while self._credit > 0 and not self.is_over:
            step = next(self._job, None)
            self.is_over = step is None
            self._credit -= step or 0

    def _run(self) -> Job[None]:
        self._at_hand, self._has_begun = self._first_block(), True
        if not legs_suffice(self._model):
            block = yield from self._after_legs(self._at_hand)
            if most_letters(self._model) > _MOST_LETTERS:
                return
            self._at_hand = self._with_routes(block)
        self._put([self._at_hand])
        while self._open or self._deep:
            self._at_hand = block = self._take()
            if block.bound <= self._model.limit:
                yield from self._work_on(block)
        self._at_hand = None

    def _first_block(self) -> Block:
        model, stock = self._model, all_legs(self._model)
        rows = first_rows(model) + ([] if model.reversible else balance_rows(model))
        return Block(stock, rows, stock.first_columns(), {})

    def _after_legs(self, block: Block) -> Job[Block]:
        """The LP on legs gives the one on routes its first cuts and duals, and fewer legs."""
        if not self._model.by_leg:
            self._at_hand = bounding = Bounding(self._model, self._cutter, block)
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
        self._at_hand = bounding = Bounding(self._model, self._cutter, block)
        yield 1_000_000 + 100 * len(block.rows) * block.columns.size
        try:
            yield from bounding.run()
            if not bounding.is_closed:
                self.has_branched = True
                self._put((yield from self._brancher.split(bounding)))
        except StuckError:
            self._abandoned.append(bounding.bound)

    def _put(self, blocks: list[Block]) -> None:
        for block in blocks:
            if self._deep or self._bytes > MOST_BYTES_IN_BLOCKS:
                self._deep.append(block)
            else:
                self._bytes += block.size_in_bytes
                heapq.heappush(self._open, (block.bound, -next(self._numbers), block))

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
