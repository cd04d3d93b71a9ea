"""PyVRP with several loads, and prices for each type of vehicle."""

from collections import Counter

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.routers.fleet_task import FleetTask


def plan(task: FleetTask, seconds: float) -> tuple[list[list[int]] | None, float]:
    """Return each vehicle's route, or None without a valid plan, and the time taken."""
    fleet = Counter(task.vehicles)
    data = pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in task.points],
        [pyvrp.Client(city, delivery=task.loads[city]) for city in range(1, len(task.legs))],
        [pyvrp.Depot(0)],
        [
            pyvrp.VehicleType(
                count,
                own.rooms,
                fixed_cost=own.fixed_cost,
                unit_distance_cost=own.unit_cost,
            )
            for own, count in fleet.items()
        ],
        [task.legs],
        [np.zeros_like(task.legs)],
    )
    found = pyvrp.solve(data, MaxRuntime(seconds), seed=0, collect_stats=False)
    if not found.is_feasible():
        return None, found.runtime
    by_type: dict[object, list[list[int]]] = {own: [] for own in fleet}
    for route in found.best.routes():
        stops = [1 + visit.idx for visit in route if visit.is_client()]
        by_type[list(fleet)[route.vehicle_type()]].append(stops)
    return [by_type[own].pop() if by_type[own] else [] for own in task.vehicles], found.runtime
