"""Orders, each of which is a stop at one place of a list."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.names import typed
from lexitour.model.team import OPEN
from lexitour.model.warning import InputWarning
from lexitour.read.bases import says_depot
from lexitour.read.files import naming
from lexitour.read.joining.keys import NoKeyError, is_of_orders, key_of
from lexitour.read.joining.merging import add_extras, add_rules, add_times, names_of, places_at
from lexitour.read.names import city_finder, listed
from lexitour.read.parts import Assembly, Orders, Places
from lexitour.read.raw_columns import RawColumn, picked
from lexitour.read.sheets.headings import fits_whole

Bases = Sequence[tuple[object, object]]  # each salesman's start and end, as they are stated

_NO_KEY = (
    "none of its columns names the places. If it holds their orders, name the column with "
    "--columns key=HEADING."
)


def with_orders(assembly: Assembly, places: Places, orders: Orders, team: Bases) -> Places:
    """Return the bases, and then a stop for each order. The other places are left out."""
    table = orders.table
    with naming(orders.place):
        try:
            key, sites = key_of(table, places)
        except InputError as error:
            if orders.if_unread is None:
                raise
            sheet, way_round = orders.if_unread
            cause = _NO_KEY if isinstance(error, NoKeyError) else str(error)
            assembly.notes.append(f"nothing is read from the {sheet}")
            message = f"The {sheet} is not read, so the plan does not heed it: {cause} {way_round}"
            assembly.warnings.append(InputWarning("unread_sheet", message))
            return places
    bases = _bases(assembly, places, team, sites)
    rows = [*bases, *sites]
    stops = places_at(places, rows)
    stops.depot = None if places.depot is None else bases.index(places.depot)
    numbering = _numbering(table, key)
    numbers = numbering.cells() if numbering else None
    names = names_of(places)
    stops.names = [*picked(names, bases), *_stop_names(names, bases, sites, numbers)]
    stops.ids = [*(stops.ids or stops.names)[: len(bases)], *(numbers or [""] * len(sites))]
    own = places_at(table, [*(None for _ in bases), *range(table.size)])
    add_extras(stops, own)
    if assembly.order is not None:
        assembly.order = picked(assembly.order, rows)
    assembly.notes += [*table.notes, f"each order is a stop at its {key.name}"]
    assembly.warnings += table.warnings
    assembly.read_columns += [key, numbering] if numbering else [key]
    if len(set(sites)) < len(sites):
        assembly.notes += _notes_on_repeats(places, table)
        stops.raw = [replace(column, is_repeated=True) for column in stops.raw]
    add_rules(stops, own, assembly)
    add_times(stops, own, assembly, other_wins=True)
    if idle := sorted(set(range(places.size)) - set(rows)):
        which = listed([shown(names[at]) for at in idle])
        assembly.notes.append(f"{counted(len(idle), 'place')} without orders left out: {which}")
    return stops


def _bases(assembly: Assembly, places: Places, team: Bases, sites: list[int]) -> list[int]:
    """Return the places that are bases, and settle which is the depot."""
    names = names_of(places)
    city_called = city_finder(names, places.ids)
    stated = (base for ends in team for base in ends if isinstance(base, str))
    bases = [city for base in stated if (city := city_called(base)) is not None]
    if (depot := assembly.depot) is not None:
        places.depot = city_called(depot) if isinstance(depot, str) else depot
        if not isinstance(places.depot, int) or not 0 <= places.depot < places.size:
            raise InputError(f"{places.place}: depot: no place is called {shown(depot)}.")
        assembly.depot = None
    has_own_starts = bool(team) and all(start not in (None, OPEN) for start, _ in team)
    if places.depot is None and not (has_own_starts and bases):
        likely = [*places.depot_marks, *(at for at, own in enumerate(names) if says_depot(own))]
        places.depot = likely[0] if likely else 0
        if not likely and 0 in sites:
            message = (
                f"The first place, {shown(names[0])}, is taken for the depot, though it has "
                f"orders. Name the depot with --depot. If it is this one, use --depot "
                f"{typed(names[0])}."
            )
            assembly.warnings.append(InputWarning("depot_has_load", message))
    return list(dict.fromkeys([*([] if places.depot is None else [places.depot]), *bases]))


def _numbering(orders: Places, key: RawColumn) -> RawColumn | None:
    """Return the column with the orders' own numbers."""
    columns = [own for own in orders.raw if own is not key and own.role is None]
    likely = [own for own in columns if is_of_orders(own.heading)]
    likely += [own for own in columns if fits_whole(own.heading, "id")]
    return next((own for own in likely if len(set(own.cells()) - {""}) == orders.size), None)


def _stop_names(
    names: list[str], bases: list[int], sites: list[int], numbers: list[str] | None
) -> Iterable[str]:
    uses, seen = Counter([*bases, *sites]), Counter[int]()
    for order, site in enumerate(sites):
        seen[site] += 1
        number = numbers[order] if numbers else seen[site]
        yield f"{names[site]} ({number})" if numbers or uses[site] > 1 else names[site]


def _notes_on_repeats(places: Places, orders: Places) -> list[str]:
    columns = [own.name for role, own in places.columns.items() if role not in orders.columns]
    if "service_time" in places.times and "service_time" not in orders.times:
        columns.append(places.times["service_time"].name)
    return [f"a place's {name} counts for each of its orders" for name in columns]
