"""PyVRP, for the objective `total`. Every stop is a unit of load, so a most is a capacity."""

from collections import Counter

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.routers.task import Task


def plan(task: Task, seconds: float, seed: int) -> list[list[int]] | None:
    kinds = [(most, task.table_of(salesman)) for salesman, most in enumerate(task.mosts)]
    fleet = Counter(kinds)
    data = pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in task.points],
        [pyvrp.Client(city, delivery=[1]) for city in range(1, len(task.points))],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(count, [most], profile=table) for (most, table), count in fleet.items()],
        list(task.tables),
        list(np.zeros_like(task.tables)),
    )
    found = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False)
    if not found.is_feasible():
        return None
    by_kind: dict[tuple[int, int], list[list[int]]] = {kind: [] for kind in fleet}
    for route in found.best.routes():
        stops = [visit.idx + 1 for visit in route if visit.is_client()]
        by_kind[list(fleet)[route.vehicle_type()]].append(stops)
    return [by_kind[kind].pop() if by_kind[kind] else [] for kind in kinds]
