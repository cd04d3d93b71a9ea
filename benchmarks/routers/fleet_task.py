"""A problem with a mixed fleet as PyVRP needs it: whole figures, and city 0 as the depot.

Each skill is one more kind of load, for which only those who have the skill have room. That gives
PyVRP cheaper plans than a profile for each set of skills, with legs that are as long as can be.
"""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import lexitour
from lexitour.problem import data_of

# Distances and loads are in thousandths, and prices in hundredths, as in PyVRP's own benchmark.
_SCALE, _PRICE_SCALE = 1000, 100
_SALESMAN_KEYS = {"stops", "capacity", "fixed_cost", "factor", "skills"}


class Vehicle(NamedTuple):
    rooms: tuple[int, ...]
    fixed_cost: int
    unit_cost: int


class FleetTask(NamedTuple):
    points: list[list[float]]
    legs: NDArray[np.int64]
    loads: list[tuple[int, ...]]
    vehicles: list[Vehicle]


def fleet_task_of(problem: lexitour.Problem) -> FleetTask:
    stated = problem.to_dict()
    team = stated["salesmen"]
    assert problem.depot == 0
    assert problem.objective == "total"
    assert all(own["stops"] == [0, None] and own.keys() <= _SALESMAN_KEYS for own in team)
    (legs,) = data_of(problem).costs.tables().values
    price_scale = _PRICE_SCALE if any(own.get("factor", 1) % 1 for own in team) else 1
    loads = [_scaled(demand or 0) for demand in stated["demands"]]
    needs = [own or () for own in stated.get("skills") or [None] * len(loads)]
    skills = sorted({skill for own in needs for skill in own})
    # A missing skill is then penalised like a typical stop too many.
    weight = max(1, round(np.mean(loads[1:]).item()))

    def for_each_skill(names: Collection[str], figure: int) -> tuple[int, ...]:
        return tuple(figure * (skill in names) for skill in skills)

    vehicles = [
        Vehicle(
            _scaled(own["capacity"]) + for_each_skill(own.get("skills", ()), weight * len(loads)),
            round(own.get("fixed_cost", 0) * price_scale * _SCALE),
            round(own.get("factor", 1) * price_scale),
        )
        for own in team
    ]
    return FleetTask(
        points=stated["points"],
        legs=np.rint(legs * _SCALE).astype(np.int64),
        loads=[load + for_each_skill(own, weight) for load, own in zip(loads, needs, strict=True)],
        vehicles=vehicles,
    )


def _scaled(load: Any) -> tuple[int, ...]:
    return tuple(round(figure * _SCALE) for figure in np.atleast_1d(load).tolist())
