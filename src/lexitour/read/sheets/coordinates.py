"""Finds the two coordinates in a list of places, and which is which."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.read.notation import figure_of
from lexitour.read.sheets.degrees import angle_of, halves_of
from lexitour.read.sheets.grid import Cell, is_blank, text_in
from lexitour.read.sheets.headings import fit, words_of
from lexitour.read.sheets.listing import Listing

_AXES = {"lat": "latitude", "lon": "longitude", "x": "x", "y": "y"}
_RANGES = {"lat": 90, "lon": 360}
_ANGLE_SIGNS = re.compile(r"[°º˚]|\d\s*[NSEW]$|^[NSEW]\s*\d", re.IGNORECASE)


class Coordinates(NamedTuple):
    points: Numbers
    metric: str
    note: str


class _Axis(NamedTuple):
    column: int
    cells: Sequence[Cell]


def coordinates_in(listing: Listing, *, may_guess: bool) -> Coordinates | None:
    """Return None if the list has none."""
    for roles in sorted(
        [("lat", "lon"), ("x", "y")], key=lambda pair: not listing.is_told(pair[0])
    ):
        if columns := _named_pair(listing, roles):
            axes = [_Axis(column, listing.cells(column)) for column in columns]
            has_signs = any(_has_angle_signs(axis) for axis in axes)
            if roles == ("x", "y") and (listing.hints.metric == "haversine" or has_signs):
                roles = _roles_by_letters(axes) or ("lon", "lat")
            return _read(listing, dict(zip(roles, axes, strict=True)))
    if (shared := _shared_column(listing)) is not None:
        return _read(listing, _split(listing, shared))
    columns = _unnamed_pair(listing) if may_guess else None
    if not columns:
        return None
    axes = [_Axis(column, listing.cells(column)) for column in columns]
    return _read(listing, dict(zip(_roles_by_content(listing, axes), axes, strict=True)))


def _named_pair(listing: Listing, roles: tuple[str, str]) -> list[int] | None:
    found = [listing.candidates(role, lambda at: not _is_shared(listing, at)) for role in roles]
    if not all(found) or found[0] == found[1]:
        return None
    return [listing.take_one_of(own, role) or 0 for own, role in zip(found, roles, strict=True)]


def _is_shared(listing: Listing, column: int) -> bool:
    return listing.holds(column, lambda cell: halves_of(str(cell)))


def _shared_column(listing: Listing) -> int | None:
    """Return the column that has both coordinates in each cell."""
    found = [at for at in listing.open_columns if _is_shared(listing, at)]
    if len(found) > 1:
        raise InputError(
            f"{joined([listing.name_of(at) for at in found])} each hold coordinates. "
            f"Leave one out: --columns ignore={listing.typed_name_of(found[-1])}."
        )
    return listing.take_one_of(found, "lat")


def _split(listing: Listing, column: int) -> dict[str, _Axis]:
    halves = []
    for at, text in enumerate(listing.texts(column)):
        if len(pair := halves_of(text) or text.strip("()[]").split(",")) != 2:
            raise listing.fault(column)(at, f"{shown(text)} is not a latitude and a longitude.")
        halves.append(pair)
    axes = [_Axis(column, cells) for cells in zip(*halves, strict=True)]
    words = words_of(listing.headings[column]) or [""]
    is_wkt = listing.texts(column)[0].lower().startswith("point")
    lon_first = not is_wkt and (fit(words[0], "lon") is not None or words[0][:3] in ("lon", "lng"))
    roles = _roles_by_letters(axes) or (("lon", "lat") if lon_first else ("lat", "lon"))
    if not is_wkt and words[0] in ("x", "xy") and listing.hints.metric != "haversine":
        roles = ("x", "y")
    return dict(zip(roles, axes, strict=True))


def _unnamed_pair(listing: Listing) -> list[int] | None:
    numeric = [at for at in listing.open_columns if listing.is_numeric(at)]
    named = [at for role in _AXES for at in listing.candidates(role, listing.is_numeric)]
    numeric = sorted({*numeric, *named})
    while len(numeric) > 2 and (ids := [at for at in numeric if _counts_rows(listing, at)]):
        numeric.remove(ids[0])
    fractional = [
        at for at in numeric if listing.holds(at, lambda cell: not _is_whole(text_in(cell)))
    ]
    pair = fractional if len(fractional) == 2 else numeric
    if len(pair) > 2:
        first, second = map(listing.typed_name_of, (fractional if fractional[1:] else pair)[:2])
        raise InputError(
            f"{joined([listing.name_of(at) for at in pair])} hold numbers. Say which two are "
            f"coordinates, as in --columns lat={first},lon={second} or x={first},y={second}."
        )
    if len(pair) < 2:
        return None
    listing.free = [at for at in listing.free if at not in pair]
    return pair


def _is_whole(text: str) -> bool:
    return text.lstrip("-").isdecimal()


def _counts_rows(listing: Listing, column: int) -> bool:
    if fit(listing.headings[column], "id") is not None:
        return True
    texts = listing.texts(column)
    if not all(text.isdecimal() and len(text) < 10 for text in texts):
        return False
    numbers = set(map(int, texts))
    return len(numbers) == len(texts) == max(numbers) - min(numbers) + 1


def _has_angle_signs(axis: _Axis) -> bool:
    return any(_ANGLE_SIGNS.search(text_in(cell)) for cell in axis.cells[:5])


def _roles_by_letters(axes: Sequence[_Axis]) -> tuple[str, str] | None:
    for axis, orders in zip(axes, (("lat", "lon"), ("lon", "lat")), strict=True):
        angle = angle_of(text_in(axis.cells[0]))
        if angle and angle.axis:
            return ("lat", "lon") if angle.axis == orders[0] else ("lon", "lat")
    return None


def _roles_by_content(listing: Listing, axes: Sequence[_Axis]) -> tuple[str, str]:
    if roles := _roles_by_one_name(listing, axes) or _roles_by_letters(axes):
        return roles
    metric = listing.hints.metric
    if metric not in (None, "haversine"):
        return "x", "y"
    values = [_rough_values(axis) for axis in axes]
    reach = [float(np.abs(own).max()) for own in values]
    are_angles = metric == "haversine" or any(map(_has_angle_signs, axes))
    all_whole = all((own == np.round(own)).all() for own in values)
    if not are_angles and (all_whole or max(reach) > 180 or min(reach) > 90):
        return "x", "y"
    lon = int(reach[1] >= reach[0])
    if reach[lon] > 90 and (are_angles or not _may_be_a_square(values[lon], values[1 - lon])):
        return ("lat", "lon") if lon else ("lon", "lat")
    if metric == "haversine":
        return "lat", "lon"
    first, second = (listing.typed_name_of(axis.column) for axis in axes)
    raise InputError(
        f"nothing tells whether {listing.name_of(axes[0].column)} and "
        f"{listing.name_of(axes[1].column)} are latitude and longitude, or the other way round, or "
        f"x and y. Say which: --columns lat={first},lon={second} or lon={first},lat={second} or "
        f"x={first},y={second}."
    )


def _roles_by_one_name(listing: Listing, axes: Sequence[_Axis]) -> tuple[str, str] | None:
    for roles in (("lat", "lon"), ("lon", "lat"), ("x", "y"), ("y", "x")):
        for axis, role in zip(axes, roles, strict=True):
            if listing.is_told(role) and listing.candidates(role) == [axis.column]:
                return roles
            if fit(listing.headings[axis.column], role) is not None:
                return roles
    return None


def _rough_values(axis: _Axis) -> Numbers:
    readings = (angle_of(text) or figure_of(text) for text in map(text_in, axis.cells))
    return np.array([float(reading[0]) for reading in readings if reading] or [0.0])


def _may_be_a_square(wide: Numbers, narrow: Numbers) -> bool:
    """Made-up points often lie between 0 and 100, which no list of real places resembles."""
    from_zero = min(wide.min(), narrow.min()) >= 0 and wide.min() < 60
    return bool(from_zero and (wide.max() <= 100 or narrow.max() > 72))


def _read(listing: Listing, axes: dict[str, _Axis]) -> Coordinates:
    roles = ("lat", "lon") if "lat" in axes else ("x", "y")
    for axis in axes.values():
        listing.numbers.learn_from(" ".join(c for c in axis.cells[:200] if isinstance(c, str)))
    points = np.column_stack([_values(listing, role, axes[role]) for role in roles])
    (first, one), (second, other) = axes.items()
    numbers = listing.grid.column_numbers
    note = f"{_AXES[first]} is column {numbers[one.column]}, "
    note += f"{_AXES[second]} column {numbers[other.column]}"
    if one.column == other.column:
        note = f"column {numbers[one.column]} has {_AXES[first]}, then {_AXES[second]}"
    return Coordinates(points, "haversine" if "lat" in axes else "euclidean", note)


def _values(listing: Listing, role: str, axis: _Axis) -> Numbers:
    fault = listing.fault(axis.column)
    if role not in _RANGES:
        values = listing.numbers.read(axis.cells, fault).values.astype(np.float64)
    else:
        values = _degrees(listing, role, axis)
    usable = np.abs(values) <= _RANGES.get(role, 1e150)
    if not usable.all():
        at = int(usable.argmin())
        text, most = text_in(axis.cells[at]), _RANGES.get(role)
        if is_blank(text):
            raise fault(at, f"the {_AXES[role]} is missing.")
        if most is None or not np.isfinite(values[at]):
            raise fault(at, f"{shown(text)} is no usable {_AXES[role]}.")
        may_be_swapped = role == "lat" and abs(values[at]) <= 180
        swapped = " Are the two swapped? --columns says which is which." if may_be_swapped else ""
        raise fault(at, f"{text} is not between -{most} and {most}.{swapped}")
    return values


def _degrees(listing: Listing, role: str, axis: _Axis) -> Numbers:
    """No angle has thousands, so either mark is the decimal one."""
    values = []
    for at, cell in enumerate(axis.cells):
        try:
            values.append(
                float(cell.replace(",", ".").replace("_", "?") if isinstance(cell, str) else cell)
            )
        except (ValueError, OverflowError):
            angle = angle_of(text_in(cell))
            if angle and angle.axis not in (None, role):
                cause = f"{shown(text_in(cell))} is not a {_AXES[role]}."
                raise listing.fault(axis.column)(at, cause) from None
            values.append(angle.degrees if angle else np.nan)
    return np.array(values)
