"""Several sheets of costs: one of them holds the durations, or each is a layer."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.read.limits import check_cells
from lexitour.read.names import name_key
from lexitour.read.parts import Legs
from lexitour.read.sheets.headings import fits_whole, measure_of, unit_in, words_of
from lexitour.read.units import is_time


def take_units_from_names(tables: Sequence[Legs], sheets: Sequence[str]) -> None:
    for table, sheet in zip(tables, sheets, strict=True):
        unit = measure_of(sheet)
        if table.unit is None and unit and (unit.size or not table.heading_unit):
            table.unit, table.heading_unit = unit_in(sheet), unit


def with_durations(tables: Sequence[Legs], sheets: Sequence[str]) -> Legs | None:
    """Join two tables, if just one of them holds times."""
    are_times = [is_time(table.heading_unit) for table in tables]
    if sorted(are_times) != [False, True]:
        return None
    at = are_times.index(True)
    costs, durations = tables[1 - at], tables[at]
    costs.durations, costs.name_of_durations = lambda: durations, f"in sheet {shown(sheets[at])}"
    costs.warnings += durations.warnings
    return costs


def layered(tables: Sequence[Legs], sheets: Sequence[str], by: str) -> Legs:
    """The cities stand in the order of the first sheet."""
    first = tables[0]
    check_cells(len(tables) * first.size**2)
    layers = []
    for table, sheet in zip(tables, sheets, strict=True):
        both = f"the sheets {shown(sheets[0])} and {shown(sheet)}"
        if table.by is not None:
            raise InputError(f"the sheet {shown(sheet)} has costs by {table.by} of its own.")
        if table.heading_unit and table.heading_unit != first.heading_unit:
            raise InputError(f"{both} do not state the same unit.")
        order = _order(first, table)
        if order is None:
            raise InputError(f"{both} are not for the same cities.")
        layers.append(table.costs[order, :][:, order])
    names = joined([shown(sheet) for sheet in sheets], most=None)
    notes = [note for table in tables for note in table.notes[1:]]
    return replace(
        first,
        costs=np.stack(layers),
        by=by,
        layer_names=[_label(sheet) for sheet in sheets],
        durations=None,
        notes=[f"costs by {by} for {first.size} cities in the sheets {names}", *notes],
        warnings=[warning for table in tables for warning in table.warnings],
    )


def _order(first: Legs, other: Legs) -> list[int] | None:
    if first.size != other.size or bool(first.names) != bool(other.names):
        return None
    if not first.names or not other.names or first.names == other.names:
        return list(range(first.size))
    positions = {name_key(name): at for at, name in enumerate(other.names)}
    order = [positions.get(name_key(name), -1) for name in first.names]
    return order if -1 not in order and len(set(order)) == len(order) else None


def _label(sheet: str) -> str:
    """Return Van for "Van costs" or "Minutes - Van"."""

    def is_plain(word: str) -> bool:
        own = "".join(words_of(word))
        return own in ("", "for", "of", "matrix", "table", "distances") or fits_whole(own, "cost")

    words = sheet.replace("_", " ").split()
    kept = [word for word in words if not is_plain(word)]
    return " ".join(kept) if 0 < len(kept) < len(words) else sheet
