"""A NumPy array in a .npy file: a table of costs, layers of them, or points."""

import io
import math
import tokenize

import numpy as np
from numpy.lib import format as npy_format

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, counted
from lexitour.model.quiet import ignoring_warnings
from lexitour.read.blanks import BOTH_WAYS, are_blank, mirror_if_one_way, settle_blanks
from lexitour.read.hints import Hints
from lexitour.read.limits import check_cells, check_cities
from lexitour.read.parts import Legs, Part, Places


def array_part(data: bytes, hints: Hints) -> Part:
    array = _array(data)
    rows, columns = array.shape[-2:]
    is_square = rows == columns and hints.layout != "places"
    if array.ndim == 3 or (is_square and (rows != 2 or hints.layout or not array.diagonal().any())):
        return _legs(array, hints)
    if columns not in (2, 3):
        raise InputError(
            f"the array is {rows} x {columns}, so it is neither a square of costs nor points."
        )
    check_cities(rows)
    axes = "latitude and longitude" if hints.metric == "haversine" else "coordinates"
    notes = [counted(rows, "place"), f"each row has its {axes}"]
    return Places(size=rows, points=array, metric="euclidean", notes=notes)


def _array(data: bytes) -> Numbers:
    """The header is checked first, so that no pickle is run and no false size is allocated."""
    stream = io.BytesIO(data)
    try:
        with ignoring_warnings():
            is_first = npy_format.read_magic(stream) == (1, 0)
            read = (
                npy_format.read_array_header_1_0 if is_first else npy_format.read_array_header_2_0
            )
            shape, is_fortran, dtype = read(stream)
    # Python's parser answers a header that is nested too deeply with a MemoryError.
    except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError, tokenize.TokenError):
        raise InputError("the .npy file is damaged.") from None
    if dtype.kind not in "iuf":
        raise InputError(f"expected real numbers, not an array of {dtype}.")
    if len(shape) not in (2, 3) or min(shape) < 1:
        raise InputError(f"expected a table of costs or of points, but the shape is {shape}.")
    check_cells(count := math.prod(shape), "the array")
    if len(data) - stream.tell() < count * dtype.itemsize:
        raise InputError("the .npy file ends too early. Is it cut short?")
    cells = np.frombuffer(data, dtype, count, stream.tell())
    return cells.reshape(shape, order="F" if is_fortran else "C")


def _legs(array: Numbers, hints: Hints) -> Legs:
    if array.shape[-1] != array.shape[-2]:
        raise InputError(f"costs must be layers x n x n, but the shape is {array.shape}.")
    if array.ndim == 3 and hints.by is None:
        raise InputError(
            f"the array has {counted(len(array), 'layer')}. Say what they stand for: "
            "--by salesman, leg or facility."
        )
    notes = [f"a table of costs for {counted(array.shape[-1], 'city', 'cities')}"]
    if array.dtype.kind == "f":
        with np.errstate(all="ignore"):
            array = array.astype(np.float64)
        if mirror_if_one_way(array, ~are_blank(array)):
            notes.append(BOTH_WAYS)
        notes += settle_blanks(array, hints.blanks, lambda index: f"the cell {list(index)}")
    by = hints.by if array.ndim == 3 else None
    return Legs(costs=array, by=by, notes=notes)
