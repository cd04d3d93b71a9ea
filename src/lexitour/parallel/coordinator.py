"""The calling thread's part in a shared search: it keeps the node pools, and searches nodes too."""

import threading
from typing import TYPE_CHECKING

from lexitour import _core
from lexitour.model import log
from lexitour.model.run import Run
from lexitour.model.search_state import SearchState, TreeState
from lexitour.parallel.dispatcher import Dispatcher, WorkerState
from lexitour.parallel.node_pool import NodePool, TreeSearch
from lexitour.parallel.threads import started
from lexitour.parallel.worker import Worker
from lexitour.solver.instance import Instance
from lexitour.solver.scheduler import ProofScheduler, Scheduler
from lexitour.solver.settings import PROOFS, Proof

if TYPE_CHECKING:
    from lexitour.branch_price.search import Search
    from lexitour.parallel.cluster import Cluster

CALLER = "the calling thread"


class Coordinator:
    """Nodes and their bounds hold for one scale of the costs, so it serves one instance."""

    def __init__(
        self,
        run: Run,
        cluster: "Cluster | None",
        scheduler: Scheduler,
        instance: Instance,
        core: _core.Engines,
    ) -> None:
        self._run, self._cluster, self._instance, self._core = run, cluster, instance, core
        self._proofs = scheduler if isinstance(scheduler, ProofScheduler) else None
        self._dispatcher = Dispatcher(run, instance.settings, scheduler)
        self._threads: list[threading.Thread] = []
        self._failure: BaseException | None = None
        self._has_joined: set[Proof] = set()
        self._scale = (instance.steps, str(instance.unit))
        self._saved_rise: float | None = None
        saved = run.search_state
        if self._proofs and saved and (saved.steps, saved.unit) == self._scale:
            self._resume(saved)

    @property
    def proving_threads(self) -> int:
        return self._dispatcher.proving_threads

    def exchange(self, wants_help: bool) -> None:
        """Between two slices of work: report on this thread's nodes, and get its next ones."""
        if self._failure is not None:
            raise self._failure
        if wants_help and self._cluster is not None:
            self.collect()
            self._cluster.join(self._dispatcher, self._instance.steps)
            self._cluster = None
        if (scheduler := self._proofs) is None:
            return
        dispatcher = self._dispatcher
        proof, share = scheduler.proof_to_share()
        trees: dict[Proof, TreeSearch | None] = {
            "lagrangian": self._core.layered_proof,
            "branch-and-price": scheduler.branch_and_price_tree,
        }
        with dispatcher.lock:
            if dispatcher.pools:
                self._trade_plans()
            for name, tree in trees.items():
                if tree is not None:
                    self._trade_nodes(name, tree)
            dispatcher.call_for(proof if proof in dispatcher.pools else None, share)
        # With a work limit the run must repeat, so the timing of threads must not shape it.
        if proof is not None and wants_help and not self._run.counts_work:
            self._start_threads()

    def collect(self) -> SearchState | None:
        """Give the core the best plan and bound, and return what a checkpoint should hold."""
        with self._dispatcher.lock:
            self._trade_plans()
            trees = {str(proof): pool.state for proof, pool in self._dispatcher.pools.items()}
        for tree in trees.values():
            self._core.adopt(tree.bound)
        if self._proofs is None:
            return self._run.search_state
        layered = self._core.layered_proof
        rise = layered.rise if layered and "lagrangian" in self._has_joined else self._saved_rise
        return SearchState(*self._scale, self._core.assignment_proof_bound, rise, trees)

    def close(self) -> None:
        self._dispatcher.close()
        for thread in self._threads:
            thread.join()

    def _resume(self, saved: SearchState) -> None:
        self._core.assignment_proof_bound = saved.assignment_bound
        self._saved_rise = saved.rise
        for proof in PROOFS:
            if proof in saved.trees:
                self._dispatcher.pools[proof] = NodePool(saved.trees[proof])

    def _trade_plans(self) -> None:
        dispatcher, core = self._dispatcher, self._core
        if dispatcher.plan is not None and dispatcher.cost < core.cost:
            core.offer(*dispatcher.plan)
        elif core.cost < dispatcher.cost:
            dispatcher.plan, dispatcher.cost = core.plan, core.cost

    def _trade_nodes(self, proof: Proof, tree: TreeSearch) -> None:
        dispatcher, core = self._dispatcher, self._core
        left, is_new = tree.nodes, proof not in self._has_joined
        if (pool := dispatcher.pools.get(proof)) is None:
            pool = NodePool(TreeState(tree.bound, tree.cutoff, tree.closed_bound, left))
            dispatcher.pools[proof] = pool
        pool.report(CALLER, left, tree.closed_bound)
        state = pool.state
        tree.raise_bound(state.bound)
        core.adopt(state.bound)
        if isinstance(tree, _core.LayeredProof):
            if is_new and self._saved_rise is not None:
                tree.rise = self._saved_rise
            if not state.nodes and not core.settled:
                upper_bound = min(core.cost, core.ceiling)
                pool.restart(tree.next_cutoff(upper_bound, dispatcher.lagrangian_work))
        elif not state.nodes:
            # Either the plan is proved, or a node was given up and the other engines get the work.
            assert self._proofs is not None
            self._proofs.end_branch_and_price()
            return
        nodes = pool.lend(CALLER, dispatcher.reserve(proof))
        if is_new or nodes is not left:
            tree.hold(nodes, pool.cutoff)
        self._has_joined.add(proof)

    def _start_threads(self) -> None:
        for number in range(len(self._threads) + 1, self._run.threads):
            if (thread := started(self._serve, name=f"lexitour-{number}")) is None:
                self._run.go_on_with_fewer_threads(number)
                return
            self._threads.append(thread)

    def _branch_and_price_tree(self) -> "Search | None":
        return self._proofs.branch_and_price_tree if self._proofs else None

    def _serve(self) -> None:
        try:
            worker = Worker(self._instance, 0, self._run.threads, self._branch_and_price_tree)
            self._dispatcher.serve(WorkerState(is_remote=False), worker.run)
        except MemoryError:
            log.warning("A thread ran out of memory. Others take its work.")
        except Exception as failure:
            self._failure = failure
