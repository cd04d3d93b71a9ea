"""Finds the two coordinates in a list of places, and which is which."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.read.notation import figure_of
from lexitour.read.sheets.axes import AXES, Axis, Coordinates, is_failure, read_axes
from lexitour.read.sheets.degrees import AXIS_OF_SIDE, angle_of, halves_of, is_well_known_text
from lexitour.read.sheets.grid import Cell, is_blank, text_in
from lexitour.read.sheets.headings import fits, words_of
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.shifts import check_decimal_commas

_ORDERS = {"lat": ("lat", "lon"), "lon": ("lon", "lat"), "x": ("x", "y"), "y": ("y", "x")}
_ON_THE_GLOBE = {"x": "lon", "y": "lat"}
_ANGLE_SIGNS = re.compile(r"[°º˚]|\d\s*[NSEWO]$|^[NSEWO]\s*\d", re.IGNORECASE)
_FINE_DEGREES = re.compile(r"[-+\u2212]?(?:1[0-7]\d|\d\d?)[.,]\d{3,}")


def coordinates_in(
    listing: Listing, sides: Mapping[str, int], *, are_needed: bool
) -> Coordinates | None:
    """Return None if the list has none. They are not needed where a table gives the costs."""
    for roles in sorted(
        [("lat", "lon"), ("x", "y")], key=lambda pair: not listing.is_told(pair[0])
    ):
        if columns := _named_pair(listing, roles):
            check_decimal_commas(listing, columns, are_degrees="lat" in roles)
            axes = [Axis(column, listing.cells(column)) for column in columns]
            has_signs = sides or any(map(_has_angle_signs, axes))
            if roles == ("x", "y") and (listing.hints.metric == "haversine" or has_signs):
                roles = _roles_by_letters(axes) or ("lon", "lat")
            return read_axes(listing, dict(zip(roles, axes, strict=True)), sides)
    if (shared := _shared_column(listing)) is not None:
        return read_axes(listing, _split(listing, shared), sides)
    if not (columns := _unnamed_pair(listing, are_needed, bool(sides))):
        return None
    axes = [Axis(column, listing.cells(column)) for column in columns]
    roles = _roles_by_one_name(listing, axes) or _roles_by_content(listing, axes, sides)
    return read_axes(listing, dict(zip(roles, axes, strict=True)), sides)


def has_named_axes(listing: Listing) -> bool:
    return any(all(map(listing.candidates, roles)) for roles in (("lat", "lon"), ("x", "y")))


def shared_columns(listing: Listing) -> list[int]:
    """Return the columns that have both coordinates in each cell."""
    return [at for at in listing.open_columns if _is_shared(listing, at)]


def holds_degrees(listing: Listing, column: int) -> bool:
    """Tell whether a column's figures are unlike prices, weights and codes."""

    def is_degrees(cell: Cell) -> bool:
        text = text_in(cell)
        return bool(_FINE_DEGREES.fullmatch(text) or (_ANGLE_SIGNS.search(text) and angle_of(text)))

    return listing.holds(column, is_degrees)


def _named_pair(listing: Listing, roles: tuple[str, str]) -> list[int] | None:
    found = [listing.candidates(role, lambda at: not _is_shared(listing, at)) for role in roles]
    if not all(found) or found[0] == found[1]:
        return None
    return [listing.take_one_of(own, role) or 0 for own, role in zip(found, roles, strict=True)]


def _is_shared(listing: Listing, column: int) -> bool:
    def has_both(cell: Cell) -> bool:
        halves = halves_of(str(cell))
        return halves is not None and not re.fullmatch(r"(\d\d?:\d\d){2}", "".join(halves))

    return listing.holds(column, has_both)


def _shared_column(listing: Listing) -> int | None:
    found = shared_columns(listing)
    if len(found) > 1:
        raise InputError(
            f"{joined([listing.name_of(at) for at in found])} each hold coordinates. "
            f"Leave one out: --columns ignore={listing.typed_name_of(found[-1])}."
        )
    return listing.take_one_of(found, "lat")


def _split(listing: Listing, column: int) -> dict[str, Axis]:
    halves = []
    for at, text in enumerate(listing.texts(column)):
        is_lost = is_blank(text) or (listing.hints.unlocated == "skip" and is_failure(text))
        pair = ("", "") if is_lost else halves_of(text) or text.strip("()[]").split(",")
        if len(pair) != 2:
            raise listing.fault(column)(at, f"{shown(text)} is not a latitude and a longitude.")
        halves.append(pair)
    axes = [Axis(column, cells) for cells in zip(*halves, strict=True)]
    metric = listing.hints.metric
    if is_well_known_text(_first_filled(listing.cells(column))):
        reach = np.median(np.abs(np.concatenate([_rough_values(axis, 200) for axis in axes])))
        is_projected = reach > 360 if metric is None else metric != "haversine"
        # Its halves come back to front.
        return dict(zip(("x", "y") if is_projected else ("lon", "lat"), axes[::-1], strict=True))
    first = _first_axis_in(listing.headings[column]) or "lat"
    if metric == "haversine":
        first = _ON_THE_GLOBE.get(first, first)
    return dict(zip(_roles_by_letters(axes) or _ORDERS[first], axes, strict=True))


def _first_axis_in(heading: str) -> str | None:
    """Read the order from "Position (lon, lat)", "LngLat" or "xy"."""
    words = words_of(heading)
    for word in words:
        if word in ("xy", "yx") or (word in ("x", "y") and {"x", "y"} <= set(words)):
            return word[0]
        if fits(word, "lat") or re.match(r"lat(itude)?(lon|lng)", word):
            return "lat"
        if fits(word, "lon") or re.match(r"(lon|lng|long|longitude)lat", word):
            return "lon"
    return None


def _unnamed_pair(listing: Listing, are_needed: bool, has_sides: bool) -> list[int] | None:
    """Under a heading, or beside costs, it takes more than numbers to make coordinates."""
    named = {at: role for role in AXES for at in listing.candidates(role, listing.is_numeric)}

    def is_fractional(at: int) -> bool:
        return listing.holds(at, lambda cell: not _is_whole(text_in(cell)))

    def may_be_an_axis(at: int) -> bool:
        if not listing.headings[at] and (are_needed or named or is_fractional(at)):
            return True
        is_asked_for = has_sides or (listing.hints.metric is not None and not named)
        return is_asked_for or holds_degrees(listing, at)

    numeric = [at for at in listing.open_columns if at not in named and listing.is_numeric(at)]
    others, wanted = list(filter(may_be_an_axis, numeric)), 2 - len(named)
    ids = (at for at in others if _counts_rows(listing, at))
    surplus = set(islice(ids, max(0, len(others) - wanted)))
    others = [at for at in others if at not in surplus]
    fractional = list(filter(is_fractional, others))
    pair = sorted([*named, *(fractional if len(fractional) == wanted else others)])
    if len(pair) > 2:
        first, second = map(listing.typed_name_of, (fractional if fractional[1:] else pair)[:2])
        raise InputError(
            f"{joined([listing.name_of(at) for at in pair])} hold numbers. Say which two are "
            f"coordinates, as in --columns lat={first},lon={second} or x={first},y={second}."
        )
    if len(pair) == 2:
        listing.use_up(pair)
        return pair
    if named and are_needed:
        role, missing = _ORDERS[named[pair[0]]]
        example = listing.typed_name_of(numeric[0]) if numeric else "3"
        raise InputError(
            f"{listing.name_of(pair[0])} is the {AXES[role]}, but no column is known to be the "
            f"{AXES[missing]}. Name it, as in --columns {missing}={example}."
        )
    return None


def _is_whole(text: str) -> bool:
    return text.lstrip("-").isdecimal()


def _counts_rows(listing: Listing, column: int) -> bool:
    if fits(listing.headings[column], "id"):
        return True
    texts = listing.texts(column)
    if not all(text.isdecimal() and len(text) < 10 for text in texts):
        return False
    numbers = set(map(int, texts))
    return len(numbers) == len(texts) == max(numbers) - min(numbers) + 1


def _has_angle_signs(axis: Axis) -> bool:
    return any(_ANGLE_SIGNS.search(text_in(cell)) for cell in axis.cells[:5])


def _first_filled(cells: Sequence[Cell]) -> str:
    return next((text_in(cell) for cell in cells if not is_blank(cell)), "")


def _roles_by_letters(axes: Sequence[Axis]) -> tuple[str, str] | None:
    for axis, role in zip(axes, ("lat", "lon"), strict=True):
        angle = angle_of(_first_filled(axis.cells))
        if angle and angle.side:
            return ("lat", "lon") if AXIS_OF_SIDE[angle.side] == role else ("lon", "lat")
    return None


def _roles_by_content(
    listing: Listing, axes: Sequence[Axis], sides: Mapping[str, int]
) -> tuple[str, str]:
    if roles := _roles_by_letters(axes):
        return roles
    if len(sides) == 2:
        return _ORDERS[min(sides, key=sides.__getitem__)]
    metric = listing.hints.metric
    if metric not in (None, "haversine"):
        return "x", "y"
    values = [_rough_values(axis) for axis in axes]
    reach = [float(np.abs(own).max()) for own in values]
    are_angles = metric == "haversine" or sides or any(map(_has_angle_signs, axes))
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


def _roles_by_one_name(listing: Listing, axes: Sequence[Axis]) -> tuple[str, str] | None:
    for roles in _ORDERS.values():
        for axis, role in zip(axes, roles, strict=True):
            if listing.is_told(role) and listing.candidates(role) == [axis.column]:
                return roles
            if fits(listing.headings[axis.column], role):
                return roles
    return None


def _rough_values(axis: Axis, most: int | None = None) -> Numbers:
    readings = (angle_of(text) or figure_of(text) for text in map(text_in, axis.cells[:most]))
    return np.array([float(reading[0]) for reading in readings if reading] or [0.0])


def _may_be_a_square(wide: Numbers, narrow: Numbers) -> bool:
    """Made-up points often lie between 0 and 100, which no list of real places resembles."""
    from_zero = min(wide.min(), narrow.min()) >= 0 and wide.min() < 60
    return bool(from_zero and (wide.max() <= 100 or narrow.max() > 72))
