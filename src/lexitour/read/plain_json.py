"""JSON of people's own making: a list of places, a table of costs, or both, under any keys."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.warning import InputWarning
from lexitour.read.hints import Hints
from lexitour.read.json_lists import (
    are_keyed_places,
    are_objects,
    are_pairs,
    key_of_list,
    listed_places,
    records_of,
)
from lexitour.read.json_tables import is_table, label_table, refuse_other_tables, table_legs
from lexitour.read.parts import Legs, Part, Places, Roster
from lexitour.read.records import Records
from lexitour.read.sheets.headings import fits_whole, words_of
from lexitour.read.sheets.sheet_choice import parts_in
from lexitour.read.unread_keys import name_unread, without_ignored


def plain_part(given: Mapping[str, Any], hints: Hints, wanted: type[Part] | None) -> Part | None:
    """Return None if the object holds neither places nor costs."""
    kept = without_ignored(given, hints)
    if opened := _opened(given, [key for key in kept if _holds_tables(kept[key], hints)]):
        return plain_part(opened, hints, wanted)
    tables = [key for key, value in kept.items() if is_table(key, value, hints)]
    if not tables:
        refuse_other_tables(kept)
    key = key_of_list(kept, tables, hints, wanted)
    if key is None and not tables:
        return _rearranged_part(given, hints, wanted)
    read = [] if key is None else [key]
    part: Part
    if key is None:
        part = table_legs(kept, tables, read, hints)
        label_table(part, kept, read)
    elif wanted is Roster or (not tables and are_objects(kept[key]) and are_pairs(kept[key][0])):
        part = _sheet_part(records_of(key, kept[key]), hints, wanted)
    else:
        records = records_of(key, kept[key])
        is_alone = not tables and wanted is not Places
        part = listed_places(records, kept, read, hints, beside_costs=not is_alone)
        if tables and wanted is not Places:
            part = _joined(table_legs(kept, tables, read, hints), part, key)
    name_unread(part, given, read, hints)
    return part


def _joined(legs: Legs, places: Places, key: str) -> Legs:
    """The table is in the order of the list, unless each place states its index."""
    if places.size != legs.size:
        raise InputError(
            f"the table of costs is for {counted(legs.size, 'city', 'cities')}, but "
            f"{shown(key)} for {places.size}."
        )
    legs.places, legs.names = places, places.names
    legs.notes += places.notes
    legs.warnings += places.warnings
    for heading, cells in places.extras:
        numbers = [cell for cell in cells if isinstance(cell, int)]
        first = min(numbers, default=0)
        order = [number - first for number in numbers]
        is_shuffled = order != sorted(order) == list(range(legs.size)) and first in (0, 1)
        if is_shuffled and words_of(heading)[-1:] in (["index"], ["idx"]):
            legs.costs = legs.costs[order][:, order]
            legs.notes.append(f"places and costs are matched by {shown(heading)}")
            break
        if is_shuffled and fits_whole(heading, "id"):
            message = (
                f"The table of costs is read in the order of {shown(key)}, which is not that of "
                f"{shown(heading)}. If it follows those numbers, sort the list by them."
            )
            legs.warnings.append(InputWarning("order_unknown", message))
    return legs


def _holds_tables(value: object, hints: Hints) -> bool:
    return isinstance(value, dict) and any(is_table(*member, hints) for member in value.items())


def _opened(given: Mapping[str, Any], keys: list[str]) -> dict[str, Any] | None:
    """Put the members of some inner objects in their place, unless two would share a key."""
    inner = set(keys)
    members = [
        member
        for key, value in given.items()
        for member in (value.items() if key in inner else [(key, value)])
    ]
    return dict(members) if keys and len(dict(members)) == len(members) else None


def _rearranged_part(
    given: Mapping[str, Any], hints: Hints, wanted: type[Part] | None
) -> Part | None:
    """Try {"York": {"lat": ...}, ...}, {"lat": [...], ...} and {"data": {...}}."""
    if are_keyed_places(given):
        return plain_part({"places": given}, hints, wanted)
    lengths = {len(value) if isinstance(value, list) else 0 for value in given.values()}
    if (
        len(lengths) == 1
        and min(lengths)
        and any(fits_whole(key, "lat") or key == "x" for key in given)
    ):
        rows = [dict(zip(given, row, strict=True)) for row in zip(*given.values(), strict=True)]
        return plain_part({"places": rows}, hints, wanted)
    kept = without_ignored(given, hints)
    opened = _opened(given, [key for key, value in kept.items() if isinstance(value, dict)])
    return plain_part(opened, hints, wanted) if opened else None


def _sheet_part(records: Records, hints: Hints, wanted: type[Part] | None) -> Part:
    grid, notes = records.grid(hints)
    (part,) = parts_in([grid], hints if wanted else replace(hints, layout="pairs"), wanted)
    part.notes += notes
    return part
