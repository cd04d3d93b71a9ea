"""Splits a node in two, by strong branching: the LP is tried on both sides of each candidate.

Where pricing is slow, the best few are then tried again with heuristic pricing.

A candidate is the flow on a leg or between a pair of cities, or whether a vehicle type visits a
city.

A node may also stay open with an integral solution. Rounding may leave its bound short, or the core
may refuse the plan for a rule that the LP relaxes. Then the solution's own legs are branched on one
at a time, and after them the vehicle type of each city. Each down branch keeps the plans that
differ in that point. Once every up branch has been taken, the node holds just the one plan, and it
is closed when the core has seen that plan. Plans that differ only in the direction of reversible
routes, or by a swap of salesmen of one type, count as one: a rule that tells them apart must not
grant those properties.
"""

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np

from lexitour.branch_price import Job
from lexitour.branch_price.columns import vehicle_types_of
from lexitour.branch_price.leg_source import LegSource
from lexitour.branch_price.model import Model
from lexitour.branch_price.node import Node
from lexitour.branch_price.node_solver import NodeSolver
from lexitour.branch_price.plans import (
    INTEGRALITY_TOLERANCE,
    flows_of,
    offer_if_integral,
    visits_of,
)
from lexitour.branch_price.rows import Row, crossing, on_legs
from lexitour.model.arrays import Flags, Numbers

_CANDIDATES_TRIED = 16
_ITERATIONS_A_TRY = 60
_FINALISTS = 3

# "pair", "leg" or "visit", and then numbers.
_Name = tuple[Any, ...]


class Candidate(NamedTuple):
    """The flow on some legs is at most `low` in the down branch, and at least `high` in the up one.

    With a vehicle type, only the routes of that type count.
    """

    name: _Name
    legs: Flags
    low: int
    high: int
    vehicle_type: int | None = None


class Brancher:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._scores: dict[Hashable, float] = {}

    def split(self, solver: NodeSolver) -> Job[list[Node]]:
        """Return the two children, or none if the node holds no plan that the core has not seen."""
        node = solver.node()
        flows = flows_of(self._model, *solver.solution)
        visits = visits_of(self._model, *solver.solution)
        candidates = self._fractional_candidates(node, flows, visits)
        if len(candidates) > 1:
            candidates = yield from self._ranked(solver, candidates)
            if solver.is_slow_to_price:
                return (yield from self._best_children(solver, node, candidates[:_FINALISTS]))
        if candidates:
            chosen = candidates[0]
        elif undecided := next(self._undecided_candidates(node, flows, visits), None):
            chosen = undecided
        else:
            offer_if_integral(self._model, flows, visits)
            return []
        return [self._child(node, chosen, up) for up in (1, 0)]

    def built(self, node: Node) -> Node:
        """Apply the decisions of a node that came from elsewhere to the root's source and rows."""
        branching_path, node = node.branching_path, node._replace(branching_path=(), is_built=True)
        for kind, *figures, up in branching_path:
            on_visit = kind == "visit"
            candidate = self._on_visit(*figures) if on_visit else self._on_legs(kind, *figures)
            node = self._child(node, candidate, up)
        return node

    def _fractional_candidates(
        self, node: Node, flows: Numbers, visits: Numbers
    ) -> list[Candidate]:
        pairs = flows.sum(axis=0)
        pairs = np.triu(pairs + pairs.T)
        is_directed = isinstance(node.source, LegSource) and not self._model.reversible
        by_pairs = _fractionality(pairs).max() > INTEGRALITY_TOLERANCE and not is_directed
        kind, values = ("pair", pairs) if by_pairs else ("leg", flows)
        # Long legs that are half used decide the most.
        lengths = np.abs(self._model.vehicle_types[0].scaled_costs[0])
        priority = _fractionality(values) * np.sqrt(1.0 + lengths)
        places = np.argwhere(_fractionality(values) > INTEGRALITY_TOLERANCE).tolist()
        ranked: list[_Name] = [
            (kind, *at) for at in sorted(places, key=lambda at: -priority[tuple(at)])
        ]
        known = sorted(
            (name for name in ranked if name in self._scores), key=self._scores.__getitem__
        )
        fresh = [name for name in ranked if name not in self._scores]
        count = max(_CANDIDATES_TRIED // 2, _CANDIDATES_TRIED - len(fresh))
        names = [*known[::-1][:count], *fresh][:_CANDIDATES_TRIED]
        candidates = [self._on_legs(kind, *name[1:], int(values[name[1:]])) for name in names]
        if len(self._model.vehicle_types) > 1:
            order = np.argsort(-_fractionality(visits), axis=None, kind="stable")
            most_fractional = np.unravel_index(order[: _CANDIDATES_TRIED // 2], visits.shape)
            for vehicle_type, city in zip(*most_fractional, strict=True):
                if _fractionality(visits[vehicle_type, city]) > INTEGRALITY_TOLERANCE:
                    candidates.append(self._on_visit(int(vehicle_type), int(city)))
        return candidates

    def _undecided_candidates(
        self, node: Node, flows: Numbers, visits: Numbers
    ) -> Iterator[Candidate]:
        """Yield what an integral solution does that the node's decisions do not force yet."""
        whole = np.rint(flows)
        for at in np.argwhere(whole).tolist():
            candidate = self._on_legs("leg", *at, int(whole[tuple(at)]) - 1)
            if (*candidate.name, 1) not in node.branching_path:
                yield candidate
        for city in range(1, self._model.cities if len(self._model.vehicle_types) > 1 else 1):
            candidate = self._on_visit(int(visits[:, city].argmax()), city)
            if (*candidate.name, 1) not in node.branching_path:
                yield candidate

    def _on_legs(self, kind: str, *figures: int) -> Candidate:
        *place, low = figures
        legs = np.zeros(self._model.shape, np.bool_)
        cells: Any = (..., *place)
        legs[cells] = True
        if kind == "pair" or self._model.reversible:
            legs = legs | np.swapaxes(legs, 1, 2)
        return Candidate((kind, *figures), legs, low, low + 1)

    def _on_visit(self, vehicle_type: int, city: int) -> Candidate:
        legs = on_legs(self._model, crossing(np.arange(self._model.cities) == city))
        return Candidate(
            ("visit", vehicle_type, city), legs.reshape(self._model.shape) > 0, 0, 2, vehicle_type
        )

    def _ranked(self, solver: NodeSolver, candidates: list[Candidate]) -> Job[list[Candidate]]:
        """Put the best first, as judged by the LP with the columns that it has."""
        master, model = solver.master, self._model
        legs = master.columns.legs(model.cities)
        vehicle_types = vehicle_types_of(model, master.columns)
        sums = np.array(
            [
                own.legs.ravel()[legs].sum(axis=1)
                * (own.vehicle_type is None or vehicle_types == own.vehicle_type)
                for own in candidates
            ]
        )
        ranges = np.array([[(-np.inf, own.low), (own.high, np.inf)] for own in candidates])
        values = yield from master.try_branches(sums, ranges, _ITERATIONS_A_TRY)
        scores = self._scores_of(solver, values)
        for candidate, score in zip(candidates, scores.tolist(), strict=True):
            self._scores[candidate.name[:-1]] = score
        return [candidates[at] for at in np.argsort(-scores, kind="stable")]

    def _best_children(
        self, solver: NodeSolver, node: Node, candidates: list[Candidate]
    ) -> Job[list[Node]]:
        """New routes undo much of what a branch gains, which matters where nodes are dear."""
        values, children = np.zeros((len(candidates), 2)), []
        for at, side in np.ndindex(values.shape):
            child = self._child(node, candidates[at], up=1 - side)
            values[at, side], child = yield from solver.estimate(child)
            children.append(child)
        best = int(self._scores_of(solver, values).argmax())
        return children[2 * best : 2 * best + 2]

    def _scores_of(self, solver: NodeSolver, values: Numbers) -> Numbers:
        """Return the product of what the two sides of each candidate gain, as shares of the gap."""
        objective = solver.master.objective
        room = max(1.0, self._model.scaled_limit - objective)
        return np.asarray(np.clip((values - objective) / room, 1e-4, 1).prod(axis=1))

    def _child(self, node: Node, candidate: Candidate, up: int) -> Node:
        node = node._replace(branching_path=(*node.branching_path, (*candidate.name, up)))
        vehicle_types = range(len(self._model.vehicle_types))
        if candidate.vehicle_type is not None:
            barred = [own for own in vehicle_types if (own != candidate.vehicle_type) == up]
            return node._replace(source=node.source.without(candidate.legs, barred))
        if not up and candidate.low == 0:
            return node._replace(source=node.source.without(candidate.legs, vehicle_types))
        sign, rhs = (1, candidate.high) if up else (-1, -candidate.low)
        row = Row(node.branching_path[-1], sign * candidate.legs.ravel().astype(np.int8), rhs)
        return node._replace(rows=[*node.rows, row])


def _fractionality(values: Numbers) -> Numbers:
    return np.asarray(np.abs(values - np.rint(values)))
