"""Finds the sheets of orders and of depots, which go with the places on another sheet."""

import re
from dataclasses import replace

from lexitour.read.files import naming
from lexitour.read.hints import PLACE_COLUMNS, Hints
from lexitour.read.joining.keys import is_of_orders
from lexitour.read.parts import Depots, Legs, Orders, Places, Roster
from lexitour.read.sheets.addresses import has_addresses_to_visit, listing_to_look_up
from lexitour.read.sheets.coordinates import has_named_axes, shared_columns
from lexitour.read.sheets.headings import words_of
from lexitour.read.sheets.joined_sheets import have_same_headings
from lexitour.read.sheets.layouts import Layout
from lexitour.read.sheets.listing import Listing, listing_of
from lexitour.read.sheets.one_table import accounted_part
from lexitour.read.sheets.places import PLACE_HEADER_ROLES
from lexitour.read.sheets.sheet_evidence import Sheet

_DEPOTS = re.compile(
    r"(?:our )?(?:(?:depot|warehouse|hub|base|entrepot|deposito)s?|lager)(?: list)?"
)
_ORDERS = re.compile(
    r"(?:\w+ (?:s )?)?(?:orders|jobs|deliveries|shipments|visits|tasks|auftrage|commandes|pedidos)"
)


def further_sheets(sheets: list[Sheet], hints: Hints) -> dict[Sheet, type[Orders | Depots]]:
    """Return at most one sheet of each kind."""
    lists = {
        sheet: listing_of(sheet.grid, hints.without_numbers(PLACE_COLUMNS), PLACE_HEADER_ROLES)
        for sheet in sheets
        if sheet.kind is not Roster and not (sheet.layout and sheet.layout.frame)
    }
    located = [own for own in lists if own.kind is Places and _is_located(lists[own])]
    if hints.geocoder is not None:
        lists = {sheet: listing_to_look_up(own) or own for sheet, own in lists.items()}
        addressed = [own for own in lists if own.kind is Places and own not in located]
        addressed = [own for own in addressed if has_addresses_to_visit(lists[own])]
        # Orders often repeat their customers' addresses.
        located += [own for own in addressed if not _may_hold_orders(own, lists[own])]
        if all(_DEPOTS.fullmatch(_title(own)) for own in located):
            located = list(dict.fromkeys([*located, *addressed]))
    found: dict[Sheet, type[Orders | Depots]] = {}
    depots = [sheet for sheet in located if _DEPOTS.fullmatch(_title(sheet))]
    if len(depots) == 1 < len(located) and not (hints.sheets and have_same_headings(located)):
        found[depots[0]] = Depots
    orders = [own for own in lists if own not in located and _may_hold_orders(own, lists[own])]
    if len(orders) == 1:
        has_costs = any(own.kind is Legs for own in sheets if own is not orders[0])
        # Beside costs alone, a sheet called Deliveries may well be the list of places.
        is_no_list = orders[0].kind is not Places or _has_numbers(lists[orders[0]])
        if located or (has_costs and is_no_list):
            found[orders[0]] = Orders
    return found


def further_part(
    sheet: Sheet, kind: type[Orders | Depots], hints: Hints, way_round: str
) -> Orders | Depots:
    own_hints = replace(hints.without_numbers(PLACE_COLUMNS), of_orders=kind is Orders)
    listing = listing_of(sheet.grid, own_hints, PLACE_HEADER_ROLES)
    layout = Layout(Places, listing_to_look_up(listing) or listing)
    with naming(sheet.place):
        table = accounted_part(sheet.grid, layout, own_hints, beside_costs=True)
    assert isinstance(table, Places)
    part = kind.of(table, f" in {sheet.place}")
    if isinstance(part, Orders) and not hints.sheets:
        part.if_unread = sheet.place, way_round
    return part


def _title(sheet: Sheet) -> str:
    return " ".join(words_of(sheet.grid.sheet or ""))


def _is_located(listing: Listing) -> bool:
    return has_named_axes(listing) or bool(shared_columns(listing))


def _has_numbers(listing: Listing) -> bool:
    return any(map(is_of_orders, listing.headings))


def _may_hold_orders(sheet: Sheet, listing: Listing) -> bool:
    is_headed = listing.header is not None and bool(listing.rows)
    return is_headed and bool(_ORDERS.fullmatch(_title(sheet)) or _has_numbers(listing))
