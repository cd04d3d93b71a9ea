"""Costs as the 64-bit whole numbers that the core adds without rounding."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexitour import _core
from lexitour.model.arrays import Numbers
from lexitour.model.costs import Cost, Tables
from lexitour.model.figures import TOLERANCE, is_exact

Wholes = NDArray[np.int64]

# A float counts as a decimal if it has at most 12 digits, up to a few roundings of its last bit.
_LARGEST_DECIMAL = 1e12
_DECIMAL_NOISE = 2.0**-51
_MOST_DECIMAL_PLACES = 22

# The rest of the tolerance covers what the core's rounding down can hide.
_LEEWAY = Fraction(TOLERANCE) * Fraction(999, 1000)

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


class ScaledRow(NamedTuple):
    wholes: list[int]
    unit: Fraction
    lossless: bool


def scaled_row(figures: Sequence[Cost], terms: int) -> ScaledRow:
    row = np.array([[figures or [0]]], np.int64 if all(map(is_exact, figures)) else np.float64)
    costs, unit, lossless = scaled(Tables(row, np.zeros(row.shape, np.bool_)), terms)
    return ScaledRow(np.asarray(costs).ravel().tolist()[: len(figures)], unit, lossless)


def scaled_limit(limit: Cost | None, unit: Fraction, whole: bool) -> int:
    """Return the most units that keep a limit. With `whole` amounts, a whole one has no leeway."""
    if limit is None:
        return _core.UNBOUNDED
    # In whole numbers, as fractions are slow for a large team.
    above, below = limit.as_integer_ratio()
    if not (whole and is_exact(limit)):
        above = above * _LEEWAY.denominator + abs(above) * _LEEWAY.numerator
        below *= _LEEWAY.denominator
    units = above * unit.denominator // (below * unit.numerator)
    return _core.UNBOUNDED if units > _core.LARGEST_SUM else max(units, -_core.LARGEST_SUM - 1)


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
    if (factor := math.gcd(*costs[0, 0].tolist())) == 1:
        return 1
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
