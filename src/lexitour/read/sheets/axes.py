"""The cells of two columns as points, once it is known which axis each is."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.costs import LARGEST_COORDINATE
from lexitour.model.errors import shown
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.read.sheets.compass import signed, unread_sides
from lexitour.read.sheets.degrees import AXIS_OF_SIDE, angle_of
from lexitour.read.sheets.grid import Cell, is_blank, is_error, is_word, text_in
from lexitour.read.sheets.listing import Listing

AXES = {"lat": "latitude", "lon": "longitude", "x": "x", "y": "y"}
_RANGES = {"lat": 90, "lon": 360}
_FRACTIONS = {10**6: "millionths", 10**7: "ten-millionths"}


class Coordinates(NamedTuple):
    points: Numbers  # NaN for a blank
    metric: str
    notes: list[str]
    columns: Sequence[int]
    warnings: Sequence[InputWarning] = ()


class Axis(NamedTuple):
    column: int
    cells: Sequence[Cell]


def read_axes(listing: Listing, axes: dict[str, Axis], sides: Mapping[str, int]) -> Coordinates:
    if listing.hints.unlocated == "skip":
        axes = {
            role: Axis(column, ["" if is_failure(cell) else cell for cell in cells])
            for role, (column, cells) in axes.items()
        }
    for axis in axes.values():
        listing.numbers.learn_from(" ".join(c for c in axis.cells[:200] if isinstance(c, str)))
    (first, one), (second, other) = axes.items()
    are_apart = one.column != other.column
    listing.roles |= {own.column: role if are_apart else "position" for role, own in axes.items()}
    numbers = listing.grid.column_numbers
    note = f"{AXES[first]} is column {numbers[one.column]}, "
    note += f"{AXES[second]} column {numbers[other.column]}"
    if one.column == other.column:
        note = f"column {numbers[one.column]} has {AXES[first]}, then {AXES[second]}"
    columns = sorted({one.column, other.column})
    if "lat" not in axes:
        plane = [_lengths(listing, role, axes[role]) for role in ("x", "y")]
        doubts = _doubt_about_plane(listing, axes, points := np.column_stack(plane))
        return Coordinates(points, "euclidean", [note], columns, doubts)
    (lat, lat_notes), (lon, lon_notes) = (
        _degrees(listing, role, axes[role], sides.get(role)) for role in ("lat", "lon")
    )
    notes = [note, *lat_notes, *lon_notes, *unread_sides(listing, (one.column, other.column))]
    return Coordinates(np.column_stack([lat, lon]), "haversine", notes, columns)


def is_failure(cell: Cell) -> bool:
    """A look-up that fails leaves an error value, or words such as "not found"."""
    return is_error(cell) or not any(map(str.isdigit, text_in(cell)))


def _look_like_degrees(points: Numbers) -> bool:
    """Made-up points spread from 0, 0. Real places lie together, away from it."""
    points = points[np.abs(points).sum(axis=1) > 0]
    if len(points) < 2:
        return False
    reach, span = np.abs(points).max(axis=0), np.ptp(points, axis=0).max()
    if not 2 < reach.max() <= 180 or reach.min() > 90:
        return False

    def has_decimals(count: int) -> bool:
        return bool(2 * (np.abs(points.round(count - 1) - points) > 1e-9).sum() > points.size)

    offset = np.hypot(*np.clip(0, points.min(axis=0), points.max(axis=0)))
    # A few made-up points may lie together by chance.
    may_span_a_country = has_decimals(3) and (len(points) >= 8 or points.min() < 0)
    return has_decimals(2) and bool(offset > (0.8 if may_span_a_country else 3) * span)


def _doubt_about_plane(
    listing: Listing, axes: dict[str, Axis], points: Numbers
) -> list[InputWarning]:
    if listing.hints.metric or listing.is_told("x"):
        return []
    if not _look_like_degrees(points):
        return _doubt_about_addresses(listing, axes)
    reach = np.nanmax(np.abs(points), axis=0)
    x, y = axes["x"].column, axes["y"].column
    typed_x, typed_y = listing.typed_name_of(x), listing.typed_name_of(y)
    remedies = [f"--metric haversine if {'x' if x == y else listing.name_of(x)} is the longitude"]
    remedies = remedies if reach[1] <= 90 else []
    if reach[0] <= 90 and x != y:
        remedies.append(
            f"--columns lat={typed_x},lon={typed_y} if {listing.name_of(x)} is the latitude"
        )
    names = joined([listing.name_of(at) for at in sorted({x, y})])
    message = (
        f"The figures in {names} look like degrees, but are read as points on a plane. Use "
        + ", or ".join([*remedies, "--metric euclidean if they are no degrees."])
    )
    return [InputWarning("degrees_as_plane", message)]


def _doubt_about_addresses(listing: Listing, axes: dict[str, Axis]) -> list[InputWarning]:
    """Whole numbers without headings may be the house number and the postcode of an address."""
    first, second = sorted(axis.column for axis in axes.values())
    if first == second or listing.headings[first] or listing.headings[second]:
        return []
    small, large = sorted(
        ([text_in(cell) for cell in axis.cells if not is_blank(cell)] for axis in axes.values()),
        key=lambda texts: sum(map(len, texts)),
    )
    if not all(map(str.isdecimal, small + large)):
        return []
    has_words = [at for at in range(listing.grid.width) if listing.holds(at, is_word)]
    are_parted = any(first < at < second for at in has_words)
    are_postcodes = all(4 <= len(text) <= 6 for text in large)
    are_house_numbers = all(len(text) <= 3 for text in small)
    if not (are_parted or (has_words and are_postcodes and are_house_numbers)):
        return []
    x, y = (listing.typed_name_of(axes[role].column) for role in ("x", "y"))
    message = (
        f"The figures in {listing.name_of(first)} and {listing.name_of(second)} are read as x and "
        "y, but may be house numbers and postcodes. If these are addresses, head their columns, "
        f"and look them up with --geocode. If not, confirm with --columns x={x},y={y}."
    )
    return [InputWarning("address_as_point", message)]


def _lengths(listing: Listing, role: str, axis: Axis) -> Numbers:
    values = listing.numbers.read(axis.cells, listing.fault(axis.column)).values.astype(np.float64)
    _check_range(listing, role, axis, values)
    return values


def _degrees(
    listing: Listing, role: str, axis: Axis, side_column: int | None
) -> tuple[Numbers, list[str]]:
    """No angle has thousands, so either mark is the decimal one."""
    values, sides = [], [""] * len(axis.cells)
    for at, cell in enumerate(axis.cells):
        try:
            values.append(
                float(cell.replace(",", ".").replace("_", "?") if isinstance(cell, str) else cell)
            )
        except (ValueError, OverflowError):
            angle = angle_of(text_in(cell))
            if angle and AXIS_OF_SIDE.get(angle.side, role) != role:
                cause = f"{shown(text_in(cell))} is not a {AXES[role]}."
                raise listing.fault(axis.column)(at, cause) from None
            values.append(angle.degrees if angle else np.nan)
            sides[at] = angle.side if angle else ""
    _check_range(listing, role, axis, degrees := np.array(values))
    return signed(listing, role, axis.column, degrees, sides, side_column)


def _check_range(listing: Listing, role: str, axis: Axis, values: Numbers) -> None:
    usable = np.abs(values) <= _RANGES.get(role, LARGEST_COORDINATE)
    for at in np.flatnonzero(~usable).tolist():
        usable[at] = is_blank(axis.cells[at])
    if usable.all():
        return
    at, fault = int(usable.argmin()), listing.fault(axis.column)
    text, most = text_in(axis.cells[at]), _RANGES.get(role)
    if most is None or not np.isfinite(values[at]):
        skip = " Mend it, or leave such places out with --unlocated skip."
        raise fault(at, f"{shown(text)} is no usable {AXES[role]}.{skip * is_failure(text)}")
    typical, largest = np.nanmedian(np.abs(values)), np.nanmax(np.abs(values))
    for scale, part in _FRACTIONS.items():
        if typical > 10_000 and largest <= scale * most:
            raise fault(
                at,
                f"{text} is not between -{most} and {most}. If these are {part} of a degree, "
                f"divide both columns by {scale:,}. If they are metres on a map, name the two "
                "columns with --columns x=COLUMN,y=COLUMN.",
            )
    may_be_swapped = role == "lat" and abs(values[at]) <= 180
    swapped = " Are the two swapped? --columns says which is which." if may_be_swapped else ""
    raise fault(at, f"{text} is not between -{most} and {most}.{swapped}")
