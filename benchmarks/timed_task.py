"""A problem with a clock as the rivals need it: whole figures, and salesmen who are all alike."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import lexitour
from lexitour.constraints.clock import clock_of
from lexitour.problem import data_of

# PyVRP rounds its penalties to whole units, so even whole figures are stated in tenths.
_SCALES = tuple(10**places for places in range(1, 7))

Window = tuple[int, int]


class TimedTask(NamedTuple):
    """City 0 is the depot, and its window is the shift. A leg takes as long as it costs.

    `loads` has an entry for each of `rooms` at each city. A most for stops is one such load.
    """

    scale: int
    legs: NDArray[np.int64]
    service: list[int]
    windows: list[Window]
    salesmen: int
    loads: list[list[int]]
    rooms: list[int]
    breaks: list[tuple[Window, int]]


def timed_task_of(problem: lexitour.Problem) -> TimedTask:
    data, salesman = data_of(problem), problem.salesmen[0]
    assert problem.depot == 0
    assert problem.durations is None
    assert len(set(problem.salesmen)) == 1
    times = clock_of(data).times
    (hours,) = set(times.hours)
    (legs,) = data.costs.tables().values
    figures = np.r_[legs.ravel(), list(times.figures())]
    scale = next(each for each in _SCALES if _are_whole(figures * each))

    def whole(figure: float) -> int:
        return round(figure * scale)

    shift = (whole(hours.earliest), whole(hours.latest))
    windows = [
        (whole(earliest), shift[1] if latest is None else whole(latest))
        for ((earliest, latest),) in times.windows[1:]
    ]
    limits = [] if salesman.capacity is None else [(problem.demands, salesman.capacity)]
    if salesman.most is not None:
        limits.append(([1] * len(legs), salesman.most))
    return TimedTask(
        scale=scale,
        legs=np.rint(legs * scale).astype(np.int64),
        service=list(map(whole, times.service)),
        windows=[shift, *windows],
        salesmen=len(problem.salesmen),
        loads=[[whole(amounts[city]) for amounts, _ in limits] for city in range(len(legs))],
        rooms=[whole(room) for _, room in limits],
        breaks=[
            ((whole(own.earliest), whole(own.latest)), whole(own.duration)) for own in hours.breaks
        ],
    )


def _are_whole(figures: NDArray[np.float64]) -> bool:
    return bool(np.abs(figures - np.rint(figures)).max() < 1e-5)
