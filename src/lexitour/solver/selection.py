"""Guesses whether branch-and-price will beat the compiled proofs. A wrong guess costs only time."""

import numpy as np
from numpy.typing import NDArray

from lexitour import _core
from lexitour.model.interrupts import load

_TRIANGLES = 1000
# Rounding, and roads that are slow one way, make a way round only a little cheaper.
_CLEARLY_DEARER = 1.2
# Uniform random costs have a short cut in about 12% of the triangles.
_MOST_SHARE_WITH_SHORT_CUTS = 0.03


def favours_branch_and_price(flat: _core.FlatInstance) -> bool:
    return _is_a_free_tour(flat) or _is_like_a_map(flat.tables)


def _is_a_free_tour(flat: _core.FlatInstance) -> bool:
    """With one symmetric table and nothing that binds a route, an LP on legs is nearly tight."""
    tables, cities, _ = flat.tables.shape
    is_free = all(most >= cities - flat.real_salesmen for _, most, *_ in flat.team)
    return is_free and tables == 1 and flat.reversible and not (flat.longest or flat.packings)


def _is_like_a_map(tables: NDArray[np.int64]) -> bool:
    """On a map, the way round by a third stop is seldom cheaper than the direct leg."""
    load("numpy.random")
    random = np.random.default_rng(0)
    table = random.integers(len(tables), size=_TRIANGLES)
    start, third, end = random.integers(tables.shape[1], size=(3, _TRIANGLES))
    legs = np.array(
        [tables[table, start, end], tables[table, start, third], tables[table, third, end]]
    )
    direct, there, onward = legs[:, (legs != _core.FORBIDDEN).all(axis=0)].astype(float)
    short_cuts = np.count_nonzero(direct > _CLEARLY_DEARER * (there + onward))
    return bool(short_cuts <= _MOST_SHARE_WITH_SHORT_CUTS * len(direct))
