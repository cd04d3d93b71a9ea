"""A list of places: names, coordinates, team rules, and the user's own columns."""

import re
from typing import Any

import numpy as np

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.names import joined
from lexitour.read.column_roles import record_table
from lexitour.read.hints import AXIS_ROLES, PLACE_CLOCK, RULE_KEYS, RULE_ROLES
from lexitour.read.limits import check_cities
from lexitour.read.notation import NO, YES
from lexitour.read.parts import Column, Places
from lexitour.read.raw_columns import COPIED, Unread
from lexitour.read.sheets.axes import Coordinates
from lexitour.read.sheets.compass import take_side_columns
from lexitour.read.sheets.coordinates import coordinates_in
from lexitour.read.sheets.grid import is_blank, is_cost, is_word
from lexitour.read.sheets.headings import fits, folded, measure_of
from lexitour.read.sheets.late_columns import claim_for_places, raw_columns, weekday_columns
from lexitour.read.sheets.listing import Listing
from lexitour.read.sheets.load_headings import are_of_several_kinds
from lexitour.read.sheets.place_names import name_columns_in, name_places, settle_repeats
from lexitour.read.sheets.shifts import check_decimal_commas, check_row_lengths
from lexitour.read.sheets.time_columns import take_time_columns, time_columns
from lexitour.read.sheets.unread import (
    depot_marks,
    doubts_about_a_table,
    doubts_about_places,
)

PLACE_HEADER_ROLES = (*AXIS_ROLES, *RULE_ROLES, "name", "id")

_OF_LOADS = re.compile("demand|load|weight|qty|quantity|volume|kg|pallet|parcel|menge|gewicht")
_EVERYONE = ("all", "any", "anyone", "everyone")


def places_in(listing: Listing, *, beside_costs: bool = False) -> Places:
    record_table(listing, "places")
    check_cities(len(listing.rows))
    if not listing.rows:
        raise InputError("there is a header, but no row below it.")
    check_row_lengths(listing)
    rule_columns, unread_rules = _rule_columns(listing)
    times = _time_columns(listing, rule_columns)
    if listing.hints.of_orders:
        return _orders(listing, rule_columns, unread_rules, times)
    sides = take_side_columns(listing)
    name_columns = name_columns_in(listing)
    repeats = settle_repeats(listing, name_columns, _slot_columns(times) + weekday_columns(listing))
    found = coordinates_in(listing, sides, are_needed=not beside_costs)
    places = _described(listing, rule_columns, found)
    if found is None:
        places.notes.insert(0, "the places have no coordinates")
    places.notes = [counted(places.size, "place"), *places.notes, *repeats]
    places.notes += unread_rules.values()
    name_places(places, listing, name_columns)
    _check_located(listing, places)
    _account_for_the_rest(places, listing, rule_columns, unread_rules, times)
    may_be_times = beside_costs or places.metric != "haversine"
    places.warnings += doubts_about_places(listing, _has_service(places), may_be_times)
    if found is not None and not beside_costs:
        places.warnings += [*found.warnings, *doubts_about_a_table(listing)]
    places.notes += listing.notes()
    return places


def places_beside_costs(listing: Listing, needs_names: bool) -> Places:
    """Read the columns that stand beside a table of costs."""
    rule_columns, unread_rules = _rule_columns(listing)
    times = _time_columns(listing, rule_columns)
    name_columns = name_columns_in(listing) if needs_names else []
    found = coordinates_in(listing, take_side_columns(listing), are_needed=False)
    places = _described(listing, rule_columns, found)
    name_places(places, listing, name_columns)
    _check_located(listing, places)
    places.notes += unread_rules.values()
    _account_for_the_rest(places, listing, rule_columns, unread_rules, times)
    places.warnings += doubts_about_places(listing, _has_service(places), may_be_times=True)
    return places


def _orders(
    listing: Listing,
    rule_columns: dict[str, int],
    unread_rules: dict[int, str],
    times: dict[str, list[int]],
) -> Places:
    orders = _described(listing, rule_columns, None)
    orders.notes = [counted(orders.size, "order"), *orders.notes, *unread_rules.values()]
    _account_for_the_rest(orders, listing, rule_columns, unread_rules, times)
    orders.warnings += doubts_about_places(listing, _has_service(orders), may_be_times=False)
    orders.notes += listing.notes()
    return orders


def _time_columns(listing: Listing, rule_columns: dict[str, int]) -> dict[str, list[int]]:
    is_settled = "service" in rule_columns and not listing.is_told("service_time")
    is_a_cost = is_settled and "cost" in listing.headings[rule_columns["service"]].lower()
    roles = [own for own in PLACE_CLOCK if own != "service_time" or is_a_cost or not is_settled]
    return take_time_columns(listing, roles)


def _slot_columns(times: dict[str, list[int]]) -> list[int]:
    return [at for role, own in times.items() if role != "service_time" for at in own]


def _has_service(places: Places) -> bool:
    return "service" in places.columns or "service_time" in places.times


def _check_located(listing: Listing, places: Places) -> None:
    if places.points is None or listing.hints.unlocated == "skip":
        return
    lost = np.flatnonzero(np.isnan(places.points).any(axis=1)).tolist()
    rows = [
        listing.grid.row_name(listing.rows[at])
        + (f" ({shown(places.names[at])})" if places.names else "")
        for at in lost
    ]
    if rows:
        raise InputError(
            f"coordinates are missing in {counted(len(rows), 'place')}: {joined(rows, 20)}. "
            "Fill them in, or leave such places out with --unlocated skip. --geocode can look them "
            "up by name or address."
        )


def _rule_columns(listing: Listing) -> tuple[dict[str, int], dict[int, str]]:
    """A column called Service may as well say Express. It is then the user's own, with a note."""
    suits = {
        "demand": listing.holds_counts,
        "service": listing.is_numeric,
        "skip_cost": lambda at: listing.holds(at, is_cost),
        "allowed": lambda _: True,
        "depot": lambda at: all(text.lower() in YES + NO for text in listing.texts(at)),
    }
    if are_of_several_kinds([listing.headings[at] for at in listing.candidates("demand")]):
        del suits["demand"]
    taken = {role: listing.take(role, test) for role, test in suits.items()}
    columns = {role: at for role, at in taken.items() if at is not None}
    for role in RULE_KEYS.keys() & columns.keys():
        check_decimal_commas(listing, [columns[role]], are_degrees=False)
    notes = {
        at: f"{listing.name_of(at)} is not read as {role}, as it "
        + ("holds words" if listing.holds(at, is_word) else "is not yes or no")
        for role in suits
        if role not in columns
        for at in listing.candidates(role)
        if not all(map(is_blank, listing.cells(at)))
    }
    return columns, notes


def _described(listing: Listing, columns: dict[str, int], found: Coordinates | None) -> Places:
    rules: dict[str, list[Any]] = {
        key: listing.amounts(columns[role], signed=role != "demand", limit=role == "skip_cost")
        for role, key in RULE_KEYS.items()
        if role in columns
    }
    if "allowed" in columns:
        rules["allowed"] = [
            None if is_blank(text) or text.lower() in _EVERYONE else text
            for text in listing.texts(columns["allowed"])
        ]
    notes = [
        f"{role} is {listing.name_of(at)}"
        + (f", in {listing.units[at]}" if at in listing.units else "")
        for role, at in columns.items()
    ]
    return Places(
        size=len(listing.rows),
        points=found.points if found else None,
        metric=found.metric if found else None,
        rules=rules,
        columns={
            role: listing.origin_of(at, role) for role, at in columns.items() if role in RULE_KEYS
        },
        axis_columns=[listing.typed_name_of(at) for at in found.columns] if found else (),
        unit_of_axes=measure_of(listing.headings[found.columns[0]]) if found else None,
        depot=_marked_depot(listing, columns["depot"]) if "depot" in columns else None,
        notes=[*(found.notes if found else ()), *notes],
    )


def _marked_depot(listing: Listing, column: int) -> int | None:
    marked = [at for at, text in enumerate(listing.texts(column)) if text.lower() not in NO]
    if len(marked) > 1:
        raise listing.fault(column)(
            marked[1],
            "a second place is marked as the depot. Give each salesman's base in a table with "
            f"--team, and leave this out: --columns ignore={listing.typed_name_of(column)}.",
        )
    return marked[0] if marked else None


def _account_for_the_rest(
    places: Places,
    listing: Listing,
    rule_columns: dict[str, int],
    unread_rules: dict[int, str],
    times: dict[str, list[int]],
) -> None:
    """Copy the columns that have no role, name them, and keep what they hint at."""
    shown_rules = [at for role, at in rule_columns.items() if role in ("demand", "skip_cost")]
    shown_rules += [at for own in times.values() for at in own]
    places.extras = [listing.copy_of(at) for at in sorted({*listing.free, *shown_rules})]
    listing.hints.ignored_headings.update(listing.copy_of(at).heading for at in listing.ignored)
    claim_for_places(listing)
    places.times = time_columns(listing, times)
    copied = [at for at in listing.free if at not in unread_rules and at not in listing.looked_up]
    unread = Unread(tuple(map(listing.name_of, copied)), COPIED)
    places.notes += unread.notes
    places.raw = raw_columns(listing, unread, rule_columns)
    places.depot_marks = depot_marks(listing)
    figures = [
        at
        for at in listing.open_columns
        if "demand" not in rule_columns
        and not fits(listing.headings[at], "id", "address", "contact")
        and listing.is_numeric(at)
    ]
    figures.sort(key=lambda at: not _OF_LOADS.search(folded(listing.headings[at])))
    places.spare_figures = [
        Column(listing.name_of(at), listing.typed_name_of(at)) for at in figures
    ]
