"""The master LP's columns: routes, or in branch-and-cut single legs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexitour.branch_price.model import Model
from lexitour.model.arrays import Flags, Numbers

NO_SUBTYPE = -1


class Columns(NamedTuple):
    """A path ends in as many depots as fill its row. From depot to depot is no leg."""

    paths: Numbers
    facilities: Numbers
    subtypes: Numbers
    scaled_costs: Numbers
    upper_bounds: Numbers

    @property
    def size(self) -> int:
        return len(self.subtypes)

    def legs(self, cities: int) -> Numbers:
        starts, ends = self.paths[:, :-1], self.paths[:, 1:]
        return np.asarray((self.facilities.astype(np.int32) * cities + starts) * cities + ends)

    def chosen(self, which: Numbers | Flags) -> "Columns":
        return Columns(*(field[which] for field in self))


def joined(parts: Sequence[Columns]) -> Columns:
    legs = max(part.facilities.shape[1] for part in parts)
    padded = [_with_legs(part, legs) for part in parts]
    return Columns(*(np.concatenate(fields) for fields in zip(*padded, strict=True)))


def _with_legs(columns: Columns, legs: int) -> Columns:
    if not (more := legs - columns.facilities.shape[1]):
        return columns
    depots = np.zeros((columns.size, more), np.int16)
    paths, facilities = (np.hstack([own, depots]) for own in (columns.paths, columns.facilities))
    return columns._replace(paths=paths, facilities=facilities)


def no_columns(legs: int) -> Columns:
    none = np.zeros(0, np.int64)
    return Columns(
        np.zeros((0, legs + 1), np.int16), np.zeros((0, legs), np.int16), none, none, none
    )


def along(tables: Numbers, paths: Numbers, facilities: Numbers, by_leg: bool) -> Numbers:
    """Return the entry of each leg of some paths."""
    layers = np.minimum(np.arange(facilities.shape[1]), len(tables) - 1) if by_leg else facilities
    return np.asarray(tables[layers, paths[:, :-1], paths[:, 1:]])


def route_columns(model: Model, subtype: int, paths: Numbers, facilities: Numbers) -> Columns:
    scaled_costs = model.vehicle_types[model.subtypes[subtype].vehicle_type].scaled_costs
    return Columns(
        paths,
        facilities,
        np.full(len(paths), subtype),
        along(scaled_costs, paths, facilities, model.by_leg).sum(axis=1),
        np.full(len(paths), np.inf),
    )


def vehicle_types_of(model: Model, columns: Columns) -> Numbers:
    return np.array([subtype.vehicle_type for subtype in model.subtypes])[
        np.maximum(columns.subtypes, 0)
    ]


def within_max_cost(model: Model, columns: Columns) -> Flags:
    """Under `longest`, the most that a route may cost falls with every better plan."""
    fit, vehicle_types = np.ones(columns.size, np.bool_), vehicle_types_of(model, columns)
    for number, vehicle_type in enumerate(model.vehicle_types if model.longest else ()):
        own = vehicle_types == number
        costs = along(vehicle_type.costs, columns.paths[own], columns.facilities[own], model.by_leg)
        fit[own] = costs.sum(axis=1) <= model.max_cost(vehicle_type)
    return fit
