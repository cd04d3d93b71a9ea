"""Rows on legs that every plan keeps, and that the LP's solution breaks.

Each is about a set S of stops. Sets grow from every city, each time by the one most tied to it.

- Room: if S takes k routes, at least 2k legs cross its border.
- Short sets: if S has fewer cities than any route has stops, no route stays within it. So each leg
  between S and the depot has a leg of its own between S and another stop.
- Blossoms: an even number of legs crosses the border. So if an odd number of chosen pairs is used,
  and none can be used twice, one more leg crosses.
"""

from collections.abc import Iterator

import numpy as np

from lexitour.lp.leg_stock import has_round_trips
from lexitour.lp.model import Model
from lexitour.lp.rows import Row, crossing, on_legs
from lexitour.model.arrays import Flags, Numbers

_LEAST_BREACH = 0.02
_MOST_OF_A_KIND = 25
_MOST_SHARED = 0.9


class Cutter:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._random = np.random.default_rng(0)
        team = [kind for kind in model.kinds for _ in kind.salesmen]
        sizes = np.arange(1, model.cities)
        by_mosts = _routes_for(sizes, [kind.most for kind in team])
        # The routes that stay out of a set must find their least stops in the rest.
        leasts = np.cumsum(sorted(kind.least for kind in team))
        by_leasts = len(team) - np.searchsorted(leasts, model.cities - 1 - sizes, side="right")
        self._routes_by_size = np.maximum(by_mosts, by_leasts)
        self._demands = np.array(model.demands)
        whole = sum(model.demands)
        self._capacities = [min(whole, model.groups[kind.group].capacity) for kind in team]
        self._least_stops = min(kind.least for kind in team)

    def broken(self, usage: Numbers) -> list[Row]:
        """`usage` is how much each leg is used."""
        ties = usage.sum(axis=0)
        ties = ties + ties.T
        orders, borders = self._grown(ties)
        routes = np.broadcast_to(self._routes_by_size, borders.shape)
        if self._demands.any():
            loads = np.cumsum(self._demands[orders], axis=1)
            routes = np.maximum(routes, _routes_for(loads, self._capacities))
        rows = [
            self._row("room", inside, crossing(inside), 2 * routes[at])
            for at, inside in self._most_broken(orders, 2 * routes - borders)
        ]
        if self._least_stops > 1:
            rows += self._short_sets(ties)
        return rows + self._blossoms(ties)

    def _grown(self, ties: Numbers, lure: Numbers | float = 0.0) -> tuple[Numbers, Numbers]:
        """Return for each first city the order of the cities, and the ties across each border."""
        count = len(ties) - 1
        seeds, inner, degrees = np.arange(count), ties[1:, 1:], ties[1:].sum(axis=1)
        pulls = 1e-9 * self._random.random((count, count)) + lure
        lures = pulls.copy()
        orders, gains = np.zeros((count, count), np.int64), np.zeros((count, count))
        cities = seeds
        for step in range(count):
            orders[:, step], gains[:, step] = cities, pulls[seeds, cities] - lures[seeds, cities]
            pulls += inner[cities]
            pulls[seeds, cities] = -np.inf
            cities = pulls.argmax(axis=1)
        return orders + 1, np.cumsum(degrees[orders] - 2 * gains, axis=1)

    def _short_sets(self, ties: Numbers) -> list[Row]:
        orders, borders = self._grown(ties, lure=ties[0, 1:])
        breaches = 2 * np.cumsum(ties[0, orders], axis=1) - borders
        rows = []
        for _, inside in self._most_broken(orders, breaches[:, : self._least_stops - 1]):
            weights = crossing(inside).astype(np.int8)
            weights[0] *= -1
            weights[:, 0] *= -1
            rows.append(self._row("short", inside, weights, 0))
        return rows

    def _blossoms(self, ties: Numbers) -> list[Row]:
        chosen = ties > 0.5
        if has_round_trips(self._model):
            chosen[0] = chosen[:, 0] = False
        orders, borders = self._grown(np.where(chosen, np.abs(1 - ties), ties))
        is_odd = np.cumsum(chosen.sum(axis=1)[orders], axis=1) % 2
        rows = []
        for _, inside in self._most_broken(orders, is_odd - borders):
            teeth = crossing(inside) & chosen
            weights = crossing(inside) - 2 * teeth
            rows.append(
                self._row(np.flatnonzero(teeth).tobytes(), inside, weights, 1 - teeth.sum() // 2)
            )
        return rows

    def _most_broken(
        self, orders: Numbers, breaches: Numbers
    ) -> Iterator[tuple[tuple[int, int], Flags]]:
        """Yield each first city's worst set, and its smallest, unless a like one came before."""
        seeds = np.flatnonzero(breaches.max(axis=1) > _LEAST_BREACH).tolist()
        breaches = np.round(breaches, 6)
        places = {
            (seed, int(worth.argmax()))
            for seed in seeds
            for worth in (breaches[seed], breaches[seed] > _LEAST_BREACH)
        }
        taken = np.zeros((0, self._model.cities), np.bool_)
        for seed, last in sorted(places, key=lambda at: (-breaches[at], at[1], at[0])):
            inside = np.zeros(self._model.cities, np.bool_)
            inside[orders[seed, : last + 1]] = True
            if ((taken & inside).sum(axis=1) < _MOST_SHARED * (taken | inside).sum(axis=1)).all():
                taken = np.vstack([taken, inside])
                yield (seed, last), inside
            if len(taken) == _MOST_OF_A_KIND:
                return

    def _row(self, name: str | bytes, inside: Flags, weights: Numbers, least: int) -> Row:
        weights = on_legs(self._model, weights)
        return Row((name, inside.tobytes()), weights, int(least), is_cut=True)


def _routes_for(amounts: Numbers, rooms: list[int]) -> Numbers:
    """Return how many of the roomiest routes it takes to hold each amount."""
    sums = [
        min(2**62, sum(sorted(rooms, reverse=True)[:count])) for count in range(1, len(rooms) + 1)
    ]
    return np.asarray(1 + np.searchsorted(sums, amounts))
