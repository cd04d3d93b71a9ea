"""Which column of a list names the places, and what a repeated name means."""

import re
from collections import Counter
from enum import IntEnum, auto

from lexitour.model.errors import counted, shown
from lexitour.read.hints import AXIS_ROLES
from lexitour.read.names import listed, name_key
from lexitour.read.parts import Places
from lexitour.read.sheets.grid import is_word
from lexitour.read.sheets.headings import fits, fits_whole, rank_of, words_of
from lexitour.read.sheets.listing import Listing

_COUNT_WORDS = ("no", "nr", "num", "number", "nombre")


class _Claim(IntEnum):
    """What speaks for a column, from the strongest."""

    NAME = auto()
    NAME_OF_PREMISES = auto()  # Store name
    PREMISES = auto()  # Company
    NAME_OF_SOMETHING = auto()  # School name
    TOWN = auto()
    RELATED = auto()  # Address, or Contact name
    FIRST_WORDS = auto()
    ID = auto()
    OTHER_WORDS = auto()
    SERIAL = auto()


def name_columns_in(listing: Listing) -> list[int]:
    """Return the columns that could name the places, from the likeliest."""
    among = listing.open_columns
    claims = {at: claim for at in among if (claim := _claim(listing, at, at == among[0]))}

    def rank(at: int) -> tuple[int, int]:
        is_headed = claims[at] <= _Claim.RELATED
        return claims[at], (rank_of(listing.headings[at], "name") or 0) if is_headed else at

    columns = sorted(claims, key=rank)
    if listing.is_told("name"):
        columns[:0] = listing.candidates("name")
    elif columns and claims[columns[0]] in (_Claim.TOWN, _Claim.RELATED):
        # Several schools in one town are better known by their own column, whatever its heading.
        own = [at for at in columns if claims[at] is _Claim.FIRST_WORDS][:1]
        if own and not listing.is_distinct(columns[0]) and listing.is_distinct(own[0]):
            columns.sort(key=lambda at: at != own[0])
    # The index of joined DataFrames starts again and again.
    return [*columns, 0] if listing.grid.has_row_ids and listing.is_distinct(0) else columns


def settle_repeats(listing: Listing, name_columns: list[int], slots: list[int]) -> list[str]:
    """Drop, keep or refuse the rows that repeat a name, and return a note on them.

    Rows that differ in the columns of `slots` are visits of their own.
    """
    if not name_columns:
        return []
    names = listing.texts(name_columns[0])
    keys = [name_key(name) or at for at, name in enumerate(names)]
    counts = Counter(keys)
    if len(counts) == len(keys):
        return []
    if listing.hints.repeats == "first":
        keys_at = {key: at for at, key in enumerate(keys)}
        firsts = dict(zip(reversed(keys), reversed(listing.rows), strict=True))
        listing.rows = sorted(firsts.values())
        which = listed([shown(names[keys_at[key]]) for key, count in counts.items() if count > 1])
        return [
            f"{counted(len(names) - len(firsts), 'row')} with a repeated name left out: {which}"
        ]
    repeated = [at for at, key in enumerate(keys) if counts[key] > 1]
    visits = set(zip(keys, *map(listing.texts, slots), strict=True))
    if listing.hints.repeats is None and len(visits) < len(keys):
        _check_told_apart(listing, name_columns, repeated)
    return [f"{shown(names[repeated[0]])} names more than one place"]


def name_places(places: Places, listing: Listing, name_columns: list[int]) -> None:
    row_ids = [0] if listing.grid.has_row_ids and 0 in name_columns else []
    usable = {*listing.free, *row_ids}
    columns = [at for at in name_columns if at in usable]
    if not columns:
        return
    listing.use_up(columns[:1], "name")
    ids = [at for at in columns[1:] if fits(listing.headings[at], "id") or at == 0]
    places.ids = listing.texts(ids[0]) if ids else None
    places.names = [
        name or (places.ids and places.ids[at]) or listing.grid.row_name(listing.rows[at])
        for at, name in enumerate(listing.texts(columns[0]))
    ]
    heading = listing.headings[columns[0]]
    is_id_column = not heading or fits_whole(heading, "id") or fits_whole(heading, "name")
    if columns == row_ids:
        places.notes.insert(1, "names are the index")
    elif len(columns) - len(row_ids) > 1 or (listing.is_numeric(columns[0]) and not is_id_column):
        places.notes.insert(1, f"names are {listing.name_of(columns[0])}")


def _claim(listing: Listing, column: int, is_first: bool) -> _Claim | None:
    heading = listing.headings[column]
    if any(rank_of(heading, axis) == 0 for axis in AXIS_ROLES):
        return None
    if rank_of(heading, "name") == 0:
        return _Claim.NAME
    if not listing.holds(column, lambda cell: is_word(cell) and not _has_two_figures(str(cell))):
        if _holds_ids(listing, column) or _is_serial(listing, column):
            return _Claim.ID if heading else _Claim.SERIAL
        return None
    if fits(heading, "name"):
        return _claim_of_heading(heading)
    # Under headings in an unknown language, words are likelier to be names than numbers are.
    is_early = is_first or (column <= 1 and listing.header is not None)
    return _Claim.FIRST_WORDS if is_early or fits(heading, "id") else _Claim.OTHER_WORDS


def _holds_ids(listing: Listing, column: int) -> bool:
    """Numbers under "Order no" name places. Those under "No of orders" or "Store size" do not."""
    heading = listing.headings[column]
    if not fits(heading, "id", "name"):
        return False
    words = words_of(heading) or [heading]
    if fits_whole(heading, "id") or fits_whole(heading, "name") or fits(words[-1], "id"):
        return True
    if words[-1].isdecimal():
        # "Client 1" and "Client 2" head the costs of reaching them.
        return False
    is_count = words[0] in _COUNT_WORDS and ("of" in words or words[-1].endswith("s"))
    are_whole = not any(
        re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*", text) for text in listing.texts(column)
    )
    return not is_count and are_whole and listing.is_distinct(column)


def _claim_of_heading(heading: str) -> _Claim:
    if fits_whole(heading, "own_name"):
        return _Claim.NAME
    if fits_whole(heading, "premises"):
        return _Claim.PREMISES
    if fits(heading, "town"):
        return _Claim.TOWN
    others = ("contact", "region", "address", "salesman")
    if not fits(heading, "own_name") or any(fits(word, *others) for word in words_of(heading)):
        return _Claim.RELATED
    return _Claim.NAME_OF_PREMISES if fits(heading, "premises") else _Claim.NAME_OF_SOMETHING


def _check_told_apart(listing: Listing, name_columns: list[int], repeated: list[int]) -> None:
    """Two rows with one name are two places if an id or address tells them apart."""
    names = listing.texts(name_columns[0])
    columns = (
        listing.texts(at)
        for at in listing.open_columns
        if fits(listing.headings[at], "id", "name", "address", "region")
    )
    # A blank tells nothing apart.
    tellers = [texts for texts in columns if all(texts[at] for at in repeated)]
    seen: dict[tuple[str, ...], int] = {}
    for at in repeated:
        own = (name_key(texts[at]) for texts in tellers)
        if (first := seen.setdefault((name_key(names[at]), *own), at)) != at:
            raise listing.fault(name_columns[0])(
                at,
                f"{shown(names[at])} is also in {listing.grid.row_name(listing.rows[first])}. "
                "Use --repeats keep if each row is a place, or --repeats first to drop the later "
                f"ones.{_other_names(listing, name_columns)}",
            )


def _other_names(listing: Listing, name_columns: list[int]) -> str:
    other = next(filter(listing.is_distinct, name_columns[1:]), None)
    if other is None and not name_columns[1:] and listing.is_numeric(name_columns[0]):
        own = listing.typed_name_of(name_columns[0])
        return f" If these are no names, use --columns ignore={own}."
    example = "COLUMN" if other is None else listing.typed_name_of(other)
    return f" If another column has the names, say so: --columns name={example}."


def _has_two_figures(text: str) -> bool:
    return len(re.findall(r"\d[.,°]\s?\d", text[:160])) > 1


def _is_serial(listing: Listing, column: int) -> bool:
    if column != 0 or sum(map(listing.is_numeric, listing.open_columns[:4])) < 3:
        return False
    texts = listing.texts(column)
    return all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts)
