"""The LP's columns: routes, or in the LP on legs alone single legs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexitour.lp.model import Model
from lexitour.model.arrays import Flags, Numbers

NO_KIND = -1


class Columns(NamedTuple):
    """A path ends in as many depots as fill its row. The leg between two depots is none."""

    paths: Numbers
    facilities: Numbers
    kinds: Numbers
    prices: Numbers
    mosts: Numbers  # how often each may be used

    @property
    def size(self) -> int:
        return len(self.kinds)

    def legs(self, cities: int) -> Numbers:
        starts, ends = self.paths[:, :-1], self.paths[:, 1:]
        return np.asarray((self.facilities.astype(np.int32) * cities + starts) * cities + ends)

    def chosen(self, which: Numbers | Flags) -> "Columns":
        return Columns(*(field[which] for field in self))


def joined(parts: Sequence[Columns]) -> Columns:
    return Columns(*(np.concatenate(fields) for fields in zip(*parts, strict=True)))


def no_columns(legs: int) -> Columns:
    none = np.zeros(0, np.int64)
    return Columns(
        np.zeros((0, legs + 1), np.int16), np.zeros((0, legs), np.int16), none, none, none
    )


def along(tables: Numbers, paths: Numbers, facilities: Numbers, by_leg: bool) -> Numbers:
    """Return the entry of each leg of some paths."""
    layers = np.minimum(np.arange(facilities.shape[1]), len(tables) - 1) if by_leg else facilities
    return np.asarray(tables[layers, paths[:, :-1], paths[:, 1:]])


def route_columns(model: Model, kind: int, paths: Numbers, facilities: Numbers) -> Columns:
    prices = model.groups[model.kinds[kind].group].prices
    return Columns(
        paths,
        facilities,
        np.full(len(paths), kind),
        along(prices, paths, facilities, model.by_leg).sum(axis=1),
        np.full(len(paths), np.inf),
    )


def groups_of(model: Model, columns: Columns) -> Numbers:
    return np.array([kind.group for kind in model.kinds])[np.maximum(columns.kinds, 0)]


def keep_their_limit(model: Model, columns: Columns) -> Flags:
    """Under `longest`, the most that a route may cost falls with every better plan."""
    fit, groups = np.ones(columns.size, np.bool_), groups_of(model, columns)
    for number, group in enumerate(model.groups if model.longest else ()):
        own = groups == number
        costs = along(group.costs, columns.paths[own], columns.facilities[own], model.by_leg)
        fit[own] = costs.sum(axis=1) <= model.max_cost(group)
    return fit
