"""Where the hands get their orders and file their reports. Any thread may call it."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from lexitour import _core
from lexitour.exact.race import Proof
from lexitour.model.run import Run
from lexitour.parallel.hand import CorePlan, Order, Report
from lexitour.parallel.ledger import Block, Ledger

# How long an order runs. A block that runs longer comes back in parts, which others can take.
SECONDS_HERE = 0.004
SECONDS_HERE_ON_LP = 0.05
SECONDS_ON_WORKER = 0.5
# While blocks are scarce. A scheduler passes some hundreds of tasks a second.
LEAST_SECONDS_ON_WORKER = 0.025
SECONDS_A_TASK_ON_SCHEDULER = 0.002

# An island's last plan must be back before the time is up.
_SECONDS_TO_REPORT = 0.15


@dataclass(eq=False)
class Seat:
    """What the board knows of one hand."""

    is_remote: bool
    cost: int = _core.UNBOUNDED  # of the best plan that it has
    proof: Proof | None = None  # that it works on
    rooted: set[Proof] = field(default_factory=set)


class Board:
    def __init__(self, run: Run, fitted: bool) -> None:
        """If `fitted`, the islands fit their cooling to the run's time limit."""
        # The calling thread holds this to use the figures below. Unlike a condition, a plain
        # lock is never left taken by Ctrl-C.
        self.lock = threading.Lock()
        self.ledgers: dict[Proof, Ledger] = {}
        self.cost = _core.UNBOUNDED
        self.plan: CorePlan | None = None
        self.layered_work = 0  # of the hands
        self._run, self._fitted = run, fitted
        self._changed = threading.Condition(self.lock)
        self._wanted: Proof | None = None
        self._share = 0.0
        self._seats: list[Seat] = []
        self.is_closed = False

    @property
    def provers_here(self) -> int:
        return sum(seat.proof is not None and not seat.is_remote for seat in self._seats)

    def reserve(self, proof: Proof) -> int:
        """A worker would wait long for a block. But the LP's would be those of lowest bound."""
        return sum(own.is_remote and own.proof == proof == "layered" for own in self._seats)

    def call_for(self, proof: Proof | None, share: float) -> None:
        """With the lock: have this share of the hands work on a proof."""
        self._wanted, self._share = proof, share
        self._changed.notify_all()

    def close(self) -> None:
        with self.lock:
            self.is_closed = True
            self._changed.notify_all()

    def serve(self, seat: Seat, carry_out: Callable[[Order], Report]) -> None:
        """Keep a hand at work until the board closes. If it fails, its blocks go to others."""
        with self.lock:
            self._seats = [*self._seats, seat]
        try:
            while (order := self._next_order(seat)) is not None:
                self._file(seat, carry_out(order))
        finally:
            with self.lock:
                self._assign(seat, None)
                self._seats = [other for other in self._seats if other is not seat]

    def _next_order(self, seat: Seat) -> Order | None:
        with self.lock:
            while not self.is_closed:
                self._assign(seat, self._proof_for(seat))
                if (proof := seat.proof) is not None:
                    if proof not in seat.rooted:
                        return self._order(seat, proof, [])
                    if blocks := self._blocks_for(seat, proof):
                        return self._order(seat, proof, blocks)
                # Here the core's own threads anneal whenever a hand has no proof to work on.
                if seat.is_remote and proof is None:
                    return self._order(seat, None, [])
                self._changed.wait()
        return None

    def _proof_for(self, seat: Seat) -> Proof | None:
        most = int(len(self._seats) * self._share)
        others = sum(other.proof is not None and other is not seat for other in self._seats)
        return self._wanted if others < most else None

    def _assign(self, seat: Seat, proof: Proof | None) -> None:
        if seat.proof is not None and seat.proof != proof:
            self.ledgers[seat.proof].recall(seat)
        seat.proof = proof

    def _blocks_for(self, seat: Seat, proof: Proof) -> list[Block]:
        ledger = self.ledgers[proof]
        blocks = ledger.lend(seat, self.reserve(proof))
        self._changed.notify(ledger.waiting)
        return blocks

    def _order(self, seat: Seat, proof: Proof | None, blocks: list[Block]) -> Order:
        plan = self.plan if self.cost < seat.cost else None
        if proof is not None:
            seconds = self._seconds_on(proof, seat)
            return Order(proof, seconds, self.cost, plan, blocks, self.ledgers[proof].trial, None)
        now, left = self._run.seconds, max(0.0, self._run.seconds_left - _SECONDS_TO_REPORT)
        # Early on, a proof may call for this hand at any moment.
        seconds = max(LEAST_SECONDS_ON_WORKER, min(SECONDS_ON_WORKER, left, now / 8))
        return Order(None, seconds, self.cost, plan, [], 0, (now, left) if self._fitted else None)

    def _seconds_on(self, proof: Proof, seat: Seat) -> float:
        if not seat.is_remote:
            return SECONDS_HERE if proof == "layered" else SECONDS_HERE_ON_LP
        return seconds_on_worker(self.ledgers[proof], self.reserve(proof))

    def _file(self, seat: Seat, report: Report) -> None:
        with self.lock:
            seat.cost = report.cost
            if report.plan is not None and report.cost < self.cost:
                self.cost, self.plan = report.cost, report.plan
            if seat.proof is None:
                return
            if report.blocks is None:
                seat.rooted.discard(seat.proof)
                self.ledgers[seat.proof].recall(seat)
            else:
                seat.rooted.add(seat.proof)
                self.ledgers[seat.proof].file(seat, report.blocks, report.closed_bound)
                self.layered_work += report.work * (seat.proof == "layered")


def seconds_on_worker(ledger: Ledger, reserve: int) -> float:
    if ledger.shortage(reserve) <= 0:
        return SECONDS_ON_WORKER
    return max(LEAST_SECONDS_ON_WORKER, SECONDS_A_TASK_ON_SCHEDULER * ledger.busy)
