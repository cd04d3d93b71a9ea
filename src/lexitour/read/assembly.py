"""Joins places, costs and a team, from whichever files they came, into a problem's arguments."""

from collections.abc import Collection, Mapping, Sequence, Sized
from typing import Any, TypeVar

import numpy as np

from lexitour.model.errors import InputError, shown, suggestion
from lexitour.model.names import joined
from lexitour.model.team import OPEN
from lexitour.read.conversion import convert_units, unit_of_costs
from lexitour.read.files import naming
from lexitour.read.hints import CLOCK_ROLES, HOW_TO_LOOK_UP, Hints
from lexitour.read.limits import check_cells
from lexitour.read.names import city_finder, name_key
from lexitour.read.parts import (
    Assembly,
    Depots,
    Legs,
    Orders,
    Part,
    Places,
    Roster,
    Whole,
    table_in_order,
)
from lexitour.read.units import Unit
from lexitour.salesman import Salesman, listed_team, own_rules

Kind = TypeVar("Kind", bound=Part)

ONLY_A_TEAM = "this is a team. Give it with --team, beside places or costs."
_NAMES_OF_KINDS = {
    **{Whole: "a problem", Places: "places", Legs: "costs", Roster: "a team"},
    **{Orders: "orders", Depots: "depots"},
}


def assembled(
    parts: list[Part],
    main: str,
    hints: Hints,
    overridden: Collection[str],
    times: Mapping[str, object],
    salesmen: object,
    depot: int | str | None,
    unit_of_roads: Unit | None,
) -> Assembly:
    """`main` names the first file, and `overridden` the salesmen's rules that options replace.

    `times` has the clock's options by their roles, and `salesmen` and `depot` are the options of
    those names. `unit_of_roads` is that of the costs, if the roads are to give them.
    """
    with naming(main):
        whole, roster = _only(Whole, parts), _only(Roster, parts)
        places, legs = _only(Places, parts), _only(Legs, parts)
        orders, depots = _only(Orders, parts), _only(Depots, parts)
        if whole is None:
            _check_has_costs(places, legs)
        elif places or legs:
            raise InputError("this is a whole problem. --places goes with a table of costs.")
        elif orders or depots:
            raise InputError("this is a whole problem. --orders and --depots go with a table.")
    assembly = Assembly(
        {} if whole is None else dict(whole.arguments),
        notes=[note for part in parts for note in part.notes],
        warnings=[warning for part in parts for warning in part.warnings],
        depot=depot,
        geocoder=hints.geocoder,
    )
    if roster is not None:
        from lexitour.read.teams.counts import enter_counts

        enter_counts(assembly, roster)
    if places is not None:
        places = _with_further_bases(assembly, places, depots, roster, legs is not None)
    if whole is not None:
        assembly.unit = whole.unit
        times = {**times, "speed": None} if whole.has_used_speed else times
    if legs is not None:
        places = _places_among_costs(assembly, places, legs)
        if assembly.order is None:
            assembly.order = list(range(legs.size)) if orders else None
            places = _with_further_bases(assembly, places, depots, roster, has_costs=True)
            if places.size != legs.size:
                raise InputError(f"{legs.place}: a depot is not among the cities of these costs.")
    if places is not None and orders is not None:
        places = _with_orders(assembly, places, orders, roster, salesmen)
    elif places is not None and roster is not None and not isinstance(salesmen, Sized):
        from lexitour.read.joining.further_bases import with_idle_depot

        places = with_idle_depot(assembly, places, roster)
        if legs is not None and assembly.has_idle_depot:
            order = assembly.order or range(legs.size)
            assembly.order = [*order, order[0]]
    if places is not None:
        _enter_places(assembly, places)
    if legs is not None:
        _enter_costs(assembly, legs, roster)
    assembly.unit_of_costs = unit_of_roads or unit_of_costs(assembly, legs, hints.metric)
    if unit_of_roads is not None:
        assembly.is_by_road, legs = True, None
    has_clock = _enter_clock(assembly, legs, roster, hints, times, salesmen)
    if legs is not None and legs.without_clock and not has_clock:
        with naming(legs.place):
            raise legs.without_clock
    if legs is not None and legs.durations and not legs.key_of_durations and not has_clock:
        assembly.notes.append(f"{legs.name_of_durations} is not read")
    if roster is not None or (places is not None and places.raw):
        # This brings in the readers of sheets, which would slow every start.
        from lexitour.read.teams.entry import enter_team_rules

        enter_team_rules(assembly, roster, overridden, salesmen)
    convert_units(assembly, assembly.places, roster, overridden)
    if roster is not None:
        with naming(roster.place):
            _enter_team(assembly, roster, legs)
    return assembly


def _enter_clock(
    assembly: Assembly,
    legs: Legs | None,
    roster: Roster | None,
    hints: Hints,
    times: Mapping[str, object],
    salesmen: object,
) -> bool:
    is_whole, arguments = assembly.places is None, assembly.arguments
    if is_whole and hints.service_as and "service" in arguments:
        arguments.setdefault("service_times", arguments.pop("service"))
    has_times = any(part and (part.times or part.columns) for part in (assembly.places, roster))
    has_options = any(option is not None for option in times.values())
    has_team = isinstance(salesmen, list | tuple) and not is_whole
    if not (has_times or has_options or has_team or (legs and legs.asks_for_clock)):
        return False
    # Imported here, to keep start-up short.
    from lexitour.read.clock.entry import ClockEntry
    from lexitour.read.clock.options import option_columns

    stated = None if roster else assembly.arguments.get("salesmen")
    team = salesmen if isinstance(salesmen, list | tuple) else stated
    team_keys = {
        key
        for member in (team if isinstance(team, list | tuple) else ())
        for key in (own_rules(member) if isinstance(member, Salesman) else _stated_keys(member))
        if key in CLOCK_ROLES
    }
    entry = ClockEntry(assembly, legs, roster, team_keys, hints.service_as)
    return entry.enter(option_columns(times))


def _stated_keys(member: object) -> list[str]:
    return [key for key in member if member[key]] if isinstance(member, Mapping) else []


def _only(kind: type[Kind], parts: list[Part]) -> Kind | None:
    found = [part for part in parts if isinstance(part, kind)]
    if len(found) > 1:
        raise InputError(
            f"both this and {found[1].place} hold {_NAMES_OF_KINDS[kind]}. Give only one, or name "
            "the sheets to read with --sheet."
        )
    return found[0] if found else None


def _check_has_costs(places: Places | None, legs: Legs | None) -> None:
    if legs is None and places is None:
        raise InputError(f"{ONLY_A_TEAM} {HOW_TO_LOOK_UP}")
    if legs is None and places is not None and places.points is None:
        raise InputError(
            "the places have no coordinates. Name their columns, as in --columns lat=2,lon=3 "
            f"or x=2,y=3, or give this list with --places beside a table of costs. {HOW_TO_LOOK_UP}"
        )


def _with_further_bases(
    assembly: Assembly,
    places: Places,
    depots: Depots | None,
    roster: Roster | None,
    has_costs: bool,
) -> Places:
    if not (depots or roster) and isinstance(assembly.depot, int | None):
        return places
    # This brings in the readers of sheets, which would slow every start.
    from lexitour.read.joining import further_bases

    if depots is not None:
        members = roster.present if roster else []
        places = further_bases.with_depots(assembly, places, depots, members, has_costs)
    places = further_bases.with_depot_at_a_point(assembly, places, has_costs)
    return further_bases.with_homes(assembly, places, roster, has_costs) if roster else places


def _with_orders(
    assembly: Assembly, places: Places, orders: Orders, roster: Roster | None, salesmen: object
) -> Places:
    from lexitour.read.joining.orders import with_orders

    team = roster.present if roster else []
    if isinstance(salesmen, list | tuple):
        team = list(map(own_rules, listed_team(salesmen)))
    bases = [(member.get("start"), member.get("end")) for member in team]
    return with_orders(assembly, places, orders, bases)


def _places_among_costs(assembly: Assembly, places: Places | None, legs: Legs) -> Places:
    names = legs.names
    if places is not None:
        # This brings in the readers of sheets, which would slow every start.
        from lexitour.read.matching import order_of_places

        with naming(places.place):
            order = assembly.order = order_of_places(places, legs, assembly)
        names = places.names or (names and [names[at] for at in order])
        if legs.places is not None:
            _complete(places, legs.places, order, assembly.notes)
    places = places or legs.places or Places(size=legs.size)
    places.place, places.names = places.place or legs.place, names
    return places


def _enter_costs(assembly: Assembly, legs: Legs, roster: Roster | None) -> None:
    labels = set(map(name_key, legs.layer_names or ()))
    names = {name_key(member.get("name", "")) for member in roster.members} if roster else set()
    if legs.without_team and not labels & names:
        raise InputError(f"{legs.place}: {legs.without_team}")
    order = assembly.order
    stated = {
        "costs": legs.costs if order is None else table_in_order(legs.costs, order),
        "by": legs.by,
        "facility_limits": legs.facility_limits,
    }
    assembly.arguments |= {key: value for key, value in stated.items() if value is not None}
    if legs.by == "salesman":
        layers: Sequence[str | None] = legs.layer_names or [None for _ in legs.costs]
        assembly.arguments["salesmen"] = [{"name": name} for name in layers]
    if legs.by == "facility" and legs.layer_names:
        assembly.facilities = tuple(legs.layer_names)
    assembly.unit = legs.unit


def _complete(places: Places, cities: Places, order: list[int], notes: list[str]) -> None:
    """Take from the file of the costs what the list does not say of its places."""
    if places.points is None and cities.points is not None:
        places.points, places.metric = cities.points[order], cities.metric
    if places.depot is None and cities.depot is not None and cities.depot in order:
        places.depot = order.index(cities.depot)
    if twice := sorted(places.rules.keys() & cities.rules.keys()):
        notes.append(f"the list overrides the table of costs on {joined(twice)}")
    rules = {key: [entries[at] for at in order] for key, entries in cities.rules.items()}
    places.rules = rules | places.rules
    columns = {role: column._replace(cells=None) for role, column in cities.columns.items()}
    places.columns = columns | places.columns
    claimed = {column.role for column in places.raw} - {None}
    places.raw += [column.at(order) for column in cities.raw if column.role not in claimed]
    for roles in CLOCK_ROLES.values():
        if places.times.keys().isdisjoint(roles):
            places.times |= {
                role: own.in_order(order) for role, own in cities.times.items() if role in roles
            }


def _enter_places(assembly: Assembly, places: Places) -> None:
    arguments = {"cities": places.names, "points": places.points, "metric": places.metric}
    stated = {**arguments, "depot": places.depot, **places.rules}
    assembly.arguments |= {key: value for key, value in stated.items() if value is not None}
    assembly.places, assembly.ids = places, places.ids
    assembly.extras, assembly.depot_marks = tuple(places.extras), places.depot_marks


def _enter_team(assembly: Assembly, roster: Roster, legs: Legs | None) -> None:
    from lexitour.read.teams.fleet import numbered_members, rows_of_fleet

    arguments = assembly.arguments
    city_called = city_finder(_names_or_numbers(arguments), assembly.ids)
    for member in roster.members:
        for key in member.keys() & {"start", "end"}:
            if (city := city_called(member[key])) is not None:
                member[key] = city
            elif member[key].lower() == OPEN:
                member[key] = OPEN
    rows = rows_of_fleet(assembly, roster)
    assembly.roster, arguments["salesmen"] = roster, numbered_members(assembly, roster, rows)
    roster.raw = [column.at(rows) for column in roster.raw]
    if legs is None or legs.by != "salesman":
        return
    if legs.layer_names or len(legs.costs) == len(roster.members):
        by_row = _layers(roster, legs.layer_names) if legs.layer_names else range(len(legs.costs))
        check_cells(len(rows) * assembly.size**2)
        for key in arguments.keys() & {"costs", "durations"}:
            if np.ndim(arguments[key]) == 3:
                arguments[key] = np.take(arguments[key], [by_row[row] for row in rows], axis=0)


def _names_or_numbers(arguments: dict[str, Any]) -> Sequence[object] | None:
    if isinstance(names := arguments.get("cities"), list):
        return names
    points = arguments.get("points")
    return range(len(points)) if isinstance(points, list | np.ndarray) else None


def _layers(roster: Roster, labels: list[str]) -> list[int]:
    """Return each salesman's layer. Layers that are numbered may stand in the team's order."""
    layers = {name_key(label): at for at, label in enumerate(labels)}
    names = [member.get("name", "") for member in roster.members]
    if all(name_key(name) in layers for name in names):
        return [layers[name_key(name)] for name in names]
    if len(names) == len(labels) and (all(map(str.isdecimal, labels)) or not any(names)):
        return list(range(len(labels)))
    name = next(name for name in names if name_key(name) not in layers)
    raise InputError(
        f"there are no costs for the salesman {shown(name)}.{suggestion(name, labels)}"
    )
