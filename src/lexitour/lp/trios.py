"""Finds trios of cities of which more than one route, in all, visits two (subset-row cuts)."""

from collections import Counter

import numpy as np

from lexitour.lp import Job
from lexitour.lp.rows import Row, Trio
from lexitour.model.arrays import Flags, Numbers

_LEAST_BREACH = 0.05
_MOST_FOR_A_CITY = 3
_MOST_TRIED = 3000


def broken_trios(
    paths: Numbers, amounts: Numbers, cities: int, most: int, remember_all: bool
) -> Job[list[Row]]:
    visits = np.zeros((len(paths), cities))
    visits[np.arange(len(paths))[:, None], paths] = 1
    visits[:, 0] = 0
    weighted = visits * amounts[:, None]
    pairs = np.einsum("ra,rb->ab", weighted, visits)
    apart = _steps_apart(paths, amounts, cities)
    found = []
    for first in range(1, cities - 2):
        later, own = slice(first + 1, cities), visits[:, first] > 0
        all_three = np.einsum("ra,rb->ab", weighted[own, later], visits[own, later])
        sums = pairs[first, later, None] + pairs[first, later] + pairs[later, later] - 2 * all_three
        yield 20_000 + sums.size * (5 + int(own.sum())) // 2
        seconds, thirds = np.nonzero(np.triu(sums, 1) > 1 + _LEAST_BREACH)
        breaches = sums[seconds, thirds] - 1
        seconds, thirds = seconds + first + 1, thirds + first + 1
        spread = apart[first, seconds] + apart[first, thirds] + apart[seconds, thirds]
        # Of equal breaches, the trio whose cities are closest needs the least memory.
        worth = breaches / (1 + spread) ** 0.5
        found.append(np.column_stack([-worth, np.full(len(worth), first), seconds, thirds]))
    ranked = np.concatenate([np.zeros((0, 4)), *found])
    ranked = ranked[np.argsort(ranked[:, 0], kind="stable")[:_MOST_TRIED], 1:].astype(np.int64)
    rows: list[Row] = []
    uses: Counter[int] = Counter()
    for trio in ranked.tolist():
        if len(rows) < most and all(uses[city] < _MOST_FOR_A_CITY for city in trio):
            uses.update(trio)
            members = np.zeros(cities, np.bool_)
            members[trio] = True
            memory = np.arange(cities) > 0 if remember_all else _memory(members, paths)
            name = ("trio", *trio, memory.tobytes())
            rows.append(Row(name, None, -1, is_cut=True, trio=Trio(members, memory)))
    return rows


def _steps_apart(paths: Numbers, amounts: Numbers, cities: int) -> Numbers:
    """Return for two cities the legs between them, on the routes that visit both."""
    apart = np.zeros((cities, cities))
    steps = np.abs(np.arange(paths.shape[1])[:, None] - np.arange(paths.shape[1]))
    for path, amount in zip(paths, amounts, strict=True):
        apart[np.ix_(path, path)] += amount * steps
    return apart


def _memory(members: Flags, paths: Numbers) -> Flags:
    """Remember just enough for each of these routes to count."""
    memory = members.copy()
    for path in paths[members[paths].sum(axis=1) > 1]:
        places = np.flatnonzero(members[path])
        closest = int(np.diff(places).argmin())
        memory[path[places[closest] : places[closest + 1]]] = True
    return memory
