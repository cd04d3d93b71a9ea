"""A worker: a further thread, here or on a cluster, that searches nodes or anneals on request."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from lexitour.model.search_state import Node
from lexitour.parallel.node_pool import TreeSearch
from lexitour.solver.engines import Annealing, BranchAndPrice
from lexitour.solver.instance import Instance
from lexitour.solver.settings import Proof

if TYPE_CHECKING:
    from lexitour.branch_price.search import Search

# The routes and the facilities, in the core's numbers.
CorePlan = tuple[list[list[int]], list[list[int]]]


class Task(NamedTuple):
    proof: Proof | None  # None to anneal
    seconds: float
    cost: int  # of the best plan
    plan: CorePlan | None  # unless the worker has it
    nodes: list[Node]
    cutoff: int
    clock: tuple[float, float] | None  # the run's seconds so far and left, to fit the cooling


class Report(NamedTuple):
    cost: int
    plan: CorePlan | None  # if it beats the task's
    work: int
    nodes: list[Node] | None  # that are still open; None until the worker has solved the root
    closed_bound: int


class Worker:
    """What it keeps from one task to the next saves time, but no task depends on that."""

    def __init__(
        self,
        instance: Instance,
        seed: int,
        threads: int,
        callers_tree: "Callable[[], Search | None]" = lambda: None,
    ) -> None:
        """`threads` are those of its process, which share the memory."""
        self._callers_tree = callers_tree
        self._branch_and_price: BranchAndPrice | None = None
        self._instance, self._threads = instance, threads
        self._slice = instance.settings.largest_slice
        self._core = instance.engines(seed)

    def run(self, task: Task) -> Report:
        core, end = self._core, time.perf_counter() + task.seconds
        if task.plan is not None:
            core.offer(*task.plan)
        work, nodes, closed_bound = 0, None, 0
        if task.proof is None:
            self._anneal(task.clock, end)
        elif (tree := self._solve_root(task.proof, end)) is not None:
            tree.hold(task.nodes, task.cutoff)
            work = self._search(task.proof, end)
            nodes, closed_bound = tree.nodes, tree.closed_bound
        plan = core.plan if core.cost < task.cost else None
        return Report(core.cost, plan, work, nodes, closed_bound)

    def __del__(self) -> None:
        if self._branch_and_price is not None:
            self._branch_and_price.end()

    def _anneal(self, clock: tuple[float, float] | None, end: float) -> None:
        annealing, start = Annealing(self._core), time.perf_counter()
        while (now := time.perf_counter()) < end:
            if clock is not None:
                self._core.expect(clock[0] + now - start, max(0.0, clock[1] - now + start))
            annealing.advance(self._slice)

    def _solve_root(self, proof: Proof, end: float) -> TreeSearch | None:
        """Other nodes are rebuilt from the root. A thread copies that of branch-and-price."""
        if proof == "branch-and-price" and self._branch_and_price is None:
            engine = BranchAndPrice(self._core, self._instance, self._threads)
            if engine.supports_problem() and engine.start():
                self._branch_and_price = engine
                if (tree := self._callers_tree()) is not None and tree.has_root:
                    engine.search.take_root(tree)
        while self._tree_of(proof) is None:
            if not self._advance(proof):
                time.sleep(max(0.0, end - time.perf_counter()))
            if time.perf_counter() >= end:
                break
        return self._tree_of(proof)

    def _search(self, proof: Proof, end: float) -> int:
        work = 0
        while step := self._advance(proof):
            work += step
            if time.perf_counter() >= end:
                break
        return work

    def _tree_of(self, proof: Proof) -> TreeSearch | None:
        if proof == "lagrangian":
            return self._core.layered_proof
        engine = self._branch_and_price
        return engine.search if engine is not None and engine.search.has_root else None

    def _advance(self, proof: Proof) -> int:
        if proof == "lagrangian":
            return self._core.search_nodes(self._slice)
        engine = self._branch_and_price
        return 0 if engine is None else engine.search.advance(self._slice)
