"""Costs as the 64-bit whole numbers that the core adds without rounding."""

import math
from collections.abc import Iterator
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

# Large tables are worked on in parts that fit the processor's cache.
_CELLS_AT_ONCE = 2**15


class Scaled(NamedTuple):
    """Each cost is `unit` times its entry or, unless `lossless`, less than one unit more."""

    costs: Wholes | _core.Space
    unit: Fraction
    lossless: bool

    @property
    def largest(self) -> int:
        """Of the entries, in magnitude."""
        if isinstance(self.costs, _core.Space):
            return self.costs.dearest
        allowed = self.costs != _core.FORBIDDEN
        return max(int(self.costs.max(initial=0, where=allowed)), -int(self.costs.min(initial=0)))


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
    costs, any_negative = np.empty(values.shape, np.int64), values.min() < 0
    for rows in _parts(values):
        shifted = values[rows] * 10.0**places
        costs[rows] = wholes = np.rint(shifted)
        if (np.abs(shifted - wholes) > _DECIMAL_NOISE * np.abs(shifted)).any():
            return None
        # Beside a negative cost, a leg's last bit can be much of what a plan costs.
        if any_negative and (wholes / 10.0**places != values[rows]).any():
            return None
    return Scaled(costs, Fraction(10) ** -places, True)


def _as_binary(values: Numbers, largest: float, limit: int) -> Scaled:
    """Round down to a power of two, so that a bound on the scaled costs holds for the real ones."""
    bits = math.frexp(largest)[1] - (limit.bit_length() - 1)
    if values.dtype.kind == "i":
        wholes = values.astype(np.int64, order="C") >> bits
        return Scaled(wholes, Fraction(2) ** bits, bool((wholes << bits == values).all()))
    costs, lossless = np.empty(values.shape, np.int64), True
    with np.errstate(under="ignore"):
        for rows in _parts(values):
            floors = np.floor(np.ldexp(values[rows], -bits))
            # A negative cost too small to scale has become zero, which is not rounding down.
            floors[(floors == 0) & (values[rows] < 0)] = -1
            lossless = lossless and bool((np.ldexp(floors, bits) == values[rows]).all())
            costs[rows] = floors
    return Scaled(costs, Fraction(2) ** bits, lossless)


def _finished(result: Scaled, tables: Tables) -> Scaled:
    """Take out a common factor, as a bound is rounded up to a whole unit. Mark forbidden legs."""
    costs, unit, lossless = result
    assert isinstance(costs, np.ndarray)
    if lossless and (factor := _common_factor(costs)) > 1:
        costs //= factor
        unit *= factor
    np.putmask(costs, tables.forbidden, _core.FORBIDDEN)
    return Scaled(costs, unit, lossless)


def _common_factor(costs: Wholes) -> int:
    factor = int(np.gcd.reduce(costs[0, 0]))
    for rows in _parts(costs):
        if factor == 1:
            break
        # A division by one number is far quicker than Euclid's algorithm.
        if factor == 0 or (costs[rows] // factor * factor != costs[rows]).any():
            factor = math.gcd(factor, int(np.gcd.reduce(costs[rows], axis=None)))
    return factor


def _parts(table: Numbers) -> Iterator[tuple[slice, slice]]:
    """Cover a table with several whole layers at a time, or with several rows of one."""
    layers, size, _ = table.shape
    layers_at_once, rows_at_once = (max(1, _CELLS_AT_ONCE // cells) for cells in (size**2, size))
    for layer in range(0, layers, layers_at_once):
        for row in range(0, size, rows_at_once):
            yield slice(layer, layer + layers_at_once), slice(row, row + rows_at_once)
