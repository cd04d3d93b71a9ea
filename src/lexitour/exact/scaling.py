"""Costs as the 64-bit whole numbers that the core adds without rounding."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexitour import _core
from lexitour.model.arrays import Numbers
from lexitour.model.costs import Tables

Wholes = NDArray[np.int64]

# A float counts as a decimal if it has at most 12 digits, up to a few roundings of its last bit.
_LARGEST_DECIMAL = 1e12
_DECIMAL_NOISE = 2.0**-51
_MOST_DECIMAL_PLACES = 22


class Scaled(NamedTuple):
    """Each cost is `unit` times its entry or, unless `lossless`, less than one unit more."""

    costs: Wholes | _core.Space
    unit: Fraction
    lossless: bool


def scaled(tables: Tables, legs: int) -> Scaled:
    """Scale costs so that no sum of so many legs overflows, with as little loss as possible."""
    values, limit = tables.values, _core.LARGEST_SUM // legs
    largest = max(values.max().item(), -values.min().item())
    if values.dtype.kind == "i" and largest <= limit:
        result = Scaled(values.astype(np.int64, order="C"), Fraction(1), True)
    else:
        result = _as_decimals(values, largest, limit) or _as_binary(values, largest, limit)
    return _finished(result, tables)


def _as_decimals(values: Numbers, largest: float, limit: int) -> Scaled | None:
    """Read 0.1 as one tenth, so that plans that tie in the user's figures tie in the core."""
    if not 0 < largest < (ceiling := min(limit, _LARGEST_DECIMAL)) or values.dtype.kind == "i":
        return None
    places = min(_MOST_DECIMAL_PLACES, math.floor(math.log10(ceiling) - math.log10(largest)))
    if largest * 10.0**places > ceiling:
        places -= 1
    # Most tables that are not decimal show it in their first row.
    for part in (values[0, 0], values):
        shifted = part * 10.0**places
        wholes = np.rint(shifted)
        if (np.abs(shifted - wholes) > _DECIMAL_NOISE * np.abs(shifted)).any():
            return None
    # Beside a negative cost, a leg's last bit can be much of what a plan costs.
    if values.min() < 0 and (wholes / 10.0**places != values).any():
        return None
    return Scaled(wholes.astype(np.int64, order="C"), Fraction(10) ** -places, True)


def _as_binary(values: Numbers, largest: float, limit: int) -> Scaled:
    """Round down to a power of two, so that a bound on the scaled costs holds for the real ones."""
    bits = math.frexp(largest)[1] - (limit.bit_length() - 1)
    if values.dtype.kind == "i":
        wholes = values.astype(np.int64, order="C") >> bits
        return Scaled(wholes, Fraction(2) ** bits, bool((wholes << bits == values).all()))
    with np.errstate(under="ignore"):
        floors = np.floor(np.ldexp(values, -bits))
        # A negative cost too small to scale has become zero, which is not rounding down.
        floors[(floors == 0) & (values < 0)] = -1
        lossless = bool((np.ldexp(floors, bits) == values).all())
    return Scaled(floors.astype(np.int64, order="C"), Fraction(2) ** bits, lossless)


def _finished(result: Scaled, tables: Tables) -> Scaled:
    """Take out a common factor, as a bound is rounded up to a whole unit. Mark forbidden legs."""
    costs, unit, lossless = result
    assert isinstance(costs, np.ndarray)
    factor = 1
    if lossless and np.gcd.reduce(costs[0, 0]) != 1:
        factor = int(np.gcd.reduce(costs, axis=None)) or 1
        costs //= factor
    np.putmask(costs, tables.forbidden, _core.FORBIDDEN)
    return Scaled(costs, unit if factor == 1 else unit * factor, lossless)
