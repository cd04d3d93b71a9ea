"""Separates subset-row cuts: three cities of which more than one route, in all, visits two.

The cuts are those of Jepsen, Petersen, Spoorendonk and Pisinger (2008), "Subset-row inequalities
applied to the vehicle-routing problem with time windows". Their limited memory, of legs, is from
Pecin, Contardo, Desaulniers and Uchoa (2017), "New enhancements for the exact solution of the
vehicle routing problem with time windows".
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from lexitour.branch_price import Job
from lexitour.branch_price.rows import Row, SubsetRow, in_millionths, second_visits
from lexitour.model.arrays import Numbers

_LEAST_VIOLATION = 0.05
_MOST_FOR_A_CITY = 4
_MOST_TRIED = 3000


def separate_subset_rows(
    paths: Numbers,
    values: Numbers,
    cities: int,
    most: int,
    known: Sequence[SubsetRow],
    remember_all: bool,
) -> Job[list[Row]]:
    """A new cut also remembers what the known cuts with its members do, and so replaces them."""
    visits = np.zeros((len(paths), cities))
    visits[np.arange(len(paths))[:, None], paths] = 1
    visits[:, 0] = 0
    weighted = visits * values[:, None]
    pairs = np.einsum("ra,rb->ab", weighted, visits)
    apart = _steps_apart(paths, values, cities)
    found = []
    for first in range(1, cities - 2):
        later, own = slice(first + 1, cities), visits[:, first] > 0
        all_three = np.einsum("ra,rb->ab", weighted[own, later], visits[own, later])
        sums = pairs[first, later, None] + pairs[first, later] + pairs[later, later] - 2 * all_three
        yield 20_000 + sums.size * (5 + int(own.sum())) // 2
        seconds, thirds = np.nonzero(np.triu(sums, 1) > 1 + _LEAST_VIOLATION)
        violations = sums[seconds, thirds] - 1
        seconds, thirds = seconds + first + 1, thirds + first + 1
        spread = apart[first, seconds] + apart[first, thirds] + apart[seconds, thirds]
        # Of equal violations, the cut whose cities are closest needs the least memory.
        worth = violations / (1 + spread) ** 0.5
        found.append(np.column_stack([-worth, np.full(len(worth), first), seconds, thirds]))
    ranked = np.concatenate([np.zeros((0, 4)), *found])
    ranked = ranked[np.argsort(ranked[:, 0], kind="stable")[:_MOST_TRIED], 1:].astype(np.int64)
    rows: list[Row] = []
    uses: Counter[int] = Counter()
    for triple in ranked.tolist():
        if len(rows) < most and all(uses[city] < _MOST_FOR_A_CITY for city in triple):
            earlier = [cut.memory for cut in known if cut.members == tuple(triple)]
            memory = None if remember_all else _memory(triple, paths, cities, earlier)
            cut = subset_row_cut(triple, memory)
            yield 50_000
            if _is_violated(SubsetRow(tuple(triple), memory), paths, values, cities):
                uses.update(triple)
                rows.append(cut)
    return rows


def subset_row_cut(members: Sequence[int], memory: Numbers | None) -> Row:
    """Three stops get three visits in all, so only one route can have a second visit to them."""
    assert len(set(members) - {0}) == len(members) == 3
    name = ("subset row", *members, None if memory is None else memory.tobytes())
    return Row(name, None, -1, is_cut=True, subset_row=SubsetRow(tuple(members), memory))


def _is_violated(cut: SubsetRow, paths: Numbers, values: Numbers, cities: int) -> bool:
    """The search above only estimates this, as it knows neither memory nor repeated visits."""
    counted = second_visits([cut], paths, cities)[0] @ in_millionths(values)
    return bool(counted >= in_millionths(1 + _LEAST_VIOLATION))


def _steps_apart(paths: Numbers, values: Numbers, cities: int) -> Numbers:
    """Return for two cities the legs between them, on the routes that visit both."""
    apart = np.zeros((cities, cities))
    steps = np.abs(np.arange(paths.shape[1])[:, None] - np.arange(paths.shape[1]))
    for path, value in zip(paths, values, strict=True):
        apart[np.ix_(path, path)] += value * steps
    return apart


def _memory(
    members: list[int], paths: Numbers, cities: int, known: list[Numbers | None]
) -> Numbers:
    """Remember just enough for each of these routes to count."""
    is_member = np.zeros(cities, np.bool_)
    is_member[members] = True
    pairs = np.outer(is_member, is_member)
    for own in known:
        if own is not None:
            pairs.flat[own] = True
    for path in paths[is_member[paths].sum(axis=1) > 1]:
        places = np.flatnonzero(is_member[path])
        closest = int(np.diff(places).argmin())
        between = path[places[closest] : places[closest + 1] + 1]
        pairs[between[:-1], between[1:]] = pairs[between[1:], between[:-1]] = True
    return np.flatnonzero(pairs).astype(np.int32)
