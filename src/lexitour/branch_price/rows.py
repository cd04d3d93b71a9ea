"""The master LP's rows. Every plan keeps them, but a branching row holds only in its node."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from lexitour import _core
from lexitour.branch_price.model import Model
from lexitour.model.arrays import Flags, Numbers


class SubsetRow(NamedTuple):
    """Of three cities, at most one route visits two.

    A route does not count if it takes a leg outside the memory between the two visits. That weakens
    the cut little, and makes pricing far easier.
    """

    members: tuple[int, ...]
    # Pairs of stops, each as start * cities + end and with its reverse. None stands for all.
    memory: Numbers | None


# The members, the memory and the dual of each.
SubsetRowDuals = list[tuple[tuple[int, ...], Numbers | None, int]]


class Row(NamedTuple):
    """The coefficients of a plan's legs add up to at least `rhs`.

    A subset-row cut has none on legs: each route that counts in it has the coefficient -1.
    """

    name: Hashable
    coefficients: Numbers | None  # by leg
    rhs: int
    is_equality: bool = False
    is_cut: bool = False  # it may be dropped
    subset_row: SubsetRow | None = None


def on_legs(model: Model, coefficients: Numbers) -> Numbers:
    """Spread coefficients by pair of cities over the facilities."""
    return np.broadcast_to(coefficients, model.shape).astype(np.int8).ravel()


def crossing(inside: Flags) -> Flags:
    return np.asarray(inside[:, None] != inside)


def in_millionths(amounts: Numbers | float) -> Numbers:
    """Violations are added up in whole numbers, so they do not depend on the order of a sum."""
    return np.asarray(np.rint(np.multiply(amounts, 1e6)), np.int64)


def degree_and_facility_rows(model: Model) -> list[Row]:
    """Two legs meet at each stop, and two for each route at the depot. Facilities have limits."""
    alone = np.eye(model.cities, dtype=np.bool_)
    rows = [
        Row(("visit", city), on_legs(model, crossing(alone[city])), 2, is_equality=True)
        for city in range(1, model.cities)
    ]
    depot = on_legs(model, crossing(alone[0]))
    rows.append(Row("fewest routes", depot, 2 * max(1, model.least_routes)))
    rows.append(Row("most routes", -depot, -2 * model.most_routes))
    for facility, limit in enumerate(model.facility_limits):
        coefficients = np.zeros(model.shape, np.int8)
        coefficients[facility] = np.eye(model.cities) - 1
        rows.append(Row(("facility", facility), coefficients.ravel(), -limit))
    return rows


def balance_rows(model: Model) -> list[Row]:
    """One leg leaves each stop for each that arrives. Whole routes keep this by themselves."""
    alone = np.eye(model.cities, dtype=np.int8)
    return [
        Row(("balance", city), on_legs(model, alone[city, :, None] - alone[city]), 0, True)
        for city in range(1, model.cities)
    ]


def second_visits(subset_rows: list[SubsetRow], paths: Numbers, cities: int) -> Numbers:
    """Return cuts x paths: how often each route counts in each cut."""
    counts = np.zeros((len(subset_rows), len(paths)), np.int16)
    cuts = [(*cut, 0) for cut in subset_rows]
    _core.count_second_visits(np.ascontiguousarray(paths, np.int16), cities, cuts, counts)
    return counts
