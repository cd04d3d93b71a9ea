"""What a workbook's writer and its reader share: the names of its sheets, and its plan code.

A workbook has the plan twice, on the people's own sheets and on the sheet of all stops. The code is
a checksum of each, and so tells which of them a person has edited.
"""

import re
import zlib
from collections.abc import Mapping, Sequence

SUMMARY, ALL_STOPS = "Summary", "All stops"
CODE_REMARK = (
    'To change the plan, move or delete rows on the people\'s sheets or on "All stops", and give '
    "this file to lexitour check. Keep this line, as it shows which you edited: plan code {}."
)
STATED_CODE = re.compile(r"plan code ([0-9a-f]{8})-([0-9a-f]{8})")

Table = Sequence[Sequence[object]]  # its headings, and then its rows

_OF_THE_PLAN = (
    "salesman",
    "person",
    "day",
    "order",
    "name",
    "facility",
    "city_position",
    "salesman_position",
)
_LONGEST_SHEET_NAME = 31
_UNFIT_FOR_SHEET_NAMES = re.compile(r"[][:*?/\\\U00010000-\U0010ffff]|_(?=x[0-9a-fA-F]{4}_)")


class SheetNames:
    """Gives each of the people's sheets a name that a spreadsheet allows, and no other has."""

    def __init__(self) -> None:
        self._taken = {SUMMARY.lower(), ALL_STOPS.lower(), "history"}

    def like(self, wanted: str) -> str:
        stem = _UNFIT_FOR_SHEET_NAMES.sub("-", wanted)[:_LONGEST_SHEET_NAME].strip("' ") or "Route"
        name, copies = stem, 1
        while name.lower() in self._taken:
            copies += 1
            name = f"{stem[: _LONGEST_SHEET_NAME - 6]} ({copies})"
        self._taken.add(name.lower())
        return name


def plan_code(sheets: Mapping[str, Table]) -> str:
    """Return that of a workbook whose tables of stops are these."""
    own = {name: table for name, table in sheets.items() if name != ALL_STOPS}
    return f"{checksum(own)}-{checksum({ALL_STOPS: sheets[ALL_STOPS]})}"


def checksum(sheets: Mapping[str, Table]) -> str:
    """Formats, further columns and empty rows do not count, and nor does the order of sheets."""
    total = 0
    for name in sorted(sheets):
        first, *rows = sheets[name]
        headings = [_text(own).lower() for own in first]
        columns = [headings.index(own) for own in _OF_THE_PLAN if own in headings]
        for row in rows:
            if any(cells := [_text(row[at]) for at in columns]):
                total = zlib.crc32("\n".join([name, *cells]).encode(errors="replace"), total)
    return f"{total:08x}"


def _text(cell: object) -> str:
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()
