"""The loads of all rules as the core's resources: whole numbers that lose no valid route."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from lexitour import _core
from lexitour.model.core_rules import CoreLoad, CoreRules
from lexitour.solver.scaling import scaled_limit, scaled_row


class _Scaled(NamedTuple):
    by_stop: list[int]
    leasts: list[int]
    mosts: list[int]


def add_loads(rules: CoreRules, stop_ranges: Sequence[tuple[int, int]]) -> None:
    """The first load without a least gets the quickest resource, and the next few a quick one."""
    team = len(stop_ranges)
    loads = [own for load in rules.loads.values() if (own := _scaled(load, team)) is not None]
    for load in loads:
        lightest = list(accumulate(sorted(load.by_stop)))
        rules.most_stops = [
            min(stops, bisect_right(lightest, most)) if least <= min(most, lightest[-1]) else 0
            for stops, least, most in zip(rules.most_stops, load.leasts, load.mosts, strict=True)
        ]
    if plain := next((load for load in loads if not any(load.leasts)), None):
        rules.resources.append(_core.LoadResource(plain.by_stop, plain.mosts))
    others = [load for load in loads if load is not plain]
    if tracked := others[: _core.MOST_LOAD_RANGES]:
        must_go_out = [least > 0 for least, _ in stop_ranges]
        rules.resources.append(_core.LoadRangesResource(tracked, must_go_out))
    if rest := others[_core.MOST_LOAD_RANGES :]:
        rules.resources.append(_core.FurtherLoadsResource(rest))


def _scaled(load: CoreLoad, team: int) -> _Scaled | None:
    """Return None if it limits nothing."""
    total = sum(load.by_stop)
    leasts = [least or 0 for least in load.leasts] or [0] * team
    mosts = [None if most is None or most > 2 * total else most for most in load.mosts]
    if not any(leasts) and all(most is None for most in mosts):
        return None
    # A huge demand must not drown the others, and is past every limit either way.
    too_much = 2 * max(limit or 0 for limit in (*mosts, *leasts)) or 1
    amounts = [min(amount, too_much) for amount in load.by_stop]
    own, whole = scaled_row(amounts, len(amounts)), float not in map(type, load.by_stop)
    lost = 0 if own.lossless else len(amounts)
    return _Scaled(
        own.wholes,
        [max(0, -scaled_limit(-own_least, own.unit, whole) - lost) for own_least in leasts],
        [scaled_limit(most, own.unit, whole) for most in mosts or [None] * team],
    )
