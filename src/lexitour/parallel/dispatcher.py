"""Gives the workers their tasks, and takes in their reports. Any thread may call it."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from lexitour import _core
from lexitour.model.run import Run
from lexitour.model.search_state import Node
from lexitour.parallel.node_pool import NodePool
from lexitour.parallel.worker import CorePlan, Report, Task
from lexitour.solver.scheduler import Scheduler
from lexitour.solver.settings import Proof, Settings

# Remote tasks are shorter while nodes are scarce. Dask passes some hundreds of tasks a second.
_LEAST_REMOTE_TASK_SECONDS = 0.025
_SECONDS_A_TASK_IN_DASK = 0.002

# A remote worker's last plan must be back before the time is up.
_SECONDS_TO_REPORT = 0.15


@dataclass(eq=False)
class WorkerState:
    """What the dispatcher knows of one worker."""

    is_remote: bool
    cost: int = _core.UNBOUNDED  # of the best plan that it has
    proof: Proof | None = None  # that it works on
    solved_roots: set[Proof] = field(default_factory=set)


class Dispatcher:
    def __init__(self, run: Run, settings: Settings, scheduler: Scheduler) -> None:
        # The calling thread holds this to use the figures below. Unlike a condition, a plain
        # lock is never left taken by Ctrl-C.
        self.lock = threading.Lock()
        self.pools: dict[Proof, NodePool] = {}
        self.cost = _core.UNBOUNDED
        self.plan: CorePlan | None = None
        self.lagrangian_work = 0  # of the workers
        self.is_closed = False
        self._run, self._settings = run, settings
        self._anneals, self._cools_by_clock = scheduler.anneals, scheduler.cools_by_clock
        self._changed = threading.Condition(self.lock)
        self._wanted: Proof | None = None
        self._share = 0.0
        self._workers: list[WorkerState] = []

    @property
    def proving_threads(self) -> int:
        """How many further threads of this process work on a proof."""
        return sum(own.proof is not None and not own.is_remote for own in self._workers)

    def reserve(self, proof: Proof) -> int:
        """Return how many nodes should be kept ready, so that no remote worker waits for one.

        Branch-and-price keeps none, as those would be its nodes of lowest bound.
        """
        return sum(own.is_remote and own.proof == proof == "lagrangian" for own in self._workers)

    def call_for(self, proof: Proof | None, share: float) -> None:
        """Have this share of the workers work on a proof. The caller holds the lock."""
        self._wanted, self._share = proof, share
        self._changed.notify_all()

    def close(self) -> None:
        with self.lock:
            self.is_closed = True
            self._changed.notify_all()

    def serve(self, worker: WorkerState, run_task: Callable[[Task], Report]) -> None:
        """Keep a worker busy until the dispatcher closes. If it fails, others get its nodes."""
        with self.lock:
            self._workers = [*self._workers, worker]
        try:
            while (task := self._next_task(worker)) is not None:
                self._take_report(worker, run_task(task))
        finally:
            with self.lock:
                self._assign(worker, None)
                self._workers = [other for other in self._workers if other is not worker]

    def _next_task(self, worker: WorkerState) -> Task | None:
        with self.lock:
            while not self.is_closed:
                self._assign(worker, self._proof_for(worker))
                if (proof := worker.proof) is not None:
                    if proof not in worker.solved_roots:
                        return self._task(worker, proof, [])
                    if nodes := self._nodes_for(worker, proof):
                        return self._task(worker, proof, nodes)
                # A local worker without a proof just waits, as the core's own threads then anneal.
                elif worker.is_remote and self._anneals:
                    return self._task(worker, None, [])
                self._changed.wait()
        return None

    def _proof_for(self, worker: WorkerState) -> Proof | None:
        most = int(len(self._workers) * self._share)
        others = sum(other.proof is not None and other is not worker for other in self._workers)
        return self._wanted if others < most else None

    def _assign(self, worker: WorkerState, proof: Proof | None) -> None:
        if worker.proof is not None and worker.proof != proof:
            self.pools[worker.proof].recall(worker)
        worker.proof = proof

    def _nodes_for(self, worker: WorkerState, proof: Proof) -> list[Node]:
        pool = self.pools[proof]
        nodes = pool.lend(worker, self.reserve(proof))
        self._changed.notify(pool.waiting)
        return nodes

    def _task(self, worker: WorkerState, proof: Proof | None, nodes: list[Node]) -> Task:
        plan = self.plan if self.cost < worker.cost else None
        if proof is not None:
            seconds = self._seconds_on(proof, worker)
            return Task(proof, seconds, self.cost, plan, nodes, self.pools[proof].cutoff, None)
        now, left = self._run.seconds, max(0.0, self._run.seconds_left - _SECONDS_TO_REPORT)
        # Early on, a proof may call for this worker at any moment.
        seconds = min(self._settings.remote_task_seconds, left, now / 8)
        clock = (now, left) if self._cools_by_clock else None
        return Task(None, max(_LEAST_REMOTE_TASK_SECONDS, seconds), self.cost, plan, [], 0, clock)

    def _seconds_on(self, proof: Proof, worker: WorkerState) -> float:
        settings = self._settings
        if worker.is_remote:
            return remote_task_seconds(settings, self.pools[proof], self.reserve(proof))
        if proof == "lagrangian":
            return settings.lagrangian_task_seconds
        return settings.branch_and_price_task_seconds

    def _take_report(self, worker: WorkerState, report: Report) -> None:
        with self.lock:
            worker.cost = report.cost
            if report.plan is not None and report.cost < self.cost:
                self.cost, self.plan = report.cost, report.plan
            if worker.proof is None:
                return
            if report.nodes is None:
                worker.solved_roots.discard(worker.proof)
                self.pools[worker.proof].recall(worker)
            else:
                worker.solved_roots.add(worker.proof)
                self.pools[worker.proof].report(worker, report.nodes, report.closed_bound)
                self.lagrangian_work += report.work * (worker.proof == "lagrangian")


def remote_task_seconds(settings: Settings, pool: NodePool, reserve: int) -> float:
    if pool.shortage(reserve) <= 0:
        return settings.remote_task_seconds
    return max(_LEAST_REMOTE_TASK_SECONDS, _SECONDS_A_TASK_IN_DASK * pool.busy)
