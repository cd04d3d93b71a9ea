"""PyVRP, for the objective `total`. Without demands, each stop is a unit of load."""

from collections import Counter

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.routers.task import Task


def plan(task: Task, seconds: float, seed: int) -> list[list[int]] | None:
    cities = [city for city in range(len(task.points)) if city not in task.bases]
    rooms = task.capacities if task.demands else task.mosts
    kinds = [
        (room, task.bases.index(start), task.table_of(salesman))
        for salesman, (room, start) in enumerate(zip(rooms, task.starts, strict=True))
    ]
    fleet = Counter(kinds)
    data = pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in task.points],
        [_client(task, city) for city in cities],
        [pyvrp.Depot(base) for base in task.bases],
        [
            pyvrp.VehicleType(count, [room], start_depot=base, end_depot=base, profile=table)
            for (room, base, table), count in fleet.items()
        ],
        list(task.tables),
        list(np.zeros_like(task.tables)),
    )
    found = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False)
    if not found.is_feasible():
        return None
    by_kind: dict[object, list[list[int]]] = {kind: [] for kind in fleet}
    for route in found.best.routes():
        stops = [cities[visit.idx] for visit in route if visit.is_client()]
        by_kind[list(fleet)[route.vehicle_type()]].append(stops)
    return [by_kind[kind].pop() if by_kind[kind] else [] for kind in kinds]


def _client(task: Task, city: int) -> pyvrp.Client:
    prize = task.skip_costs[city] if task.skip_costs else None
    load = task.demands[city] if task.demands else 1
    return pyvrp.Client(city, delivery=[load], prize=prize or 0, required=prize is None)
