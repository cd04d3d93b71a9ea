"""A list of places: names, coordinates, team rules, and the user's own columns."""

import re
from typing import Any

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.source import Extra
from lexitour.read.limits import check_cities
from lexitour.read.parts import Places, name_key
from lexitour.read.sheets.coordinates import coordinates_in
from lexitour.read.sheets.grid import is_blank, is_word, text_in
from lexitour.read.sheets.headings import fit
from lexitour.read.sheets.listing import Listing, check_row_lengths

PLACE_ROLES = ("lat", "lon", "x", "y", "demand", "service", "skip_cost", "allowed", "name", "id")

_RULE_KEYS = {"demand": "demands", "service": "service", "skip_cost": "skip_costs"}
_YES = ("1", "yes", "y", "x", "true", "depot", "ja", "oui", "si", "sí", "wahr", "vrai")
_NO = ("", "0", "no", "n", "-", "false", "nein", "non", "falsch", "faux")
_EVERYONE = ("all", "any", "anyone", "everyone")


def places_in(listing: Listing) -> Places:
    check_cities(len(listing.rows))
    if not listing.rows:
        raise InputError("there is a header, but no row below it.")
    check_row_lengths(listing)
    rule_columns = _rule_columns(listing)
    name_columns = _name_columns(listing)
    repeats = _settle_repeats(listing, name_columns)
    found = coordinates_in(listing, may_guess=True)
    places = _described(listing, rule_columns)
    places.notes = [counted(places.size, "place"), *repeats, *places.notes]
    if found is not None:
        places.points, places.metric = found.points, found.metric
        places.notes.insert(1, found.note)
    _name(places, listing, name_columns)
    places.extras = _extras(listing, rule_columns)
    places.notes += listing.notes()
    return places


def places_beside_costs(listing: Listing) -> Places:
    """Read the columns that stand beside a table of costs."""
    rule_columns = _rule_columns(listing)
    found = coordinates_in(listing, may_guess=False)
    places = _described(listing, rule_columns)
    if found is not None:
        places.points, places.metric = found.points, found.metric
        places.notes.insert(0, found.note)
    places.extras = _extras(listing, rule_columns)
    return places


def _rule_columns(listing: Listing) -> dict[str, int]:
    """A column called Service may as well say Express, and is then the user's own."""
    columns = {role: listing.take(role, listing.is_numeric) for role in _RULE_KEYS}
    columns["allowed"] = listing.take("allowed")
    columns["depot"] = listing.take(
        "depot", lambda at: all(text.lower() in _YES + _NO for text in listing.texts(at))
    )
    return {role: column for role, column in columns.items() if column is not None}


def _described(listing: Listing, columns: dict[str, int]) -> Places:
    rules: dict[str, list[Any]] = {
        key: listing.amounts(columns[role], signed=role != "demand", limit=role == "skip_cost")
        for role, key in _RULE_KEYS.items()
        if role in columns
    }
    if "allowed" in columns:
        rules["allowed"] = [
            None if is_blank(text) or text.lower() in _EVERYONE else text
            for text in listing.texts(columns["allowed"])
        ]
    return Places(
        size=len(listing.rows),
        rules=rules,
        depot=_marked_depot(listing, columns["depot"]) if "depot" in columns else None,
        notes=[f"{role} is {listing.name_of(column)}" for role, column in columns.items()],
    )


def _marked_depot(listing: Listing, column: int) -> int | None:
    marked = [at for at, text in enumerate(listing.texts(column)) if text.lower() not in _NO]
    if len(marked) > 1:
        raise listing.fault(column)(
            marked[1],
            "a second place is marked as the depot. Give each salesman's base in a table with "
            f"--team, and leave this out: --columns ignore={listing.typed_name_of(column)}.",
        )
    return marked[0] if marked else None


def _name_columns(listing: Listing) -> list[int]:
    """Return the columns that could name the places, from the likeliest."""
    if listing.is_told("name"):
        return listing.candidates("name")
    ranks = {}
    for at in listing.open_columns:
        heading = listing.headings[at]
        if any(fit(heading, axis) == 0 for axis in ("lat", "lon", "x", "y")):
            continue
        is_text = listing.holds(at, lambda cell: is_word(cell) and not _has_two_figures(str(cell)))
        as_name, as_id = fit(heading, "name"), fit(heading, "id")
        if as_name is not None and (is_text or as_name == 0):
            ranks[at] = (0, as_name)
        elif is_text:
            ranks[at] = (1 if at == listing.open_columns[0] or as_id is not None else 3, at)
        elif as_id is not None or as_name is not None or _is_serial(listing, at):
            ranks[at] = (2 if heading else 4, at)
    if not any(kind == 0 for kind, _ in ranks.values()) and listing.header is not None:
        # Under headings in an unknown language, words are likelier to be names than numbers are.
        ranks = {at: (1, at) if rank[0] == 3 and at <= 1 else rank for at, rank in ranks.items()}
    return sorted(ranks, key=ranks.__getitem__)


def _has_two_figures(text: str) -> bool:
    return len(re.findall(r"\d[.,°]\s?\d", text[:160])) > 1


def _is_serial(listing: Listing, column: int) -> bool:
    if column != 0 or sum(map(listing.is_numeric, listing.open_columns[:4])) < 3:
        return False
    texts = listing.texts(column)
    return all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts)


def _first_repeat(texts: list[str]) -> tuple[int, int] | None:
    seen: dict[str, int] = {}
    for at, text in enumerate(texts):
        if text and (first := seen.setdefault(name_key(text), at)) != at:
            return first, at
    return None


def _settle_repeats(listing: Listing, name_columns: list[int]) -> list[str]:
    """Two rows with one name are two places if an id or address tells them apart."""
    if not name_columns or (repeat := _first_repeat(listing.texts(name_columns[0]))) is None:
        return []
    names = listing.texts(name_columns[0])
    kept = [f"{shown(names[repeat[0]])} names more than one place"]
    if listing.hints.repeats == "first":
        keys = [name_key(name) or at for at, name in enumerate(names)]
        firsts = dict(zip(reversed(keys), reversed(listing.rows), strict=True))
        listing.rows = sorted(firsts.values())
        return [f"{counted(len(names) - len(firsts), 'row')} with a repeated name left out"]
    tellers = (
        at
        for at in name_columns[1:]
        if any(fit(listing.headings[at], role) is not None for role in ("id", "name"))
    )
    if listing.hints.repeats or any(
        all(texts := listing.texts(at)) and _first_repeat(texts) is None for at in tellers
    ):
        return kept
    raise listing.fault(name_columns[0])(
        repeat[1],
        f"{shown(names[repeat[1]])} is also in {listing.grid.row_name(listing.rows[repeat[0]])}. "
        "Use --repeats keep if each row is a place, or --repeats first to drop the later ones.",
    )


def _name(places: Places, listing: Listing, name_columns: list[int]) -> None:
    columns = [at for at in name_columns if at in listing.free]
    if not columns:
        return
    listing.free.remove(columns[0])
    ids = [at for at in columns[1:] if fit(listing.headings[at], "id") is not None or at == 0]
    places.ids = listing.texts(ids[0]) if ids else None
    places.names = [
        name or (places.ids and places.ids[at]) or listing.grid.row_name(listing.rows[at])
        for at, name in enumerate(listing.texts(columns[0]))
    ]
    if len(columns) > 1:
        places.notes.insert(1, f"names are {listing.name_of(columns[0])}")


def _extras(listing: Listing, rule_columns: dict[str, int]) -> list[Extra]:
    shown_rules = [at for role, at in rule_columns.items() if role in ("demand", "skip_cost")]
    return [
        Extra(
            listing.headings[at] or f"column {listing.grid.column_numbers[at]}",
            [text_in(cell) if isinstance(cell, str) else cell for cell in listing.cells(at)],
        )
        for at in sorted([*listing.free, *shown_rules])
    ]
