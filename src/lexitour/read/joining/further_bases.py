"""Bases that are given apart from the stops: a table of depots, homes, or bare coordinates.

They are added after the places, whose positions therefore stay as they are.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lexitour.model.errors import InputError, shown
from lexitour.model.team import OPEN
from lexitour.read.bases import says_depot
from lexitour.read.files import naming
from lexitour.read.joining.merging import add_extras, add_times, names_of, places_at
from lexitour.read.names import city_finder, name_key
from lexitour.read.parts import Assembly, Depots, Places, Roster
from lexitour.read.raw_columns import RawColumn, reading, with_role
from lexitour.read.sheets.degrees import angle_of, halves_of

if TYPE_CHECKING:
    from lexitour.geocode.geocoder import Geocoder

Point = tuple[float, ...]

_TWO_FIGURES = re.compile(r"\(?\s*(-?\d{1,15}(?:\.\d+)?)\s*[,; ]\s*(-?\d{1,15}(?:\.\d+)?)\s*\)?")
_ENDS = ("start", "end")
_NO_COSTS = "The table of costs has no leg to such a point. Give each base by its name there."


def with_depots(
    assembly: Assembly,
    places: Places,
    depots: Depots,
    members: Sequence[dict[str, Any]],
    has_costs: bool,
) -> Places:
    """Add the depots that the team uses. The first serves those who have no start."""
    table = depots.table
    names = table.names or [f"Depot {at + 1}" if at else "Depot" for at in range(table.size)]
    if not has_costs and (table.points is None or table.metric != places.metric):
        raise InputError(f"{depots.place}: the depots need coordinates like those of the places.")
    depot_called = city_finder(names, table.ids)
    uses = [
        (member, key, at)
        for member in members
        for key in _ENDS
        if isinstance(member.get(key), str) and (at := depot_called(member[key])) is not None
    ]
    main = depot_called(assembly.depot) if isinstance(assembly.depot, str) else None
    if main is None and assembly.depot is None:
        all_have_starts = uses and all("start" in member for member in members)
        main = uses[0][2] if all_have_starts else table.depot or 0
    used = list(dict.fromkeys([*([] if main is None else [main]), *(at for _, _, at in uses)]))
    cities = {at: _same_place(places, table, names[at], at, has_costs) for at in used}
    added = [at for at in used if cities[at] is None]
    cities |= {at: places.size + number for number, at in enumerate(added)}
    further = places_at(table, [*(None for _ in range(places.size)), *added])
    points = [None if table.points is None else tuple(table.points[at]) for at in added]
    places = _with_places(places, [names[at] for at in added], points)
    add_extras(places, further)
    add_times(places, further, assembly, other_wins=False)
    for member, key, at in uses:
        member[key] = names_of(places)[cities[at] or 0]
    if main is not None:
        places.depot, assembly.depot = cities[main], None
    assembly.notes += [f"the depot {shown(own)} is not used" for at, own in enumerate(names)
                       if at not in used]  # fmt: skip
    return places


def _same_place(places: Places, depots: Places, name: str, at: int, has_costs: bool) -> int | None:
    city = city_finder(places.names, places.ids)(name)
    if city is None or has_costs or places.points is None or depots.points is None:
        return city
    return city if (places.points[city] == depots.points[at]).all() else None


def with_depot_at_a_point(assembly: Assembly, places: Places, has_costs: bool) -> Places:
    """The option may give coordinates in place of a name."""
    depot = assembly.depot
    if isinstance(depot, tuple | list):
        depot = ", ".join(map(str, depot))
    elif not isinstance(depot, str) or city_finder(names_of(places), places.ids)(depot) is not None:
        return places
    with naming(f"depot {shown(depot)}"):
        if (point := _point_in(depot, places)) and has_costs:
            raise InputError(_NO_COSTS)
    geocoder = _geocoder(assembly, places, has_costs)
    if point is None and geocoder and not _is_a_name(depot, places):
        from lexitour.read.joining.base_addresses import depot_looked_up

        point = depot_looked_up(assembly, places, geocoder, depot)
    if point is None:
        return places
    places = _with_places(places, ["Depot"], [point])
    places.depot, assembly.depot = places.size - 1, None
    assembly.notes.append(f"the depot is added at {point[0]}, {point[1]}")
    return places


def with_homes(assembly: Assembly, places: Places, roster: Roster, has_costs: bool) -> Places:
    """Add a base for each start or end that has coordinates, unless it is one of the places."""
    city_called = city_finder(names_of(places), places.ids)
    users: dict[Point, list[tuple[dict[str, Any], str]]] = defaultdict(list)
    absent = roster.absent_rows
    for key in _ENDS:
        own = [member.get(key) for member in roster.members]
        rows = [row for row, base in enumerate(own) if base is None or city_called(base) is None]
        rows = [row for row in rows if row not in absent]
        points: list[Point | None] = [None] * len(own)
        columns = with_role(roster.raw, *(f"{key}_{axis}" for axis in ("lat", "lon", "x", "y")))
        if columns and rows:
            with reading(assembly, key, columns):
                points = _points_under(columns, places, has_costs)
        for row in rows:
            if points[row] is None and not has_costs and halves_of(own[row] or ""):
                with naming(roster.place):
                    points[row] = _point_in(roster.members[row].pop(key), places)
        rows = [row for row in rows if str(own[row]).lower() != OPEN]
        if geocoder := _geocoder(assembly, places, has_costs):
            from lexitour.read.joining.base_addresses import homes_looked_up

            rest = [row for row in rows if not (points[row] or _is_a_name(own[row], places))]
            for row, at in homes_looked_up(assembly, places, geocoder, roster, key, rest).items():
                points[row] = at
        for row in rows:
            if point := points[row]:
                users[point].append((roster.members[row], key))
    if not users:
        return places
    first = places.size
    places = _with_places(places, _home_names(list(users.values())), list(users))
    for name, own_users in zip(names_of(places)[first:], users.values(), strict=True):
        for member, key in own_users:
            member[key] = name
    return places


def _geocoder(assembly: Assembly, places: Places, has_costs: bool) -> "Geocoder | None":
    """A base can be looked up only where the legs to it follow from its coordinates."""
    return assembly.geocoder if places.metric == "haversine" and not has_costs else None


def _is_a_name(base: str | None, places: Places) -> bool:
    """A name that several places have finds none of them, but is not to be looked up."""
    return base is not None and name_key(base) in map(name_key, names_of(places))


def with_idle_depot(assembly: Assembly, places: Places, roster: Roster) -> Places:
    """Every problem has a depot. If all routes are open at both ends, no place is lost to it."""
    names = names_of(places)
    ends = (str(own.get(key, own.get("start"))).lower() for own in roster.present for key in _ENDS)
    is_stated = assembly.depot is not None or places.depot is not None or places.depot_marks
    if (
        is_stated
        or set(ends) != {OPEN}
        or any(says_depot(own) or own.lower() == OPEN for own in names)
    ):
        return places
    points = () if places.points is None else map(tuple, places.points)
    located = next((point for point in points if not np.isnan(point).any()), None)
    places = _with_places(places, ["No depot"], [located])
    places.depot, assembly.has_idle_depot = places.size - 1, True
    return places


def _points_under(columns: list[RawColumn], places: Places, has_costs: bool) -> list[Point | None]:
    if has_costs:
        raise InputError(_NO_COSTS)
    axes = ("lat", "lon") if places.metric == "haversine" else ("x", "y")
    by_axis = {(column.role or "").partition("_")[2]: column for column in columns}
    if places.points is None or len(columns) != 2 or by_axis.keys() != set(axes):
        raise InputError(f"a base needs one {axes[0]} and one {axes[1]}, as the places have.")
    first, second = (_coordinates(by_axis[axis], axis) for axis in axes)
    points: list[Point | None] = []
    for row, (one, other) in enumerate(zip(first, second, strict=True)):
        if (one is None) != (other is None):
            raise by_axis[axes[one is None]].fault(row, "is one coordinate without the other")
        points.append(None if one is None or other is None else (one, other))
    return points


def _coordinates(column: RawColumn, axis: str) -> list[float | None]:
    signs = {"lat": r"\((?:S|south)\)", "lon": r"\((?:W|west)\)"}
    sign = -1 if re.search(signs.get(axis, "^$"), column.heading, re.IGNORECASE) else 1
    values: list[float | None] = []
    for row, text in enumerate(column.texts()):
        value = _coordinate(text, axis) if text else None
        if text and value is None:
            raise column.fault(row, "is no usable coordinate")
        values.append(value if value is None or sign > 0 else -abs(value))
    return values


def _coordinate(text: str, axis: str) -> float | None:
    if re.fullmatch(r"-?\d(?:\.\d+)?[eE][-+]?\d\d?", text):
        text = f"{float(text):.12f}"
    if axis in ("x", "y"):
        # 1,234 may be about one or about a thousand.
        is_plain = re.fullmatch(r"-?\d{1,15}(?:\.\d+|,(?!\d{3}$)\d+)?", text)
        return float(text.replace(",", ".")) if is_plain else None
    angle = angle_of(text)
    most, sides = (90, "NS") if axis == "lat" else (360, "EW")
    return angle.degrees if angle and angle.side in sides and abs(angle.degrees) <= most else None


def _point_in(text: str, places: Places) -> Point | None:
    """Read both coordinates from one text. Return None if it is not meant as such."""
    figures = _TWO_FIGURES.fullmatch(text.strip())
    if (halves := figures.groups() if figures else halves_of(text)) is None:
        return None
    axes = ("lat", "lon") if places.metric == "haversine" else ("x", "y")
    one, other = map(_coordinate, halves, axes)
    if one is None or other is None:
        raise InputError(f"{shown(text)} is not a usable {axes[0]} and {axes[1]}, in that order.")
    return one, other


def _home_names(users: list[list[tuple[dict[str, Any], str]]]) -> list[str]:
    """A base is called as the team's table calls it, or else after the one who uses it."""
    labels = [next((member[key] for member, key in own if key in member), "") for own in users]
    names = []
    for number, (label, own) in enumerate(zip(labels, users, strict=True), 1):
        people = {member.get("name") for member, _ in own}
        if label and labels.count(label) == 1:
            names.append(label)
        elif len(people) == 1 and None not in people:
            names.append(f"{people.pop()} {'home' if own[0][1] == 'start' else 'end'}")
        else:
            names.append(f"Base {number}")
    return names


def _with_places(places: Places, names: list[str], points: Sequence[Point | None]) -> Places:
    size = places.size
    longer = places_at(places, [*range(size), *(None for _ in names)])
    longer.names = names_of(longer)
    taken = set(map(name_key, longer.names))
    for city, (name, point) in enumerate(zip(names, points, strict=True), size):
        while name_key(name) in taken:
            name += " (base)"
        taken.add(name_key(name))
        longer.names[city] = name
        if longer.points is not None and point is not None:
            longer.points[city] = np.pad(point, (0, longer.points.shape[1] - len(point)))
    return longer
