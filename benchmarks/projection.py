"""Records the time of each node of a proof, and plays the proof back on many workers.

The playback runs the package's own node pool. It leaves out that a plan found early or late changes
the tree, and that workers anneal when no proof calls for them.
"""

import heapq
import time
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import lexitour
from lexitour.model import search_state
from lexitour.parallel.dispatcher import remote_task_seconds
from lexitour.parallel.node_pool import NodePool
from lexitour.problem import data_of
from lexitour.solver.instance import Instance
from lexitour.solver.settings import DEFAULTS


@dataclass(eq=False)
class Node:
    seconds: float = 0.0
    parts: list["Node"] = field(default_factory=list)


class Recording(NamedTuple):
    root_seconds: float  # which every worker spends
    rounds: list[Node]
    seconds: float
    nodes: int


class Network(NamedTuple):
    round_trip: float  # of an empty task
    scheduler: float  # its own time for each task, during which it serves no other


class Playback(NamedTuple):
    """The shares are of all the workers' time."""

    speed_up: float
    idle: float
    in_transit: float
    remaking: float


def record(problem: lexitour.Problem) -> Recording:
    engines, start = Instance(data_of(problem)).engines(0), time.perf_counter()
    engines.search_nodes(2**60)
    root_seconds, proof = time.perf_counter() - start, engines.layered_proof
    rounds, nodes = [], []
    while proof.bound < (highest := min(engines.cost, engines.ceiling)):
        proof.hold([(proof.bound, [])], proof.next_cutoff(highest, 0))
        rounds.append(Node())
        stack, depth = [rounds[-1]], 0
        while stack:
            start = time.perf_counter()
            engines.search_nodes(1)
            stack[-1].seconds += time.perf_counter() - start
            left = proof.nodes
            if len(left) != len(stack) or len(left[-1][1]) != depth:
                nodes.append(done := stack.pop())
                done.parts = [Node() for _ in left[len(stack) :]]
                stack += done.parts
                depth = len(left[-1][1]) if left else 0
        proof.raise_bound(proof.closed_bound)
    seconds = root_seconds + sum(node.seconds for node in nodes)
    return Recording(root_seconds, rounds, seconds, len(nodes))


def play(recording: Recording, workers: int, network: Network, doublings: int = 0) -> Playback:
    """Each doubling puts two copies of each round's tree under a new root."""
    cluster = _Cluster(workers, network, now=recording.root_seconds)
    seconds = recording.seconds - recording.root_seconds
    for root in recording.rounds:
        for _ in range(doublings):
            root = Node(0.0, [root, root])
        cluster.play_round(root, remaking=max(own.seconds for own in recording.rounds))
    whole = workers * cluster.now
    shares = cluster.in_transit / whole, cluster.remaking / whole
    speed_up = (recording.root_seconds + seconds * 2**doublings) / cluster.now
    return Playback(speed_up, 1 - speed_up / workers - sum(shares), *shares)


@dataclass
class _Cluster:
    """In place of a branching path, the pool gets the recorded node and the worker that made it."""

    workers: int
    network: Network
    now: float
    in_transit: float = 0.0
    remaking: float = 0.0
    _scheduler_free_at: float = 0.0

    def play_round(self, root: Node, remaking: float) -> None:
        """A node from elsewhere starts from the root's arcs, and so costs a root more."""
        pool, idle = (
            NodePool(search_state.TreeState(0, 1, 1, [(0, (root, None))])),
            list(range(self.workers)),
        )
        reports: list[tuple[float, int, list[search_state.Node]]] = []
        while True:
            for worker in idle[: pool.waiting + 2 if reports else None]:
                if nodes := pool.lend(worker, reserve=self.workers):
                    idle.remove(worker)
                    seconds = remote_task_seconds(DEFAULTS, pool, reserve=self.workers)
                    took, left = self._search(worker, list(nodes), seconds, remaking)
                    heapq.heappush(reports, (self._sent() + took, worker, left))
            if not reports:
                return
            self.now, worker, left = heapq.heappop(reports)
            pool.report(worker, left, 1)
            idle.insert(0, worker)

    def _sent(self) -> float:
        turn = max(self.now, self._scheduler_free_at)
        self._scheduler_free_at = turn + self.network.scheduler
        self.in_transit += turn - self.now + self.network.round_trip
        return turn + self.network.round_trip

    def _search(
        self, worker: int, stack: list[Any], seconds: float, remaking: float
    ) -> tuple[float, list[search_state.Node]]:
        took = 0.0
        while stack and took < seconds:
            _, (node, maker) = stack.pop()
            took += node.seconds
            if maker != worker:
                took += remaking
                self.remaking += remaking
            stack += [(0, (part, worker)) for part in node.parts]
        return took, stack
