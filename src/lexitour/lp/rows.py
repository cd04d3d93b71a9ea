"""The LP's rows. Every plan keeps them, but for those of a branch, which hold in its block."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from lexitour.lp.model import Model
from lexitour.model.arrays import Flags, Numbers


class Trio(NamedTuple):
    """Of three cities, at most one route visits two. A route is not counted if it leaves the
    memory between the two visits, which weakens the cut little and makes pricing far easier.
    """

    members: Flags
    memory: Flags


class Row(NamedTuple):
    """The weights of a plan's legs add up to at least `least`. A trio's routes each weigh -1."""

    name: Hashable
    weights: Numbers | None  # by leg
    least: int
    is_equality: bool = False
    is_cut: bool = False  # it may be dropped
    trio: Trio | None = None


def on_legs(model: Model, weights: Numbers) -> Numbers:
    """Spread weights by pair of cities over the facilities."""
    return np.broadcast_to(weights, model.shape).astype(np.int8).ravel()


def crossing(inside: Flags) -> Flags:
    return np.asarray(inside[:, None] != inside)


def first_rows(model: Model) -> list[Row]:
    """Two legs meet at each stop, and two for each route at the depot."""
    alone = np.eye(model.cities, dtype=np.bool_)
    rows = [
        Row(("visit", city), on_legs(model, crossing(alone[city])), 2, is_equality=True)
        for city in range(1, model.cities)
    ]
    depot = on_legs(model, crossing(alone[0]))
    rows.append(Row("fewest routes", depot, 2 * max(1, model.least_routes)))
    rows.append(Row("most routes", -depot, -2 * model.most_routes))
    for facility, limit in enumerate(model.facility_limits):
        weights = np.zeros(model.shape, np.int8)
        weights[facility] = np.eye(model.cities) - 1
        rows.append(Row(("facility", facility), weights.ravel(), -limit))
    return rows


def balance_rows(model: Model) -> list[Row]:
    """One leg leaves each stop for each that arrives. Whole routes keep this by themselves."""
    alone = np.eye(model.cities, dtype=np.int8)
    return [
        Row(("balance", city), on_legs(model, alone[city, :, None] - alone[city]), 0, True)
        for city in range(1, model.cities)
    ]


def second_visits(trios: list[Trio], paths: Numbers) -> Numbers:
    """Return trios x paths: how often each route counts in each trio's cut."""
    members, memories = (np.array(part).T for part in zip(*trios, strict=True))
    counts = np.zeros((len(paths), len(trios)), np.int8)
    is_open = np.zeros(counts.shape, np.bool_)
    for cities in paths.T[1:]:
        is_open &= memories[cities]
        counts += is_open & (visits := members[cities])
        is_open ^= visits
    return counts.T
