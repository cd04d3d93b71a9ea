"""VROOM at its most thorough. It takes no time limit, but ends when its search does.

Its breaks differ from Lexitour's. It always takes them, and may do so in the middle of a leg. The
two allow the same routes if there is one break, whose window lies inside the shift with room for
the break after it, and is longer than the break and than any leg:

- A break in a leg comes about only if the leg begins before the window. The leg then ends inside
  the window, so the break can as well be taken there. After the last leg none is needed.
- Where a day is over by the window's end, or begins after it, VROOM's break fits at the depot.
"""

import time

import vroom

from benchmarks.timed_task import TimedTask

_MOST_THOROUGH = 5
_PROFILE = "car"


def plan(task: TimedTask, _seconds: None) -> tuple[list[list[int]] | None, float]:
    """Return the routes that go out, or None if a city is left out, and the time taken."""
    assert _breaks_mean_the_same(task)
    stated = vroom.Input()
    # With both tables it has no reason to ask a routing server.
    stated.set_durations_matrix(_PROFILE, task.legs)
    stated.set_distances_matrix(_PROFILE, task.legs)
    for salesman in range(task.salesmen):
        breaks = [
            vroom.Break(number, [vroom.TimeWindow(*window)], service=duration)
            for number, (window, duration) in enumerate(task.breaks)
        ]
        shift = vroom.TimeWindow(*task.windows[0])
        stated.add_vehicle(
            vroom.Vehicle(salesman, 0, 0, _PROFILE, task.rooms, time_window=shift, breaks=breaks)
        )
    for city in range(1, len(task.legs)):
        stated.add_job(
            vroom.Job(
                city,
                location=city,
                default_service=task.service[city],
                delivery=task.loads[city],
                time_windows=[vroom.TimeWindow(*task.windows[city])],
            )
        )
    start = time.perf_counter()
    found = stated.solve(_MOST_THOROUGH, nb_threads=1)
    seconds = time.perf_counter() - start
    if found.unassigned:
        return None, seconds
    routes = [
        [step["id"] for step in route["steps"] if step["type"] == "job"]
        for route in found.to_dict()["routes"]
    ]
    return routes, seconds


def _breaks_mean_the_same(task: TimedTask) -> bool:
    opens, closes = task.windows[0]
    return len(task.breaks) <= 1 and all(
        opens <= earliest
        and latest + duration <= closes
        and latest - earliest >= max(duration, task.legs.max())
        for (earliest, latest), duration in task.breaks
    )
