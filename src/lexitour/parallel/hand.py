"""A hand: a further thread, here or on a worker, that searches blocks or anneals to order."""

import time
from typing import TYPE_CHECKING, NamedTuple

from lexitour.exact.instance import Instance
from lexitour.exact.race import Proof, lp_for
from lexitour.parallel.ledger import Block, Search

if TYPE_CHECKING:
    from lexitour.lp.search import Search as LpSearch

# The routes and the facilities, in the core's numbers.
CorePlan = tuple[list[list[int]], list[list[int]]]

_WORK_AT_ONCE = 10_000_000


class Order(NamedTuple):
    proof: Proof | None  # None to anneal
    seconds: float
    cost: int  # of the best plan
    plan: CorePlan | None  # unless the hand has it
    blocks: list[Block]
    trial: int
    clock: tuple[float, float] | None  # the run's seconds so far and left, to fit the cooling


class Report(NamedTuple):
    cost: int
    plan: CorePlan | None  # if it beats the order's
    work: int
    blocks: list[Block] | None  # that are left; None if it is still at the proof's root
    closed_bound: int


class Hand:
    """What it keeps from one order to the next saves time, but no order depends on that."""

    def __init__(self, instance: Instance, seed: int, threads: int) -> None:
        """`threads` are those of its process, which share the memory."""
        self._lp: LpSearch | None = None
        self._problem, self._threads = instance.problem, threads
        self._engines = instance.engines(seed)

    def carry_out(self, order: Order) -> Report:
        engines, end = self._engines, time.perf_counter() + order.seconds
        if order.plan is not None:
            engines.offer(*order.plan)
        work, blocks, closed_bound = 0, None, 0
        if order.proof is None:
            self._anneal(order.clock, end)
        elif (search := self._rooted(order.proof, end)) is not None:
            search.hold(order.blocks, order.trial)
            work = self._search(order.proof, end)
            blocks, closed_bound = search.blocks, search.closed_bound
        plan = engines.plan if engines.cost < order.cost else None
        return Report(engines.cost, plan, work, blocks, closed_bound)

    def __del__(self) -> None:
        if self._lp is not None:
            self._lp.end()

    def _anneal(self, clock: tuple[float, float] | None, end: float) -> None:
        start = time.perf_counter()
        while (now := time.perf_counter()) < end:
            if clock is not None:
                self._engines.expect(clock[0] + now - start, max(0.0, clock[1] - now + start))
            self._engines.anneal(_WORK_AT_ONCE)

    def _rooted(self, proof: Proof, end: float) -> Search | None:
        """Each hand bounds the block of all plans for itself, and makes other blocks from that."""
        if proof == "lp" and self._lp is None:
            self._lp = lp_for(self._engines, self._problem, self._threads)
        while self._search_of(proof) is None:
            if not self._advance(proof):
                time.sleep(max(0.0, end - time.perf_counter()))
            if time.perf_counter() >= end:
                break
        return self._search_of(proof)

    def _search(self, proof: Proof, end: float) -> int:
        work = 0
        while step := self._advance(proof):
            work += step
            if time.perf_counter() >= end:
                break
        return work

    def _search_of(self, proof: Proof) -> Search | None:
        if proof == "layered":
            return self._engines.layered_proof
        return self._lp if self._lp is not None and self._lp.has_root else None

    def _advance(self, proof: Proof) -> int:
        if proof == "layered":
            return self._engines.search_blocks(_WORK_AT_ONCE)
        return 0 if self._lp is None else self._lp.advance(_WORK_AT_ONCE)
