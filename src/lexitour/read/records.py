"""Places that come as records of keys and values. As a grid, they are read like any sheet."""

import json
import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from lexitour.model.errors import counted, shown
from lexitour.read.hints import AXIS_ROLES, PLACE_COLUMNS, Hints
from lexitour.read.limits import check_cells, check_cities
from lexitour.read.names import listed, name_key
from lexitour.read.parts import Places
from lexitour.read.sheets.grid import Cell, Grid
from lexitour.read.sheets.headings import fits, fits_whole
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.places import places_in

Record = Mapping[str, Cell]

# Each key is a cell for every record, so without a limit the grid would grow as a square.
_MOST_KEYS = 200
_RARE = 0.01
_TWO_TIMES = re.compile(r"([\d:]+); ([\d:]+)")
_NOTE_ON_AXES = re.compile(r"(?:latitude|longitude|x|y) is column \d+, |column \d+ has ")


class Records(NamedTuple):
    rows: Sequence[Record]
    word: str  # what a message calls one
    numbers: Sequence[int]

    def grid(self, hints: Hints, first: Sequence[str] = ()) -> tuple[Grid, list[str]]:
        """Return the grid with a header, and a note on any keys that are left out of it."""
        keys, unread = _chosen_keys(self.rows, hints, first)
        check_cells(len(self.rows) * len(keys))
        rows: list[Sequence[Cell]] = [keys]
        cells = [[record.get(key, "") for key in keys] for record in self.rows]
        for at in (at for at, key in enumerate(keys) if fits_whole(key, "window")):
            for row in cells:
                # A list of two times is one window.
                if isinstance(cell := row[at], str) and (ends := _TWO_TIMES.fullmatch(cell)):
                    row[at] = f"{ends[1]}-{ends[2]}"
        rows += cells
        columns, widths = [*range(1, len(keys) + 1)], [len(keys)] * len(rows)
        grid = Grid(rows, [-1, *self.numbers], columns, widths, row_word=self.word)
        names = listed([shown(key) for key in unread]) if unread else ""
        return grid, [f"{counted(len(unread), 'rare key')} not read: {names}"] if unread else []


def places_of(
    records: Records, hints: Hints, axes: Mapping[str, str], *, beside_costs: bool = False
) -> Places:
    """`axes` has the key of each coordinate by its role, where the format settles that."""
    check_cities(len(records.rows))
    grid, notes = records.grid(hints, list(axes.values()))
    if axes:
        hints = replace(hints, columns={**hints.columns, **axes})
    listing = Listing(grid, 0, range(1, len(grid.rows)), hints)
    if hints.geocoder is None or axes or hints.of_orders:
        places = places_in(listing, beside_costs=beside_costs)
    else:
        # Imported here, as few runs need it.
        from lexitour.read.sheets.looked_up import places_looked_up

        places = places_looked_up(listing, beside_costs=beside_costs)

    def with_keys(note: str) -> str:
        keys = listing.headings
        return re.sub(r"column (\d+)", lambda number: shown(keys[int(number[1]) - 1]), note)

    # The file has no columns, so their numbers would puzzle.
    places.notes = [
        with_keys(note) if _NOTE_ON_AXES.match(note) else note
        for note in places.notes
        if not (axes and _NOTE_ON_AXES.match(note))
    ] + notes
    return places


def cell_of(value: object) -> Cell:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, str) or (isinstance(value, int | float) and type(value) is not bool):
        return value
    if isinstance(value, list) and all(isinstance(item, str | int) for item in value):
        return "; ".join(map(str, value)) or "nobody"
    return json.dumps(value, ensure_ascii=False)


def _chosen_keys(
    rows: Sequence[Record], hints: Hints, first: Sequence[str]
) -> tuple[list[str], list[str]]:
    uses = Counter(dict.fromkeys(first, len(rows)))
    uses.update(chain.from_iterable(rows))
    if len(uses) <= _MOST_KEYS:
        return list(uses), []
    told = {name_key(name) for name in (*hints.columns.values(), *hints.ignored, *first)}

    def has_role(key: str) -> bool:
        if name_key(key) in told or any(fits_whole(key, role) for role in PLACE_COLUMNS):
            return True
        return 2 * uses[key] > len(rows) and fits(key, *AXIS_ROLES)

    needed = set(filter(has_role, uses))
    common = [key for key, count in uses.most_common(_MOST_KEYS) if count > _RARE * len(rows)]
    others = [key for key in common if key not in needed]
    kept = needed.union(others[: max(0, _MOST_KEYS - len(needed))])
    return [key for key in uses if key in kept], [key for key in uses if key not in kept]
