"""Ways to make the LP's proof do all the work, by each of its methods."""

from contextlib import contextmanager

import pytest

from lexitour import _core
from lexitour.exact import race
from lexitour.lp import bounding, cuts, route_stock, search

Engines = _core.Engines


class WithoutProofs(Engines):
    """It neither plans nor proves, but in the second stage of `longest`."""

    def __init__(self, **arguments):
        super().__init__(**arguments)
        self.tidies = arguments["route_cap"] is not None

    def prove(self, work):
        if self.tidies:
            super().prove(work)

    def anneal(self, work):
        if self.tidies:
            super().anneal(work)


class WithAnnealing(WithoutProofs):
    anneal = Engines.anneal


def _no_trios(*_):
    yield 0
    return []


def _skipped(self, block):
    yield 0
    return block


_ROUTES = [(search, "legs_suffice", lambda _: False), (search.Search, "_after_legs", _skipped)]
_NO_LIST = [(route_stock, "MOST_WALKS", 0)]
_NO_CUTS = [(cuts.Cutter, "broken", lambda *_: []), (bounding, "broken_trios", _no_trios)]
PATHS = {
    "whole": [],
    "with annealing": [(_core, "Engines", WithAnnealing)],
    "routes": _ROUTES,
    "routes, never listed": _ROUTES + _NO_LIST,
    "routes without cuts": _ROUTES + _NO_CUTS,
    "branching, depth first": [
        *_ROUTES,
        *_NO_LIST,
        *_NO_CUTS,
        (search, "MOST_BYTES_IN_BLOCKS", -1),
    ],
    "legs wherever they can": [(search, "_LONG_ROUTE", 0)],
}


@contextmanager
def lp_alone(path="whole"):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(race, "_LONG_HEAD_START", 0)
        patch.setattr(_core, "Engines", WithoutProofs)
        for change in PATHS[path]:
            patch.setattr(*change)
        yield


@contextmanager
def without_lp():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(race, "lp_for", lambda *_: None)
        yield
