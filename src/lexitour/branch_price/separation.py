"""Looks for cuts on legs that the LP's solution violates.

Sets grow greedily from every stop, along the largest flow. That search works in floating point and
only proposes sets. Whether a set gives a cut is for cuts.py to say, and the cut's violation is then
worked out again from its own coefficients.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from lexitour.branch_price.cuts import LegCuts
from lexitour.branch_price.leg_source import has_round_trips
from lexitour.branch_price.model import Model
from lexitour.branch_price.rows import Row, in_millionths
from lexitour.model.arrays import Flags, Numbers

_LEAST_VIOLATION = 0.02
_MOST_OF_A_FAMILY = 25
_MOST_SHARED = 0.9


class LegCutSeparator:
    def __init__(self, model: Model) -> None:
        self._model, self._cuts = model, LegCuts(model)
        self._random = np.random.default_rng(0)

    def separate(self, flows: Numbers) -> list[Row]:
        """Return some of the cuts that these flows on the legs violate."""
        between = flows.sum(axis=0)
        between = between + between.T
        cuts = chain(self._by_routes(between), self._short_sets(between), self._blossoms(between))
        used = np.flatnonzero(flows)
        amounts = in_millionths(flows.ravel()[used])

        def is_violated(cut: Row) -> bool:
            assert cut.coefficients is not None
            violation = in_millionths(cut.rhs) - cut.coefficients[used] @ amounts
            return bool(violation >= in_millionths(_LEAST_VIOLATION))

        return [cut for cut in cuts if cut is not None and is_violated(cut)]

    def _by_routes(self, between: Numbers) -> Iterator[Row | None]:
        orders, borders = self._grown(between)
        for inside in self._most_violated(orders, 2 * self._cuts.fewest_routes(orders) - borders):
            yield self._cuts.enough_routes(inside)

    def _short_sets(self, between: Numbers) -> Iterator[Row | None]:
        if (largest := self._cuts.least_stops - 1) > 0:
            orders, borders = self._grown(between, bias=between[0, 1:])
            violations = 2 * np.cumsum(between[0, orders], axis=1) - borders
            for inside in self._most_violated(orders, violations[:, :largest]):
                yield self._cuts.short_set(inside)

    def _blossoms(self, between: Numbers) -> Iterator[Row | None]:
        pairs = between > 0.5
        if has_round_trips(self._model):
            pairs[0] = pairs[:, 0] = False
        orders, borders = self._grown(np.where(pairs, np.abs(1 - between), between))
        is_odd = np.cumsum(pairs.sum(axis=1)[orders], axis=1) % 2
        for inside in self._most_violated(orders, is_odd - borders):
            yield self._cuts.blossom(inside, pairs)

    def _grown(self, between: Numbers, bias: Numbers | float = 0.0) -> tuple[Numbers, Numbers]:
        """Return for each first stop the order of the stops, and the flow across each border."""
        count = len(between) - 1
        seeds, inner, degrees = np.arange(count), between[1:, 1:], between[1:].sum(axis=1)
        pulls = 1e-9 * self._random.random((count, count)) + bias
        biases = pulls.copy()
        orders, gains = np.zeros((count, count), np.int64), np.zeros((count, count))
        cities = seeds
        for step in range(count):
            orders[:, step], gains[:, step] = cities, pulls[seeds, cities] - biases[seeds, cities]
            pulls += inner[cities]
            pulls[seeds, cities] = -np.inf
            cities = pulls.argmax(axis=1)
        return orders + 1, np.cumsum(degrees[orders] - 2 * gains, axis=1)

    def _most_violated(self, orders: Numbers, violations: Numbers) -> Iterator[Flags]:
        """Yield each first stop's worst set, and its smallest, unless a like one came before."""
        violations = np.round(violations, 6)
        is_violated = violations > _LEAST_VIOLATION
        places = {
            (seed, int(worth.argmax()))
            for seed in np.flatnonzero(is_violated.any(axis=1)).tolist()
            for worth in (violations[seed], is_violated[seed])
        }
        taken = np.zeros((0, self._model.cities), np.bool_)
        for seed, last in sorted(places, key=lambda at: (-violations[at], at[1], at[0])):
            inside = np.zeros(self._model.cities, np.bool_)
            inside[orders[seed, : last + 1]] = True
            if ((taken & inside).sum(axis=1) < _MOST_SHARED * (taken | inside).sum(axis=1)).all():
                taken = np.vstack([taken, inside])
                yield inside
            if len(taken) == _MOST_OF_A_FAMILY:
                return
