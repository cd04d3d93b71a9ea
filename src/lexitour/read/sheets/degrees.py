"""Latitudes and longitudes as people type them: 51.5 N, W0°7'39", or two in one cell."""

import re
from typing import NamedTuple

from lexitour.read.notation import NARROW

_PART = r"\d{1,3}(?:[.,]\d{1,30})?"
_MINUTE = "'\u2019\u2032\u00b4\u2018"
_ANGLE = re.compile(
    rf"(?P<before>[NSEWO])?\s*(?P<sign>[-+\u2212\u2013])?\s*(?P<degrees>{_PART})"
    rf"(?:(?:\s*(?:[°º˚:d]|deg)\s*|\s+)(?P<minutes>{_PART})"
    rf"(?:(?:\s*[{_MINUTE}:m]\s*|\s+)(?P<seconds>{_PART})\s*(?:[\"\u201d\u2033]|[{_MINUTE}]{{2}})?"
    rf"|\s*[{_MINUTE}])?|\s*(?:[°º˚]|deg))?\s*(?P<after>[NSEWO]|north|south|east|west)?",
    re.IGNORECASE,
)
_WELL_KNOWN_TEXT = re.compile(
    r"(?:srid=\d+;\s*)?point\s*z?m?\s*\(\s*([^\s)]+)\s+([^\s)]+)(?:\s+[^\s)]+){0,2}\s*\)",
    re.IGNORECASE,
)
_BETWEEN_TWO = (r"\s*[;/]\s*", r",\s+", r"(?<=[NS])[\s,]*(?=[\dEWO])", r"\s+", r",")
AXIS_OF_SIDE = {"N": "lat", "S": "lat", "E": "lon", "W": "lon", "O": "lon"}


class Angle(NamedTuple):
    degrees: float  # not yet signed by the letter O, whose meaning depends on the language
    side: str  # a letter of the compass, or nothing


def angle_of(text: str) -> Angle | None:
    text = text.strip().translate(NARROW).removeprefix("'")
    match = _ANGLE.fullmatch(text) if len(text) < 80 else None
    if match is None:
        return None
    parts = [part for part in match.group("degrees", "minutes", "seconds") if part]
    values = [float(part.replace(",", ".")) for part in parts]
    side = (match["before"] or match["after"] or "")[:1].upper()
    is_negative = match["sign"] not in (None, "+")
    if (
        not all(part.isdecimal() for part in parts[:-1])
        or any(value >= 60 for value in values[1:])
        or (match["before"] and match["after"])
        or (side and is_negative)
        # "N1" and "2E" are names rather than angles.
        or (side and text.isalnum())
    ):
        return None
    degrees = sum(value / 60**rank for rank, value in enumerate(values))
    return Angle(-degrees if is_negative or side in ("S", "W") else degrees, side)


def is_well_known_text(text: str) -> bool:
    return _WELL_KNOWN_TEXT.fullmatch(text) is not None


def halves_of(text: str) -> tuple[str, str] | None:
    """Split a cell with both coordinates. Those of a WKT point come back latitude first."""
    text = text.strip()
    if len(text) > 160:
        return None
    if point := _WELL_KNOWN_TEXT.fullmatch(text):
        return point[2], point[1]
    for between in _BETWEEN_TWO:
        halves = re.split(between, text.strip("()[] "))
        if len(halves) == 2 and all(angle_of(half) and not half.isdecimal() for half in halves):
            return halves[0], halves[1]
    return None
