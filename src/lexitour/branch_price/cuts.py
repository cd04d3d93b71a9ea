"""Cuts on legs: rows that every plan keeps. Each is about a set of stops.

A cut is made here from its final set alone, in whole numbers, so it is valid whatever the search
that proposed the set (see separation.py). Its coefficients are the same in both directions and for
every facility. The skipped cities are a route like any other, so every stop is on some route.
"""

from bisect import bisect_right
from collections.abc import Hashable
from itertools import accumulate

import numpy as np

from lexitour.branch_price.leg_source import has_round_trips
from lexitour.branch_price.model import Model
from lexitour.branch_price.rows import Row, crossing, on_legs
from lexitour.model.arrays import Flags, Numbers


class LegCuts:
    """Each family takes the set as flags by city, and gives None where it has no valid cut."""

    def __init__(self, model: Model) -> None:
        self._model = model
        team = [subtype for subtype in model.subtypes for _ in subtype.salesmen]
        self.least_stops = min(subtype.least for subtype in team)
        stops = model.cities - 1
        sizes = np.arange(stops + 1)
        by_mosts = _fewest_routes(sizes, _largest_sums([own.most for own in team], stops))
        # The routes that stay out of a set must find their least stops in the rest.
        leasts = list(accumulate(sorted(subtype.least for subtype in team)))
        by_leasts = [len(team) - bisect_right(leasts, stops - size) for size in sizes]
        self._routes_by_size = np.maximum(by_mosts, by_leasts)
        salesmen = [salesman for subtype in model.subtypes for salesman in subtype.salesmen]
        self._packings = [
            (np.array(sizes, np.int64), _largest_sums([rooms[who] for who in salesmen], sum(sizes)))
            for sizes, rooms in model.packings
        ]

    def fewest_routes(self, orders: Numbers) -> Numbers:
        """Return how many routes must visit the first one, two and more stops of each order."""
        routes = np.broadcast_to(self._routes_by_size[1 : orders.shape[-1] + 1], orders.shape)
        for sizes, largest_sums in self._packings:
            taken = np.cumsum(sizes[orders], axis=-1)
            routes = np.maximum(routes, _fewest_routes(taken, largest_sums))
        return routes

    def enough_routes(self, inside: Flags) -> Row | None:
        """If the set takes k routes, at least 2k legs cross its border.

        These are the rounded capacity cuts of Laporte and Nobert (1983), "A branch and bound
        algorithm for the capacitated vehicle routing problem".
        """
        if inside[0] or not inside.any():
            return None
        routes = int(self.fewest_routes(np.flatnonzero(inside))[-1])
        return self._row("enough routes", inside, crossing(inside), 2 * routes)

    def short_set(self, inside: Flags) -> Row | None:
        """If the set has fewer stops than any route, no route stays within it.

        So each leg between the set and the depot has a leg of its own between the set and a stop
        outside.
        """
        if inside[0] or inside.sum() >= self.least_stops:
            return None
        coefficients = crossing(inside).astype(np.int8)
        coefficients[0] *= -1
        coefficients[:, 0] *= -1
        return self._row("short set", inside, coefficients, 0)

    def blossom(self, inside: Flags, pairs: Flags) -> Row | None:
        """An even number of legs crosses the border. So if all of an odd number of teeth are used,
        and none can be used twice, one more leg crosses.

        The teeth are those of the `pairs` that cross. The cut is from Edmonds (1965), "Maximum
        matching and a polyhedron with 0,1-vertices".
        """
        teeth = crossing(inside) & (pairs | pairs.T)
        count = int(np.triu(teeth).sum())
        if count % 2 == 0 or (teeth[0].any() and has_round_trips(self._model)):
            return None
        family = ("blossom", np.flatnonzero(teeth).tobytes())
        return self._row(family, inside, crossing(inside) - 2 * teeth, 1 - count)

    def _row(self, family: Hashable, inside: Flags, coefficients: Numbers, rhs: int) -> Row:
        coefficients = on_legs(self._model, coefficients)
        return Row((family, inside.tobytes()), coefficients, rhs, is_cut=True)


def _largest_sums(limits: list[int], enough: int) -> Numbers:
    """Return what the one, two and more largest routes hold, cut off so that it fits 64 bits."""
    return np.array([min(enough, held) for held in accumulate(sorted(limits, reverse=True))])


def _fewest_routes(amounts: Numbers, largest_sums: Numbers) -> Numbers:
    return np.asarray(1 + np.searchsorted(largest_sums, amounts))
