"""VROOM's prices as costs and factors, and its limits on travel as limits on cost."""

from typing import Any, NamedTuple

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, shown
from lexitour.read.limits import check_cells
from lexitour.read.vroom.entry import not_honoured
from lexitour.read.vroom.matrices import Matrices
from lexitour.read.vroom.records import SECONDS_AN_HOUR, Job, Vehicle

_ONE_LIMIT = "a route's only limit of this kind is on its cost, and here that is not {} alone"


class Tariff(NamedTuple):
    """What a vehicle pays for a unit of each of its profile's `Matrices`."""

    second: float = 0
    metre: float = 0
    cost: float = 0


def tariff_of(vehicle: Vehicle, matrices: Matrices) -> Tariff:
    if matrices.costs is not None:
        if vehicle.has_own_tariff:
            raise InputError(
                f"{vehicle.place}: 'per_hour' and 'per_km' cannot go with a matrix of 'costs'."
            )
        return Tariff(cost=1)
    if vehicle.per_km and matrices.distances is None:
        raise InputError(
            f"{vehicle.place} has a cost 'per_km', but the matrices of {shown(vehicle.profile)} "
            "have no 'distances'."
        )
    return Tariff(vehicle.per_second, vehicle.per_km / 1000)


def costs_and_factors(
    matrices: list[Matrices], tariffs: list[Tariff]
) -> tuple[dict[str, Any], list[float]]:
    """Both lists are by vehicle. One table serves all if their costs differ only by a factor."""
    factors = [sum(own) if own.count(0) == len(own) - 1 else 1 for own in tariffs]
    shapes = [Tariff(*np.divide(own, factor)) for own, factor in zip(tariffs, factors, strict=True)]
    if len(set(shapes)) == 1 and all(own is matrices[0] for own in matrices):
        return {"costs": _priced(matrices[0], shapes[0])}, factors
    tables = by_salesman(matrices[0].durations, len(matrices))
    for table, own, shape in zip(tables, matrices, shapes, strict=True):
        table[:] = _priced(own, shape)
    return {"costs": tables, "by": "salesman"}, factors


def by_salesman(like: Numbers, vehicles: int) -> Numbers:
    check_cells(like.size * vehicles, "a table for each vehicle")
    return np.zeros((vehicles, *like.shape))


def _priced(matrices: Matrices, tariff: Tariff) -> Numbers:
    table = np.where(np.isinf(matrices.durations), np.inf, 0)
    for matrix, price in zip(matrices, tariff, strict=True):
        if price and matrix is not None:
            table += price * matrix
    return table


def task_costs(jobs: list[Job], vehicles: list[Vehicle]) -> list[float] | None:
    per_hour = vehicles[0].per_task_hour
    if other := next((own for own in vehicles if own.per_task_hour != per_hour), None):
        raise not_honoured(other.place, "per_task_hour", "a stop costs the same whoever makes it")
    costs = [(job.setup + job.service) * per_hour / SECONDS_AN_HOUR for job in jobs]
    return costs if any(costs) else None


def max_cost(vehicle: Vehicle, tariff: Tariff, has_task_costs: bool) -> Cost | None:
    limit = None
    if vehicle.max_travel_time is not None:
        if has_task_costs or tariff.metre or not tariff.second:
            raise not_honoured(vehicle.place, "max_travel_time", _ONE_LIMIT.format("travel time"))
        limit = vehicle.max_travel_time * (tariff.second / vehicle.slowness)
    if vehicle.max_distance is not None:
        if has_task_costs or tariff.second or not tariff.metre:
            raise not_honoured(vehicle.place, "max_distance", _ONE_LIMIT.format("distance"))
        limit = vehicle.max_distance * tariff.metre
    return limit
