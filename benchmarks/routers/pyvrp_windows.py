"""PyVRP with time windows and loads. It has no breaks."""

import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.timed_task import TimedTask


def plan(task: TimedTask, seconds: float) -> tuple[list[list[int]] | None, float]:
    """Return the routes that go out, or None without a valid plan, and the time taken."""
    assert not task.breaks
    (opens, closes), cities = task.windows[0], range(len(task.legs))
    clients = [
        pyvrp.Client(
            city,
            delivery=task.loads[city],
            service_duration=task.service[city],
            tw_early=task.windows[city][0],
            tw_late=task.windows[city][1],
        )
        for city in cities[1:]
    ]
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in cities],
        clients,
        [pyvrp.Depot(0, tw_early=opens, tw_late=closes)],
        [pyvrp.VehicleType(task.salesmen, task.rooms, tw_early=opens, tw_late=closes)],
        [task.legs],
        [task.legs],
    )
    found = pyvrp.solve(data, MaxRuntime(seconds), seed=0, collect_stats=False)
    if not found.is_feasible():
        return None, found.runtime
    routes = found.best.routes()
    return [
        [1 + visit.idx for visit in route if visit.is_client()] for route in routes
    ], found.runtime
