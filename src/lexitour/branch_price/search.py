"""The search tree: best-first, and depth-first once the open nodes fill their memory."""

import heapq
from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from fractions import Fraction
from itertools import count
from typing import Any

from lexitour import _core
from lexitour.branch_price import Job, StuckError
from lexitour.branch_price.branching import Brancher
from lexitour.branch_price.bucket_source import BucketSource, bucket_routes
from lexitour.branch_price.highs_threads import SerialScheduler
from lexitour.branch_price.layered_source import LayeredSource, fits_layers, layered_routes
from lexitour.branch_price.leg_source import LegSource, all_legs
from lexitour.branch_price.model import Model
from lexitour.branch_price.node import NO_BOUND, Node
from lexitour.branch_price.node_solver import NodeSolver
from lexitour.branch_price.plans import best_plan_columns
from lexitour.branch_price.rows import balance_rows, degree_and_facility_rows
from lexitour.branch_price.separation import LegCutSeparator
from lexitour.branch_price.settings import DEFAULTS, Settings
from lexitour.model.arrays import Flags


class Search:
    """It searches all plans, until it is told which nodes to hold."""

    def __init__(
        self,
        engines: _core.Engines,
        instance: _core.FlatInstance,
        tolerance: Fraction,
        threads: int = 1,
        settings: Settings = DEFAULTS,
        cutoff: int = _core.UNBOUNDED,
    ) -> None:
        """So many threads share the memory for open nodes. It seeks only plans below `cutoff`."""
        self._most_bytes = settings.most_bytes_in_nodes // threads
        self._model = Model(engines, instance, tolerance, settings, cutoff)
        self._scheduler = SerialScheduler()
        self._separator, self._brancher = LegCutSeparator(self._model), Brancher(self._model)
        self._open: list[tuple[int, int, int, Node]] = []
        self._deep: list[Node] = []
        self._bytes = 0
        self._numbers = count()
        self._root: Node | None = None
        self._current: Node | None = None
        self._solver: NodeSolver | None = None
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
    def cutoff(self) -> int:
        return self._model.cutoff

    @property
    def bound(self) -> int:
        """No plan costs less, in the core's units."""
        if self._shared_bound is not None:
            return self._shared_bound
        if self._root is None and self._current is None:
            return NO_BOUND
        bounds = [bound for bound, *_ in self._open[:1]]
        return min([self.closed_bound, *bounds, *map(self._bound_of, self._stack)])

    @property
    def closed_bound(self) -> int:
        return min(self.cutoff, self._abandoned_bound)

    @property
    def nodes(self) -> list[tuple[int, Sequence[Sequence[Any]]]]:
        """Return the bound and the branching path of each open one."""
        stacked = [(self._bound_of(node), node.branching_path) for node in self._stack]
        return [*((bound, node.branching_path) for bound, _, _, node in self._open), *stacked]

    def take_root(self, other: "Search") -> None:
        """Skip the root, which another thread has solved. Nodes must then be given to it."""
        assert other._root is not None
        engines, self._model = self._model.engines, copy(other._model)
        self._model.engines = engines
        self._separator, self._brancher = LegCutSeparator(self._model), Brancher(self._model)
        self._root = other._root._replace(source=other._root.source.for_model(self._model))
        self._job = None

    def hold(self, nodes: Sequence[tuple[int, Sequence[Sequence[Any]]]], cutoff: int) -> None:
        """Search just these from now on. It has no rounds, so its cutoff follows the best plan."""
        assert self._root is not None
        self.raise_bound(NO_BOUND)
        self.is_over, self.has_branched = False, True
        wanted = {tuple(map(tuple, branching_path)): bound for bound, branching_path in nodes}
        if self._current is None or wanted.pop(self._current.branching_path, None) is None:
            self._job = self._current = self._solver = None
        self._deep = [
            node for node in self._deep if wanted.pop(node.branching_path, None) is not None
        ]
        entries, self._open = self._open, []
        for entry in entries:
            if wanted.pop(entry[-1].branching_path, None) is None:
                self._bytes -= entry[-1].size_in_bytes
            else:
                self._open.append(entry)
        heapq.heapify(self._open)
        for branching_path, bound in wanted.items():
            self._push(
                self._root._replace(
                    branching_path=branching_path, inherited_bound=bound, is_built=False
                )
            )

    def raise_bound(self, bound: int) -> None:
        self._shared_bound = bound if self._shared_bound is None else max(self._shared_bound, bound)

    def advance(self, work: int) -> int:
        """Do about so much work, and return it, or less if there is no more to do.

        What a long step takes in excess is taken off later calls.
        """
        self._credit += work
        self._model.follow_incumbent()
        if self._credit > 0:
            with self._scheduler.in_place():
                self._spend_credit()
        unused = min(work, max(0, self._credit))
        self._credit = min(0, self._credit)
        return work - unused

    def end(self) -> None:
        """Its job refers back to it, and would keep its memory until the next full collection."""
        self._job, self.is_over = None, True

    def _spend_credit(self) -> None:
        while self._credit > 0 and not self.is_over:
            if self._job is None and not self._open and not self._deep:
                self.is_over = self._shared_bound is None
                break
            self._job = self._job or self._work_on(self._pop())
            if (step := next(self._job, None)) is None:
                self._job = None
            self._credit -= step or 0

    @property
    def _stack(self) -> list[Node]:
        if self._current is None:
            return self._deep
        bound = (self._solver or self._current).bound
        return [*self._deep, self._current._replace(bound=bound)]

    def _bound_of(self, node: Node) -> int:
        if node.bound == NO_BOUND:
            return node.inherited_bound
        return max(node.inherited_bound, self._model.bound_of(node.bound))

    def _begin(self) -> Job[None]:
        self._current = node = self._first_node()
        starts_on_legs = self._model.settings.starts_on_legs
        if not (starts_on_legs and _legs_suffice(self._model)):
            if starts_on_legs:
                node = yield from self._after_legs(node)
            if _needs_layers(self._model) and not fits_layers(self._model):
                return
            node = self._with_routes(node)
        yield from self._work_on(node)

    def _first_node(self) -> Node:
        model, source = self._model, all_legs(self._model)
        rows = degree_and_facility_rows(model) + ([] if model.reversible else balance_rows(model))
        return Node(source, rows, source.first_columns(), {})

    def _after_legs(self, node: Node) -> Job[Node]:
        """The LP on legs gives the one on routes its first cuts and duals, and fewer legs."""
        if not self._model.by_leg:
            self._solver = solver = NodeSolver(self._model, self._separator, node)
            with suppress(StuckError):
                yield from solver.run()
                return solver.node()
        return node

    def _with_routes(self, node: Node) -> Node:
        model = self._model
        assert isinstance(node.source, LegSource)
        balances = {row.name for row in balance_rows(model)}
        return node._replace(
            source=all_routes(model, node.source.allowed()),
            rows=[
                row
                for row in node.rows
                if row.name not in balances and (not row.is_cut or node.duals.get(row.name, 0) > 0)
            ],
            columns=best_plan_columns(model),
        )

    def _work_on(self, node: Node) -> Job[None]:
        self._current, self._solver = node, None
        if node.bound <= self._model.scaled_limit and node.inherited_bound < self.cutoff:
            yield from self._solve_and_branch(node if node.is_built else self._brancher.built(node))
        self._root = self._root or self._stack[-1]
        self._current = self._solver = None

    def _solve_and_branch(self, node: Node) -> Job[None]:
        self._solver = solver = NodeSolver(self._model, self._separator, node)
        yield node.work_to_set_up
        try:
            yield from solver.run()
            if not solver.is_closed:
                self._root, self.has_branched = self._root or solver.node(), True
                for child in (yield from self._brancher.split(solver)):
                    self._push(child)
        except (StuckError, MemoryError):
            self._abandoned_bound = min(self._abandoned_bound, self._bound_of(self._stack[-1]))

    def _push(self, node: Node) -> None:
        if node.is_built and (self._deep or self._bytes > self._most_bytes):
            self._deep.append(node)
        else:
            self._bytes += node.size_in_bytes
            rank = self._bound_of(node), node.bound, -next(self._numbers)
            heapq.heappush(self._open, (*rank, node))

    def _pop(self) -> Node:
        if self._deep:
            return self._deep.pop()
        node = heapq.heappop(self._open)[-1]
        self._bytes -= node.size_in_bytes
        return node


def all_routes(model: Model, legs: Flags) -> BucketSource | LayeredSource:
    return layered_routes(model, legs) if _needs_layers(model) else bucket_routes(model, legs)


def _needs_layers(model: Model) -> bool:
    return model.by_leg or model.settings.always_layers


def _legs_suffice(model: Model) -> bool:
    """Tell whether cuts on legs can state every rule, and the routes are few, long and loose."""
    has_max_cost = model.max_cost(model.vehicle_types[0]) < _core.UNBOUNDED
    needs_routes = has_max_cost or model.instance.depends_on_order or model.instance.has_leasts
    if len(model.subtypes) > 1 or model.by_leg or needs_routes:
        return False
    stops, subtype = (model.cities - 1) / model.most_routes, model.subtypes[0]
    takes_room = any(any(packing.sizes) for packing in model.packings)
    is_free = subtype.most > model.cities - 1 - model.most_routes and not takes_room
    is_long = stops >= model.settings.long_route and subtype.least < subtype.most
    return model.most_routes == 1 or is_free or is_long
