"""North and south, east and west, where a heading or a column of letters gives them."""

import re
from collections.abc import Sequence

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, shown
from lexitour.read.sheets.degrees import AXIS_OF_SIDE
from lexitour.read.sheets.grid import is_blank, text_in
from lexitour.read.sheets.headings import fits, folded, words_of
from lexitour.read.sheets.listing import Listing

_SPELLINGS = {
    "N": "n north nord norte",
    "S": "s south sud sur sul",
    "E": "e east est este ost",
    "W": "w west ouest oeste ovest",
    "O": "o",
}
_SIDES = {word: side for side, words in _SPELLINGS.items() for word in words.split()}
_SIDE_HEADING = re.compile(r"ns|sn|ew|we|ow|wo|eo|northsouth|eastwest|hem|hemi|.*hemis[pf].*")
_SIGN_RULE = re.compile(r"neg|minus|[=<]|\b(?:if|for)\b|\(-|-\)|-ve", re.IGNORECASE)
# Where these head a column, O is ouest, oeste or ovest rather than Ost or oost.
_ROMANCE = {"longitud", "longitudine", "nom", "nombre", "nome", "ville", "ciudad", "citta", "lieu"}
_NAMES = {"S": "south", "E": "east", "W": "west"}


def take_side_columns(listing: Listing) -> dict[str, int]:
    """Return the columns of N or S and of E or W, by axis. A column of regions is none."""
    found = [(axis, at) for at in listing.open_columns if (axis := axis_of_letters(listing, at))]
    headed = {axis: at for axis, at in found if _is_side_heading(listing.headings[at])}
    placed = {
        axis: at
        for axis, at in found
        if not listing.headings[at] or (at and listing.is_numeric(at - 1))
    }
    columns = (placed if len(placed | headed) == 2 else {}) | headed
    listing.use_up(columns.values(), "side")
    return columns


def axis_of_letters(listing: Listing, column: int) -> str | None:
    cells = listing.grid.column(column, listing.sample)
    axes = {AXIS_OF_SIDE.get(_side_of(text_in(cell))) for cell in cells if not is_blank(cell)}
    return axes.pop() if len(axes) == 1 else None


def unread_sides(listing: Listing, columns: Sequence[int]) -> list[str]:
    """Return a note on each column that might have been meant to give the coordinates a sign."""
    return [
        f"{listing.name_of(at)} is not read as the hemisphere"
        for at in listing.open_columns
        if (at - 1 in columns and axis_of_letters(listing, at))
        or (_SIDE_HEADING.fullmatch("".join(words_of(listing.headings[at]))))
    ]


def signed(
    listing: Listing,
    axis: str,
    column: int,
    values: Numbers,
    own_sides: list[str],
    side_column: int | None,
) -> tuple[Numbers, list[str]]:
    """Give each angle the sign of its own letter, or else of its row's or its heading's."""
    notes, sides = [], own_sides
    if side_column is not None:
        given = _sides_in(listing, axis, side_column)
        sides = [own or other for own, other in zip(own_sides, given, strict=True)]
        notes.append(f"{listing.name_of(side_column)} gives the hemisphere")
    elif (side := _side_in_heading(listing.headings[column], axis)) and "" in own_sides:
        sides = [own or side for own in own_sides]
    if not any(sides):
        return values, notes
    if "O" in sides:
        meant = _meaning_of_o(listing, set(sides))
        sides = [meant if side == "O" else side for side in sides]
        notes.append(f"O is read as {_NAMES[meant]}")
    is_negative, is_bare = np.isin(sides, ("S", "W")), np.array(own_sides) == ""
    if side_column is not None:
        if (clashes := np.isin(sides, ("N", "E")) & (values < 0)).any():
            at = int(clashes.argmax())
            raise listing.fault(column)(at, f"this is below 0, but marked {sides[at]}.")
    elif (headed := is_negative & is_bare).any():
        name = _NAMES[sides[int(headed.argmax())]]
        if values[headed].min() < 0 < values[headed].max():
            raise InputError(
                f"{listing.name_of(column)} says {name}, but has both signs. If a minus means "
                f"{name}, head it {axis}. If not, write a letter after each number."
            )
        notes.append(f"{listing.name_of(column)} is read as {name}")
    return np.where(is_negative, -np.abs(values), values), notes


def _side_of(text: str) -> str:
    return _SIDES.get(folded(text).strip("°. "), "") if len(text) < 9 else ""


def _is_side_heading(heading: str) -> bool:
    return fits(heading, "lat", "lon") or bool(_SIDE_HEADING.fullmatch("".join(words_of(heading))))


def _sides_in(listing: Listing, axis: str, column: int) -> list[str]:
    texts = listing.texts(column)
    sides = {text: _side_of(text) for text in dict.fromkeys(texts)}
    for text, side in sides.items():
        if AXIS_OF_SIDE.get(side) != axis and not is_blank(text):
            letters = "N or S" if axis == "lat" else "E or W"
            raise listing.fault(column)(texts.index(text), f"{shown(text)} is not {letters}.")
    return [sides[text] for text in texts]


def _side_in_heading(heading: str, axis: str) -> str:
    """Neither "Longitude (E/W)" nor "Longitude (west is negative)" names one side for all."""
    words = words_of(re.sub(r"['\u2019]s\b|(?<=\w)\(s\)", "", heading))
    sides = {side for word in words if AXIS_OF_SIDE.get(side := _SIDES.get(word, "")) == axis}
    return sides.pop() if len(sides) == 1 and not _SIGN_RULE.search(heading) else ""


def _meaning_of_o(listing: Listing, sides: set[str]) -> str:
    if sides & {"E", "W"}:
        return "E" if "W" in sides else "W"
    return "W" if any(_ROMANCE.intersection(words_of(own)) for own in listing.headings) else "E"
