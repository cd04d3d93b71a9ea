"""Single figures that users give, and how they are added, compared and written."""

import math
from collections.abc import Iterable
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from lexitour.model.costs import LARGEST_COST, Cost
from lexitour.model.errors import InputError, quotes_hint, shown

# Fractional figures keep a limit, or agree, within this share.
TOLERANCE = 1e-9

# The plain types come first, as they are far quicker to tell.
_NUMBER = (int, float, Real, Decimal)


def checked_figure(value: Any, place: str, *, signed: bool = True) -> Cost:
    """Return a whole figure as an int, and any other as a float."""
    if type(value) not in (int, float):
        if isinstance(value, bool) or not isinstance(value, _NUMBER):
            raise InputError(f"{place}: {shown(value)} is not a number.{quotes_hint(value)}")
        value = int(value) if isinstance(value, Integral) else float(value)
    if not abs(value) <= LARGEST_COST:
        raise InputError(f"{place}: {shown(value)} is not a number within ±{LARGEST_COST:g}.")
    if value < 0 and not signed:
        raise InputError(f"{place}: {shown(value)} is below 0.")
    return int(value) if value == int(value) else float(value)


def checked_limit(value: Any, place: str, *, signed: bool = True) -> Cost | None:
    """As `checked_figure`, but None and infinity mean that there is none."""
    if value is None or (isinstance(value, _NUMBER) and value == math.inf):
        return None
    return checked_figure(value, place, signed=signed)


def added(figures: Iterable[Cost], whole: bool) -> Cost:
    return sum(figures) if whole else math.fsum(figures)


def is_exact(figure: Cost) -> bool:
    """Whole costs beyond 64 bits are kept as floats, so their last digits mean nothing."""
    return isinstance(figure, int) and abs(figure) < 2**63


def exceeds(amount: Cost, limit: Cost) -> bool:
    """Whole figures are compared exactly, and others within the tolerance."""
    if isinstance(amount, int) and is_exact(limit):
        return amount > limit
    return amount > limit + TOLERANCE * abs(limit)


def figure(cost: Cost) -> str:
    """Write a whole cost in full, and any other to ten significant digits."""
    return str(cost) if is_exact(cost) else f"{cost + 0.0:.10g}"
