"""Finds the clock's columns in a list of places or a team. Their cells are read later."""

import re
from collections.abc import Sequence
from functools import partial

from lexitour.read.hints import CLOCK_ROLES
from lexitour.read.parts import TimeColumn
from lexitour.read.sheets.grid import Cell, figure_in, is_blank, is_number, text_in
from lexitour.read.sheets.headings import fits, measure_of, without_remark, words_of
from lexitour.read.sheets.listing import Listing
from lexitour.read.units import is_time

_OF_LENGTHS = ("service_time", "break_length", "max_duration")
_HAS_TWO_TIMES = re.compile(r"\d.{0,9}(?:[-\u2010-\u2015~]| (?:to|until|bis|and) |,).{0,3}\d")
_HAS_A_TIME_OF_DAY = re.compile(r"\d[:h]\d\d|\d ?[ap]\.?m", re.I)
_NUMBER = re.compile(r"(?<!\d)\d(?!\d)")
_OF_BREAKS = re.compile("break|lunch|pause")
_LONGEST_VISIT = 6 * 60
_HAS_A_TIME = re.compile(r"\d[:h.]\d\d|\d ?[ap]\.?m|(?:before|after|by|from|until) \d", re.I)


def take_time_columns(listing: Listing, roles: Sequence[str]) -> dict[str, list[int]]:
    """Return the columns of each role. Only windows and breaks may have several."""
    several = _numbered_windows(listing) if "window" in roles else _several_breaks(listing)
    settled = {role for own in CLOCK_ROLES.values() if several.keys() & own for role in own}
    single = _single_columns(listing, [role for role in roles if role not in settled])
    found = several | {role: [at] for role, at in single.items()}
    for role, columns in found.items():
        listing.use_up(columns, role)
    return found


def _numbered_windows(listing: Listing) -> dict[str, list[int]]:
    """Find Slot 1 and Slot 2, or pairs such as Window 1 start and Window 1 end."""
    whole, first, last = roles = CLOCK_ROLES["windows"]
    numbers = {
        at: _NUMBER.findall(without_remark(listing.headings[at])) for at in listing.open_columns
    }
    if any(map(listing.is_told, roles)) or not any(numbers.values()):
        return {}

    def has_role(role: str, column: int) -> bool:
        heading = _unnumbered(listing.headings[column])
        if not (fits(heading, role) and _suits(listing, role, column)):
            return False
        is_loose = fits(heading, "loose_time")
        return not is_loose or any(map(_HAS_A_TIME_OF_DAY.search, listing.texts(column)))

    def stem(column: int) -> str:
        return "".join(words_of(_unnumbered(listing.headings[column])))

    for group in ((first, last), (whole,)):
        found = {
            role: sorted(filter(partial(has_role, role), numbers), key=numbers.__getitem__)
            for role in group
        }
        firsts, *others = ([tuple(numbers[at]) for at in own] for own in found.values())
        are_paired = len(set(firsts)) == len(firsts) and all(own == firsts for own in others)
        # Opening hours beside Slot 1 are no second choice.
        are_alike = all(len(set(map(stem, own))) == 1 for own in found.values())
        if firsts:
            return found if are_paired and are_alike and any(firsts) else {}
    return {}


def _several_breaks(listing: Listing) -> dict[str, list[int]]:
    """Find Break 1 and Break 2, or Break and Lunch, unless another column may hold a length."""
    columns = [
        at
        for at in listing.open_columns
        if is_of_breaks(listing.headings[at]) and not all(map(is_blank, listing.cells(at)))
    ]
    are_whole = all(
        fits(_unnumbered(listing.headings[at]), "break") and _suits(listing, "break", at)
        for at in columns
    )
    is_told = any(map(listing.is_told, CLOCK_ROLES["breaks"]))
    return {"break": columns} if columns and are_whole and not is_told else {}


def is_of_breaks(heading: str) -> bool:
    return _OF_BREAKS.search("".join(words_of(heading))) is not None


def _unnumbered(heading: str) -> str:
    return _NUMBER.sub(" ", without_remark(heading)).replace("#", " ")


def _single_columns(listing: Listing, roles: Sequence[str]) -> dict[str, int]:
    """Of two columns for one rule, neither is taken, so both are named as unread."""
    found = {}
    for role in roles:
        columns = listing.candidates(role, partial(_suits, listing, role))
        if len(columns) == 1:
            found[role] = columns[0]
    if "break" in roles and "break" not in found:
        # Below Break there may be just its length, or just its time.
        for at in listing.candidates("break", listing.is_numeric)[:1]:
            found["break" if "break_length" in found else "break_length"] = at
    for whole, *ends in (own[:3] for own in CLOCK_ROLES.values() if own[1:]):
        has_told_end = any(map(listing.is_told, ends))
        if has_told_end or (found.keys() >= set(ends) and not listing.is_told(whole)):
            found.pop(whole, None)
        elif whole in found:
            found = {role: at for role, at in found.items() if role not in ends}
    for role in ("earliest", "latest"):
        # Alone, a figure below Open may be a year, and one below Due a sum of money.
        if found.keys() & {"earliest", "latest"} == {role} and not listing.is_told(role):
            has_times = any(map(_HAS_A_TIME_OF_DAY.search, listing.texts(found[role])))
            if fits(listing.headings[found[role]], "loose_time") and not has_times:
                del found[role]
    return found


def time_columns(listing: Listing, columns: dict[str, list[int]]) -> dict[str, TimeColumn]:
    described = {}
    for role, own in columns.items():
        first, *others = (_time_column(listing, role, at) for at in own)
        described[role] = first._replace(others=tuple(others))
    return described


def _time_column(listing: Listing, role: str, column: int) -> TimeColumn:
    heading = listing.headings[column]
    unit = measure_of(heading)
    is_sized = unit is not None and unit.quantity == "time" and unit.size is not None
    # In "Opening hours" the word is no unit.
    is_unit = is_sized and unit and role != "speed" and (role in _OF_LENGTHS or unit.size != 3600)
    return TimeColumn(
        listing.name_of(column),
        listing.typed_name_of(column),
        listing.texts(column),
        lambda at: listing.cell_name(at, column),
        unit if is_unit else None,
        listing.is_told(role),
        is_copied=True,
        heading=heading,
    )


def _holds_visits(listing: Listing, column: int) -> bool:
    """Length may be that of a parcel, and Visit time a time of day."""

    def is_length(cell: Cell) -> bool:
        figure = figure_in(cell) if ":" in text_in(cell) else None
        return is_number(cell) and not (figure and figure.value >= _LONGEST_VISIT)

    words, unit = words_of(listing.headings[column]), measure_of(listing.headings[column])
    if words[0] == "length" and not is_time(unit) and "visit" not in words:
        has_sizes = any({"width", "height"} & {*words_of(own)} for own in listing.headings)
        if has_sizes or words[1:]:
            return False
    return listing.holds(column, is_length)


def _suits(listing: Listing, role: str, column: int) -> bool:
    """Below Slot there may be a bay's number, and below Open a yes or no."""

    def is_span(cell: Cell) -> bool:
        return bool(_HAS_TWO_TIMES.search(text := text_in(cell)) or _HAS_A_TIME.search(text))

    texts = [text for text in listing.texts(column) if not is_blank(text)]
    if role == "max_duration" and fits(listing.headings[column], "other_limit"):
        unit = measure_of(listing.headings[column])
        return unit is not None and unit.quantity == "time" and listing.is_numeric(column)
    if role == "service_time":
        return _holds_visits(listing, column)
    if role in _OF_LENGTHS:
        return listing.holds(column, is_number)
    if role == "break":
        return not listing.is_numeric(column) and any(map(is_span, texts))
    if role in ("window", "shift"):
        return any(map(is_span, texts)) and not (role == "shift" and listing.is_numeric(column))
    return any(re.search(r"\d", text) for text in texts) and not set(texts) <= {"0", "1"}
