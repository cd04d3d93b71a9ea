"""Turn nested lists and arrays of any numeric type into NumPy arrays, or say what is wrong."""

import math
from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexitour.model.errors import InputError, as_list, counted, quotes_hint, shown

Numbers = NDArray[Any]
Flags = NDArray[np.bool_]

_DEEPEST = 3
_LARGE_NEGATIVE = -1e12


def cell_name(name: str, index: Sequence[Any]) -> str:
    return name + "".join(f"[{position}]" for position in index)


def first_index(flags: Flags) -> tuple[int, ...]:
    return tuple(int(axis) for axis in np.unravel_index(flags.argmax(), flags.shape))


def numeric_array(given: Any, name: str) -> tuple[Numbers, Flags]:
    """Return a fresh int64 or float64 array, and flags for its missing cells, which hold 0.

    None, a masked cell and +infinity are missing.
    """
    if not hasattr(given, "__array__"):
        return _from_lists(given, name)
    masked = getattr(given, "mask", None) if isinstance(given, np.ndarray) else None
    array = np.asarray(given)
    if array.dtype.kind == "O":
        return _from_lists(given.tolist() if masked is not None else array.tolist(), name)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name}: expected real numbers, not an array of {array.dtype}.")
    if array.ndim == 0:
        raise InputError(f"{name}: expected a list of rows, not {shown(array.item())}.")
    missing = np.ascontiguousarray(array == np.inf)
    if masked is not None:
        missing |= masked
    whole = array.dtype.kind in "bi" or (array.dtype.kind == "u" and array.max(initial=0) < 2**63)
    with np.errstate(over="ignore"):
        values = np.array(array, np.int64 if whole else np.float64, order="C")
    values[missing] = 0
    return values, missing


def _is_row(value: object) -> bool:
    return isinstance(value, list | tuple | range) or bool(getattr(value, "ndim", 0))


def _from_lists(given: object, name: str) -> tuple[Numbers, Flags]:
    rows = as_list(given, name, "a list of rows")
    shape, first = [len(rows)], rows
    while first and _is_row(first[0]):
        if len(shape) == _DEEPEST:
            raise InputError(f"{name}: lists are nested more than {_DEEPEST} deep.")
        first = as_list(first[0], name)
        shape.append(len(first))
    cells: list[Any] = []
    _flatten(rows, shape, name, (), cells)
    missing = np.array([cell is None or cell == math.inf for cell in cells], np.bool_)
    for position in np.flatnonzero(missing).tolist():
        cells[position] = 0
    values = _packed(cells).reshape(shape)
    if values.dtype.kind == "f" and values.min(initial=0) < _LARGE_NEGATIVE:
        _check_unrounded(cells, values, name)
    return values, missing.reshape(shape)


def _check_unrounded(cells: list[Any], values: Numbers, name: str) -> None:
    """Rounding a huge whole number is harmless, unless a negative one can cancel the rest of it."""
    pairs = zip(cells, values.ravel().tolist(), strict=True)
    rounded = np.array([type(cell) is int and cell != value for cell, value in pairs])
    if rounded.any():
        raise InputError(
            f"{cell_name(name, first_index(rounded.reshape(values.shape)))} has too many digits to "
            "be added exactly to the large negative numbers beside it."
        )


def _flatten(
    row: object, shape: list[int], name: str, index: tuple[int, ...], cells: list[Any]
) -> None:
    items = as_list(row, cell_name(name, index))
    if len(items) != shape[len(index)]:
        raise InputError(
            f"{cell_name(name, index)} has {counted(len(items), 'entry', 'entries')}, but "
            f"{cell_name(name, [0] * len(index))} has {shape[len(index)]}."
        )
    if len(index) + 1 < len(shape):
        for position, item in enumerate(items):
            _flatten(item, shape, name, (*index, position), cells)
    elif set(map(type, items)) <= {int, float, type(None)}:
        cells += items
    else:
        cells += [_number(item, name, (*index, position)) for position, item in enumerate(items)]


def _number(value: Any, name: str, index: tuple[int, ...]) -> int | float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(
            f"{cell_name(name, index)}: {shown(value)} is not a number.{quotes_hint(value)}"
        )
    return int(value) if isinstance(value, Integral) else float(value)


def _packed(cells: list[Any]) -> Numbers:
    # Whole numbers stay out of float64, which would round them above 2**53.
    if all(type(cell) is int or cell.is_integer() for cell in cells):
        try:
            return np.array(cells, np.int64)
        except OverflowError:
            pass
    try:
        return np.array(cells, np.float64)
    except OverflowError:
        return np.array([math.inf if abs(cell) > 1e308 else cell for cell in cells], np.float64)
