"""Finds the list of places in a JSON object, and turns its entries into records."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.read.hints import AXIS_ROLES, HOW_TO_LOOK_UP, Hints
from lexitour.read.names import city_finder, listed
from lexitour.read.parts import Part, Places, Roster
from lexitour.read.records import Record, Records, cell_of, places_of
from lexitour.read.road_tables import member
from lexitour.read.sheets.grid import Cell
from lexitour.read.sheets.headings import fits, fits_whole
from lexitour.read.unread_keys import speaks_of_rules

_DEPOTS = ("depot", "base", "warehouse", "hub", "home", "start", "origin")
_POSITION = re.compile(r"coord|^(?:loc|pos|geo|point|gps|xy)", re.IGNORECASE)
_ORDERED_POSITION = re.compile(r"lat(?:itude)?_?(?:lon|lng)|(?:lon|lng|long|longitude)_?lat", re.I)
_SAMPLED = 40


def has_places_with_keys(given: Mapping[str, Any]) -> bool:
    """The problem JSON has objects only in its list of salesmen."""
    return any(
        are_objects(value) and (_is_named_for_places(key) or has_position(value))
        for key, value in given.items()
        if key != "routes"
    )


def are_objects(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def are_keyed_places(value: object) -> bool:
    """Tell whether this is like {"York": {"lat": ...}, "Hull": {"lat": ...}}."""
    members = list(value.values()) if isinstance(value, dict) else []
    if len(members) < 2 or not all(isinstance(own, dict) for own in members):
        return False
    sample = members[:_SAMPLED]
    is_flat = not any(are_objects(inner) for own in sample for inner in own.values())
    return is_flat and 2 * sum(has_position([own]) for own in sample) > len(sample)


def _is_named_for_places(key: str) -> bool:
    singulars = (key, key.removesuffix("s"), key.removesuffix("es"))
    is_named = any(fits(word, "name", "id") for word in singulars)
    return is_named or key.lower() in ("points", "waypoints", "coordinates", "coords")


def has_position(entries: list[Any]) -> bool:
    sample = [entry for entry in entries[:_SAMPLED] if isinstance(entry, dict)]
    return any(map(_is_of_a_position, {key for entry in sample for key, _ in _fields(entry, "")}))


def key_of_list(
    given: Mapping[str, Any], tables: list[str], hints: Hints, wanted: type[Part] | None
) -> str | None:
    """Coordinates speak for a list more than its key does."""
    lists = [key for key, value in given.items() if are_objects(value)]
    if wanted is Roster:
        found = [key for key in lists if not _is_named_for_places(key)]
    else:
        own = [key for key in lists if _is_named_for_places(key) or not _is_a_team(key)]
        found = (
            [key for key in own if has_position(given[key])]
            or [key for key, value in given.items() if are_keyed_places(value)]
            or [key for key in own if not tables and are_pairs(given[key][0])]
            or [key for key in own if _is_named_for_places(key) or (hints.columns and not tables)]
        )
    if len(found) > 1:
        raise InputError(
            f"{joined([shown(key) for key in found])} could each be the list to read. Join them "
            f"into one, or leave one out: --columns ignore={found[-1]}."
        )
    if found:
        return found[0]
    # Beside a table, a list of words names its rows. Without one, a list of pairs locates places.
    kind = str if tables else list
    plain = [
        key
        for key, value in given.items()
        if isinstance(value, list)
        and value
        and isinstance(value[0], kind)
        and _is_named_for_places(key)
    ]
    return min(plain, key=lambda key: not fits(key, "own_name"), default=None)


def _is_a_team(key: str) -> bool:
    return speaks_of_rules(key) and key.lower().removesuffix("s") not in _DEPOTS


def are_pairs(record: Mapping[str, object]) -> bool:
    has_ends = all(any(fits(key, role) for key in record) for role in ("from", "to", "cost"))
    return has_ends and not any(fits(key, *AXIS_ROLES) for key in record)


def records_of(key: str, value: Any) -> Records:
    if isinstance(value, dict):
        value = [{"name": name, **own} for name, own in value.items()]
    rows: list[Record] = []
    for at, entry in enumerate(value):
        if type(entry) is not type(value[0]):
            raise InputError(f"{key}[{at}] is {shown(entry)}, which is unlike the first entry.")
        if not isinstance(entry, dict):
            entry = {"name" if isinstance(entry, str) else "position": entry}
        rows.append(dict(_fields(entry, "")))
    if not any(rows):
        raise InputError(f"the entries of {shown(key)} are empty.")
    return Records(rows, "entry", range(len(rows)))


def _fields(entry: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Cell]]:
    """Give each figure of a position a column, as nothing here tells which is the latitude."""
    for key, value in entry.items():
        if not isinstance(value, dict | list):
            if value is not None:
                yield prefix + key, cell_of(value)
        elif member(value, "type") == "Point" and _is_pair(pair := member(value, "coordinates")):
            yield from zip((f"{prefix}{key}.lon", f"{prefix}{key}.lat"), pair, strict=False)
        elif isinstance(value, dict):
            yield from _fields(value, f"{prefix}{key}.")
        elif _is_pair(value) and (order := _ORDERED_POSITION.search(key)):
            roles = ("lat", "lon") if order[0].lower().startswith("lat") else ("lon", "lat")
            yield from ((prefix + role, figure) for role, figure in zip(roles, value, strict=False))
        elif _is_pair(value) and _POSITION.search(key):
            yield from ((f"{prefix}{key}[{at}]", figure) for at, figure in enumerate(value))
        else:
            yield prefix + key, cell_of(value)


def _is_pair(value: object) -> bool:
    return isinstance(value, list) and len(value) in (2, 3) and {*map(type, value)} <= {int, float}


def listed_places(
    records: Records, given: Mapping[str, Any], read: list[str], hints: Hints, *, beside_costs: bool
) -> Places:
    """A depot may stand beside the list, as a place of its own or as one of the list's."""
    key = next((key for key in given if key.lower() in _DEPOTS and key not in read), "")
    stated = given.get(key)
    depot = None
    if isinstance(stated, dict) and _is_located_alike(stated, records):
        records, depot = _with_depot(records, key, dict(_fields(stated, "")))
    places = places_of(records, hints, {}, beside_costs=beside_costs)
    if places.points is None and not beside_costs:
        keys = [shown(key) for key in dict.fromkeys(chain.from_iterable(records.rows[:_SAMPLED]))]
        raise InputError(
            f"no keys are known to be coordinates, among {listed(keys or ['none'])}. Name two, as "
            "in --columns lat=KEY,lon=KEY or x=KEY,y=KEY, or give this list with --places beside "
            f"a table of costs. {HOW_TO_LOOK_UP}"
        )
    find = city_finder(places.names, places.ids)
    if isinstance(stated, str):
        depot = find(stated)
    elif type(stated) is int and 0 <= stated < places.size:
        # A number may be an id or a position, so it counts only where those agree.
        depot = stated if find(str(stated)) in (None, stated) else None
    # Rows that were dropped as repeats shift all positions but the first.
    has_shifted = places.size < len(records.rows) and depot and not isinstance(stated, str)
    if depot is not None and places.depot in (None, depot) and not has_shifted:
        places.depot = depot
        read.append(key)
    return places


def _is_located_alike(place: Mapping[str, Any], records: Records) -> bool:
    keys = [key for key, _ in _fields(place, "") if _is_of_a_position(key)]
    return bool(keys) and all(any(key in row for row in records.rows[:_SAMPLED]) for key in keys)


def _is_of_a_position(key: str) -> bool:
    return bool(fits(key, *AXIS_ROLES) or _POSITION.search(key) or _ORDERED_POSITION.search(key))


def _with_depot(records: Records, key: str, depot: dict[str, Cell]) -> tuple[Records, int]:
    """Return the list with the depot in it, and its position there."""
    for at, row in enumerate(records.rows):
        if depot.items() <= row.items():
            return records, at
    names = [own for own in records.rows[0] if fits_whole(own, "name")]
    named = dict.fromkeys(names[:1], key) | depot
    return Records([named, *records.rows], records.word, [-1, *records.numbers]), 0
