"""Priorities: plans compare by how many cities of each class they leave out, and then by cost.

The core knows only skip costs. It gets a weight for each class, which is more than all lower
classes and any saving in cost together, so its order of plans is the same. No weight is ever shown
or paid. A bound on the core's cost, less the weights of what a plan leaves out, holds for all plans
that leave out as many of each class. If that bound meets the plan's cost, no plan leaves out fewer
either, as such a plan would be below the core's bound.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from lexitour.constraints.cost_spread import cost_spread, dearest_start, dearest_step
from lexitour.model.constraint import Constraint, all_alike
from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import whole_number
from lexitour.model.keys import ProblemKey, list_by_city

if TYPE_CHECKING:
    from lexitour.model.core_rules import CoreContext, CoreRules

# The core's sums have 59 bits, and the dearest leg should keep about 13 of them.
_BITS_FOR_WEIGHTS = 44


def _checked(given: object, problem: ProblemData) -> tuple[int | None, ...] | None:
    return list_by_city(given, problem, "priorities", partial(whole_number, least=1), None)


PRIORITIES = ProblemKey("priorities", "figures", _checked)


class Priorities(Constraint):
    name = "priorities"
    problem_keys = (PRIORITIES,)
    due_cities = "the cities that must be visited"
    ignores_rounding = allows_second_stage = True
    allows_finer_scale = True  # only a plan that leaves nothing out is asked for one

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        return any(PRIORITIES.of(problem) or ())

    def __init__(self, problem: ProblemData) -> None:
        self._stated = PRIORITIES.of(problem) or ()
        sizes = Counter(filter(None, self._stated))
        self._classes = sorted(sizes)
        bits = max(1, _BITS_FOR_WEIGHTS - 2 * problem.visits.possible.bit_length())
        weights, self.is_exact = class_weights([sizes[own] for own in self._classes], 2**bits)
        self._by_class = dict(zip(self._classes, weights, strict=True))
        self.cost_figures = self.weights(problem, math.inf)
        self.dearest_figure = max(dearest_step(problem), dearest_start(problem))

    def weights(self, problem: ProblemData, ceiling: float) -> list[Cost]:
        """Return each city's weight, beside costs that are cut off at a ceiling."""
        # A power of two, which scaling does not round.
        _, exponent = math.frexp(1.5 * cost_spread(problem, ceiling))
        unit: Cost = 2**exponent
        return [0 if own is None else self._by_class[own] * unit for own in self._stated]

    def keeps_costs_whole(self) -> bool:
        return True

    def left_out_by_class(self, skipped: Sequence[int]) -> tuple[int, ...]:
        counts = Counter(map(self._stated.__getitem__, skipped))
        return tuple([counts[own] for own in self._classes])

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return all_alike(problem)

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        pairs = zip(self._stated, context.scaled_costs(self), strict=True)
        rules.let_skip(context, [None if own is None else weight for own, weight in pairs])


def class_weights(sizes: Sequence[int], most: int) -> tuple[list[int], bool]:
    """Return a weight for each class, the highest first, and whether each outweighs all below it.

    If that takes weights above `most`, the steps between them all shrink alike.
    """
    bits = sum(math.log2(size + 1) for size in sizes[1:])
    is_exact = bits <= math.log2(most)
    weights: list[float] = [1]
    for size in sizes[:0:-1]:
        step = size + 1 if is_exact else (size + 1) ** (math.log2(most) / bits)
        weights.append(max(weights[-1] + 1, weights[-1] * step))
    return list(map(int, reversed(weights))), is_exact


def priorities_of(problem: ProblemData) -> Priorities | None:
    return problem.rule(Priorities)
