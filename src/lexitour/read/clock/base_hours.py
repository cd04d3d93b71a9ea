"""A base is no stop, so its window can only mean the hours of those who work from it."""

from collections.abc import Collection
from typing import Any

from lexitour.constraints.clock.keys import SHIFT
from lexitour.model.errors import shown
from lexitour.model.names import joined
from lexitour.problem import Problem, data_of, replaced
from lexitour.read.parts import Assembly
from lexitour.salesman import keys_of


def with_hours_of_bases(problem: Problem, assembly: Assembly, doubted: Collection[int]) -> Problem:
    """Give a shift to each who has none. A `doubted` base may be a customer, with his own slot."""
    data, windows = data_of(problem), assembly.arguments["windows"]
    stops = [own for city, own in enumerate(windows) if own and city not in data.bases]
    hours = {
        base: (own[0][0], own[-1][1])
        for base in data.bases
        if (own := windows[base]) and (base not in doubted or _spans_all(own, stops))
    }
    team, used = [], set()
    for member, (start, end) in zip(data.salesmen, data.ends, strict=True):
        team.append(keys_of(member))
        first = hours[start][0] if start in hours else 0
        last = hours[end][1] if end in hours else None
        is_usable = last is None or first <= last
        if SHIFT.of(member) is None and is_usable and (own_bases := hours.keys() & {start, end}):
            team[-1]["shift"] = [first, last]
            used |= own_bases
    for base in hours:
        windows[base] = None
    for bases, fate in ((used, "are the shift"), (hours.keys() - used, "give way to the shifts")):
        if bases:
            names = joined([shown(data.cities[base]) for base in sorted(bases)])
            assembly.notes.append(f"the hours of {names} {fate}")
    return replaced(data, salesmen=team) if used else problem


def _spans_all(own: list[Any], stops: list[Any]) -> bool:
    first, last = own[0][0], own[-1][1]
    is_wider = all(own != other for other in stops) or last is None
    return is_wider and all(
        first <= other[0][0] and (last is None or (other[-1][1] or 0) <= last) for other in stops
    )
