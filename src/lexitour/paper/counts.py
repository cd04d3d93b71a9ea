"""Which salesman takes which route, when the costs do not depend on who goes."""

from bisect import bisect_left
from collections.abc import Sequence


def share_out(stop_ranges: Sequence[tuple[int, int]], counts: Sequence[int]) -> list[int | None]:
    """Return for each salesman the stop count that he takes from `counts`, or None.

    The salesman with the lowest most picks first, and takes the lowest count that he may. Any
    other sharing turns into this one by swaps, in which a later salesman, who has at least as
    much room, gets a higher count or is set free. So if all counts can be placed this places
    them, and it leaves free the salesmen with the most room.
    """
    waiting = sorted(counts)
    taken: list[int | None] = [None] * len(stop_ranges)
    for salesman in sorted(range(len(stop_ranges)), key=lambda number: stop_ranges[number][1]):
        least, most = stop_ranges[salesman]
        lowest = bisect_left(waiting, least)
        if lowest < len(waiting) and waiting[lowest] <= most:
            taken[salesman] = waiting.pop(lowest)
    return taken
