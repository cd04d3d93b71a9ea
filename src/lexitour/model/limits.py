"""When a run ends, short of a proof."""

import math
from numbers import Real
from typing import NamedTuple

from lexitour.model.errors import InputError, shown

# The engines count work in steps of a nanosecond or two. Users count it in units of this many.
STEPS_IN_WORK_UNIT = 4e8


class Limits(NamedTuple):
    seconds: float = math.inf
    work: float = math.inf
    gap: float | None = None
    any_plan: bool = False


def checked_limits(time_limit: object, work_limit: object, gap: object) -> Limits:
    seconds = _amount(time_limit, "time limit", "a number of seconds, 0 or more")
    units = _amount(work_limit, "work limit", "a number of work units, 0 or more")
    if gap is None:
        return Limits(seconds, units * STEPS_IN_WORK_UNIT)
    share = _amount(gap, "gap", "a share from 0 to 1. For two percent, write 0.02", most=1)
    return Limits(seconds, units * STEPS_IN_WORK_UNIT, share)


def _amount(given: object, place: str, expected: str, most: float = math.inf) -> float:
    if given is None:
        return math.inf
    if isinstance(given, bool) or not isinstance(given, Real) or not 0 <= _as_float(given) <= most:
        raise InputError(f"{place}: {shown(given)} is not {expected}.")
    return _as_float(given)


def _as_float(number: Real) -> float:
    try:
        return float(number)
    except OverflowError:
        return -math.inf if number < 0 else math.inf
