"""Shares out needs among takers with limited room, to find a group that cannot be served."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from lexitour.model.costs import Cost

if TYPE_CHECKING:
    from lexitour.model.access import Group

_MOST_STEPS = 300_000


def bottleneck(
    needs: Sequence[Cost], rooms: Sequence[Cost], takers: Sequence[Sequence[int]]
) -> tuple[list[int], list[int]] | None:
    """Return some needs, and all their takers, who have too little room for them (Hall's theorem).

    A need may be split among its takers. None means that all fit, or that it takes long to tell.
    """
    free = list(rooms)
    shares: list[dict[int, Cost]] = [{} for _ in rooms]
    steps = 0
    for first, left in enumerate(needs):
        while left > 0:
            passed_by, asked_by = _search(first, takers, shares, free)
            steps += sum(len(takers[need]) for need in passed_by)
            if steps > _MOST_STEPS:
                return None
            last = next((taker for taker in asked_by if free[taker] > 0), None)
            if last is None:
                return list(passed_by), sorted(asked_by)
            moves = [(asked_by[last], last)]
            while (earlier := passed_by[moves[-1][0]]) is not None:
                moves.append((asked_by[earlier], earlier))
            given_up = [
                (need, taker) for need, _ in moves if (taker := passed_by[need]) is not None
            ]
            amount = min(left, free[last], *(shares[taker][need] for need, taker in given_up))
            for need, taker in moves:
                shares[taker][need] = shares[taker].get(need, 0) + amount
            for need, taker in given_up:
                shares[taker][need] -= amount
            left -= amount
            free[last] -= amount
    return None


def crowded(
    groups: "Sequence[Group]", need: Callable[[list[int]], Cost], rooms: Sequence[Cost]
) -> tuple[list[int], list[int]] | None:
    """Return cities that must be visited, and all their takers, who lack the room for them."""
    found = bottleneck([need(group.due) for group in groups], rooms, [g.takers for g in groups])
    if found is None:
        return None
    return [city for number in reversed(found[0]) for city in groups[number].due], found[1]


def _search(
    first: int, takers: Sequence[Sequence[int]], shares: list[dict[int, Cost]], free: list[Cost]
) -> tuple[dict[int, int | None], dict[int, int]]:
    """Go from a need to its takers, and from full ones to what they could pass on, until one has
    room. Return the taker that would pass on each need, and the need that led to each taker.
    """
    passed_by: dict[int, int | None] = {first: None}
    asked_by: dict[int, int] = {}
    queue = [first]
    for need in queue:
        new = [taker for taker in takers[need] if taker not in asked_by]
        asked_by |= dict.fromkeys(new, need)
        if any(free[taker] > 0 for taker in new):
            break
        for taker in new:
            for other, share in shares[taker].items():
                if share > 0 and other not in passed_by:
                    passed_by[other] = taker
                    queue.append(other)
    return passed_by, asked_by
